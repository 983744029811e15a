package form

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
)

// HiddenField is a value that the user neither sees nor sets.
type HiddenField struct{ Field[*HiddenField] }

// Hidden adds a field that stores what [Field.Default], [Field.Follow] or another
// field's [Field.AfterChange] gives it. What is posted for it is ignored.
func (f *Form[T]) Hidden(target any) *HiddenField {
	field, format := &HiddenField{}, f.scope.resolve(target, display.Text)
	return field.bind(field, f.scope.add(format, hiddenControl{format})).ReadOnly()
}

type hiddenControl struct{ format *display.Format }

func (hiddenControl) traits() traits { return traits{unseen: true} }

func (h hiddenControl) texts(_ *panel.Context, value any) []string {
	return []string{h.format.Field.Kind.Format(value)}
}

// normal changes nothing, since no browser has held the text.
func (hiddenControl) normal(texts []string) []string { return texts }

func (h hiddenControl) parse(in *input) (any, error) { return parseValue(h.format.Field, in.text()) }

func (hiddenControl) render(*input) (templ.Component, error) { return templ.NopComponent, nil }
