package form

import (
	"context"

	"github.com/tungsten-panel/tungsten/panel"
)

func constant[V any](value V) func(*part) V { return func(*part) V { return value } }

// onStored adapts a programmer's function of the record as it is stored.
func onStored[T, V any](fn func(c *panel.Context, record *T) V) func(*part) V {
	return func(p *part) V { return call(fn, p, true) }
}

// onDraft adapts a programmer's function of what the user has entered, which
// makes the form reactive.
func onDraft[T, V any](s *scope, fn func(c *panel.Context, record *T) V) func(*part) V {
	s.reactive = true
	return func(p *part) V { return call(fn, p, false) }
}

func call[T, V any](fn func(c *panel.Context, record *T) V, p *part, stored bool) V {
	record, _ := p.record(stored).(*T)
	return fn(p.context(stored), record)
}

func (p *part) record(stored bool) any {
	if stored {
		return p.base
	}
	return p.draft
}

// standpoint is the record that a programmer's function is asked about.
type standpoint struct {
	part   *part
	stored bool
}

type standpointKey struct{}

// context is what a function of the part gets, so that it can call [Outer].
func (p *part) context(stored bool) *panel.Context {
	if p.list == nil {
		return p.sheet.c
	}
	return p.sheet.c.With(context.WithValue(p.sheet.c, standpointKey{}, standpoint{p, stored}))
}

// Outer gives a function of a repeater's item the nearest T around that item: the
// form's record, or an item of an outer repeater. It is nil if there is none.
func Outer[T any](c *panel.Context) *T {
	from, _ := c.Value(standpointKey{}).(standpoint)
	for p := from.part; p != nil && p.list != nil; {
		p = p.list.part
		if record, ok := p.record(from.stored).(*T); ok {
			return record
		}
	}
	return nil
}
