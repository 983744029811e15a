package form

import (
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// TextareaField is text of several lines.
type TextareaField[T any] struct {
	Field[T, *TextareaField[T]]
	control *textareaControl
}

// Textarea adds an input for several lines, on a row of its own. Changed text is
// stored with "\n" between its lines.
func (f *Form[T]) Textarea(target any) *TextareaField[T] {
	field := &TextareaField[T]{control: &textareaControl{textControl{format: f.resolve(target, display.Text)}, 4}}
	field.self, field.field = field, f.add(field.control.format, field.control)
	return field.FullWidth()
}

// Rows sets the height in lines. The default is 4.
func (f *TextareaField[T]) Rows(n int) *TextareaField[T] {
	f.control.rows = n
	return f
}

// MinLength refuses fewer than n characters, unless the field is left empty.
func (f *TextareaField[T]) MinLength(n int) *TextareaField[T] {
	f.control.shortest = n
	return f
}

// MaxLength refuses more than n characters. The default is the column's size.
func (f *TextareaField[T]) MaxLength(n int) *TextareaField[T] {
	f.control.longest = n
	return f
}

// Placeholder is shown while the input is empty.
func (f *TextareaField[T]) Placeholder(text string) *TextareaField[T] {
	f.control.placeholder = text
	return f
}

type textareaControl struct {
	textControl
	rows int
}

var lineEndings = strings.NewReplacer("\r\n", "\n", "\r", "\n")

func (*textareaControl) normal(text string) string { return lineEndings.Replace(text) }

func (t *textareaControl) render(_ *panel.Context, in input) (templ.Component, error) {
	in.Placeholder = t.placeholder
	return themes.Textarea(in.Field, t.rows), nil
}
