package form

import (
	"cmp"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/themes"
)

// MarkdownField is text that is written in Markdown.
type MarkdownField struct {
	Prose[*MarkdownField]
}

const markdownTools = "bold italic strike code link h2 h3 bullet-list numbered-list quote code-block table undo redo"

// Markdown adds a textarea with a toolbar and a preview, on a row of its own. The text
// is stored as it was typed, and sanitized where [themes.Markdown] shows it.
func (f *Form[T]) Markdown(target any) *MarkdownField {
	control := &markdownControl{proseControl{format: f.scope.resolveText(target), rows: 8, tools: strings.Fields(markdownTools), known: themes.MarkdownTools()}}
	field := &MarkdownField{}
	field.control = &control.proseControl
	return field.bind(field, f.scope.add(control.format, control)).FullWidth()
}

type markdownControl struct{ proseControl }

var _ viewer = (*markdownControl)(nil)

func (m *markdownControl) parse(in *input) (any, error) {
	size := m.format.Field.Length()
	if err := m.checkLength(in.text(), min(cmp.Or(m.longest, size), cmp.Or(size, m.longest))); err != nil {
		return nil, err
	}
	return parseValue(m.format.Field, in.text())
}

func (m *markdownControl) render(in *input) (templ.Component, error) {
	return themes.MarkdownEditor(m.view(in), m.rows, m.tools), nil
}

// answer draws the preview.
func (*markdownControl) answer(in *input, source string) error {
	return in.c().Fragment(themes.Markdown(source))
}

func (m *markdownControl) show(in *input) (templ.Component, error) {
	return showMarkdown(storedText(m.format, in.stored())), nil
}
