package table

import (
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
)

// TextColumn shows a value as text.
type TextColumn[T any] struct{ Column[*TextColumn[T]] }

// Text adds a column for a field of any scalar type. An enum shows its label, and
// a belongs-to relation the title of its record.
func (t *Table[T]) Text(target any) *TextColumn[T] {
	c := &TextColumn[T]{}
	c.self, c.column = c, t.d.add(target, display.Text)
	return c
}

// Format replaces the text in the page and in exports. JSON, search and sort
// still use the stored value.
func (c *TextColumn[T]) Format(text func(c *panel.Context, record *T) string) *TextColumn[T] {
	c.column.text = erase.Func(text)
	return c
}
