package form

import (
	"strings"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// sheet is a form as one request has it.
type sheet[T any] struct {
	*Editor[T]
	c        *panel.Context
	creating bool
	key      string
	record   *T
	// fields are those that this user sees for this record.
	fields []*field[T]
	// texts holds what each field's input shows, by the field's name.
	texts map[string]string
	state state

	problems panel.Invalid
	notice   *themes.Notice
}

const stateField = "_state"

// state travels with the form, signed. It says what the user was shown, so that
// a save can tell their changes from somebody else's.
type state struct {
	Fields map[string]seen `json:"f"`
	// Conflicts names the fields that wait for the user's choice.
	Conflicts []string `json:"c,omitempty"`
}

// seen holds fingerprints of an input's text, and of the stored value behind it.
// They differ where the text cannot hold all of the value, as with line endings.
type seen struct {
	Text  string `json:"t"`
	Value string `json:"v"`
}

func (e *Editor[T]) open(c *panel.Context, record *T) *sheet[T] {
	s := &sheet[T]{Editor: e, c: c, creating: record == nil, record: record, texts: map[string]string{}, state: state{Fields: map[string]seen{}}}
	if s.creating {
		s.record = new(T)
	} else {
		s.key = e.source.Key(record)
	}
	for _, f := range e.fields {
		if !f.viewOnly && f.shown(c, s.record) {
			s.fields = append(s.fields, f)
			s.fill(f)
		}
	}
	return s
}

// fill shows the record's value in a field, and notes that the user has seen it.
func (s *sheet[T]) fill(f *field[T]) {
	value := f.start()
	if !s.creating {
		value = f.format.Field.Get(s.record)
	}
	// HTML can carry neither a NUL nor bytes that are not UTF-8.
	text := strings.ReplaceAll(strings.ToValidUTF8(f.control.text(s.c, value), "\uFFFD"), "\x00", "\uFFFD")
	s.texts[f.name] = f.control.normal(text)
	s.state.Fields[f.name] = seen{s.c.Fingerprint(s.texts[f.name]), s.c.Fingerprint(value)}
}

func (s *sheet[T]) purpose() string { return "form " + s.source.Slug() + "/" + s.key }

// receive takes the user's input from the post. A field that the post leaves out
// keeps its value. It reports false if the state is not one that this user was
// given for this record.
func (s *sheet[T]) receive() bool {
	post := s.c.Form()
	var sent state
	intact := !post.Has(stateField) || s.c.Verify(s.purpose(), post.Get(stateField), &sent)
	for _, f := range s.fields {
		if f.locked(s.c, s.record, s.creating) {
			continue
		}
		before, wasShown := sent.Fields[f.name]
		_, toggle := f.control.(toggleControl)
		// A browser posts nothing for a toggle that is off.
		if values := post[f.name]; len(values) > 0 || toggle && (wasShown || !intact) {
			s.texts[f.name] = f.control.normal(last(values))
			if wasShown {
				s.state.Fields[f.name] = before
			}
		}
	}
	s.state.Conflicts = sent.Conflicts
	return intact
}

func last(values []string) string {
	if len(values) == 0 {
		return ""
	}
	return values[len(values)-1]
}

// touched reports whether the user changed the field since it was shown.
func (s *sheet[T]) touched(f *field[T]) bool {
	return s.creating || s.c.Fingerprint(s.texts[f.name]) != s.state.Fields[f.name].Text
}

// rebase moves the form onto the record as it is now, after a conflict. The
// user's own changes stay in their inputs, so that saving again keeps them.
func (s *sheet[T]) rebase(conflicts []string) {
	for _, f := range s.fields {
		text, touched := s.texts[f.name], s.touched(f)
		if s.fill(f); touched {
			s.texts[f.name] = text
		}
	}
	s.state.Conflicts = conflicts
}

// revert settles a conflict in favour of the stored value.
func (s *sheet[T]) revert(name string) {
	for _, f := range s.fields {
		if f.name == name {
			s.fill(f)
		}
	}
}
