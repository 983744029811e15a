package form

import (
	"reflect"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// Editor serves a form over the records of a source. Its methods take the record that
// is being edited, loaded with [Editor.Find], or nil for one that is being created.
type Editor[T any] struct {
	source    *panel.Source[T]
	scope     *scope
	relations []string
}

// New runs a declaration, and returns the editor that serves it or all of the
// declaration's mistakes. If the declaration is nil or adds no field, the fields
// are derived from the model. A resource calls New for you.
//
// Over a nested source, the fields that point at the parent are left out.
func New[T any](r *panel.Registry, source *panel.Source[T], declare func(f *Form[T], record *T)) (*Editor[T], error) {
	s, err := scopeOver(r, source)
	if err != nil {
		return nil, err
	}
	declareIn(s, declare)
	return &Editor[T]{source: source, scope: s, relations: s.relations()}, s.check()
}

func scopeOver[T any](r *panel.Registry, source *panel.Source[T]) (*scope, error) {
	m, err := model.Parse(r.DB(), reflect.TypeFor[T]())
	if err != nil {
		return nil, err
	}
	d := &declaration{registry: r, source: source}
	if tie := source.Tie(); tie != nil && !tie.Joined() {
		d.implied = tie.Binds
	}
	return newScope(d, m, nil), nil
}

// Find reads a record with the relations that the form shows.
func (e *Editor[T]) Find(c *panel.Context, key string) (*T, error) {
	return e.source.Find(c, key, e.relations...)
}

// Viewer returns a view page that shows the form's fields as read-only entries.
func (e *Editor[T]) Viewer() *Viewer[T] { return &Viewer[T]{e.source, e.scope, e.relations} }

// orNil keeps a nil pointer from becoming a record.
func orNil[T any](record *T) any {
	if record == nil {
		return nil
	}
	return record
}

// page is the venue on the source's own create or edit page.
func (e *Editor[T]) page(c *panel.Context, record *T) venue {
	v := venue{address: e.source.URL(c, "create"), submit: themes.Action{Label: c.T("form.create")}, another: true}
	if record != nil {
		v.address, v.submit.Label, v.another = e.source.URL(c, e.source.Key(record), "edit"), c.T("form.save"), false
	}
	v.purpose, v.cancel = "form "+v.address, themes.Action{Label: c.T("panel.cancel"), URL: e.source.URL(c)}
	if !e.source.Can(c, access.View) {
		v.cancel.URL = c.URL()
	}
	return v
}

// Show returns the form of the create or edit page, filled from the record.
func (e *Editor[T]) Show(c *panel.Context, record *T) (templ.Component, error) {
	outcome, err := e.serve(c, e.page(c, record), record, true, panel.Change[T]{})
	return outcome.Form, err
}

// Submit does what that form's post asks, which is to save it through the write
// path unless it names another button.
func (e *Editor[T]) Submit(c *panel.Context, record *T) (Outcome, error) {
	var change panel.Change[T]
	if record == nil {
		// The CSRF token differs from page to page, so only a repeated post is equal.
		change.Once = e.source.URL(c) + "?" + c.Form().Encode()
	}
	return e.serve(c, e.page(c, record), record, false, change)
}

// Hosting is what the holder of an editor's form adds to it.
type Hosting[T any] struct {
	Place
	// BeforeFill runs after the form's own. It may be nil.
	BeforeFill func(c *panel.Context, record *T) error
	// Original, if it is not nil, is copied by the record that is created.
	Original *T
	// Change is joined with the form's. Its Edits come first, and its hooks last.
	Change panel.Change[T]
}

// Serve shows the form in a place, or takes its post.
func (e *Editor[T]) Serve(c *panel.Context, record *T, hosting Hosting[T]) (Outcome, error) {
	subject, change := "", hosting.Change
	if record != nil {
		subject = e.source.Key(record)
	}
	at := hosting.venue(subject)
	if change.Once = hosting.Once; hosting.BeforeFill != nil {
		at.fill = typedHook(hosting.BeforeFill)
	}
	if hosting.Original != nil {
		at.fill = chain(e.scope.copyOf(hosting.Original), at.fill)
		change.Edits = thenEdits(change.Edits, func(*panel.Context, *T) ([]panel.Edit, error) { return e.scope.copies(hosting.Original), nil })
	}
	return e.serve(c, at, record, hosting.Opening, change)
}

func (e *Editor[T]) serve(c *panel.Context, at venue, record *T, opening bool, around panel.Change[T]) (Outcome, error) {
	at.blank = func() (any, error) {
		blank, err := e.source.New(c)
		parent, _ := e.source.Parent(c)
		e.scope.showParent(blank, parent)
		return blank, err
	}
	x, key := newExchange(c, e.scope, at, orNil(record), opening), ""
	x.save = func() (err error) {
		if record == nil {
			key, err = e.source.Create(c, e.change(x, around))
		} else {
			key, err = e.source.Update(c, e.source.Key(record), e.change(x, around))
		}
		return err
	}
	if record != nil {
		x.reload = func() (any, error) { return e.Find(c, e.source.Key(record)) }
	}
	outcome, err := x.run()
	outcome.Key, outcome.Another = key, at.another && x.post.verb == verbAnother
	return outcome, err
}

// change makes the post part of around.
func (e *Editor[T]) change(x *exchange, around panel.Change[T]) panel.Change[T] {
	var s *sheet
	change := around
	change.Relations = slices.Concat(e.relations, around.Relations)
	change.Edits = thenEdits(around.Edits, func(c *panel.Context, record *T) (_ []panel.Edit, err error) {
		var stored any
		if x.record != nil || x.venue.patch {
			// The write path goes on to change the record, and the sheet must still know it as it was.
			stored = e.scope.model.Clone(record)
			e.scope.detach(stored)
		}
		if s, err = x.approved(c, stored); err != nil {
			return nil, err
		}
		return s.root.edits(), nil
	})
	change.BeforeSave = func(c *panel.Context, record *T) error {
		return chain(append(slices.Clip(s.beforeSave), typedHook(around.BeforeSave))...)(c, record)
	}
	change.AfterSave = func(c *panel.Context, record *T) error { return chain(s.saved, typedHook(around.AfterSave))(c, record) }
	return change
}

// thenEdits joins two sources of edits, of which the first may be nil.
func thenEdits[T any](first, second func(*panel.Context, *T) ([]panel.Edit, error)) func(*panel.Context, *T) ([]panel.Edit, error) {
	if first == nil {
		return second
	}
	return func(c *panel.Context, record *T) ([]panel.Edit, error) {
		edits, err := first(c, record)
		if err != nil {
			return nil, err
		}
		more, err := second(c, record)
		return append(edits, more...), err
	}
}
