package table

import (
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// MoneyColumn shows an amount of one currency.
type MoneyColumn struct{ Column[*MoneyColumn] }

// Money adds a column for an amount, in a field of any number type. currency is
// an ISO 4217 code such as "USD".
func (t *Table[T]) Money(target any, currency string) *MoneyColumn {
	c := &MoneyColumn{}
	c.bind(c, t.d.add(target, display.Money))
	t.d.mistakes.Check(c.column.format.SetCurrency(currency))
	return c
}

// MinorUnits says that the field stores cents, or whatever the currency's
// smallest unit is. The page, JSON and exports show 12.50 for 1250.
func (c *MoneyColumn) MinorUnits() *MoneyColumn {
	c.column.format.MinorUnits = true
	return c
}

// ColorFunc colours each row's amount.
func (c *MoneyColumn) ColorFunc(color func(c *panel.Context) themes.Color) *MoneyColumn {
	c.column.color = forRow(color)
	return c
}
