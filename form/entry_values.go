package form

import (
	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// shownValue is one value of an entry.
type shownValue struct {
	display.Value
	// exact is what a copy button copies.
	exact, url string
}

// subjectOfValues is subject for an entry that can show a list. The format's Choices are
// then those of one value.
func (s *scope) subjectOfValues(target any, style display.Style) subject {
	accessor, err := s.specimen.Input(target, style.Assumed())
	if err == nil && accessor.Collection != nil && (style == display.Text || style == display.Badge) {
		return subject{format: &display.Format{Field: accessor, Style: style, Choices: &choice.Set{}}}
	}
	from := s.subject(target, style)
	from.format.BindElements(&s.mistakes)
	return from
}

func (s *scope) declareOptions(from subject, options []panel.Option) {
	if field := from.format.Field; field != nil && field.Collection != nil {
		s.mistakes.Add("the records of %s are shown by their titles, not by Options", field)
	} else {
		s.mistakes.Check(from.format.Choices.Declare(options))
	}
}

// values returns what the entry shows, which is nil for no value, and whether that is a list.
func (o subject) values(in *input) (values []shownValue, listed bool) {
	c, record, field := in.c(), o.holder(in), o.format.Field
	add := func(choice themes.Choice, url string) {
		if choice.Label != "" {
			values = append(values, shownValue{display.Value{Choice: choice, Style: o.format.Style}, choice.Label, url})
		}
	}
	if field.Collection != nil {
		for _, item := range field.Items(record) {
			add(themes.Choice{Label: c.RecordTitle(item)}, c.RecordURL(item))
		}
		return values, true
	}
	if elements, listed := o.format.Elements(c, record); listed {
		for _, element := range elements {
			add(element.Choice, "")
		}
		return values, true
	}
	value := shownValue{Value: o.format.Value(c, record)}
	if value.exact = value.Label; value.Label == "" {
		return nil, false
	}
	if value.Style == display.Number || value.Style == display.Money {
		value.exact = o.format.Exact(field.Get(record))
	}
	if field.Kind == model.Link && field.Related(record) != nil {
		value.url = c.RecordURL(field.Related(record))
	}
	return []shownValue{value}, false
}
