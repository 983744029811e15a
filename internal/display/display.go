// Package display shows a field's value, in one way for a table's cell, a view
// page's entry, JSON and a workbook, so that they always agree.
package display

import (
	"fmt"
	"time"

	"github.com/shopspring/decimal"
	"golang.org/x/text/currency"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Style is a way to show a value.
type Style int

// The styles.
const (
	Text Style = iota
	Number
	Money
	Badge
	Boolean
	Date
	DateTime
	// List is a JSON list, or a many-to-many relation.
	List
)

// Format is a field and the way to show it.
type Format struct {
	// Field is nil if the declaration was wrong.
	Field   *model.Accessor
	Choices *choice.Set
	Style   Style
	// Decimals is how many a number shows, or -1 for as many as it has.
	Decimals int
	// Symbol is the currency's, for Money, and Currency its ISO code.
	Symbol, Currency string
	// MinorUnits is whether Money is stored in cents or the like.
	MinorUnits bool
}

// needs holds what each style asks of a field.
var needs = map[Style]struct {
	// assumed is the kind of a value inside JSON, which has no Go type.
	assumed model.Kind
	accepts func(model.Kind) bool
	what    string
}{
	Text:     {model.Text, single, "one value"},
	Badge:    {model.Text, single, "one value"},
	List:     {model.JSON, func(k model.Kind) bool { return k == model.JSON || k == model.Text || k == model.Links }, "a JSON list or a many-to-many relation"},
	Number:   {model.Decimal, model.Kind.Numeric, "a number"},
	Money:    {model.Decimal, model.Kind.Numeric, "a number"},
	Boolean:  {model.Bool, func(k model.Kind) bool { return k == model.Bool || k == model.Integer }, "a boolean"},
	Date:     {model.Date, model.Kind.Temporal, "a time"},
	DateTime: {model.Time, model.Kind.Temporal, "a time"},
}

func single(k model.Kind) bool { return k != model.Links && k != model.Children }

// Assumed is the kind that the style takes a value inside JSON for.
func (s Style) Assumed() model.Kind { return needs[s].assumed }

// Declare resolves a declaration's target. After a mistake, which it records,
// the Format has no Field but can still be configured.
func Declare(specimen *model.Specimen, mistakes *declare.Mistakes, target any, style Style) *Format {
	need := needs[style]
	field, err := specimen.Resolve(target, need.assumed)
	if err == nil && !need.accepts(field.Kind) {
		field, err = nil, fmt.Errorf("%s is not %s", field, need.what)
	}
	mistakes.Check(err)
	f := &Format{Style: style, Decimals: -1}
	f.Bind(mistakes, field)
	if field != nil {
		_, f.Decimals = field.Digits()
	}
	return f
}

// Bind sets the field, with its own choices.
func (f *Format) Bind(mistakes *declare.Mistakes, field *model.Accessor) {
	choices, err := choice.New(field)
	mistakes.Check(err)
	f.Field, f.Choices = field, choices
}

// SetCurrency takes the symbol and the decimals from an ISO 4217 code.
func (f *Format) SetCurrency(code string) error {
	unit, err := currency.ParseISO(code)
	if err != nil {
		return fmt.Errorf("%q is not an ISO 4217 currency code such as \"USD\"", code)
	}
	f.Currency = unit.String()
	f.Decimals, _ = currency.Standard.Rounding(unit)
	if f.Symbol = fmt.Sprint(currency.NarrowSymbol(unit)); f.Symbol == unit.String() {
		f.Symbol += "\u00a0"
	}
	return nil
}

// SetDecimals fixes how many decimals a number shows.
func (f *Format) SetDecimals(n int) error {
	const most = 30
	if n < 0 || n > most {
		return fmt.Errorf("the number of decimals must be from 0 to %d, not %d", most, n)
	}
	f.Decimals = n
	return nil
}

// Shift is the power of ten by which a stored number exceeds the shown one.
func (f *Format) Shift() int32 {
	if f.MinorUnits {
		return int32(f.Decimals)
	}
	return 0
}

// Amount returns a stored number as it is shown.
func (f *Format) Amount(stored any) (decimal.Decimal, bool) {
	number, ok := model.Number(stored)
	if ok && f.MinorUnits {
		number = number.Shift(-f.Shift())
	}
	return number, ok
}

// Value is what to show for one record.
type Value struct {
	// Choice's Label is the text, and is empty if there is no value.
	themes.Choice
	Style Style
}

// Value returns what to show for record.
func (f *Format) Value(c *panel.Context, record any) Value {
	if f.named() {
		return Value{f.Choices.Of(c, record), f.Style}
	}
	stored := f.Field.Get(record)
	if yes, ok := f.truth(stored); ok {
		if yes {
			return Value{themes.Choice{Value: "true", Label: c.T("value.yes")}, f.Style}
		}
		return Value{themes.Choice{Value: "false", Label: c.T("value.no")}, f.Style}
	}
	value := Value{themes.Choice{Label: f.Write(c, stored)}, f.Style}
	if f.Style == Boolean {
		value.Style = Text // JSON can hold anything where a boolean was expected.
	}
	return value
}

// named reports whether the value is shown by the label of its choice.
func (f *Format) named() bool {
	return (f.Style == Text || f.Style == Badge) && (f.Choices.Declared() || f.Field.Kind == model.Link)
}

func (f *Format) truth(stored any) (yes, ok bool) {
	if n, isInteger := stored.(int64); isInteger && f.Style == Boolean {
		return n != 0, true
	}
	yes, ok = stored.(bool)
	return yes, ok
}

// Write returns a stored number, time or text in words.
func (f *Format) Write(c *panel.Context, stored any) string {
	if t, ok := stored.(time.Time); ok {
		if f.dateOnly() {
			return c.Locale().Date(f.Local(c, t))
		}
		return c.Locale().DateTime(f.Local(c, t))
	}
	if f.Style == Number || f.Style == Money {
		if amount, ok := f.Amount(stored); ok {
			return c.Locale().Money(amount, f.Symbol, f.Decimals)
		}
	}
	return f.Field.Kind.Format(stored)
}

func (f *Format) dateOnly() bool { return f.Style == Date || f.Field.Kind == model.Date }
