package form

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/prose"
)

// ProseEntry is formatted text.
type ProseEntry struct{ Entry[*ProseEntry] }

// RichText adds HTML, sanitized, on a row of its own.
func (l *Infolist[T]) RichText(target any) *ProseEntry { return l.scope.addProse(target, showRichText) }

// Markdown adds Markdown as sanitized HTML, on a row of its own.
func (l *Infolist[T]) Markdown(target any) *ProseEntry { return l.scope.addProse(target, showMarkdown) }

func (s *scope) addProse(target any, draw func(string) templ.Component) *ProseEntry {
	from := s.subject(target, display.Text)
	s.mustHoldText(from.format)
	entry := &ProseEntry{}
	return entry.bind(entry, s.addEntry(from, proseEntry{from, draw})).FullWidth()
}

type proseEntry struct {
	subject
	draw func(string) templ.Component
}

var _ viewer = proseEntry{}

func (p proseEntry) show(in *input) (templ.Component, error) { return p.draw(p.text(in)), nil }

func showRichText(markup string) templ.Component { return showSanitized(prose.Sanitize(markup)) }

func showMarkdown(source string) templ.Component { return showSanitized(prose.Markdown(source)) }

func showSanitized(safe string) templ.Component {
	if safe == "" {
		return noValue{}
	}
	return prose.Show(safe)
}
