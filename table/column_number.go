package table

import (
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// NumberColumn shows a number with thousands separators.
type NumberColumn struct{ Column[*NumberColumn] }

// Number adds a column for an integer, a float or a decimal.
func (t *Table[T]) Number(target any) *NumberColumn {
	c := &NumberColumn{}
	return c.bind(c, t.d.add(target, display.Number))
}

// Decimals rounds what is shown to n decimals. The default is the column's scale,
// or as many as each number has. Exports hold the number unrounded.
func (c *NumberColumn) Decimals(n int) *NumberColumn {
	c.column.table.mistakes.Check(c.column.format.SetDecimals(n))
	return c
}

// ColorFunc colours each row's number.
func (c *NumberColumn) ColorFunc(color func(c *panel.Context) themes.Color) *NumberColumn {
	c.column.color = forRow(color)
	return c
}
