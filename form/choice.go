package form

import (
	"reflect"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Choice is what all fields with options can do. A relation offers the related
// records, and a [panel.Enum] its own options. Any other field needs them declared.
//
// Only an offered option is accepted. A record keeps a value that is no longer
// offered until somebody changes it, or changes what the options depend on.
type Choice[Self any] struct {
	Field[Self]
	control *choiceControl
}

// declare adds a field for one option, or for several.
func (c *Choice[Self]) declare(self Self, s *scope, target any, many bool, look look) Self {
	control := &choiceControl{many: many, look: look}
	if many {
		control.format = s.resolve(target, display.List)
	} else {
		control.format = s.resolve(target, display.Text)
	}
	switch field := control.format.Field; {
	case field == nil:
	case many && field.Kind != model.Links && !field.HoldsJSON():
		s.mistakes.Add("%s cannot hold a list", field)
	case many:
		var err error
		control.format.Choices, err = choice.New(field.Element())
		s.mistakes.Check(err)
	case !control.format.Choices.Declared():
		control.format.Bind(&s.mistakes, field.AsLink())
	}
	c.control = control
	c.bind(self, s.add(control.format, control))
	if field := control.format.Field; field != nil && field.Via == nil && (field.Kind == model.Link || field.Kind == model.Links) {
		control.behind = s.specimen.Behind(field)
	}
	return self
}

// Values offers values that are their own labels.
func (c *Choice[Self]) Values(values ...any) Self { return c.Options(choice.Values(values)...) }

// Options offers values with labels.
func (c *Choice[Self]) Options(options ...panel.Option) Self {
	c.field.scope.mistakes.Check(c.control.format.Choices.Declare(options))
	return c.self
}

// OptionsFunc makes the options depend on the request and the record. A change to what
// they depend on clears a choice that no longer fits. For options from the database, use
// [Choice.Scope], which queries once for all of a repeater's items.
func (c *Choice[Self]) OptionsFunc(options func(c *panel.Context) []panel.Option) Self {
	c.control.follows = true
	c.control.format.Choices.DeclareFunc(func(c *panel.Context, _ any) []panel.Option { return options(c) })
	return c.self
}

// Scope narrows a relation's records, by the other fields if it likes. A change to
// those clears a choice that no longer fits.
func (c *Choice[Self]) Scope(scope panel.Scope) Self {
	c.control.follows, c.control.scope = true, scope
	return c.self
}

// From offers the records of a model to a field that holds their keys and is not a
// relation, as in a plain struct. record is a pointer to an empty one, which lends
// its fields to [Choice.OptionLabel].
func (c *Choice[Self]) From(record any) Self {
	s, format := c.field.scope, c.control.format
	if format.Field == nil {
		return c.self
	}
	t, key := reflect.TypeOf(record), format.Choices.Field
	if t == nil || t.Kind() != reflect.Pointer || reflect.ValueOf(record).IsNil() || !key.Direct() {
		s.mistakes.Add("From needs a pointer to a model, such as &Customer{}, and a field for its key, which %s is not", format.Field)
		return c.self
	}
	target, err := model.Parse(s.registry.DB(), t.Elem())
	if s.mistakes.Check(err); err != nil {
		return c.self
	}
	// A list of texts holds keys as addresses do, whatever their parts.
	if len(target.Key) == 0 || len(target.Key) > 1 && (!c.control.many || key.Kind != model.Text) {
		s.mistakes.Add("From needs a model whose primary key is one column, and that of %s is not", target.Name())
		return c.self
	}
	c.control.behind, format.Choices = target.SpecimenAt(record), &choice.Set{Field: key.LinkTo(target)}
	if !c.control.many {
		format.Field = format.Choices.Field
	}
	c.field.label = spoken(format.Choices.Field.Label())
	return c.self
}

// OptionLabel names, sorts and searches a relation's records by some of their fields,
// as in OptionLabel(&o.Customer.Email) or OptionLabel(&p.Tags[0].Name). The default is their title.
func (c *Choice[Self]) OptionLabel(fields ...any) Self {
	var labels []*model.Accessor
	for _, target := range fields {
		if label := c.related(target, false); label != nil {
			labels = append(labels, label)
		}
	}
	c.control.format.Choices.LabelWith(labels)
	return c.self
}

// GroupBy lists a relation's records under headings from a field of theirs, as in
// GroupBy(&i.Product.Category.Name). Declared options name their own Group.
func (c *Choice[Self]) GroupBy(field any) Self {
	c.control.format.Choices.GroupBy(c.related(field, true))
	return c.self
}

// related resolves a field of the related record. It returns nil after a mistake.
func (c *Choice[Self]) related(target any, farther bool) *model.Accessor {
	if c.field.accessor() == nil {
		return nil
	}
	if c.control.behind != nil {
		if field, err := c.control.behind.Resolve(target, model.Text); err == nil && field.Kind != model.Link && (farther || field.Via == nil) {
			return field
		}
	}
	name := any("the field")
	if field, err := c.field.scope.specimen.Resolve(target, model.Text); err == nil {
		name = field
	}
	c.field.scope.mistakes.Add("%s is not a column of the record that %s points at", name, c.field.accessor())
	return nil
}

// Choices is a [Choice] of several options. Its field is a many-to-many relation, or a
// list that is stored as JSON.
type Choices[Self any] struct{ Choice[Self] }

// Min refuses fewer than n options, unless none is chosen.
func (c *Choices[Self]) Min(n int) Self {
	c.control.least = n
	return c.self
}

// Max refuses more than n options.
func (c *Choices[Self]) Max(n int) Self {
	c.control.most = n
	return c.self
}
