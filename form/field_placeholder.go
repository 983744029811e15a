package form

import (
	"strconv"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// PlaceholderField shows something where a field would stand, and stores nothing.
type PlaceholderField struct {
	Caption[*PlaceholderField]
}

// Placeholder adds a text under a label.
func (f *Form[T]) Placeholder(label string, text func(c *panel.Context) string) *PlaceholderField {
	field := &PlaceholderField{}
	return field.bind(field, f.scope.addUnbound(label, placeholderControl{text: asked(text)}))
}

// Content is a Placeholder for markup of your own. label may be "".
func (f *Form[T]) Content(label string, content func(c *panel.Context) templ.Component) *PlaceholderField {
	field := &PlaceholderField{}
	field.bind(field, f.scope.addUnbound(label, placeholderControl{content: asked(content)}))
	field.field.traits.ownLabel = label == ""
	return field
}

// addUnbound adds a field that stands for no field of the record.
func (s *scope) addUnbound(label string, control control) *field {
	f := s.newField(nil, control)
	f.name, f.label = "_"+strconv.Itoa(f.id), spoken(label)
	s.attach(f)
	return f
}

type placeholderControl struct {
	text    func(*part) string
	content func(*part) templ.Component
}

func (placeholderControl) texts(*panel.Context, any) []string { return nil }

func (placeholderControl) parse(*input) (any, error) { return nil, nil }

func (p placeholderControl) render(in *input) (templ.Component, error) {
	if p.text != nil {
		return placeholder(in.id(), p.text(in.part)), nil
	}
	return p.show(in)
}

func (p placeholderControl) show(in *input) (templ.Component, error) {
	if p.text != nil {
		return showValue(display.Value{Choice: themes.Choice{Label: p.text(in.part)}}, ""), nil
	}
	if content := p.content(in.part); content != nil {
		return content, nil
	}
	return templ.NopComponent, nil
}
