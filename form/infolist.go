package form

import (
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Infolist is the declaration of a view page over T, or of one item of [Repeated]. It
// has a form's layouts, with entries in place of fields.
//
// An entry's target is the address of a field, which may lie behind belongs-to
// relations as &o.Customer.Email does, a [panel.JSONPath], or a [Computed] value. A function
// that is given to an entry finds the record with [Infolist.Stored].
type Infolist[T any] struct{ layouts[T] }

// Load has relations loaded with the record, for the functions of a [Computed] value or
// a condition to read. Those that an entry names are loaded in any case.
func (l *Infolist[T]) Load(relations ...any) { l.scope.load(relations) }

func (s *scope) load(relations []any) {
	for _, target := range relations {
		switch accessor, err := s.specimen.Input(target, model.Text); {
		case err != nil:
			s.mistakes.Check(err)
		case accessor.Kind != model.Link && accessor.Collection == nil:
			s.mistakes.Add("%s is not a relation, so it is loaded already", accessor)
		default:
			s.loads = append(s.loads, accessor.Needs())
		}
	}
}

// declareEntries runs a declaration in a scope. If it is nil or adds no entry, the
// entries are derived from the model.
func declareEntries[T any](s *scope, declaration func(l *Infolist[T], record *T)) {
	Entries(declaration).runIn(s, s.deriveEntries)
}

// Entries returns the declaration of an infolist.
func Entries[T any](declare func(l *Infolist[T], record *T)) Declaration {
	if declare == nil {
		return Declaration{}
	}
	return Declaration{func(s *scope) { declare(&Infolist[T]{layouts[T]{s}}, erase.As[T](s.specimen.Record)) }}
}

func (s *scope) deriveEntries() {
	var ties func(*model.Column) bool
	if s.owner != nil && s.owner.accessor() != nil && s.owner.accessor().Collection != nil {
		ties = s.owner.accessor().Collection.Binds
	}
	for _, accessor := range s.model.Presentable() {
		choices, _ := choice.New(accessor) // Text reports an enum's mistakes.
		switch column := accessor.Columns()[0]; {
		case column.PrimaryKey && column.Generated() || ties != nil && ties(column):
		case accessor.Kind.Numeric() && !column.PrimaryKey && !choices.Declared():
			s.addText(accessor, display.Number)
		case accessor.Kind == model.Bool:
			s.addIcon(accessor)
		case accessor.Prose():
			s.addText(accessor, display.Text).FullWidth()
		default:
			s.addText(accessor, display.Text)
		}
	}
}

// Viewer serves an infolist over the records of a source.
type Viewer struct {
	source    *panel.AnySource
	scope     *scope
	relations []string
}

// NewViewer runs a declaration from [Entries], and returns the viewer that serves it or all of the
// declaration's mistakes. A resource calls NewViewer for you.
func NewViewer(r *panel.Registry, source *panel.AnySource, entries Declaration) (*Viewer, error) {
	s := scopeOver(r, source)
	entries.runIn(s, s.deriveEntries)
	return &Viewer{source, s, slices.Compact(slices.Sorted(slices.Values(s.relations())))}, s.check()
}

// Find reads a record with the relations that the infolist shows. It may be in the trash.
func (v *Viewer) Find(c *panel.Context, key string) (any, error) {
	return v.source.WithTrashed().Find(c, key, v.relations...)
}

// Entries draws a record that was loaded with [Viewer.Find].
func (v *Viewer) Entries(c *panel.Context, record any) (templ.Component, error) {
	return view(c, v.scope, record, false)
}

// Framed is [Viewer.Entries] for a place that is a card already, such as a modal.
func (v *Viewer) Framed(c *panel.Context, record any) (templ.Component, error) {
	return view(c, v.scope, record, true)
}
