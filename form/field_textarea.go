package form

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/themes"
)

// TextareaField is text of several lines.
type TextareaField struct {
	Field[*TextareaField]
	control *textareaControl
}

// Textarea adds an input for several lines, on a row of its own. Changed text is
// stored with "\n" between its lines.
func (f *Form[T]) Textarea(target any) *TextareaField {
	field := &TextareaField{control: &textareaControl{textControl{format: f.resolve(target, display.Text)}, 4}}
	return field.bind(field, f.add(field.control.format, field.control)).FullWidth()
}

// Rows sets the height in lines. The default is 4.
func (f *TextareaField) Rows(n int) *TextareaField {
	f.control.rows = n
	return f
}

// MinLength refuses fewer than n characters, unless the field is left empty.
func (f *TextareaField) MinLength(n int) *TextareaField {
	f.control.shortest = n
	return f
}

// MaxLength refuses more than n characters. The default is the column's size.
func (f *TextareaField) MaxLength(n int) *TextareaField {
	f.control.longest = n
	return f
}

// Placeholder is shown while the input is empty.
func (f *TextareaField) Placeholder(text string) *TextareaField {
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
