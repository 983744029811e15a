package form

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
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
	return field.bind(field, f.add(field.control.format, field.control)).FullWidth()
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

func (*textareaControl) normal(texts []string) []string {
	return []string{lineEndings.Replace(last(texts))}
}

func (t *textareaControl) render(in *input) (templ.Component, error) {
	view := in.view()
	view.Placeholder = t.placeholder
	return themes.Textarea(view, t.rows), nil
}
