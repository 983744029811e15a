package form

import (
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// ToggleField is a switch or a checkbox.
type ToggleField struct{ Field[*ToggleField] }

// Toggle adds a switch for a boolean, or for an integer that holds 0 or 1. A NULL
// shows as off, and stays NULL until somebody switches it.
func (f *Form[T]) Toggle(target any) *ToggleField { return f.toggle(target, themes.Toggle) }

// Checkbox is a Toggle that looks like a box to tick.
func (f *Form[T]) Checkbox(target any) *ToggleField { return f.toggle(target, themes.Checkbox) }

func (f *Form[T]) toggle(target any, draw func(themes.Field) templ.Component) *ToggleField {
	field, format := &ToggleField{}, f.scope.resolve(target, display.Boolean)
	return field.bind(field, f.scope.add(format, toggleControl{format, draw}))
}

const switchedOff = "false"

type toggleControl struct {
	format *display.Format
	draw   func(themes.Field) templ.Component
}

func (toggleControl) traits() traits { return traits{omitsEmpty: true, ownLabel: true} }

func (toggleControl) texts(_ *panel.Context, value any) []string {
	number, isNumber := value.(int64)
	return []string{strconv.FormatBool(value == true || isNumber && number != 0)}
}

func (toggleControl) normal(texts []string) []string {
	switch text := last(texts); strings.ToLower(text) {
	case "true", "on", "1":
		return []string{"true"}
	case "false", "off", "0", "":
		return []string{switchedOff}
	default:
		return []string{text}
	}
}

func (toggleControl) blank(in *input) bool { return in.text() == switchedOff }

func (t toggleControl) parse(in *input) (any, error) {
	on, err := strconv.ParseBool(in.text())
	switch {
	case err != nil:
		return nil, Refuse("invalid.value")
	case t.format.Field.Kind != model.Integer:
		return on, nil
	case on:
		return int64(1), nil
	default:
		return int64(0), nil
	}
}

func (t toggleControl) render(in *input) (templ.Component, error) { return t.draw(in.view()), nil }
