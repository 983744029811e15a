// Package choice works out the values that a field can have, for selects,
// filters, badges and tabs alike. They come from a declaration, an enum, a
// relation, or the column's own contents.
package choice

import (
	"cmp"
	"fmt"
	"iter"
	"reflect"
	"slices"
	"strconv"

	"gorm.io/gorm"
	"gorm.io/gorm/logger"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Set is the choices of one field.
type Set struct {
	// Field is nil if the declaration was wrong, and then nothing else matters.
	Field *model.Accessor

	fixed   []themes.Choice
	dynamic func(c *panel.Context, record any) []panel.Option
	// labels are fields of the related model that replace its records' titles.
	labels []*model.Accessor
	// group is a field of the related model under whose values its records are listed.
	group *model.Accessor
	// within, if not nil, selects the related records that may be chosen.
	within *gorm.DB
}

// New returns the set of a field, with its enum's options if it has any.
func New(field *model.Accessor) (*Set, error) {
	s := &Set{Field: field}
	if field != nil && field.Direct() {
		if enum, ok := reflect.TypeAssert[panel.Enum](reflect.New(field.Column.Base)); ok {
			return s, s.Declare(enum.Options())
		}
	}
	return s, nil
}

// Values turns bare values into options.
func Values(values []any) []panel.Option {
	options := make([]panel.Option, len(values))
	for i, value := range values {
		options[i].Value = value
	}
	return options
}

// Declare replaces the choices, and reports any that the field cannot hold.
func (s *Set) Declare(options []panel.Option) (err error) {
	if s.Field == nil {
		return nil
	}
	s.fixed, err = s.convert(options)
	if len(options) == 0 {
		return fmt.Errorf("the list of options for %s is empty", s.Field)
	}
	return err
}

// DeclareFunc makes the choices depend on the request and the record.
func (s *Set) DeclareFunc(options func(c *panel.Context, record any) []panel.Option) {
	s.dynamic = options
}

// LabelBy names the records of a relation by some of their fields.
func (s *Set) LabelBy(specimen *model.Specimen, targets []any) error {
	if s.Field == nil {
		return nil
	}
	s.labels = nil
	for _, target := range targets {
		field, err := specimen.Resolve(target, model.Text)
		if err != nil {
			return err
		}
		label := s.Field.Beyond(field)
		if label == nil {
			return fmt.Errorf("%s is not a column of the record that %s points at", field, s.Field)
		}
		s.labels = append(s.labels, label)
	}
	return nil
}

// LabelWith is LabelBy for fields of the related model itself.
func (s *Set) LabelWith(labels []*model.Accessor) { s.labels = labels }

// GroupBy lists a relation's records under the values of a field of theirs.
func (s *Set) GroupBy(field *model.Accessor) { s.group = field }

// Pin returns the set as it is for one record, narrowed by scope if that is not
// nil. Two sets of one field offer the same choices if their signatures are equal.
func (s *Set) Pin(c *panel.Context, record any, scope func(*gorm.DB) *gorm.DB) (_ *Set, signature string, err error) {
	pinned := *s
	switch {
	case s.dynamic != nil:
		pinned.fixed, err = s.List(c, record)
		pinned.dynamic, signature = nil, signatureOf(pinned.fixed)
	case scope != nil && s.Related():
		target := s.Field.Relation.Target
		pinned.within = target.Narrow(c.Related(target.New()), scope).Session(&gorm.Session{})
		statement := pinned.within.Session(&gorm.Session{DryRun: true, SkipHooks: true, Logger: logger.Discard}).Find(target.New()).Statement
		signature = statement.SQL.String()
		for _, value := range statement.Vars {
			signature += fmt.Sprintf(" %q", model.Fingerprint(model.Plain(value)))
		}
	}
	return &pinned, signature, err
}

func signatureOf(choices []themes.Choice) string {
	signature := append(make([]byte, 0, 48*len(choices)+1), '[')
	for _, c := range choices {
		for _, part := range [...]string{c.Value, c.Label, c.Group, c.Description, string(c.Color), c.Icon, c.Parent} {
			signature = append(append(strconv.AppendInt(signature, int64(len(part)), 10), ':'), part...)
		}
	}
	return string(signature)
}

func (s *Set) convert(options []panel.Option) ([]themes.Choice, error) {
	choices, seen := make([]themes.Choice, 0, len(options)), map[string]bool{}
	var wrong []error
	for parent, option := range s.flatten(options) {
		text, err := s.Text(option.Value)
		switch {
		case err != nil:
			wrong = append(wrong, fmt.Errorf("%s cannot hold the option %#v: %w", s.Field, option.Value, err))
		case seen[text]:
			wrong = append(wrong, fmt.Errorf("%s has the option %#v twice", s.Field, option.Value))
		case option.Icon != "" && !themes.HasIcon(option.Icon):
			wrong = append(wrong, fmt.Errorf("the option %#v of %s has the icon %q, which is not a Heroicons name", option.Value, s.Field, option.Icon))
		case text != "": // The empty value is every select's first option already.
			if option.Label == "" {
				option.Label = fmt.Sprint(option.Value)
			}
			choices, seen[text] = append(choices, themes.Choice{
				Value: text, Label: option.Label, Color: option.Color, Icon: option.Icon,
				Group: option.Group, Description: option.Description, Parent: parent,
			}), true
		}
	}
	return choices, cmp.Or(wrong...)
}

// flatten yields each option before its children, with the value of its parent.
func (s *Set) flatten(options []panel.Option) iter.Seq2[string, panel.Option] {
	return func(yield func(string, panel.Option) bool) {
		var walk func(parent string, options []panel.Option) bool
		walk = func(parent string, options []panel.Option) bool {
			for _, option := range options {
				if !yield(parent, option) {
					return false
				}
				if option.Children == nil {
					continue
				}
				if own, _ := s.Text(option.Value); !walk(own, option.Children) { // The caller reports a wrong value.
					return false
				}
			}
			return true
		}
		walk("", options)
	}
}

// Text writes a programmer's value for the field as it stands in forms and URLs.
func (s *Set) Text(value any) (string, error) {
	if text, ok := value.(string); ok && s.Field.Direct() && s.Field.Column.FreeText() && model.Storable(text) {
		return text, nil
	}
	plain, err := s.Field.Parse(s.Field.Kind.Format(model.Plain(value)))
	return s.Field.Kind.Format(plain), err
}

// Listed reports whether the choices are known without asking the database.
func (s *Set) Listed() bool {
	return s.Declared() || s.Field.Kind == model.Bool
}

// Declared reports whether the programmer or an enum has named the choices.
func (s *Set) Declared() bool { return s.fixed != nil || s.dynamic != nil }

// Dynamic reports whether the choices depend on the request or the record.
func (s *Set) Dynamic() bool { return s.dynamic != nil }

// Related reports whether the choices are the records of a relation.
func (s *Set) Related() bool { return !s.Listed() && s.Field.Kind == model.Link }

// List returns the choices of a Listed set. record may be nil.
func (s *Set) List(c *panel.Context, record any) ([]themes.Choice, error) {
	switch {
	case s.dynamic != nil:
		return s.convert(s.dynamic(c, record))
	case s.fixed == nil && s.Field.Kind == model.Bool:
		return []themes.Choice{{Value: "true", Label: c.T("value.yes")}, {Value: "false", Label: c.T("value.no")}}, nil
	default:
		return c.Locale().Choices(s.fixed), nil
	}
}

// Of returns the choice that a record has, without a query. A value that is
// not among the choices stands for itself.
func (s *Set) Of(c *panel.Context, record any) themes.Choice {
	text := s.Field.Kind.Format(s.Field.Get(record))
	if choice, ok := Pick(s.fixed, text); ok && s.dynamic == nil {
		choice.Label = c.T(choice.Label)
		return choice
	}
	if s.Listed() {
		choices, _ := s.List(c, record) // Those that could be read are enough to show a value.
		if choice, ok := Pick(choices, text); ok {
			return choice
		}
	}
	if s.Field.Kind == model.Link {
		if related := s.Field.Related(record); related != nil {
			return themes.Choice{Value: text, Label: s.Label(c, related)}
		}
	}
	return themes.Choice{Value: text, Label: text}
}

// Pick finds the choice with a value.
func Pick(choices []themes.Choice, value string) (themes.Choice, bool) {
	i := slices.IndexFunc(choices, func(choice themes.Choice) bool { return choice.Value == value })
	if i < 0 {
		return themes.Choice{}, false
	}
	return choices[i], true
}
