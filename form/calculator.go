package form

import (
	"cmp"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/themes"
)

// Calculator holds the options of [Numeric.Calculator]. Its zero value is the default.
type Calculator struct {
	// Before puts the button before the number, and not after it.
	Before bool
	// StartAtZero opens the calculator with 0, and not with the field's value.
	StartAtZero bool
	// Digits is the most that an operand or a result may have, from 1 to 30. The default is 15.
	Digits int
	// Separator is the decimal separator that the calculator shows, "." or ",". The
	// default is the locale's. The field gets a plain number either way.
	Separator string
	// Icon and Color are the button's. The defaults are "calculator" and grey.
	Icon  string
	Color themes.Color
	// OperatorColor is that of the operators' keys, and InsertColor that of the Insert
	// button. The default of both is the primary colour.
	OperatorColor, InsertColor *themes.Color
}

// Calculator gives the field a button that opens a calculator. It counts in exact
// decimals, and inserts its result rounded to the decimals that the field takes.
// It takes at most one set of options.
func (n *Numeric[Self]) Calculator(options ...Calculator) Self {
	const defaultDigits, mostDigits = 15, 30
	var c Calculator
	if len(options) > 0 {
		c = options[0]
	}
	c.Digits, c.Icon = cmp.Or(c.Digits, defaultDigits), n.box.icon(cmp.Or(c.Icon, "calculator"))
	c.OperatorColor, c.InsertColor = cmp.Or(c.OperatorColor, new(themes.Primary)), cmp.Or(c.InsertColor, new(themes.Primary))
	mistakes := &n.field.scope.mistakes
	if len(options) > 1 {
		mistakes.Add("a calculator takes one set of options, not %d", len(options))
	}
	if c.Digits < 1 || c.Digits > mostDigits {
		mistakes.Add("a calculator's Digits must be from 1 to %d, not %d", mostDigits, c.Digits)
	}
	if c.Separator != "" && c.Separator != "." && c.Separator != "," {
		mistakes.Add("a calculator's Separator must be \".\" or \",\", not %q", c.Separator)
	}
	for _, color := range []themes.Color{c.Color, *c.OperatorColor, *c.InsertColor} {
		if !slices.Contains([]themes.Color{themes.Gray, themes.Primary, themes.Success, themes.Warning, themes.Danger, themes.Info}, color) {
			mistakes.Add("there is no colour %q; use one such as themes.Success", color)
		}
	}
	n.control.calculator = &c
	return n.self
}

// attach puts the calculator's button in a field's box.
func (c *Calculator) attach(f *themes.Field, decimals, padding int) {
	button := themes.Calculator(*f, themes.Keypad{
		Digits: c.Digits, Decimals: decimals, Padding: padding, Point: c.Separator, StartAtZero: c.StartAtZero,
		Icon: c.Icon, Color: c.Color, OperatorColor: *c.OperatorColor, InsertColor: *c.InsertColor,
	})
	if c.Before {
		f.Before = templ.Join(button, f.Before)
	} else {
		f.After = templ.Join(f.After, button)
	}
}
