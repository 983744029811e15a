package table

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// mostDerived keeps a derived table about as wide as a laptop's screen.
const mostDerived = 8

// derive adds columns for the model's presentable fields, and filters for them
// unless the declaration has some.
func (t *declaration) derive() {
	fields := slices.DeleteFunc(t.model.Presentable(), func(a *model.Accessor) bool {
		column := a.Columns()[0]
		// A generated key says nothing, unless nothing else names the record.
		return t.leavesOut(a) || a.Prose() || column.AutoUpdateTime > 0 || column.PrimaryKey && column.Generated() && len(t.model.Titles) > 0
	})
	slices.SortStableFunc(fields, func(a, b *model.Accessor) int { return t.rank(a) - t.rank(b) })
	withFilters := len(t.filters) == 0
	for _, field := range fields[:min(len(fields), mostDerived)] {
		column := t.deriveColumn(field)
		column.sortable = true
		column.searchable = field.Kind == model.Text || field.Kind == model.Link || field.Columns()[0].PrimaryKey
		switch {
		case !withFilters:
		case field.Kind == model.Link:
			t.typeless().SelectFilter(field).Searchable()
		case column.format.Choices.Listed():
			t.typeless().SelectFilter(field)
		case field.Kind.Temporal():
			t.typeless().DateFilter(field)
		}
	}
	if t.implied = nil; len(t.columns) == 0 {
		t.typeless().Text(t.model.Access(t.model.Key[0]))
	}
}

// rank puts what names a record first, and the time of its creation last.
func (t *declaration) rank(a *model.Accessor) int {
	switch column := a.Columns()[0]; {
	case column.PrimaryKey:
		return 0
	case slices.ContainsFunc(t.model.Titles, func(title *model.Accessor) bool { return title.Column == column }):
		return 1
	case column.AutoCreateTime > 0:
		return 3
	default:
		return 2
	}
}

func (t *declaration) deriveColumn(a *model.Accessor) *column {
	choices, _ := choice.New(a) // Badge reports an enum's mistakes.
	switch {
	case choices.Declared():
		return t.typeless().Badge(a).column
	case a.Kind == model.Bool:
		return t.typeless().Boolean(a).column
	case a.Kind == model.Float || a.Kind == model.Decimal:
		return t.typeless().Number(a).column
	case a.Kind.Temporal():
		return t.typeless().DateTime(a).column
	default:
		// An integer too: thousands separators would be wrong for a year or a code.
		return t.typeless().Text(a).column
	}
}
