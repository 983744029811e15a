package form

import (
	"strconv"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
)

// Entry is what all entries of an [Infolist] can do. Self is the entry's own type, so
// that a chain of calls keeps that type's methods.
type Entry[Self any] struct {
	self  Self
	field *field
}

// presentation is what a field has as an entry of an infolist.
type presentation struct {
	hideLabel   bool
	placeholder string
	// figure aligns a table's column as numbers are aligned.
	figure bool
}

// bind ties an entry's public type to its declaration, and returns the former.
func (e *Entry[Self]) bind(self Self, f *field) Self {
	e.self, e.field = self, f
	return self
}

// Label replaces the label, which is derived from the field's Go name.
func (e *Entry[Self]) Label(label string) Self {
	e.field.label = spoken(label)
	return e.self
}

// LabelFunc makes the label depend on the request and the record.
func (e *Entry[Self]) LabelFunc(label func(c *panel.Context) string) Self {
	e.field.label = asked(label)
	return e.self
}

// HideLabel leaves the label to screen readers, where a heading says the same.
func (e *Entry[Self]) HideLabel() Self {
	e.field.presentation.hideLabel = true
	return e.self
}

// Help adds a line of text below the value.
func (e *Entry[Self]) Help(text string) Self {
	e.field.help = spoken(text)
	return e.self
}

// Placeholder stands for a value that is NULL or empty. The default is a dash.
func (e *Entry[Self]) Placeholder(text string) Self {
	e.field.presentation.placeholder = text
	return e.self
}

// Span makes the entry as wide as several columns of its layout.
func (e *Entry[Self]) Span(columns int) Self {
	e.field.setSpan(columns)
	return e.self
}

// FullWidth gives the entry a row of its own.
func (e *Entry[Self]) FullWidth() Self { return e.Span(fullWidth) }

// VisibleFunc leaves the entry out unless visible returns true.
func (e *Entry[Self]) VisibleFunc(visible func(c *panel.Context) bool) Self {
	e.field.visible = append(e.field.visible, asked(visible))
	return e.self
}

// subject is the value that an entry shows. An entry's control embeds it and adds
// [viewer], which returns [noValue] if there is none.
type subject struct {
	// format has no Field after a mistake.
	format *display.Format
	// computed is nil for a field of the record.
	computed *Computation
}

// holder returns the record from which the format reads.
func (o subject) holder(in *input) any {
	if o.computed != nil {
		return o.computed.run(in.part)
	}
	return in.stored()
}

func (o subject) text(in *input) string { return storedText(o.format, o.holder(in)) }

func (subject) texts(*panel.Context, any) []string { return nil }

func (subject) parse(*input) (any, error) { return nil, nil }

func (subject) render(*input) (templ.Component, error) { return templ.NopComponent, nil }

// subject resolves an entry's target.
func (s *scope) subject(target any, style display.Style) subject {
	if computed, ok := target.(*Computation); ok {
		return subject{computed.declare(s, style), computed}
	}
	return subject{format: s.resolve(target, style)}
}

// addEntry makes an entry. One whose declaration is wrong stays out of the page, but can
// still be configured, so that the rest of the declaration runs.
func (s *scope) addEntry(from subject, control control) *field {
	format := from.format
	if from.computed != nil {
		format = nil
	}
	f := s.newField(format, control)
	// A field may be shown more than once, so its own name would not make a unique id.
	f.name, f.presentation = "_"+strconv.Itoa(f.id), &presentation{}
	if from.computed != nil {
		f.label = spoken(from.computed.label)
	}
	if from.format.Field != nil {
		s.attach(f)
	}
	return f
}
