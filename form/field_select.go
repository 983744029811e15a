package form

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// SelectField is a choice of one option.
type SelectField[T any] struct {
	Field[T, *SelectField[T]]
	control *selectControl
}

// Select adds a drop-down list. A belongs-to relation, or its foreign key, offers
// the related records, and a [panel.Enum] its own options. Any other field needs
// Values or Options.
//
// Only an offered option is accepted. A record keeps the value that it has, even
// one that is no longer offered, until somebody changes it.
func (f *Form[T]) Select(target any) *SelectField[T] {
	format := f.resolve(target, display.Text)
	if format.Field != nil && !format.Choices.Declared() {
		format.Bind(&f.mistakes, format.Field.AsLink())
	}
	field := &SelectField[T]{control: &selectControl{format: format}}
	field.self, field.field = field, f.add(format, field.control)
	return field
}

// Values offers values that are their own labels.
func (f *SelectField[T]) Values(values ...any) *SelectField[T] {
	return f.Options(choice.Values(values)...)
}

// Options offers values with labels.
func (f *SelectField[T]) Options(options ...panel.Option) *SelectField[T] {
	f.field.form.mistakes.Check(f.control.format.Choices.Declare(options))
	return f
}

// OptionsFunc makes the options depend on the request and the record.
func (f *SelectField[T]) OptionsFunc(options func(c *panel.Context, record *T) []panel.Option) *SelectField[T] {
	f.control.format.Choices.DeclareFunc(func(c *panel.Context, record any) []panel.Option {
		typed, _ := record.(*T)
		return options(c, typed)
	})
	return f
}

// OptionLabel names, sorts and searches a relation's records by some of their
// fields, as in OptionLabel(&o.Customer.Email). The default is their title.
func (f *SelectField[T]) OptionLabel(fields ...any) *SelectField[T] {
	f.field.form.mistakes.Check(f.control.format.Choices.LabelBy(f.field.form.specimen, fields))
	return f
}

// Searchable lets the user type to find an option. A relation with more than 100
// records is searchable by itself, and is searched on the server.
func (f *SelectField[T]) Searchable() *SelectField[T] {
	f.control.searchable = true
	return f
}

// Placeholder is shown while nothing is chosen.
func (f *SelectField[T]) Placeholder(text string) *SelectField[T] {
	f.control.placeholder = text
	return f
}

type selectControl struct {
	format      *display.Format
	searchable  bool
	placeholder string
}

func (s *selectControl) check() error {
	if choices := s.format.Choices; !choices.Listed() && !choices.Related() {
		return fmt.Errorf("the select for %s has nothing to offer; give it Values or Options, or make its type a panel.Enum", s.format.Field)
	}
	return nil
}

func (s *selectControl) text(_ *panel.Context, stored any) string {
	return s.format.Field.Kind.Format(stored)
}

func (*selectControl) normal(text string) string { return lineEndings.Replace(text) }

func (s *selectControl) parse(c *panel.Context, record any, text string) (any, error) {
	found, err := s.format.Choices.Find(c, record, text)
	if err != nil {
		return nil, err
	}
	if len(found) == 0 {
		return nil, refuse("invalid.choice")
	}
	return parseValue(s.format.Field, found[0].Value)
}

// searchPrefix names the input with which a browser without scripts searches.
const searchPrefix = "_search."

func (s *selectControl) render(c *panel.Context, in input) (templ.Component, error) {
	in.Placeholder = cmp.Or(s.placeholder, c.T("select.choose"))
	var offer choice.Offer
	var err error
	search := c.Form().Get(searchPrefix + in.Name)
	if !in.Disabled {
		if offer, err = s.format.Choices.Offer(c, in.record, nil, search); err != nil {
			return nil, err
		}
	}
	choices, err := s.withChosen(c, in, offer.Choices)
	if err != nil {
		return nil, err
	}
	partial := offer.More || search != ""
	if in.Disabled || !s.searchable && !partial {
		return themes.Select(in.Field, choices), nil
	}
	if !partial {
		return themes.SearchableSelect(in.Field, choices, ""), nil
	}
	in.Footer = findOptions(c, in.Field, search)
	return themes.SearchableSelect(in.Field, choices, in.optionsURL), nil
}

// withChosen adds the input's value if it is not on offer, as a trashed record
// or one beyond the first hundred is not.
func (s *selectControl) withChosen(c *panel.Context, in input, choices []themes.Choice) ([]themes.Choice, error) {
	if _, offered := choice.Pick(choices, in.Value); offered || in.Value == "" {
		return choices, nil
	}
	if stored := s.format.Choices.Of(c, in.record); stored.Value == in.Value {
		return slices.Concat([]themes.Choice{stored}, choices), nil
	}
	chosen, err := s.format.Choices.Find(c, in.record, in.Value)
	return slices.Concat(chosen, choices), err
}
