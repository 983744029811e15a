package form

import (
	"cmp"
	"net/url"
	"reflect"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Criteria is a form over a plain struct whose input travels in an address, as a table's filter
// does. It stands inside another's form, and saves nothing. A table makes one for you.
type Criteria struct{ scope *scope }

// NewCriteria runs a declaration from [Fields] over a struct type, and returns the criteria and all of its mistakes.
func NewCriteria(r *panel.Registry, of reflect.Type, fields Declaration) (*Criteria, error) {
	m, err := model.Struct(of)
	if err != nil {
		return nil, err
	}
	s := newScope(&declaration{registry: r}, m, nil)
	s.root.columns = 1
	fields.runIn(s, s.derive)
	for _, f := range s.fields {
		if !f.fitsAddress() {
			s.mistakes.At(f.site, "a filter's form cannot have %s: its values are in the address, so it has no files, passwords, editors, repeaters, pairs or actions", f.name)
		}
	}
	if s.wizard != nil {
		s.mistakes.Add("a filter's form cannot be a wizard")
	}
	return &Criteria{s}, s.check()
}

func (f *field) fitsAddress() bool {
	switch f.control.(type) {
	case *keyValueControl, *markdownControl, *richTextControl:
		return false
	default:
		return f.inner == nil && !f.traits.files && !f.traits.secret && f.actions == nil
	}
}

// Has reports whether a field has that name.
func (k *Criteria) Has(name string) bool {
	return slices.ContainsFunc(k.scope.fields, func(f *field) bool { return f.name == name && f.accessor() != nil })
}

// HasDefaults reports whether any field has a default.
func (k *Criteria) HasDefaults() bool {
	return slices.ContainsFunc(k.scope.fields, func(f *field) bool { return f.initial != nil })
}

// Asking is where [Criteria] stand, and what they have been given.
type Asking struct {
	// ID starts the ids of the elements.
	ID string
	// Input returns the name of a field's input, and Options the address that searches a select's options.
	Input, Options func(field string) string
	// Values holds texts by the fields' names, and a field without any is empty. If it is nil, all have their defaults.
	Values url.Values
	// Edited is whether the values come from the drawn form. What one change has put out of date is then dropped.
	Edited bool
}

// Answers is what [Criteria] have made of their input.
type Answers struct {
	// Value points at the struct.
	Value any
	// Given describes the fields that are not empty.
	Given []Answer
	// Problems are the refusals in words, and Unknown the names of hidden fields that were given values.
	Problems, Unknown []string
	// Reactive is whether a field depends on another.
	Reactive bool

	sheet *sheet
}

// Answer is a field's input. Its Text is empty for a switch, whose label says all.
type Answer struct {
	Name, Label, Text string
	Values            []string
	Required          bool
}

// Read parses the input, and validates it unless all fields are empty.
func (k *Criteria) Read(c *panel.Context, asking Asking) (*Answers, error) {
	post := &submission{}
	if asking.Values != nil {
		post.values = url.Values{}
		for _, f := range k.scope.fields {
			post.values[asking.Input(f.name)] = asking.Values[f.name]
		}
	}
	s := newSheet(c, k.scope, nil, post)
	s.venue = venue{name: asking.ID, embedded: true, options: asking.Options}
	if err := s.root.prepare(); err != nil {
		return nil, err
	}
	for in := range s.root.each {
		in.name = asking.Input(in.field.name)
	}
	err := s.root.build(post)
	if err == nil {
		err = s.settle()
	}
	if err == nil && asking.Edited && s.reactive {
		err = s.dropUnfit()
	}
	if err != nil {
		return nil, err
	}
	return s.answers(asking.Edited)
}

func (s *sheet) answers(edited bool) (*Answers, error) {
	a := &Answers{Value: s.root.draft, sheet: s}
	for _, in := range s.root.inputs {
		switch {
		case in == nil || in.accessor() == nil:
		case !in.hidden && !in.blank():
			a.Given = append(a.Given, Answer{in.field.name, in.label(in.part), in.inWords(), in.texts, in.required})
		case in.hidden && !edited && len(s.post.values[in.name]) > 0:
			a.Unknown = append(a.Unknown, in.field.name)
		}
	}
	if a.Reactive = s.reactive; a.Given == nil {
		return a, nil
	}
	problems, err := s.validate(func(*input) bool { return true })
	s.report(problems)
	for in := range s.root.each {
		if in.problem != "" {
			a.Problems = append(a.Problems, in.problem)
		}
	}
	for _, notice := range s.notices {
		a.Problems = append(a.Problems, notice.Text)
	}
	return a, err
}

// inWords says what the user has entered.
func (in *input) inWords() string {
	switch control := in.control.(type) {
	case toggleControl:
		return ""
	case *choiceControl:
		var labels []string
		for _, match := range control.chosen(in, in.texts) {
			labels = append(labels, match.Label)
		}
		return strings.Join(labels, ", ")
	case *numberControl, *dateControl:
		return cmp.Or(in.format.Value(in.c(), in.part.draft).Label, in.text())
	default:
		return strings.Join(in.texts, ", ")
	}
}

// Draw returns the fields, each with its error.
func (a *Answers) Draw() (templ.Component, error) {
	body, err := a.sheet.drawBody()
	if body.content == nil {
		return templ.NopComponent, err
	}
	return body.content, err
}

// SendOptions answers the search of a select.
func (a *Answers) SendOptions(field, search string) error {
	if in := a.sheet.root.input(field); in != nil && !in.hidden && !in.locked() {
		if control, ok := in.control.(*choiceControl); ok {
			return control.answer(in, search)
		}
	}
	return panel.ErrNotFound
}
