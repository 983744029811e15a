package form

import (
	"reflect"
	"slices"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Form is the declaration of a form over the model T.
type Form[T any] struct {
	model    *model.Model
	specimen *model.Specimen
	mistakes declare.Mistakes
	fields   []*field[T]
}

// New runs a declaration, and returns the editor that serves it or all of the
// declaration's mistakes. If the declaration is nil or adds no field, the fields
// are derived from the model. A resource calls New for you.
func New[T any](r *panel.Registry, source *panel.Source[T], declaration func(f *Form[T], record *T)) (*Editor[T], error) {
	m, err := model.Parse(r.DB(), reflect.TypeFor[T]())
	if err != nil {
		return nil, err
	}
	f := &Form[T]{model: m, specimen: m.Specimen()}
	f.mistakes.Run(func() {
		if record, ok := f.specimen.Record.(*T); ok && declaration != nil {
			declaration(f, record)
		}
		if len(f.fields) == 0 {
			f.derive()
		}
	})
	editor := &Editor[T]{source: source, fields: f.fields}
	for _, field := range f.fields {
		if err := field.control.check(); err != nil {
			f.mistakes.At(field.site, "%w", err)
		}
		if needs := field.format.Field.Needs(); needs != "" {
			editor.relations = append(editor.relations, needs)
		}
	}
	return editor, f.mistakes.Err()
}

func (f *Form[T]) resolve(target any, style display.Style) *display.Format {
	return display.Declare(f.specimen, &f.mistakes, target, style)
}

// add makes a field. One whose declaration is wrong stays out of the form, but
// can still be configured, so that the rest of the declaration runs.
func (f *Form[T]) add(format *display.Format, control control) *field[T] {
	added := &field[T]{form: f, site: declare.Here(), format: format, control: control}
	accessor := format.Field
	if accessor == nil {
		return added
	}
	added.name, added.label = accessor.Name(), constant[T](accessor.Label())
	switch {
	case len(accessor.Via) > 0:
		f.mistakes.Add("%s belongs to another record, so this form cannot edit it; use Select on the relation", accessor)
	case slices.ContainsFunc(f.fields, func(other *field[T]) bool { return other.name == added.name }):
		f.mistakes.Add("the form has %s twice", accessor)
	default:
		f.fields = append(f.fields, added)
	}
	return added
}

func constant[T, V any](value V) func(*panel.Context, *T) V {
	return func(*panel.Context, *T) V { return value }
}
