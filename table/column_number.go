package table

import "github.com/tungsten-panel/tungsten/internal/display"

// NumberColumn shows a number with thousands separators.
type NumberColumn struct{ Column[*NumberColumn] }

// Number adds a column for an integer, a float or a decimal.
func (t *Table[T]) Number(target any) *NumberColumn {
	c := &NumberColumn{}
	c.self, c.column = c, t.d.add(target, display.Number)
	return c
}

// Decimals rounds what is shown to n decimals. The default is the column's scale,
// or as many as each number has. Exports hold the number unrounded.
func (c *NumberColumn) Decimals(n int) *NumberColumn {
	c.column.table.mistakes.Check(c.column.format.SetDecimals(n))
	return c
}

// Summarize shows a figure for all matching rows in the table's footer.
func (c *NumberColumn) Summarize(summary Summary) *NumberColumn {
	c.column.summarize(summary)
	return c
}
