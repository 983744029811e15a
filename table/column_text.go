package table

import (
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// TextColumn shows a value as text.
type TextColumn struct{ Column[*TextColumn] }

// Text adds a column for a field of any scalar type. An enum shows its label, and
// a belongs-to relation the title of its record.
func (t *Table[T]) Text(target any) *TextColumn {
	c := &TextColumn{}
	return c.bind(c, t.d.add(target, display.Text))
}

// Format replaces the text in the page and in exports. JSON, search and sort
// still use the stored value.
func (c *TextColumn) Format(text func(c *panel.Context) string) *TextColumn {
	c.column.text = forRow(text)
	return c
}

// ColorFunc colours each row's text.
func (c *TextColumn) ColorFunc(color func(c *panel.Context) themes.Color) *TextColumn {
	c.column.color = forRow(color)
	return c
}
