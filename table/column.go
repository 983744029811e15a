package table

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Column is what all columns can do. Self is the column's own type, so that a
// chain of calls keeps that type's methods.
type Column[Self any] struct {
	self   Self
	column *column
}

// Label replaces the heading, which is derived from the field's Go name.
func (c *Column[Self]) Label(label string) Self {
	return c.LabelFunc(func(*panel.Context) string { return label })
}

// LabelFunc makes the heading depend on the request.
func (c *Column[Self]) LabelFunc(label func(c *panel.Context) string) Self {
	c.column.label = label
	return c.self
}

// Searchable includes the column's stored value in the search. Each word of a
// search must occur in some searchable column, in any case and with any accents.
func (c *Column[Self]) Searchable() Self {
	c.column.searchable = true
	return c.self
}

// Sortable lets the user sort by the column.
func (c *Column[Self]) Sortable() Self {
	c.column.sortable = true
	return c.self
}

// VisibleFunc leaves the column out of the page, the JSON, the search, the sort
// and the exports, unless visible returns true.
func (c *Column[Self]) VisibleFunc(visible func(c *panel.Context) bool) Self {
	c.column.visible = visible
	return c.self
}

// column is a declared column of any type. It is read-only after the declaration.
type column struct {
	table  *declaration
	name   string
	format *display.Format

	label                func(*panel.Context) string
	visible              func(*panel.Context) bool
	text                 func(*panel.Context, any) string
	searchable, sortable bool
	summed               bool
	// linked is true of a column that shows a field of the row's link to its parent.
	linked bool
}

// add makes a column. One whose declaration is wrong stays out of the table, but
// can still be configured, so that the rest of the declaration runs.
func (t *declaration) add(target any, style display.Style) *column {
	added := &column{table: t, format: t.resolve(target, style)}
	field := added.format.Field
	if field == nil || t.leavesOut(field) {
		return added
	}
	label := field.Label()
	added.name, added.label = field.Name(), func(*panel.Context) string { return label }
	if slices.ContainsFunc(t.columns, func(other *column) bool { return other.name == added.name }) {
		t.mistakes.Add("the table has %s twice", field)
		return added
	}
	t.columns = append(t.columns, added)
	if needs := field.Needs(); needs != "" {
		t.relations = append(t.relations, needs)
	}
	return added
}

func (col *column) value(c *panel.Context, record any) display.Value {
	if col.text != nil {
		var value display.Value
		value.Label = col.text(c, record)
		return value
	}
	return col.format.Value(c, record)
}

func (col *column) cell(c *panel.Context, record any) any {
	if col.text != nil {
		return col.text(c, record)
	}
	return col.format.Cell(c, record)
}

// class aligns numbers at their ends and keeps digits in line.
func (col *column) class() string {
	switch style := col.format.Style; {
	case style == display.Number || style == display.Money:
		return "tg-number"
	case col.format.Field.Kind.Temporal() || col.format.Field.Kind == model.Integer:
		return "tg-digits"
	default:
		return ""
	}
}
