package form

import (
	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/internal/display"
)

// MoneyField is an amount of one currency.
type MoneyField struct {
	Field[*MoneyField]
	control *numberControl
}

// Money adds an input for an amount, in a field of any number type. currency is
// an ISO 4217 code such as "USD". Input is read as an exact decimal, with no
// more decimals than the column declares, or else than the currency has.
func (f *Form[T]) Money(target any, currency string) *MoneyField {
	field := &MoneyField{control: &numberControl{format: f.resolve(target, display.Money)}}
	f.mistakes.Check(field.control.format.SetCurrency(currency))
	return field.bind(field, f.add(field.control.format, field.control))
}

// MinorUnits says that the field stores cents, or whatever the currency's
// smallest unit is. Staff still see and type 12.50 for 1250.
func (f *MoneyField) MinorUnits() *MoneyField {
	f.control.format.MinorUnits = true
	return f
}

// Min refuses an amount below least.
func (f *MoneyField) Min(least float64) *MoneyField {
	f.control.least = new(decimal.NewFromFloat(least))
	return f
}

// Max refuses an amount above most.
func (f *MoneyField) Max(most float64) *MoneyField {
	f.control.most = new(decimal.NewFromFloat(most))
	return f
}
