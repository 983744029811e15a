package form

import "github.com/tungsten-panel/tungsten/internal/display"

// MoneyField is an amount of one currency.
type MoneyField struct{ Numeric[*MoneyField] }

// Money adds an input for an amount, in a field of any number type. currency is
// an ISO 4217 code such as "USD", whose symbol is the default prefix. Input is read
// as an exact decimal, with no more decimals than the column declares, or else than
// the currency has.
func (f *Form[T]) Money(target any, currency string) *MoneyField {
	field, format := &MoneyField{}, f.scope.resolve(target, display.Money)
	f.scope.mistakes.Check(format.SetCurrency(currency))
	return field.declare(field, f.scope, format)
}

// MinorUnits says that the field stores cents, or whatever the currency's
// smallest unit is. Staff still see and type 12.50 for 1250.
func (f *MoneyField) MinorUnits() *MoneyField {
	f.control.format.MinorUnits = true
	return f
}
