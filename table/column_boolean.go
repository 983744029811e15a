package table

import "github.com/tungsten-panel/tungsten/internal/display"

// BooleanColumn shows yes or no as an icon.
type BooleanColumn struct{ Column[*BooleanColumn] }

// Boolean adds a column for a boolean, or for an integer in which 0 means no.
func (t *Table[T]) Boolean(target any) *BooleanColumn {
	c := &BooleanColumn{}
	return c.bind(c, t.d.add(target, display.Boolean))
}
