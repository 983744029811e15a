package form

import (
	"reflect"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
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
func New[T any](r *panel.Registry, source *panel.Source[T], declare func(f *Form[T], record *T)) (*Editor[T], error) {
	m, err := model.Parse(r.DB(), reflect.TypeFor[T]())
	if err != nil {
		return nil, err
	}
	s := newScope(&declaration{registry: r}, m, nil)
	declareIn(s, declare)
	return &Editor[T]{source: source, scope: s, relations: s.relations()}, s.check()
}

// Find reads a record with the relations that the form shows.
func (e *Editor[T]) Find(c *panel.Context, key string) (*T, error) {
	return e.source.Find(c, key, e.relations...)
}

// orNil keeps a nil pointer from becoming a record.
func orNil[T any](record *T) any {
	if record == nil {
		return nil
	}
	return record
}

func (e *Editor[T]) venue(c *panel.Context, record *T) venue {
	slug := e.source.Slug()
	v := venue{address: c.URL(slug, "create"), purpose: "form " + slug + "/", submit: c.T("form.create"), cancel: c.URL(slug), another: true}
	if record != nil {
		key := e.source.Key(record)
		v.address, v.purpose, v.submit, v.another = c.URL(slug, key, "edit"), v.purpose+key, c.T("form.save"), false
	}
	if !c.Can(access.View, slug) {
		v.cancel = c.URL()
	}
	return v
}

// Show returns the form, filled from the record.
func (e *Editor[T]) Show(c *panel.Context, record *T) (templ.Component, error) {
	s, err := openSheet(c, e.scope, e.venue(c, record), orNil(record), &submission{})
	if err != nil {
		return nil, err
	}
	return s.render()
}

// Entries returns the form's fields as read-only entries, for a view page.
func (e *Editor[T]) Entries(c *panel.Context, record *T) (templ.Component, error) {
	return view(c, e.scope, record)
}

// Outcome is what became of a post. If it has neither a Key nor a Form, the post came
// from the form's script, and has been answered.
type Outcome struct {
	// Key is the saved record's. It is empty if nothing was saved.
	Key string
	// Another is whether the user wants to create a further record.
	Another bool
	// Form is what to show instead, with the user's input. The status of the
	// response has been set to match: 422 if invalid, 409 on a conflict.
	Form templ.Component
}

// Submit does what the posted form asks, which is to save it through the write
// path unless it names another button.
func (e *Editor[T]) Submit(c *panel.Context, record *T) (outcome Outcome, err error) {
	at := e.venue(c, record)
	x := &exchange{c: c, scope: e.scope, venue: at, post: readSubmission(c, at.purpose), record: orNil(record)}
	// The CSRF token differs from page to page, so only a repeated post is equal.
	once := e.source.Slug() + "?" + c.Form().Encode()
	x.save = func() (err error) {
		change := e.change(x)
		if record == nil {
			change.Once = once
			outcome.Key, err = e.source.Create(c, change)
		} else {
			outcome.Key, err = e.source.Update(c, e.source.Key(record), change)
		}
		return err
	}
	if record != nil {
		x.reload = func() (any, error) { return e.Find(c, e.source.Key(record)) }
	}
	_, outcome.Form, err = x.run()
	outcome.Another = at.another && x.post.verb == verbAnother
	return outcome, err
}

func (e *Editor[T]) change(x *exchange) panel.Change[T] {
	var s *sheet
	return panel.Change[T]{
		Relations: e.relations,
		Edits: func(c *panel.Context, record *T) (_ []panel.Edit, err error) {
			var stored any
			if x.record != nil {
				// The write path goes on to change the record, and the sheet must still know it as it was.
				stored = e.scope.model.Clone(record)
				e.scope.detach(stored)
			}
			if s, err = x.approved(c, stored); err != nil {
				return nil, err
			}
			return s.root.edits(), nil
		},
		BeforeSave: func(c *panel.Context, record *T) error { return runHooks(s.beforeSave, c, record) },
		AfterSave:  func(c *panel.Context, record *T) error { return s.saved(c, record) },
	}
}
