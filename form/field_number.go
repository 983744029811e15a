package form

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/a-h/templ"
	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// NumberField is a number.
type NumberField struct {
	Field[*NumberField]
	control *numberControl
}

// Number adds an input for an integer, a float or a decimal. It refuses what the
// Go type or the column's declared digits cannot hold, and never rounds.
func (f *Form[T]) Number(target any) *NumberField {
	field := &NumberField{control: &numberControl{format: f.resolve(target, display.Number)}}
	return field.bind(field, f.add(field.control.format, field.control))
}

// Min refuses a number below least.
func (f *NumberField) Min(least float64) *NumberField {
	f.control.least = new(decimal.NewFromFloat(least))
	return f
}

// Max refuses a number above most.
func (f *NumberField) Max(most float64) *NumberField {
	f.control.most = new(decimal.NewFromFloat(most))
	return f
}

// Decimals shows n decimals and refuses more. The default is the column's scale.
func (f *NumberField) Decimals(n int) *NumberField {
	f.field.scope.mistakes.Check(f.control.format.SetDecimals(n))
	return f
}

type numberControl struct {
	format      *display.Format
	least, most *decimal.Decimal
}

func (n *numberControl) check() error {
	if n.least != nil && n.most != nil && n.least.GreaterThan(*n.most) {
		return fmt.Errorf("no number for %s can be at least %s and at most %s", n.format.Field, n.least, n.most)
	}
	return nil
}

func (n *numberControl) texts(_ *panel.Context, value any) []string {
	return []string{n.format.Exact(value)}
}

// grouped is a number with thousands separators in their proper places. Any
// other comma, as in "12,50", is refused rather than guessed at.
var grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)

func (*numberControl) normal(texts []string) []string {
	return []string{strings.TrimSpace(last(texts))}
}

func (n *numberControl) parse(in *input) (any, error) {
	c, text := in.c(), in.text()
	if grouped.MatchString(text) {
		text = strings.ReplaceAll(text, ",", "")
	}
	parsed, err := model.Decimal.Parse(text)
	if err != nil {
		return nil, Refuse(model.Decimal.Message(err))
	}
	amount, _ := model.Number(parsed)
	switch decimals := n.decimals(); {
	case n.least != nil && amount.LessThan(*n.least):
		return nil, Refuse("invalid.min", "Limit", c.Locale().Number(*n.least, -1))
	case n.most != nil && amount.GreaterThan(*n.most):
		return nil, Refuse("invalid.max", "Limit", c.Locale().Number(*n.most, -1))
	case decimals == 0 && !amount.IsInteger():
		return nil, Refuse("invalid.whole")
	case decimals > 0 && !amount.Shift(int32(decimals)).IsInteger():
		return nil, Refuse("invalid.decimals", "Count", decimals)
	}
	stored := amount.Shift(n.format.Shift())
	if !n.format.Field.Fits(stored) {
		return nil, Refuse("invalid.range")
	}
	return parseValue(n.format.Field, stored.String())
}

// decimals is the most that input may have, or -1. A price can be finer than its
// currency's coins if its column says so.
func (n *numberControl) decimals() int {
	_, scale := n.format.Field.Digits()
	switch {
	case scale < 0:
		return n.format.Decimals
	case n.format.Style == display.Money:
		return scale + int(n.format.Shift())
	default:
		return min(scale, n.format.Decimals)
	}
}

func (n *numberControl) render(in *input) (templ.Component, error) {
	view := in.view()
	view.Prefix = strings.TrimSpace(n.format.Symbol)
	// An input of the type "number" drops what it cannot read, and a phone's
	// keypad for decimals has no minus.
	if n.least != nil && !n.least.IsNegative() {
		view.Attributes["inputmode"] = "decimal"
	}
	return themes.Input(view, "text"), nil
}
