package form

import (
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// TextEntry is a value in words, or a list of them.
type TextEntry struct {
	Entry[*TextEntry]
	control *textEntry
}

// Text adds any value. A relation is a link to its record for those who may view that,
// and an option with a colour or an icon is a badge. A JSON list, a has-many and a
// many-to-many relation show each of their values.
func (l *Infolist[T]) Text(target any) *TextEntry { return l.scope.addText(target, display.Text) }

// Badge is Text with each value as a small coloured label.
func (l *Infolist[T]) Badge(target any) *TextEntry { return l.scope.addText(target, display.Badge) }

// Number adds a number with thousands separators.
func (l *Infolist[T]) Number(target any) *TextEntry { return l.scope.addText(target, display.Number) }

// Money adds an amount. currency is an ISO 4217 code such as "USD".
func (l *Infolist[T]) Money(target any, currency string) *TextEntry {
	entry := l.scope.addText(target, display.Money)
	l.scope.mistakes.Check(entry.control.format.SetCurrency(currency))
	return entry
}

// Date adds the day of a time, in the user's time zone.
func (l *Infolist[T]) Date(target any) *TextEntry { return l.scope.addText(target, display.Date) }

// DateTime adds a day and a time, in the user's time zone.
func (l *Infolist[T]) DateTime(target any) *TextEntry {
	return l.scope.addText(target, display.DateTime)
}

func (s *scope) addText(target any, style display.Style) *TextEntry {
	entry := &TextEntry{control: &textEntry{subject: s.subjectOfValues(target, style)}}
	f := s.addEntry(entry.control.subject, entry.control)
	f.presentation.figure = style == display.Number || style == display.Money
	return entry.bind(entry, f)
}

func (e *TextEntry) scope() *scope { return e.field.scope }

// Options names the values, and may give each a colour and an icon. The default is the
// options of a [panel.Enum].
func (e *TextEntry) Options(options ...panel.Option) *TextEntry {
	if style := e.control.format.Style; style != display.Text && style != display.Badge {
		e.scope().mistakes.Add("only a Text or a Badge entry has Options")
	} else {
		e.scope().declareOptions(e.control.subject, options)
	}
	return e
}

// Decimals fixes how many decimals a Number shows.
func (e *TextEntry) Decimals(n int) *TextEntry {
	if e.control.format.Style != display.Number {
		e.scope().mistakes.Add("only a Number entry has Decimals")
	}
	e.scope().mistakes.Check(e.control.format.SetDecimals(n))
	return e
}

// MinorUnits says that Money is stored in cents, or whatever the currency's smallest unit is.
func (e *TextEntry) MinorUnits() *TextEntry {
	if e.control.format.MinorUnits = true; e.control.format.Style != display.Money {
		e.scope().mistakes.Add("only a Money entry has MinorUnits")
	}
	return e
}

// Prefix stands before each value.
func (e *TextEntry) Prefix(text string) *TextEntry {
	e.control.prefix = text
	return e
}

// Suffix stands after each value, as in Suffix(" kg").
func (e *TextEntry) Suffix(text string) *TextEntry {
	e.control.suffix = text
	return e
}

// Icon stands before each value. It is a name in the Heroicons outline set.
func (e *TextEntry) Icon(name string) *TextEntry {
	e.control.icon = e.field.checkIcon(name)
	return e
}

// Color colours the value.
func (e *TextEntry) Color(color themes.Color) *TextEntry {
	e.control.color = constant(color)
	return e
}

// ColorFunc makes the colour depend on the request and the record.
func (e *TextEntry) ColorFunc(color func(c *panel.Context) themes.Color) *TextEntry {
	e.control.color = asked(color)
	return e
}

// Bold makes the value stand out.
func (e *TextEntry) Bold() *TextEntry {
	e.control.look.bold = true
	return e
}

// Monospace suits a code or a key.
func (e *TextEntry) Monospace() *TextEntry {
	e.control.look.monospace = true
	return e
}

// Bulleted puts each value of a list on a line of its own.
func (e *TextEntry) Bulleted() *TextEntry {
	e.control.look.bulleted = true
	return e
}

// URLFunc makes the value a link, unless url returns "". It is not called for an empty
// value, and an address that would run a script leads nowhere.
func (e *TextEntry) URLFunc(url func(c *panel.Context) string) *TextEntry {
	e.control.url = asked(url)
	return e
}

// Copyable adds a button that copies the value: a number in full and without
// separators, and a list with each value on a line.
func (e *TextEntry) Copyable() *TextEntry {
	e.control.copyable = true
	return e
}

type textEntry struct {
	subject
	look                 textLook
	prefix, suffix, icon string
	color                func(*part) themes.Color
	url                  func(*part) string
	copyable             bool
}

var _ viewer = (*textEntry)(nil)

type textLook struct{ bold, monospace, bulleted bool }

func (t *textEntry) show(in *input) (templ.Component, error) {
	values, listed := t.values(in)
	if values == nil {
		return noValue{}, nil
	}
	exact := make([]string, len(values))
	for i := range values {
		exact[i] = values[i].exact
		t.decorate(&values[i], in.part)
	}
	content := textValues(values, listed, t.look)
	if t.copyable {
		content = withCopyButton(content, strings.Join(exact, "\n"), in.label(in.part))
	}
	return content, nil
}

func (t *textEntry) decorate(value *shownValue, p *part) {
	if value.Color != themes.Gray || value.Icon != "" {
		value.Style = display.Badge
	}
	if value.Label = t.prefix + value.Label + t.suffix; t.icon != "" {
		value.Icon = t.icon
	}
	if t.color != nil {
		value.Color = t.color(p)
	}
	if t.url != nil {
		value.url = t.url(p)
	}
}
