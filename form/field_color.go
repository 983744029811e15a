package form

import (
	"fmt"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/rules"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// ColorField is a colour.
type ColorField struct {
	Field[*ColorField]
	control *colorControl
}

// Color adds an input for a colour, with a sample that opens a picker. It reads CSS's
// hex, rgb() and hsl() notations, and stores text such as "#336699".
func (f *Form[T]) Color(target any) *ColorField {
	control := &colorControl{format: f.scope.resolve(target, display.Text), notation: "hex", write: rules.Color.Hex}
	field := &ColorField{control: control}
	return field.bind(field, f.scope.add(control.format, control))
}

// RGB stores text such as "rgb(51, 102, 153)".
func (f *ColorField) RGB() *ColorField {
	f.control.notation, f.control.write = "rgb", rules.Color.RGB
	return f
}

// HSL stores text such as "hsl(210, 50%, 40%)".
func (f *ColorField) HSL() *ColorField {
	f.control.notation, f.control.write = "hsl", rules.Color.HSL
	return f
}

// Alpha allows a colour that is not opaque.
func (f *ColorField) Alpha() *ColorField {
	f.control.alpha = true
	return f
}

// Swatches are the opaque colours that the picker offers first.
func (f *ColorField) Swatches(colors ...string) *ColorField {
	for _, text := range colors {
		color, ok := rules.ParseColor(text)
		if !ok || !color.Opaque() {
			f.field.scope.mistakes.Add("%q is not an opaque colour such as \"#336699\"", text)
		}
		f.control.swatches = append(f.control.swatches, color.Hex())
	}
	return f
}

type colorControl struct {
	format   *display.Format
	notation string
	write    func(rules.Color) string
	alpha    bool
	swatches []string
}

var _ viewer = (*colorControl)(nil)

func (c *colorControl) check() error {
	if field := c.format.Field; field.Kind != model.Text {
		return fmt.Errorf("%s is not text, so it cannot hold a colour", field)
	}
	return nil
}

func (*colorControl) texts(_ *panel.Context, value any) []string {
	return []string{model.Text.Format(value)}
}

func (*colorControl) normal(texts []string) []string {
	return []string{strings.TrimSpace(lineBreaks.Replace(last(texts)))}
}

func (c *colorControl) example() string {
	color, _ := rules.ParseColor("#336699")
	return c.write(color)
}

func (c *colorControl) parse(in *input) (any, error) {
	color, ok := rules.ParseColor(in.text())
	switch size := c.format.Field.Length(); {
	case !ok:
		return nil, Refuse("invalid.color", "Example", c.example())
	case !c.alpha && !color.Opaque():
		return nil, Refuse("invalid.opaque")
	case size > 0 && len(c.write(color)) > size:
		return nil, Refuse("invalid.too_long")
	default:
		return parseValue(c.format.Field, c.write(color))
	}
}

// sample returns text as a hex colour, or "" if it is none.
func sample(text string) string {
	if color, ok := rules.ParseColor(text); ok {
		return color.Hex()
	}
	return ""
}

func (c *colorControl) render(in *input) (templ.Component, error) {
	f := in.view()
	f.Attributes["autocapitalize"], f.Attributes["spellcheck"] = "none", "false"
	return themes.ColorInput(f, themes.Palette{Current: sample(f.Value), Notation: c.notation, Swatches: c.swatches}), nil
}

func (c *colorControl) show(in *input) (templ.Component, error) {
	text := model.Text.Format(c.format.Field.Get(in.stored()))
	if sample(text) == "" {
		return nil, nil
	}
	return themes.ColorValue(text, sample(text)), nil
}
