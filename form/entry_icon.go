package form

import (
	"fmt"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// IconEntry is a value as a picture.
type IconEntry struct {
	Entry[*IconEntry]
	control *iconEntry
}

// Icon adds a tick or a cross for a boolean, or the icon of an option in its colour.
// The option's label is its tooltip, and stands in where it has no icon.
func (l *Infolist[T]) Icon(target any) *IconEntry { return l.scope.addIcon(target) }

func (s *scope) addIcon(target any) *IconEntry {
	control := &iconEntry{s.subjectOfValues(target, display.Text)}
	format := control.format
	if field := format.Field; field != nil && !format.Choices.Declared() && (field.Kind == model.Bool || field.Kind == model.Integer || field.Keys != nil) {
		format.Style = display.Boolean
	}
	entry := &IconEntry{control: control}
	return entry.bind(entry, s.addEntry(control.subject, control))
}

// Options gives each value its icon, colour and label. The default is the options of a [panel.Enum].
func (e *IconEntry) Options(options ...panel.Option) *IconEntry {
	e.control.format.Style = display.Text
	e.field.scope.declareOptions(e.control.subject, options)
	return e
}

type iconEntry struct{ subject }

var _ viewer = (*iconEntry)(nil)

func (i *iconEntry) check() error {
	if i.format.Style != display.Boolean && !i.format.Choices.Declared() {
		return fmt.Errorf("%s has no icons; it must be a boolean or a panel.Enum, or be given Options", i.format.Field)
	}
	// A value inside JSON is of the kind that its entry takes it for.
	if field := i.format.Field; i.format.Style == display.Boolean && field.Keys != nil {
		field.Kind = model.Bool
	}
	return nil
}

func (i *iconEntry) show(in *input) (templ.Component, error) {
	shown, _ := i.values(in)
	if shown == nil {
		return noValue{}, nil
	}
	values := make([]display.Value, len(shown))
	for n, value := range shown {
		values[n] = value.Value
	}
	return display.Icons(values), nil
}
