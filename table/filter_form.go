package table

import (
	"maps"
	"net/url"
	"reflect"
	"strings"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
)

// CustomFilter is a filter with a form and a query of its own.
type CustomFilter struct{ Filter[*CustomFilter] }

// FormFilter adds a filter whose fields are those of a form over the struct In, with the
// parameters filter[NAME][FIELD]. Once any field has a value and all are valid, narrow gets
// them, and returns the rows to keep. The fields' defaults are the filter's.
func FormFilter[T, In any](
	t *Table[T], name string, fields func(f *form.Form[In], in *In), narrow func(c *panel.Context, rows *gorm.DB, in *In) *gorm.DB,
) *CustomFilter {
	return t.d.formFilter(name, reflect.TypeFor[In](), form.Fields(fields), narrow != nil, func(c *panel.Context, rows *gorm.DB, in any) *gorm.DB {
		return narrow(c, rows, erase.As[In](in))
	})
}

func (t *declaration) formFilter(name string, of reflect.Type, fields form.Declaration, narrows bool, narrow func(*panel.Context, *gorm.DB, any) *gorm.DB) *CustomFilter {
	criteria, err := form.NewCriteria(t.registry, of, fields)
	if t.mistakes.Include(err); !narrows {
		t.mistakes.Add("the filter %q needs a function that narrows the rows", name)
	}
	f := &CustomFilter{}
	f.self, f.base = f, t.addNamedFilter(&formFilter{criteria: criteria, narrow: narrow}, name, "")
	if criteria != nil && criteria.HasDefaults() {
		// The form knows them itself.
		f.base.defaults = always[url.Values](nil)
	}
	return f
}

type formFilter struct {
	filterBase
	criteria *form.Criteria
	narrow   func(c *panel.Context, rows *gorm.DB, in any) *gorm.DB
}

// editedPart comes with a form whose fields depend on each other.
const editedPart = "[-edited]"

func fieldOf(part string) string { return strings.TrimSuffix(strings.TrimPrefix(part, "["), "]") }

func partOf(field string) string { return "[" + field + "]" }

func (f *formFilter) takes(part string) bool {
	return part == editedPart || part == partOf(fieldOf(part)) && f.criteria.Has(fieldOf(part))
}

func (f *formFilter) read(s *setting) error {
	asking := form.Asking{
		ID: s.field(whole).ID, Edited: s.given.Has(editedPart), Options: s.optionsURL,
		Input: func(field string) string { return s.q.state.place.input(f.param() + partOf(field)) },
	}
	if len(s.given) > 0 {
		asking.Values = url.Values{}
	}
	for part := range s.given {
		if asking.Values[fieldOf(part)] = s.texts(part); len(s.texts(part)) > mostValues {
			s.complain("table.problem.too_many", part, "Limit", mostValues)
			delete(asking.Values, fieldOf(part))
		}
	}
	answers, err := f.criteria.Read(s.c(), asking)
	if err != nil {
		return err
	}
	for _, field := range answers.Unknown {
		s.complain("table.problem.unknown", partOf(field))
	}
	for _, problem := range answers.Problems {
		s.complain("table.problem.invalid", whole, "Problem", problem)
	}
	given := answers.Given
	if answers.Problems != nil {
		given = nil
	}
	for _, answer := range given {
		s.values[partOf(answer.Name)] = answer.Values
	}
	if given != nil {
		s.scoped(func(c *panel.Context, rows *gorm.DB) *gorm.DB { return f.narrow(c, rows, answers.Value) })
	}
	s.sendOptions = answers.SendOptions
	s.draw = func() (templ.Component, error) { return f.draw(s, answers, given) }
	return nil
}

func (f *formFilter) draw(s *setting, answers *form.Answers, given []form.Answer) (templ.Component, error) {
	for _, answer := range given {
		shown := indicator{text: answer.Label}
		if answer.Text != "" {
			shown.text = s.labelled(answer.Label, answer.Text)
		}
		// A field that the others need takes them along.
		if !answer.Required {
			shown.rest = maps.Clone(s.values)
			shown.rest.Del(partOf(answer.Name))
		}
		if answers.Reactive && len(shown.rest) > 0 {
			shown.rest.Set(editedPart, "true")
		}
		s.indicators = append(s.indicators, shown)
	}
	fields, err := answers.Draw()
	return customFields(s.field(editedPart), fields, answers.Reactive), err
}
