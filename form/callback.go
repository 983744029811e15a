package form

import (
	"context"
	"fmt"
	"reflect"

	"github.com/tungsten-panel/tungsten/panel"
)

// Draft gives a field's function the record as the form would save it now. A form with
// a function that calls Draft follows the user's input. In a repeater, the item's Form
// gives the item, and an outer Form the record around it.
//
// While a field's conditions, options and Follow are asked, the draft holds the stored
// value of that field: a choice must not decide whether it could be made.
func (f *Form[T]) Draft(c *panel.Context) *T {
	p, stored := f.partAt(c)
	p.sheet.reactive = true
	record, _ := p.record(stored).(*T)
	return record
}

// Stored gives a field's function the record as it is stored, or a new one with its defaults.
func (l layouts[T]) Stored(c *panel.Context) *T {
	p, _ := l.partAt(c)
	record, _ := p.base.(*T)
	return record
}

// standpoint is the record that a programmer's function is asked about. If stored is
// set, the function is asked what it would say had the user changed nothing.
type standpoint struct {
	part   *part
	stored bool
}

type standpointKey struct{}

func (l layouts[T]) partAt(c *panel.Context) (p *part, stored bool) {
	from, _ := c.Value(standpointKey{}).(standpoint)
	for p = from.part; p != nil; p = p.outer() {
		if p.scope == l.scope {
			return p, from.stored
		}
	}
	panic(fmt.Sprintf("form: there is no %s here; Draft and Stored take the Context that a function of one of its fields was given", reflect.TypeFor[T]()))
}

// context is what a programmer's function gets when it is asked about the part.
func (p *part) context(stored bool) *panel.Context {
	cached := &p.contexts[0]
	if stored {
		cached = &p.contexts[1]
	}
	if *cached == nil {
		*cached = p.sheet.c.With(context.WithValue(p.sheet.c, standpointKey{}, standpoint{p, stored}))
	}
	return *cached
}

func (p *part) record(stored bool) any {
	if stored {
		return p.base
	}
	return p.draft
}

// asked adapts a programmer's function.
func asked[V any](fn func(c *panel.Context) V) func(*part) V {
	return func(p *part) V { return fn(p.context(false)) }
}

func constant[V any](value V) func(*part) V { return func(*part) V { return value } }

// spoken is a declared text in the user's language.
func spoken(text string) func(*part) string { return func(p *part) string { return p.sheet.c.T(text) } }
