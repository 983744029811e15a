package form

import (
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/prose"
	"github.com/tungsten-panel/tungsten/themes"
)

// RichTextField is formatted text, which is stored as HTML.
type RichTextField struct {
	Prose[*RichTextField]
}

const richTextTools = "bold italic underline strike code link h2 h3 bullet-list numbered-list quote code-block rule table undo redo"

// RichText adds an editor for formatted text, on a row of its own. Changed text is
// sanitized before it is stored. Show it in pages of your own with [themes.RichText].
func (f *Form[T]) RichText(target any) *RichTextField {
	control := &richTextControl{proseControl{format: f.scope.resolveText(target), rows: 8, tools: strings.Fields(richTextTools), known: themes.RichTextTools()}}
	field := &RichTextField{}
	field.control = &control.proseControl
	return field.bind(field, f.scope.add(control.format, control)).FullWidth()
}

type richTextControl struct{ proseControl }

var _ viewer = (*richTextControl)(nil)

// sanitized is a text with its safe form, which several passes over a form share.
type sanitized struct{ text, safe string }

func (*richTextControl) sanitize(in *input) string {
	known, ok := in.memo.(sanitized)
	if !ok || known.text != in.text() {
		known = sanitized{in.text(), prose.Sanitize(in.text())}
		in.memo = known
	}
	return known.safe
}

func (r *richTextControl) parse(in *input) (any, error) {
	if prose.TooDeep(in.text()) {
		return nil, Refuse("editor.too_deep")
	}
	safe := r.sanitize(in)
	if safe == "" {
		return in.empty(), nil
	}
	if err := r.checkLength(prose.Text(safe), r.longest); err != nil {
		return nil, err
	}
	if size := r.format.Field.Length(); size > 0 && utf8.RuneCountInString(safe) > size {
		return nil, Refuse("editor.too_long", "Count", size)
	}
	return parseValue(r.format.Field, safe)
}

func (r *richTextControl) blank(in *input) bool { return r.sanitize(in) == "" }

func (r *richTextControl) render(in *input) (templ.Component, error) {
	return themes.RichTextEditor(r.view(in), r.rows, r.tools), nil
}

func (r *richTextControl) show(in *input) (templ.Component, error) {
	return showRichText(storedText(r.format, in.stored())), nil
}

func (r *richTextControl) describe(in *input) string {
	return prose.Text(prose.Sanitize(storedText(r.format, in.stored())))
}
