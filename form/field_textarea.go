package form

import (
	"fmt"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// TextareaField is text of several lines.
type TextareaField struct {
	Field[*TextareaField]
	TextRules[*TextareaField]
	control *textareaControl
}

// Textarea adds an input for several lines, on a row of its own. It grows with its
// text. Changed text is stored with "\n" between its lines.
func (f *Form[T]) Textarea(target any) *TextareaField {
	control := &textareaControl{format: f.scope.resolve(target, display.Text), checks: textChecks{scope: f.scope}, rows: 4}
	field := &TextareaField{control: control}
	field.checked, field.checks = field, &control.checks
	return field.bind(field, f.scope.add(control.format, control)).FullWidth()
}

// Rows sets the least height in lines. The default is 4.
func (f *TextareaField) Rows(n int) *TextareaField {
	if n < 1 {
		f.field.scope.mistakes.Add("a textarea needs at least 1 row, not %d", n)
	}
	f.control.rows = n
	return f
}

// Placeholder is shown while the input is empty.
func (f *TextareaField) Placeholder(text string) *TextareaField {
	f.control.placeholder = text
	return f
}

type textareaControl struct {
	format      *display.Format
	checks      textChecks
	rows        int
	placeholder string
}

func (t *textareaControl) check() error {
	field := t.format.Field
	if field.Kind == model.Link {
		return fmt.Errorf("%s is a relation; use Select for it", field)
	}
	return t.checks.checkLengths(field, field.Length())
}

func (t *textareaControl) texts(_ *panel.Context, value any) []string {
	return []string{t.format.Field.Kind.Format(value)}
}

func (t *textareaControl) parse(in *input) (any, error) {
	if err := t.checks.apply(in.text(), t.format.Field.Length()); err != nil {
		return nil, err
	}
	return parseValue(t.format.Field, in.text())
}

func (t *textareaControl) render(in *input) (templ.Component, error) {
	f := in.view()
	f.Placeholder = in.c().T(t.placeholder)
	return themes.Textarea(f, t.rows), nil
}
