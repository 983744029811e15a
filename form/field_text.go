package form

import (
	"cmp"
	"fmt"
	"net/mail"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// TextField is one line of text.
type TextField[T any] struct {
	Field[T, *TextField[T]]
	control *textControl
}

// Text adds a one-line input for a field of any scalar type.
func (f *Form[T]) Text(target any) *TextField[T] {
	field := &TextField[T]{control: &textControl{format: f.resolve(target, display.Text)}}
	field.self, field.field = field, f.add(field.control.format, field.control)
	return field
}

// Email refuses text that is not an email address.
func (f *TextField[T]) Email() *TextField[T] {
	f.control.email = true
	return f
}

// MinLength refuses fewer than n characters, unless the field is left empty.
func (f *TextField[T]) MinLength(n int) *TextField[T] {
	f.control.shortest = n
	return f
}

// MaxLength refuses more than n characters. The default is the column's size.
func (f *TextField[T]) MaxLength(n int) *TextField[T] {
	f.control.longest = n
	return f
}

// Placeholder is shown while the input is empty.
func (f *TextField[T]) Placeholder(text string) *TextField[T] {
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

func (t *textControl) text(_ *panel.Context, stored any) string {
	return t.format.Field.Kind.Format(stored)
}

var lineBreaks = strings.NewReplacer("\r", "", "\n", "")

func (t *textControl) normal(text string) string {
	if t.email {
		text = strings.TrimSpace(text)
	}
	return lineBreaks.Replace(text)
}

func (t *textControl) parse(_ *panel.Context, _ any, text string) (any, error) {
	field, length := t.format.Field, utf8.RuneCountInString(text)
	if longest := cmp.Or(t.longest, field.Length()); longest > 0 && length > longest {
		return nil, refuse("invalid.max_length", "Count", longest)
	}
	if length < t.shortest {
		return nil, refuse("invalid.min_length", "Count", t.shortest)
	}
	if t.email && !isEmail(text) {
		return nil, refuse("invalid.email")
	}
	return parseValue(field, text)
}

// isEmail wants a bare address, at a domain that could be on the internet.
func isEmail(text string) bool {
	address, err := mail.ParseAddress(text)
	return err == nil && address.Address == text && strings.Contains(text[strings.LastIndex(text, "@"):], ".")
}

func (t *textControl) render(_ *panel.Context, in input) (templ.Component, error) {
	in.Placeholder = t.placeholder
	if t.email {
		// The type "email" would let the browser rewrite an international domain.
		in.Attributes["inputmode"], in.Attributes["autocapitalize"], in.Attributes["spellcheck"] = "email", "none", "false"
	}
	return themes.Input(in.Field, "text"), nil
}
