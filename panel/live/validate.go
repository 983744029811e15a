package live

import (
	"errors"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/rules"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// rule checks an input that is not empty. texts is what its control holds.
type rule func(c *panel.Context, value reflect.Value, texts []string) error

// Refuse is the error with which a rule or a hook refuses a value. message is a
// text or an id in the catalogue, and params are pairs of a name and a value.
func Refuse(message string, params ...any) error {
	return panel.Invalid{{Message: message, Params: params}}
}

// Required refuses an empty value, or a boolean that is false. The other rules
// let an empty value pass.
func (p Property[V]) Required() Property[V] {
	p.input.required = true
	return p
}

func (p Property[V]) eachText(check func(text string) error) Property[V] {
	p.input.rules = append(p.input.rules, func(_ *panel.Context, _ reflect.Value, texts []string) (err error) {
		for i := 0; err == nil && i < len(texts); i++ {
			err = check(texts[i])
		}
		return err
	})
	return p
}

func refuseIf(wrong bool, message string, params ...any) error {
	if wrong {
		return Refuse(message, params...)
	}
	return nil
}

// Email refuses text that is not an email address.
func (p Property[V]) Email() Property[V] {
	return p.eachText(func(text string) error { return refuseIf(!rules.IsEmail(strings.TrimSpace(text)), "invalid.email") })
}

// MinLength refuses fewer than n characters.
func (p Property[V]) MinLength(n int) Property[V] {
	return p.eachText(func(text string) error {
		return refuseIf(utf8.RuneCountInString(text) < n, "invalid.min_length", "Count", n)
	})
}

// MaxLength refuses more than n characters.
func (p Property[V]) MaxLength(n int) Property[V] {
	return p.eachText(func(text string) error {
		return refuseIf(utf8.RuneCountInString(text) > n, "invalid.max_length", "Count", n)
	})
}

// OneOf refuses any text but these, as a select needs.
func (p Property[V]) OneOf(texts ...string) Property[V] {
	return p.eachText(func(text string) error { return refuseIf(!slices.Contains(texts, text), "invalid.choice") })
}

// Min refuses a number below least.
func (p Property[V]) Min(least float64) Property[V] { return p.bound(least, -1, "invalid.min") }

// Max refuses a number above most.
func (p Property[V]) Max(most float64) Property[V] { return p.bound(most, 1, "invalid.max") }

func (p Property[V]) bound(limit float64, beyond int, message string) Property[V] {
	return p.eachText(func(text string) error {
		parsed, err := model.Decimal.Parse(strings.TrimSpace(text))
		if err != nil {
			return Refuse(model.Decimal.Message(err))
		}
		number, _ := model.Number(parsed)
		bound := decimal.NewFromFloat(limit)
		return refuseIf(number.Cmp(bound) == beyond, message, "Limit", bound.String())
	})
}

// Rule adds a check of your own, which returns [Refuse] for a value that fails it.
func (p Property[V]) Rule(check func(c *panel.Context, value V) error) Property[V] {
	p.input.rules = append(p.input.rules, func(c *panel.Context, value reflect.Value, _ []string) error {
		own, _ := reflect.TypeAssert[V](value)
		return check(c, own)
	})
	return p
}

// validate sets or clears the error beside an input.
func (in *instance) validate(i *input) (err error) {
	delete(in.state.Errors, i.name)
	shown, value := in.shown(i), i.cell.get()
	switch empty := strings.TrimSpace(strings.Join(shown.Texts, "")) == ""; {
	case shown.Refusal != "":
		put(&in.state.Errors, i.name, shown.Refusal)
	case empty || value.Kind() == reflect.Bool && !value.Bool():
		err = refuseIf(i.required, "invalid.required")
	default:
		for n := 0; err == nil && n < len(i.rules); n++ {
			err = i.rules[n](in.c, value, shown.Texts)
		}
	}
	if invalid, ok := errors.AsType[panel.Invalid](err); ok && len(invalid) > 0 {
		put(&in.state.Errors, i.name, invalid[0].Text(in.c.Locale(), i.label))
		return nil
	}
	return err
}

// Validate checks the inputs in these fields, or all inputs if none is given. A
// field may be a struct of inputs: a form object. An action returns its error.
func (b *Base) Validate(fields ...any) error {
	var invalid panel.Invalid
	for _, i := range b.in.inputsWithin(fields) {
		if err := b.in.validate(i); err != nil {
			return err
		}
		if text := b.in.state.Errors[i.name]; text != "" {
			invalid = append(invalid, panel.Problem{Field: i.name, Message: text})
		}
	}
	if invalid != nil {
		return invalid
	}
	return nil
}

func (in *instance) inputsWithin(fields []any) []*input {
	return slices.DeleteFunc(slices.Clone(in.inputs), func(i *input) bool {
		return len(fields) > 0 && !slices.ContainsFunc(fields, func(target any) bool { return i.within(in.field(target)) })
	})
}

// Invalid is the error with which an action puts a message beside an input.
func (b *Base) Invalid(target any, message string, params ...any) error {
	return panel.Invalid{{Field: b.in.field(target).name, Message: message, Params: params}}
}

// ErrorOf returns the error beside an input, or "".
func (b *Base) ErrorOf(target any) string { return b.in.state.Errors[b.in.field(target).name] }

// absorb shows refused input in the component, and returns any other error.
func (in *instance) absorb(err error) error {
	invalid, ok := errors.AsType[panel.Invalid](err)
	if !ok {
		return err
	}
	for _, problem := range invalid {
		if i := in.input(problem.Field); i != nil {
			put(&in.state.Errors, i.name, problem.Text(in.c.Locale(), i.label))
		} else {
			_, text := in.c.Explain(panel.Invalid{problem})
			in.c.Toast(themes.Notice{Title: text, Color: themes.Danger})
		}
	}
	return nil
}
