package table

import (
	"cmp"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// The values of filter[trashed].
const (
	withoutTrashed = "without"
	withTrashed    = "with"
	onlyTrashed    = "only"
)

// TrashedFilter shows a soft-deleting model's records without, with or only those in the trash.
type TrashedFilter struct{ Filter[*TrashedFilter] }

// TrashedFilter places and configures the filter with the parameter filter[trashed], which
// every table over a model with a DeletedAt has.
func (t *Table[T]) TrashedFilter() *TrashedFilter { return t.d.trashedFilter() }

func (t *declaration) trashedFilter() *TrashedFilter {
	if t.trashed == nil {
		t.trashed = &trashedFilter{filterBase{table: t, name: "trashed", label: func(c *panel.Context) string { return c.T("table.trashed") }}}
		if t.model.Trash() == nil {
			t.mistakes.Add("%s has no DeletedAt, so it has no trash to filter by", t.model.Name())
		} else {
			t.listFilter(t.trashed, "")
		}
	}
	f := &TrashedFilter{}
	f.self, f.base = f, &t.trashed.filterBase
	return f
}

type trashedFilter struct{ filterBase }

// trash returns the value of the filter that is in force.
func (q *query) trash() string {
	if f := q.table.trashed; f != nil {
		return cmp.Or(q.state.filters.Get(f.param()), withoutTrashed)
	}
	return withoutTrashed
}

func (*trashedFilter) takes(part string) bool { return part == whole }

// read narrows a query that [query.filter] has opened to the trash.
func (f *trashedFilter) read(s *setting) error {
	value := s.accept(whole, func(text string) bool { return text == withoutTrashed || text == withTrashed || text == onlyTrashed })
	if value == onlyTrashed {
		s.where(f.table.model.InTrash())
	}
	s.draw = func() (templ.Component, error) {
		c, field := s.q.c, s.field(whole)
		choices := []themes.Choice{{Value: withTrashed, Label: c.T("table.trashed.with")}, {Value: onlyTrashed, Label: c.T("table.trashed.only")}}
		if picked, ok := choice.Pick(choices, value); ok {
			s.indicate(whole, value, picked.Label)
		}
		field.Placeholder = c.T("table.trashed.without")
		return themes.Select(field, choices), nil
	}
	return nil
}
