package actions

import (
	"net/http"
	"net/url"
	"strings"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/posted"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Selector returns the scope of the rows that a list shows for the query of its address.
type Selector func(c *panel.Context, query string) (panel.Scope, error)

// undoField holds the signed time at which records were deleted together.
const undoField = "_deleted"

func (x *attempt) readSelection() (err error) {
	c, selection, keys := x.c, &panel.Selection{All: x.carried(posted.All) != ""}, posted.Keys
	x.selection = selection
	if deleted := x.carried(undoField); deleted != "" && x.operation == panel.Restore {
		selection.All = true
		selection.Within, err = x.deletedTogether(deleted)
	} else if selection.All {
		keys = posted.Except
		selection.Within, err = x.selector(c, x.carried(posted.List))
	} else {
		// A trashed record is then skipped with a reason of its own.
		selection.Within = func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Unscoped() }
	}
	if err != nil {
		return err
	}
	selection.Keys = strings.Fields(strings.Join(c.Form()[keys], " "))
	x.place.Carry.Set(keys, strings.Join(selection.Keys, " "))
	if !selection.All && len(selection.Keys) == 0 {
		return panel.Halt("action.none_selected")
	}
	if x.place.Opening || x.hasForm() {
		x.count, err = x.host.Source.Count(c, *selection)
	}
	return err
}

func (x *attempt) trashField() *model.Accessor {
	m := x.host.Source.Shape()
	return m.Access(m.Trash())
}

func (x *attempt) deletedTogether(signed string) (panel.Scope, error) {
	var at time.Time
	if !x.c.Verify("deleted "+x.place.Address, signed, &at) {
		return nil, &panel.Error{Status: http.StatusBadRequest, Message: "action.altered"}
	}
	same, err := x.trashField().In(at)
	return func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Unscoped().Where(same) }, err
}

// writeAll keeps an error that has stopped the work halfway for the tally to tell.
func (x *attempt) writeAll(change panel.AnyChange) (err error) {
	if long, err := x.long(); err != nil {
		return err
	} else if long {
		return x.startJob()
	}
	change.Once = x.place.Once
	if x.tally, err = x.host.Source.WriteAll(x.c, x.does(), *x.selection, change); err == nil || x.tally.Done == 0 {
		return err
	}
	_, reason := x.c.Explain(err)
	x.tally.Reasons = append(x.tally.Reasons, panel.Reason{Text: x.c.T("action.tally.stopped", "Reason", reason)})
	return nil
}

func (x *attempt) announceTally() error {
	c, tally := x.c, x.tally
	title := x.say(c, "action.many_done", "Label", x.face(x.about()).Label, "Count", tally.Done)
	if x.doneOfMany != "" {
		title = x.say(c, x.doneOfMany, "Count", tally.Done)
	}
	notice := themes.Notice{Title: title, Color: themes.Success}
	lines := []string{c.T("action.tally", "Done", tally.Done, "Skipped", tally.Skipped, "Failed", tally.Failed)}
	if own := spoken(x.success, x.about(), ""); own != "" && tally.Done > 0 {
		notice.Title, notice.Text = own, lines[0]
	}
	for _, reason := range tally.Reasons {
		lines = append(lines, reasonText(c, reason))
	}
	if tally.Reasons != nil {
		notice.Text, notice.Color, notice.Duration = strings.Join(lines, "\n"), themes.Warning, -1
	}
	if tally.Done == 0 && tally.Failed > 0 {
		notice.Color = themes.Danger
	}
	if undo, offered := x.undoAll(); offered {
		notice.Actions = append(notice.Actions, undo)
	}
	c.Toast(notice)
	return nil
}

func reasonText(c *panel.Context, reason panel.Reason) string {
	if reason.Count == 0 {
		return reason.Text
	}
	params := []any{"Count", reason.Count, "Reason", reason.Text, "Records", reason.Records(c)}
	if reason.Skipped {
		return c.T("action.tally.skipped", params...)
	}
	return c.T("action.tally.failed", params...)
}

// undoAll offers to restore the records that carry this deletion's time.
func (x *attempt) undoAll() (undo themes.Action, offered bool) {
	restore := x.undoer(onSelection)
	if restore == nil || x.tally.Done == 0 || !restore.allowed(x.c) {
		return undo, false
	}
	last, err := x.host.Source.WithTrashed().Find(x.c, x.tally.Last)
	if err != nil {
		return undo, false
	}
	// A flag in place of a time would match all of the trash.
	at, isTime := x.trashField().Get(last).(time.Time)
	address := restore.address(x.c, nil)
	signed, err := x.c.Sign("deleted "+address, at)
	undo = themes.Action{URL: address + "?" + url.Values{undoField: {signed}}.Encode(), Effect: themes.Runs}
	return asUndo(x.c, undo), isTime && err == nil
}
