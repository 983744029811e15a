package form

import (
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// Editor serves a form over the records of a source. Its methods take the record that
// is being edited, loaded with [Editor.Find], or nil for one that is being created.
type Editor struct {
	source    *panel.AnySource
	scope     *scope
	relations []string
}

// Declaration is that of a form or of an infolist, without its model's type. The zero one
// derives all from the model.
type Declaration struct{ run func(*scope) }

// Fields returns the declaration of a form.
func Fields[T any](declare func(f *Form[T], record *T)) Declaration {
	if declare == nil {
		return Declaration{}
	}
	return Declaration{func(s *scope) { declare(&Form[T]{layouts[T]{s}}, erase.As[T](s.specimen.Record)) }}
}

// Derived reports whether the declaration is the zero one.
func (d Declaration) Derived() bool { return d.run == nil }

// runIn runs the declaration, and derive if that has added no field.
func (d Declaration) runIn(s *scope, derive func()) {
	s.mistakes.Run(func() {
		if d.run != nil {
			d.run(s)
		}
		if len(s.fields) == 0 {
			derive()
		}
	})
}

// New runs a declaration from [Fields], and returns the editor that serves it or all of the
// declaration's mistakes. If it adds no field, the fields are derived from the model. A
// resource calls New for you.
//
// Over a nested source, the fields that point at the parent are left out.
func New(r *panel.Registry, source *panel.AnySource, fields Declaration) (*Editor, error) {
	s := scopeOver(r, source)
	fields.runIn(s, s.derive)
	return &Editor{source: source, scope: s, relations: s.relations()}, s.check()
}

func scopeOver(r *panel.Registry, source *panel.AnySource) *scope {
	d := &declaration{registry: r, source: source}
	if tie := source.Tie(); tie != nil && !tie.Joined() {
		d.implied = tie.Binds
	}
	return newScope(d, source.Shape(), nil)
}

// Find reads a record with the relations that the form shows.
func (e *Editor) Find(c *panel.Context, key string) (any, error) {
	return e.source.Find(c, key, e.relations...)
}

// Viewer returns a view page that shows the form's fields as read-only entries.
func (e *Editor) Viewer() *Viewer { return &Viewer{e.source, e.scope, e.relations} }

// page is the venue on the source's own create or edit page.
func (e *Editor) page(c *panel.Context, record any) venue {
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

// Show returns the form of the create or edit page, filled from the record. The address of a
// create page can choose related records, as in create?customer=7.
func (e *Editor) Show(c *panel.Context, record any) (templ.Component, error) {
	at := e.page(c, record)
	if record == nil && c.RawQuery() != "" {
		at.fill = e.fillLinks
	}
	outcome, err := e.serve(c, at, record, true, panel.AnyChange{})
	return outcome.Form, err
}

func (e *Editor) fillLinks(c *panel.Context, record any) error {
	for _, f := range e.scope.fields {
		if key, link := c.QueryValue(f.name), f.accessor(); key != "" && link != nil && link.Kind == model.Link {
			_ = link.Set(record, key) // A malformed key chooses nothing, and the select refuses one that it does not offer.
		}
	}
	return nil
}

// Submit does what that form's post asks, which is to save it through the write
// path unless it names another button.
func (e *Editor) Submit(c *panel.Context, record any) (Outcome, error) {
	var change panel.AnyChange
	if record == nil {
		// The CSRF token differs from page to page, so only a repeated post is equal.
		change.Once = e.source.URL(c) + "?" + c.Form().Encode()
	}
	return e.serve(c, e.page(c, record), record, false, change)
}

// Hosting is what the holder of an editor's form adds to it.
type Hosting struct {
	Place
	// BeforeFill runs after the form's own. It may be nil.
	BeforeFill func(c *panel.Context, record any) error
	// Original, if it is not nil, is copied by the record that is created.
	Original any
	// Change is joined with the form's. Its Edits come first, and its hooks last.
	Change panel.AnyChange
}

// Serve shows the form in a place, or takes its post.
func (e *Editor) Serve(c *panel.Context, record any, hosting Hosting) (Outcome, error) {
	subject, change := "", hosting.Change
	if record != nil {
		subject = e.source.Key(record)
	}
	at := hosting.venue(subject)
	change.Once, at.fill = hosting.Once, hosting.BeforeFill
	if hosting.Original != nil {
		at.fill = chain(e.scope.copyOf(hosting.Original), at.fill)
		change.Edits = thenEdits(change.Edits, func(*panel.Context, any) ([]panel.Edit, error) { return e.scope.copies(hosting.Original), nil })
	}
	return e.serve(c, at, record, hosting.Opening, change)
}

func (e *Editor) serve(c *panel.Context, at venue, record any, opening bool, around panel.AnyChange) (Outcome, error) {
	at.blank = func() (any, error) {
		blank, err := e.source.New(c)
		parent, _ := e.source.Parent(c)
		e.scope.showParent(blank, parent)
		return blank, err
	}
	x, key := newExchange(c, e.scope, at, record, opening), ""
	x.save = func() (err error) {
		if record == nil {
			key, err = e.source.Write(c, panel.Create, "", e.change(x, around))
		} else {
			key, err = e.source.Write(c, panel.Update, e.source.Key(record), e.change(x, around))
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
func (e *Editor) change(x *exchange, around panel.AnyChange) panel.AnyChange {
	var s *sheet
	change := around
	change.Relations = slices.Concat(e.relations, around.Relations)
	change.Edits = thenEdits(around.Edits, func(c *panel.Context, record any) (_ []panel.Edit, err error) {
		var stored any
		if x.record != nil || x.venue.patch || x.stored {
			// The write path goes on to change the record, and the sheet must still know it as it was.
			stored = e.scope.model.Clone(record)
			e.scope.detach(stored)
		}
		if s, err = x.approved(c, stored); err != nil {
			return nil, err
		}
		return s.root.edits(), nil
	})
	change.BeforeSave = func(c *panel.Context, record any) error {
		return chain(append(slices.Clip(s.beforeSave), around.BeforeSave)...)(c, record)
	}
	change.AfterSave = func(c *panel.Context, record any) error { return chain(s.saved, around.AfterSave)(c, record) }
	return change
}

// thenEdits joins two sources of edits, of which the first may be nil.
func thenEdits(first, second func(*panel.Context, any) ([]panel.Edit, error)) func(*panel.Context, any) ([]panel.Edit, error) {
	if first == nil {
		return second
	}
	return func(c *panel.Context, record any) ([]panel.Edit, error) {
		edits, err := first(c, record)
		if err != nil {
			return nil, err
		}
		more, err := second(c, record)
		return append(edits, more...), err
	}
}
