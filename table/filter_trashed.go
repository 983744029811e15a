package table

import (
	"net/url"
	"slices"

	"github.com/a-h/templ"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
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
func (t *Table[T]) TrashedFilter() *TrashedFilter {
	if t.d.trashed == nil {
		t.d.trashed = &trashedFilter{filterBase{name: "trashed", label: func(c *panel.Context) string { return c.T("table.trashed") }}, t.d.model}
		if t.d.model.Trash() == nil {
			t.d.mistakes.Add("%s has no DeletedAt, so it has no trash to filter by", t.d.model.Name())
		} else {
			t.d.filters = append(t.d.filters, t.d.trashed)
		}
	}
	f := &TrashedFilter{}
	f.self, f.base = f, &t.d.trashed.filterBase
	return f
}

type trashedFilter struct {
	filterBase
	model *model.Model
}

// trash returns the value of the filter that is in force.
func (q *query) trash() string {
	if f := q.table.trashed; f != nil && q.state.filters.Has(f.param()) {
		return q.state.filters.Get(f.param())
	}
	return withoutTrashed
}

func (f *trashedFilter) params() []param { return []param{{name: f.param()}} }

func (*trashedFilter) accept(_ *panel.Context, _, value string) (string, bool, error) {
	return value, slices.Contains([]string{withoutTrashed, withTrashed, onlyTrashed}, value), nil
}

// condition narrows a query that [query.filter] has opened to the trash.
func (f *trashedFilter) condition(_ *panel.Context, values url.Values) (clause.Expression, error) {
	if values.Get(f.param()) == onlyTrashed {
		return f.model.InTrash(), nil
	}
	return dialect.All(), nil
}

func (f *trashedFilter) render(c *panel.Context, values url.Values, _ *gorm.DB, _ string) (templ.Component, []indicator, error) {
	choices := []themes.Choice{{Value: withTrashed, Label: c.T("table.trashed.with")}, {Value: onlyTrashed, Label: c.T("table.trashed.only")}}
	field := themes.Field{ID: f.id(), Name: f.param(), Label: f.label(c), Placeholder: c.T("table.trashed.without")}
	var indicators []indicator
	if picked, ok := choice.Pick(choices, values.Get(f.param())); ok {
		field.Value, indicators = picked.Value, []indicator{{f.param(), picked.Value, picked.Label}}
	}
	return themes.Select(field, choices), indicators, nil
}
