package table

import "github.com/tungsten-panel/tungsten/internal/display"

// BooleanColumn shows yes or no as an icon.
type BooleanColumn[T any] struct{ Column[T, *BooleanColumn[T]] }

// Boolean adds a column for a boolean, or for an integer in which 0 means no.
func (t *Table[T]) Boolean(target any) *BooleanColumn[T] {
	c := &BooleanColumn[T]{}
	c.self, c.column = c, t.add(target, display.Boolean)
	return c
}
