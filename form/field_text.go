package form

import (
	"cmp"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/rules"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// TextField is one line of text.
type TextField struct {
	Field[*TextField]
	control *textControl
}

// Text adds a one-line input for a field of any scalar type.
func (f *Form[T]) Text(target any) *TextField {
	field := &TextField{control: &textControl{format: f.resolve(target, display.Text)}}
	return field.bind(field, f.add(field.control.format, field.control))
}

// Email refuses text that is not an email address.
func (f *TextField) Email() *TextField {
	f.control.email = true
	return f
}

// MinLength refuses fewer than n characters, unless the field is left empty.
func (f *TextField) MinLength(n int) *TextField {
	f.control.shortest = n
	return f
}

// MaxLength refuses more than n characters. The default is the column's size.
func (f *TextField) MaxLength(n int) *TextField {
	f.control.longest = n
	return f
}

// Placeholder is shown while the input is empty.
func (f *TextField) Placeholder(text string) *TextField {
	f.control.placeholder = text
	return f
}

type textControl struct {
	format            *display.Format
	shortest, longest int
	email             bool
	placeholder       string
}

func (t *textControl) check() error {
	field := t.format.Field
	if field.Kind == model.Link {
		return fmt.Errorf("%s is a relation; use Select for it", field)
	}
	if longest := cmp.Or(t.longest, field.Length()); t.shortest < 0 || longest < 0 || longest > 0 && t.shortest > longest {
		return fmt.Errorf("no text for %s can have at least %d and at most %d characters", field, t.shortest, longest)
	}
	return nil
}

func (t *textControl) texts(_ *panel.Context, value any) []string {
	return []string{t.format.Field.Kind.Format(value)}
}

var lineBreaks = strings.NewReplacer("\r", "", "\n", "")

func (t *textControl) normal(texts []string) []string {
	text := last(texts)
	if t.email {
		text = strings.TrimSpace(text)
	}
	return []string{lineBreaks.Replace(text)}
}

func (t *textControl) parse(in *input) (any, error) {
	field, text := t.format.Field, in.text()
	length := utf8.RuneCountInString(text)
	if longest := cmp.Or(t.longest, field.Length()); longest > 0 && length > longest {
		return nil, Refuse("invalid.max_length", "Count", longest)
	}
	if length < t.shortest {
		return nil, Refuse("invalid.min_length", "Count", t.shortest)
	}
	if t.email && !rules.IsEmail(text) {
		return nil, Refuse("invalid.email")
	}
	return parseValue(field, text)
}

func (t *textControl) render(in *input) (templ.Component, error) {
	view := in.view()
	view.Placeholder = t.placeholder
	if t.email {
		// The type "email" would let the browser rewrite an international domain.
		view.Attributes["inputmode"], view.Attributes["autocapitalize"], view.Attributes["spellcheck"] = "email", "none", "false"
	}
	return themes.Input(view, "text"), nil
}
