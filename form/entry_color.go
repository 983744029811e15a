package form

import (
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/themes"
)

// ColorEntry is a colour with a sample of it.
type ColorEntry struct {
	Entry[*ColorEntry]
	control *colorEntry
}

// Color adds a CSS colour, such as "#0ea5e9" or "rgb(14, 165, 233)", beside its sample.
func (l *Infolist[T]) Color(target any) *ColorEntry {
	control := &colorEntry{subject: l.scope.subject(target, display.Text)}
	l.scope.mustHoldText(control.format)
	entry := &ColorEntry{control: control}
	return entry.bind(entry, l.scope.addEntry(control.subject, control))
}

// Copyable adds a button that copies the colour's text.
func (e *ColorEntry) Copyable() *ColorEntry {
	e.control.copyable = true
	return e
}

type colorEntry struct {
	subject
	copyable bool
}

var _ viewer = (*colorEntry)(nil)

func (e *colorEntry) show(in *input) (templ.Component, error) {
	text := strings.TrimSpace(e.text(in))
	if text == "" {
		return noValue{}, nil
	}
	content := themes.ColorValue(text, display.Paint(text))
	if e.copyable {
		content = withCopyButton(content, text, in.label(in.part))
	}
	return content, nil
}
