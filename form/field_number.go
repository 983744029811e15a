package form

import (
	"cmp"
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

// Numeric is what all fields for a number can do.
type Numeric[Self any] struct {
	Field[Self]
	Affixes[Self]
	control *numberControl
}

// NumberField is a number.
type NumberField struct{ Numeric[*NumberField] }

// Number adds an input for an integer, a float or a decimal. It refuses what the
// Go type or the column's declared digits cannot hold, and never rounds.
func (f *Form[T]) Number(target any) *NumberField {
	field := &NumberField{}
	return field.declare(field, f.scope, f.scope.resolve(target, display.Number))
}

func (n *Numeric[Self]) declare(self Self, s *scope, format *display.Format) Self {
	n.control = &numberControl{format: format, box: newBox(s)}
	n.owner, n.box = self, &n.control.box
	return n.bind(self, s.add(format, n.control))
}

// Min refuses a number below least.
func (n *Numeric[Self]) Min(least float64) Self {
	n.control.least = new(decimal.NewFromFloat(least))
	return n.self
}

// Max refuses a number above most.
func (n *Numeric[Self]) Max(most float64) Self {
	n.control.most = new(decimal.NewFromFloat(most))
	return n.self
}

// Step refuses a number that is not a whole number of steps from [Numeric.Min], or
// else from zero. Two buttons and the arrow keys move the number by a step.
func (n *Numeric[Self]) Step(size float64) Self {
	n.control.step = new(decimal.NewFromFloat(size))
	return n.self
}

// Decimals shows n decimals and refuses more. The default is the column's scale.
func (f *NumberField) Decimals(n int) *NumberField {
	f.field.scope.mistakes.Check(f.control.format.SetDecimals(n))
	return f
}

type numberControl struct {
	format            *display.Format
	box               box
	least, most, step *decimal.Decimal
	calculator        *Calculator
	slides            bool
}

var _ viewer = (*numberControl)(nil)

func (n *numberControl) check() error {
	switch field := n.format.Field; {
	case n.least != nil && n.most != nil && n.least.GreaterThan(*n.most):
		return fmt.Errorf("no number for %s can be at least %s and at most %s", field, n.least, n.most)
	case n.slides && n.least.Equal(*n.most):
		return fmt.Errorf("the slider for %s has nowhere to go between %s and %s", field, n.least, n.most)
	case n.step == nil:
		return nil
	case !n.step.IsPositive():
		return fmt.Errorf("the step of %s must be above 0, not %s", field, n.step)
	case !n.allows(*n.step) || !n.allows(n.base()):
		return fmt.Errorf("steps of %s from %s need more than the %d decimals that %s takes", n.step, n.base(), n.decimals(), field)
	default:
		return nil
	}
}

// base is the number from which steps are counted.
func (n *numberControl) base() decimal.Decimal { return *cmp.Or(n.least, &decimal.Zero) }

// decimals is the most that input may have, or -1. A price can be finer than its
// currency's coins if its column says so.
func (n *numberControl) decimals() int {
	_, scale := n.format.Field.Digits()
	switch {
	case n.format.Field.Kind == model.Integer:
		return int(n.format.Shift())
	case scale < 0:
		return n.format.Decimals
	case n.format.Style == display.Money:
		return scale + int(n.format.Shift())
	default:
		return min(scale, n.format.Decimals)
	}
}

// allows reports whether a number has few enough decimals.
func (n *numberControl) allows(number decimal.Decimal) bool {
	return n.decimals() < 0 || number.Shift(int32(n.decimals())).IsInteger()
}

func (n *numberControl) texts(_ *panel.Context, value any) []string {
	return []string{n.format.Exact(value)}
}

func (*numberControl) normal(texts []string) []string {
	return []string{strings.TrimSpace(lineBreaks.Replace(last(texts)))}
}

// grouped is a number with thousands separators in their proper places. Any
// other comma, as in "12,50", is refused rather than guessed at.
var grouped = regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$`)

func (n *numberControl) parse(in *input) (any, error) {
	text := in.text()
	if grouped.MatchString(text) {
		text = strings.ReplaceAll(text, ",", "")
	}
	parsed, err := model.Decimal.Parse(text)
	if err != nil {
		return nil, Refuse(model.Decimal.Message(err))
	}
	amount, _ := model.Number(parsed)
	if err := n.apply(in.c().Locale(), amount); err != nil {
		return nil, err
	}
	stored := amount.Shift(n.format.Shift())
	if !n.format.Field.Fits(stored) {
		return nil, Refuse("invalid.range")
	}
	return parseValue(n.format.Field, stored.String())
}

// apply returns the first refusal of amount.
func (n *numberControl) apply(locale *themes.Locale, amount decimal.Decimal) error {
	switch {
	case n.least != nil && amount.LessThan(*n.least):
		return Refuse("invalid.min", "Limit", locale.Number(*n.least, -1))
	case n.most != nil && amount.GreaterThan(*n.most):
		return Refuse("invalid.max", "Limit", locale.Number(*n.most, -1))
	case !n.allows(amount) && n.decimals() == 0:
		return Refuse("invalid.whole")
	case !n.allows(amount):
		return Refuse("invalid.decimals", "Count", n.decimals())
	case n.step == nil:
		return nil
	}
	excess := amount.Sub(n.base()).Mod(*n.step).Add(*n.step).Mod(*n.step)
	if excess.IsZero() {
		return nil
	}
	nearest := amount.Sub(excess)
	if above := nearest.Add(*n.step); above.Sub(amount).LessThan(excess) && (n.most == nil || above.LessThanOrEqual(*n.most)) {
		nearest = above
	}
	return Refuse("invalid.step", "Step", locale.Number(*n.step, -1), "Nearest", locale.Number(nearest, -1))
}

func (n *numberControl) steps() themes.Steps {
	text := func(number *decimal.Decimal) string {
		if number == nil {
			return ""
		}
		return number.String()
	}
	return themes.Steps{Min: text(n.least), Max: text(n.most), Step: text(n.step), Padding: max(n.format.Decimals, 0)}
}

func (n *numberControl) render(in *input) (templ.Component, error) {
	f := n.box.view(in)
	f.Prefix = cmp.Or(f.Prefix, strings.TrimSpace(n.format.Symbol))
	// An input of the type "number" drops what it cannot read, and a phone's
	// keypad for decimals has no minus.
	if n.least != nil && !n.least.IsNegative() {
		f.Attributes["inputmode"] = "decimal"
	}
	if n.calculator != nil {
		n.calculator.attach(&f, n.decimals(), n.steps().Padding)
	}
	if n.slides {
		return themes.Slider(f, n.steps()), nil
	}
	if n.step != nil && !f.Locked() {
		return themes.SteppedInput(f, n.steps()), nil
	}
	return themes.Input(f, "text"), nil
}

func (n *numberControl) show(in *input) (templ.Component, error) {
	format := *n.format
	if n.box.prefix(in.part) != "" {
		format.Symbol = ""
	}
	return n.box.affixed(in, format.Value(in.c(), in.stored()).Label), nil
}
