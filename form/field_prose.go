package form

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Prose is what [RichTextField] and [MarkdownField] can both do.
type Prose[Self any] struct {
	Field[Self]
	control *proseControl
}

// Tools replaces the toolbar's buttons with those named, in that order. The names are
// those of [themes.RichTextTools] or [themes.MarkdownTools]. They choose buttons only:
// formatting that is pasted or already stored is kept.
func (p *Prose[Self]) Tools(names ...string) Self {
	for i, name := range names {
		if !slices.Contains(p.control.known, name) {
			p.field.scope.mistakes.Add("this editor has no tool %q; choose from %s", name, strings.Join(p.control.known, ", "))
		} else if slices.Contains(names[:i], name) {
			p.field.scope.mistakes.Add("the toolbar has %q twice", name)
		}
	}
	p.control.tools = slices.Clone(names)
	return p.self
}

// Rows sets the least height in lines. The default is 8.
func (p *Prose[Self]) Rows(n int) Self {
	if p.control.rows = n; n < 1 {
		p.field.scope.mistakes.Add("an editor needs at least one row, not %d", n)
	}
	return p.self
}

// MinLength refuses fewer than n characters, unless the field is left empty. The tags
// of rich text do not count.
func (p *Prose[Self]) MinLength(n int) Self {
	p.control.shortest = n
	return p.self
}

// MaxLength refuses more than n characters. The tags of rich text do not count, except
// towards the column's size, which is a limit in any case.
func (p *Prose[Self]) MaxLength(n int) Self {
	p.control.longest = n
	return p.self
}

// Placeholder is shown while the editor is empty.
func (p *Prose[Self]) Placeholder(text string) Self {
	p.control.placeholder = text
	return p.self
}

// resolveText is resolve for a field that must hold text.
func (s *scope) resolveText(target any) *display.Format {
	return s.mustHoldText(s.resolve(target, display.Text))
}

func (s *scope) mustHoldText(format *display.Format) *display.Format {
	if field := format.Field; field != nil && field.Kind != model.Text {
		s.mistakes.Add("%s is not text", field)
		format.Field = nil
	}
	return format
}

func storedText(format *display.Format, record any) string {
	return format.Field.Kind.Format(format.Field.Get(record))
}

type proseControl struct {
	format                  *display.Format
	tools, known            []string
	rows, shortest, longest int
	placeholder             string
}

func (p *proseControl) check() error {
	if longest := cmp.Or(p.longest, p.format.Field.Length()); p.shortest < 0 || longest < 0 || longest > 0 && p.shortest > longest {
		return fmt.Errorf("no text for %s can have at least %d and at most %d characters", p.format.Field, p.shortest, longest)
	}
	return nil
}

func (*proseControl) texts(_ *panel.Context, value any) []string {
	return []string{model.Text.Format(value)}
}

func (p *proseControl) checkLength(text string, longest int) error {
	switch length := utf8.RuneCountInString(text); {
	case longest > 0 && length > longest:
		return Refuse("invalid.max_length", "Count", longest)
	case length < p.shortest:
		return Refuse("invalid.min_length", "Count", p.shortest)
	default:
		return nil
	}
}

func (p *proseControl) view(in *input) themes.Field {
	view := in.view()
	view.Placeholder = in.c().T(p.placeholder)
	return view
}
