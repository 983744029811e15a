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

// ToggleField is a switch.
type ToggleField[T any] struct{ Field[T, *ToggleField[T]] }

// Toggle adds a switch for a boolean, or for an integer that holds 0 or 1. A NULL
// shows as off, and stays NULL until somebody switches it.
func (f *Form[T]) Toggle(target any) *ToggleField[T] {
	field, format := &ToggleField[T]{}, f.resolve(target, display.Boolean)
	field.self, field.field = field, f.add(format, toggleControl{format})
	return field
}

const switchedOff = "false"

type toggleControl struct{ format *display.Format }

func (toggleControl) check() error { return nil }

func (toggleControl) text(_ *panel.Context, stored any) string {
	number, isNumber := stored.(int64)
	return strconv.FormatBool(stored == true || isNumber && number != 0)
}

func (toggleControl) normal(text string) string {
	switch strings.ToLower(text) {
	case "true", "on", "1":
		return "true"
	case "false", "off", "0", "":
		return switchedOff
	default:
		return text
	}
}

func (t toggleControl) parse(_ *panel.Context, _ any, text string) (any, error) {
	on, err := strconv.ParseBool(text)
	switch {
	case err != nil:
		return nil, refuse("invalid.value")
	case t.format.Field.Kind != model.Integer:
		return on, nil
	case on:
		return int64(1), nil
	default:
		return int64(0), nil
	}
}

func (toggleControl) render(_ *panel.Context, in input) (templ.Component, error) {
	return themes.Toggle(in.Field), nil
}
