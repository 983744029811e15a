package table

import (
	"fmt"
	"slices"
	"time"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// ExportFunc works out each row's cell in exports, in place of the column's value. That is nil or of
// a type that a field could have. A number or a time keeps the column's format.
func (c *Column[Self]) ExportFunc(value func(c *panel.Context) any) Self {
	c.column.exportValue = forRow(value)
	return c.self
}

// ExportOnly leaves the column out of the page and the JSON. Exports have it after those that are
// shown, or, if it is [Column.Hidden] too, when the user asks for it.
func (c *Column[Self]) ExportOnly() Self {
	c.column.exportOnly = true
	return c.self
}

// exported returns a row's cell in a workbook.
func (col *column) exported(r *row) (any, error) {
	switch {
	case col.exportValue != nil:
		return cellOf(r.c, col, col.exportValue(r.about(col)))
	case col.text != nil || col.several():
		return col.words(r), nil
	default:
		return col.format.Cell(r.c, col.subject(r)), nil
	}
}

func cellOf(c *panel.Context, col *column, value any) (any, error) {
	switch plain := model.Plain(value).(type) {
	case time.Time:
		return col.format.Local(c, plain), nil
	case []byte:
		return model.Bytes.Format(plain), nil
	case nil:
		if !model.Holdable(value) {
			return nil, fmt.Errorf("a cell cannot hold a %T", value)
		}
		return nil, nil
	default:
		return plain, nil
	}
}

func (col *column) cellFormat() export.Format {
	if col.several() {
		return export.Format{}
	}
	return col.format.CellFormat()
}

// exportable returns the columns that a file can have. The first so many are those that it has unless
// the user chooses: each part of the key, a tree's level, and those that are shown or only for exports.
func (q *query) exportable(tree bool) (columns []*column, usual int) {
	var shown, others []*column
	layout := q.layOut(q.arranged().Columns)
	for _, col := range q.exportOnly {
		layout = append(layout, placed{col, !col.hidden})
	}
	for _, p := range layout {
		switch {
		case p.drawnOnly && p.exportValue == nil:
		case p.shown:
			shown = append(shown, p.column)
		default:
			others = append(others, p.column)
		}
	}
	for _, part := range q.table.model.Key {
		key := q.plainColumn(q.table.model.Access(part))
		isKey := func(col *column) bool {
			return col.name == key.name && col.text == nil && col.exportValue == nil && !col.format.Choices.Declared()
		}
		if at := slices.IndexFunc(shown, isKey); at >= 0 {
			key = shown[at]
			shown = slices.Delete(shown, at, at+1)
		} else if others = slices.DeleteFunc(others, isKey); named(slices.Concat(shown, others), key.name) != nil {
			key.name = "_" + key.name
		}
		columns = append(columns, key)
	}
	if tree && len(columns) > 0 {
		level := *columns[0]
		level.name, level.format, level.summaries = "_level", &display.Format{Field: level.format.Field, Decimals: -1}, nil
		level.label = func(c *panel.Context) string { return c.T("table.export.level") }
		level.exportValue = func(r *row) any { return r.level }
		columns = append(columns, &level)
	}
	return slices.Concat(columns, shown, others), len(columns) + len(shown)
}

func (q *query) plainColumn(field *model.Accessor) *column {
	return &column{
		table: q.table, name: field.Name(), format: &display.Format{Field: field, Choices: &choice.Set{Field: field}},
		label: spoken(field.Label()),
	}
}

// totalled returns the columns of a totals row: those that the table sums, or else its amounts of money.
func totalled(columns []*column) []*column {
	for _, sums := range []func(*column) bool{
		func(col *column) bool { return slices.Contains(col.summaries, Sum) },
		func(col *column) bool { return col.format.Style == display.Money && !col.several() },
	} {
		if found := slices.DeleteFunc(slices.Clone(columns), func(col *column) bool { return !sums(col) }); len(found) > 0 {
			return found
		}
	}
	return nil
}

// onlyRead names the stored columns that the cells of columns are made of. It returns nil if a
// function of the programmer's gets to see a record, which must then be whole.
func onlyRead(columns []*column) (paths []string) {
	for _, col := range columns {
		field := col.format.Field
		if col.text != nil || col.exportValue != nil || field.Column == nil || field.Derived != nil || field.Across != nil ||
			field.Kind == model.Link || col.format.Choices.Dynamic() {
			return nil
		}
		paths = append(paths, field.Stored())
	}
	return paths
}

// Headings returns the heading of each column that the user can export, by the column's name.
func (l *List) Headings(c *panel.Context) (map[string]string, error) {
	q, headings := l.newQuery(c), map[string]string{}
	err := q.gather("")
	for _, col := range slices.Concat(q.columns, q.exportOnly) {
		headings[col.name] = col.label(c)
	}
	return headings, err
}
