package table

import (
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
)

// ListColumn shows several values: those of a JSON list, the records of a has-many or
// many-to-many relation, or a field of each of them from [EachOf].
type ListColumn struct{ Column[*ListColumn] }

// Tags adds a column with a badge for each value.
func (t *Table[T]) Tags(target any) *ListColumn { return t.d.list(target, display.Badge) }

// List adds a column with a line for each value.
func (t *Table[T]) List(target any) *ListColumn { return t.d.list(target, display.Text) }

func (t *declaration) list(target any, style display.Style) *ListColumn {
	c, col := &ListColumn{}, t.addSplit(target, style)
	col.lines = style == display.Text
	return c.bind(c, col)
}

// addSplit adds a column that shows a JSON list as its values.
func (t *declaration) addSplit(target any, style display.Style) *column {
	col := t.add(target, style)
	col.splits = true
	col.format.BindElements(&t.mistakes)
	return col
}

// Most is how many values a cell shows before it counts the rest. The default is 5.
func (c *ListColumn) Most(values int) *ListColumn {
	c.column.most = c.column.table.positive("Most", values)
	return c
}

// Options gives values their labels, colours and icons.
func (c *ListColumn) Options(options ...panel.Option) *ListColumn {
	c.column.declareOptions(options)
	return c
}

func (col *column) declareOptions(options []panel.Option) {
	col.table.mistakes.Check(col.format.Choices.Declare(options))
}
