package actions

import (
	"net/url"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// finish tells of an action that has run, and goes on to whatever follows.
func (x *attempt) finish() error {
	if err := x.announce(); err != nil || x.c.Redirected() {
		return err
	}
	next, offered, err := x.following()
	if err != nil || !offered || next.Disabled {
		return x.leave(nil) // The work is done, whatever becomes of the next.
	}
	return x.leave(&next)
}

func (x *attempt) announce() error {
	if x.handedOn {
		return nil
	}
	if x.selection != nil {
		return x.announceTally()
	}
	// A repeated post has run no hook.
	if x.saved == nil && (x.record != nil || x.kind != own) {
		return nil
	}
	notice := themes.Notice{Color: themes.Success}
	if x.count > 1 {
		notice.Title = x.say(x.c, x.doneOfMany, "Count", x.count)
	} else if x.done != "" {
		notice.Title = x.say(x.c, x.done, "Title", x.title(x.saved))
	}
	if notice.Title = spoken(x.success, about{c: x.c, record: x.saved}, notice.Title); notice.Title == "" {
		return nil
	}
	if restore := x.undoer(onRecord); restore != nil {
		// The record is read again, since the deletion's time is not in every database's answer.
		if trashed, err := x.host.Source.WithTrashed().Find(x.c, x.host.Source.Key(x.saved), restore.relations...); err == nil {
			if undo, offered, _ := restore.button(x.c, "", trashed, nil); offered {
				notice.Actions = append(notice.Actions, asUndo(x.c, undo))
			}
		}
	}
	x.c.Toast(notice)
	return nil
}

// undoer returns the host's action that takes back this one, or nil.
func (x *attempt) undoer(at placement) *mounted {
	if x.operation != panel.Delete || !x.host.Source.SoftDeletes() {
		return nil
	}
	return x.host.find(at, func(m *mounted) bool { return m.operation == panel.Restore })
}

func asUndo(c *panel.Context, restore themes.Action) themes.Action {
	return themes.Action{Label: c.T("action.undo"), Color: themes.Primary, URL: restore.URL, Effect: restore.Effect, Disabled: restore.Disabled}
}

// following returns the button of the action to hand over to.
func (x *attempt) following() (next themes.Action, offered bool, err error) {
	switch {
	case x.state.next != nil:
		return x.c.Offer(*x.state.next)
	case x.next == nil || x.next.placement == onRecord && x.saved == nil:
		return next, false, nil
	}
	var record any
	if x.next.placement == onRecord {
		if record, err = x.host.Source.WithTrashed().Find(x.c, x.host.Source.Key(x.saved), x.next.relations...); err != nil {
			return next, false, err
		}
	}
	return x.next.button(x.c, "", record, x.state.arguments)
}

// leave returns to the page on which the action was started. next may be nil.
func (x *attempt) leave(next *themes.Action) error {
	c, back := x.c, x.destination()
	scripted := c.Header(region.RefreshHeader) != ""
	switch {
	case next != nil && next.Effect == themes.Leads:
		return c.Redirect(next.URL)
	case scripted && pathOf(c.Referrer("")) == pathOf(back):
		c.SetHeader(region.DoneHeader, "true")
		return c.Fragment(handOver(next))
	case next != nil:
		separator := map[bool]string{false: "?", true: "&"}[strings.Contains(next.URL, "?")]
		return c.Redirect(next.URL + separator + url.Values{backField: {back}}.Encode())
	default:
		return c.Redirect(back)
	}
}

// destination is the way back, unless that is a page of a record which has moved or gone.
func (x *attempt) destination() string {
	if x.placement != onRecord {
		return x.back
	}
	c, source := x.c, x.host.Source
	rest, onOwnPage := strings.CutPrefix(pathOf(x.back)+"/", source.URL(c, source.Requested(c))+"/")
	if !onOwnPage {
		return x.back
	}
	key := source.Requested(c)
	if x.saved != nil && x.operation != panel.Create {
		key = source.Key(x.saved)
	}
	if _, err := source.Find(c, key); err != nil {
		return x.host.List(c)
	}
	if key == source.Requested(c) {
		return x.back
	}
	return strings.TrimSuffix(source.URL(c, key, rest), "/")
}
