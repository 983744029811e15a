package form

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// rule checks an input whose texts were parsed, or are as they are stored.
type rule func(in *input) error

// Required refuses an empty value, or a toggle that is off.
func (f *Field[Self]) Required() Self {
	f.field.required = append(f.field.required, constant(true))
	return f.self
}

// RequiredFunc makes the field required for some requests and records.
func (f *Field[Self]) RequiredFunc(required func(c *panel.Context) bool) Self {
	f.field.required = append(f.field.required, asked(required))
	return f.self
}

// Rule adds a check of your own, which finds the record with [Form.Draft].
// It returns [Refuse] to put a message beside the field. A record that broke the rule
// before it was opened can still be saved, as long as this field is left alone.
func (f *Field[Self]) Rule(check func(c *panel.Context) error) Self {
	f.field.queries = true
	f.field.rules = append(f.field.rules, func(in *input) error {
		err := check(in.part.context(false))
		if errors.As(err, new(panel.Invalid)) && !in.writes && !in.part.isNew() && check(in.part.context(true)) != nil {
			return nil
		}
		return err
	})
	return f.self
}

// Message replaces the text of one of the field's refusals. rule is the refusal's id
// in the message catalogue without "invalid.", such as "required", "unique" or "min".
func (f *Field[Self]) Message(rule, text string) Self {
	id := "invalid." + rule
	if (&panel.Error{Message: id}).Error() == id {
		f.field.scope.mistakes.Add("there is no rule %q; the rules have names such as \"required\", \"unique\" and \"max_length\"", rule)
	}
	if f.field.messages == nil {
		f.field.messages = map[string]string{}
	}
	f.field.messages[id] = text
	return f.self
}

// ValidateOnBlur shows the field's error as soon as the user leaves it.
func (f *Field[Self]) ValidateOnBlur() Self {
	f.field.checksOnBlur = true
	return f.self
}

// ValidateOnBlur gives all of the form's fields [Field.ValidateOnBlur].
func (f *Form[T]) ValidateOnBlur() { f.scope.checksOnBlur = true }

// Same refuses a value unlike another field's, as in a repeated password.
func (f *Field[Self]) Same(other any) Self { return f.compare(other, "invalid.same", nil, 0) }

// Different refuses the value that another field has.
func (f *Field[Self]) Different(other any) Self {
	return f.compare(other, "invalid.different", nil, -1, 1)
}

// GreaterThan refuses a number or a time that is not above, or after, another field's.
func (f *Field[Self]) GreaterThan(other any) Self {
	return f.compare(other, "invalid.greater", new("invalid.after"), 1)
}

// AtLeast is GreaterThan that allows an equal value.
func (f *Field[Self]) AtLeast(other any) Self {
	return f.compare(other, "invalid.at_least", new("invalid.not_before"), 0, 1)
}

// LessThan refuses a number or a time that is not below, or before, another field's.
func (f *Field[Self]) LessThan(other any) Self {
	return f.compare(other, "invalid.less", new("invalid.before"), -1)
}

// AtMost is LessThan that allows an equal value.
func (f *Field[Self]) AtMost(other any) Self {
	return f.compare(other, "invalid.at_most", new("invalid.not_after"), -1, 0)
}

// compare adds a rule that allows some orders of the two values. A rule that needs
// more than equality has a message for times as well.
func (f *Field[Self]) compare(target any, message string, forTimes *string, allowed ...int) Self {
	own, s := f.field.accessor(), f.field.scope
	if own == nil {
		return f.self
	}
	other, err := s.specimen.Input(target, own.Kind)
	switch {
	case err != nil:
		s.mistakes.Check(err)
		return f.self
	case other.Name() == own.Name(), own.Kind.Numeric() != other.Kind.Numeric(), own.Kind.Temporal() != other.Kind.Temporal():
		s.mistakes.Add("%s cannot be compared with %s", own, other)
	case forTimes != nil && (own.Kind.Temporal() || !own.Kind.Numeric()):
		message = *forTimes
	}
	f.field.rules = append(f.field.rules, func(in *input) error {
		label, partner := in.c().T(other.Label()), in.part.input(other.Name())
		if partner != nil {
			label = partner.label(in.part)
		}
		if !in.writes && (partner == nil || !partner.writes) || partner != nil && partner.refusal != nil {
			return nil
		}
		a, b := own.Get(in.part.draft), other.Get(in.part.draft)
		if partner != nil && (in.traits.secret || partner.traits.secret) {
			a, b = in.text(), partner.text() // A stored secret is a hash, if anything.
		}
		empty := len(in.texts) == 0 || b == nil || b == "" || partner != nil && !partner.hidden && len(partner.texts) == 0
		if empty && message != "invalid.same" || slices.Contains(allowed, order(a, b)) {
			return nil
		}
		return Refuse(message, "Other", label)
	})
	return f.self
}

func order(a, b any) int {
	if x, ok := model.Number(a); ok {
		if y, ok := model.Number(b); ok {
			return x.Cmp(y)
		}
	}
	if x, ok := a.(time.Time); ok {
		if y, ok := b.(time.Time); ok {
			return x.Compare(y)
		}
	}
	return strings.Compare(model.Text.Format(a), model.Text.Format(b))
}

// Distinct refuses a value that an earlier item of the same repeater has.
func (f *Field[Self]) Distinct() Self {
	if f.field.scope.owner == nil {
		f.field.scope.mistakes.Add("Distinct compares the items of a repeater; outside one, use Unique")
	}
	f.field.rules = append(f.field.rules, func(in *input) error {
		if !in.writes || len(in.texts) == 0 {
			return nil
		}
		// Of two equal values, the refusal goes to the one that the user has just entered.
		earlier := true
		for _, sibling := range in.part.list.items {
			twin := sibling.inputs[in.index]
			if twin == in {
				earlier = false
			} else if twin != nil && !twin.hidden && (earlier || !twin.writes) && slices.Equal(twin.texts, in.texts) {
				return Refuse("invalid.distinct")
			}
		}
		return nil
	})
	return f.self
}

// Unique refuses a value that another row of the table has, whether or not the user
// can see that row. With other fields, only a row that has their values too counts.
// A unique index has this effect by itself, and also holds when two users save at once.
func (f *Field[Self]) Unique(within ...any) Self {
	s, fields := f.field.scope, []*model.Accessor{f.field.accessor()}
	for _, target := range within {
		fields = append(fields, display.Declare(s.specimen, &s.mistakes, target, display.Text).Field)
	}
	if slices.Contains(fields, nil) {
		return f.self
	}
	if columns := fields[0].Columns(); len(columns) == 0 || columns[0].Loose {
		s.mistakes.Add("%s is not a column, so it cannot be Unique; among a repeater's items, use Distinct", fields[0])
	}
	f.field.unique = fields
	f.field.rules = append(f.field.rules, func(in *input) error { return in.checkUnique(fields) })
	return f.self
}

// reworded gives a problem the field's own message for its rule.
func (f *field) reworded(problem panel.Problem) panel.Problem {
	problem.Message = cmp.Or(f.messages[problem.Message], f.messages[strings.TrimSuffix(problem.Message, "_trashed")], problem.Message)
	return problem
}
