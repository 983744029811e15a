package display

import (
	"encoding/json"
	"reflect"
	"regexp"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// BindElements makes the Choices of a slice that is stored as JSON those of one of its values.
func (f *Format) BindElements(mistakes *declare.Mistakes) {
	if f.Field != nil && isSlice(f.Field) {
		choices, err := choice.New(f.Field.Element())
		f.Choices = choices
		mistakes.Check(err)
	}
}

func isSlice(field *model.Accessor) bool {
	return field.Kind == model.JSON && field.Direct() && field.Column.Base.Kind() == reflect.Slice && field.Column.Base.Elem().Kind() != reflect.Uint8
}

// holdsList reports whether JSON of no particular Go type is a list.
func holdsList(field *model.Accessor, stored any) bool {
	text, _ := stored.(string)
	return (field.Kind == model.JSON || field.Keys != nil) && strings.HasPrefix(strings.TrimSpace(text), "[") && json.Valid([]byte(text))
}

// Elements returns the values of a JSON list, and reports false if the field holds none in record.
func (f *Format) Elements(c *panel.Context, record any) (values []Value, listed bool) {
	stored := f.Field.Get(record)
	if !isSlice(f.Field) && !holdsList(f.Field, stored) {
		return nil, false
	}
	options, _ := f.Choices.List(c, nil) // Only a function's options can be wrong by now.
	for _, text := range model.SplitList(stored) {
		option, ok := choice.Pick(options, text)
		if !ok {
			option = themes.Choice{Value: text, Label: text}
		}
		if option.Label != "" {
			values = append(values, Value{option, f.Style})
		}
	}
	return values, true
}

// paintable matches colours only, since a drawing's fill could also name an address.
var paintable = regexp.MustCompile(`(?i)^(#([0-9a-f]{3,4}|[0-9a-f]{6}|[0-9a-f]{8})|(rgba?|hsla?|oklch)\([0-9a-z.,%/ -]+\))$`)

// Paint returns text if it is a CSS colour, and otherwise "".
func Paint(text string) string { return paintable.FindString(text) }
