package actions

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"slices"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/posted"
	"github.com/tungsten-panel/tungsten/panel"
)

// The inputs that an action's post has besides those of its form.
const (
	// backField is the page on which the action was started, and withField its signed arguments.
	backField = "_back"
	withField = "_with"
)

// attempt is one request to use an action.
type attempt struct {
	*mounted
	c     *panel.Context
	state *state
	// record is the one that the user pressed the action on, and saved as the action has left it or made it.
	record, saved any
	// selection is nil unless the action runs on several records. It then has a count, and later a tally.
	selection *panel.Selection
	count     int
	tally     panel.Tally
	// handedOn is whether a job has taken the selection over.
	handedOn bool
	// onDraft is true of an action beside a field, whose record is not stored by it.
	onDraft bool

	place form.Place
	back  string
}

func (m *mounted) begin(c *panel.Context) *attempt {
	x := &attempt{mounted: m, state: &state{action: m.Any}}
	x.c = x.state.into(c)
	x.place = form.Place{Address: c.Path(), Carry: url.Values{}, Name: "action-" + m.name, Opening: c.Form() == nil || c.Form().Has(posted.Open)}
	// The CSRF token differs from page to page, and the script numbers each press, so only a repeated post is equal.
	x.place.Once = c.Address() + " " + c.Form().Encode()
	x.back = x.localPage(x.carried(backField))
	x.place.Carry.Set(backField, x.back)
	return x
}

// serve answers the action's own route.
func (m *mounted) serve(c *panel.Context) error {
	x := m.begin(c)
	err := x.findSubject()
	if m.download != nil {
		return x.sendFile(err)
	}
	if err != nil {
		return x.unlessRepeated(err)
	}
	done, err := x.proceed()
	switch {
	case errors.Is(err, panel.ErrRepeated):
		return x.leave(nil)
	case err != nil && !x.hasForm() && c.Form() != nil:
		return x.refuse(err)
	case err != nil || !done:
		return err
	default:
		return x.finish()
	}
}

// carried returns a parameter of the post or of the address, and has the modal post it again.
func (x *attempt) carried(name string) string {
	value := cmp.Or(x.c.Form().Get(name), x.c.QueryValue(name))
	if value != "" {
		x.place.Carry.Set(name, value)
	}
	return value
}

// findSubject reads what the action is to run on, and refuses what the user would not have been offered.
func (x *attempt) findSubject() (err error) {
	c := x.c
	if x.placement == onRecord {
		source := x.host.Source.WithTrashed()
		if x.record, err = source.Find(c, source.Requested(c), x.relations...); err != nil {
			return err
		}
		x.state.record = x.record
	} else if x.host != nil {
		if _, err := x.host.Source.Parent(c); err != nil {
			return err
		}
	}
	x.place.Address = x.address(c, x.record)
	if with := x.carried(withField); with != "" && !c.Verify("arguments "+x.place.Address, with, &x.state.arguments) {
		return &panel.Error{Status: http.StatusBadRequest, Message: "action.altered"}
	}
	if x.placement == onSelection {
		return x.readSelection()
	}
	if !x.permits(c, x.record) {
		return panel.ErrForbidden
	}
	return x.admit(c, x.record)
}

// unlessRepeated lets the second click of two end as the first did, which may have taken the record away.
func (x *attempt) unlessRepeated(refusal error) error {
	if x.c.Form() == nil || x.c.Resuming() {
		return refusal
	}
	if _, err := x.c.Transact(x.place.Once, func(*panel.Context) (string, error) { return "", refusal }); err != nil {
		return refusal
	}
	return x.leave(nil)
}

// proceed shows the modal or runs the action. It reports true if it has run, and has not answered.
func (x *attempt) proceed() (done bool, err error) {
	isPost := x.c.Form() != nil || x.placement == inForm
	if !x.hasForm() {
		if !x.runs() || x.place.Opening && (!isPost || x.asks() || x.selection != nil && x.selection.All) {
			return false, x.showQuestion()
		}
		err := x.perform(x.c, nil)
		return err == nil, err
	}
	x.place.Submit, x.place.Cancel = x.submitButton(), x.cancelButton()
	outcome, err := x.serveForm()
	if err != nil || outcome.Form == nil {
		return outcome.Saved, err
	}
	return false, x.show(outcome.Form)
}

func (x *attempt) serveForm() (_ form.Outcome, err error) {
	c := x.c
	hosting := form.Hosting{Place: x.place, Change: x.change(nil)}
	if fills := slices.Concat(x.defaults, x.beforeFill); len(fills) > 0 {
		hosting.BeforeFill = runAll(fills...)
	}
	var record any
	switch {
	case x.ask != nil:
		return x.ask(c, x.place, x.selection != nil, x.perform)
	case x.kind == attaching || x.kind == editingPivot:
		return x.serveLink()
	case x.selection != nil:
		return x.editor.Patch(c, x.place, hosting.Change, func(change panel.AnyChange) error { return x.writeAll(change) })
	case x.record != nil && x.kind != creating:
		if record, err = x.editor.Find(c, x.host.Source.Key(x.record)); err != nil {
			return form.Outcome{}, err
		}
	}
	if x.kind == replicating {
		record, hosting.Original = nil, record
	}
	return x.editor.Serve(c, record, hosting)
}

// change is the action's part in a write. work, which may be nil, comes before its own hooks.
func (x *attempt) change(work hook) panel.AnyChange {
	hooks := slices.Clone(x.beforeSave)
	if work != nil {
		hooks = slices.Insert(hooks, 0, work)
	}
	change := panel.AnyChange{Ability: x.ability, Relations: x.relations, BeforeSave: runAll(hooks...)}
	change.AfterSave = func(c *panel.Context, record any) error {
		x.saved = record
		return runAll(x.afterSave...)(c, record)
	}
	if x.operation != panel.Create && x.operation != panel.Attach {
		change.Edits = func(c *panel.Context, record any) ([]panel.Edit, error) { return nil, x.admit(c, record) }
	} else if x.defaults != nil {
		change.Edits = func(c *panel.Context, record any) ([]panel.Edit, error) { return nil, runAll(x.defaults...)(c, record) }
	}
	return change
}

// perform runs an action that has no form over its record.
func (x *attempt) perform(c *panel.Context, work hook) (err error) {
	change := x.change(work)
	if x.ask == nil && !x.place.Opening {
		change.Once = x.place.Once // A form's own transaction has claimed it otherwise.
	}
	switch {
	case x.selection != nil:
		return x.writeAll(change)
	case x.record != nil && !x.onDraft:
		_, err = x.host.Source.WithTrashed().Write(c, x.does(), x.host.Source.Key(x.record), change)
	default:
		_, err = c.Transact(change.Once, func(c *panel.Context) (string, error) {
			return "", runAll(change.BeforeSave, change.AfterSave)(c, x.record)
		})
	}
	return err
}
