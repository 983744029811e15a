package actions

import (
	"context"
	"encoding/json"
	"fmt"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
)

// Argument is a value of the type V that a button gives to its action. It travels through
// the browser as JSON, signed but readable.
//
//	var step = actions.NewArgument[int]("step")
//	… restock.Button(product, step.Is(5)) …
//	… product.Stock += step.Get(c) …
type Argument[V any] struct{ name string }

// NewArgument declares an argument. Its name tells it from the others of an action.
func NewArgument[V any](name string) Argument[V] { return Argument[V]{name} }

// Value is an argument with its value.
type Value struct {
	name string
	json json.RawMessage
}

// Is gives the argument a value. It panics if that cannot be written as JSON.
func (a Argument[V]) Is(value V) Value {
	document, err := json.Marshal(value)
	if err != nil {
		panic(fmt.Sprintf("actions: the argument %q cannot travel as JSON: %v", a.name, err))
	}
	return Value{a.name, document}
}

// Get returns the argument's value to any of an action's functions, or the zero value if it was not given.
func (a Argument[V]) Get(c *panel.Context) (value V) {
	if document, given := stateOf(c).arguments[a.name]; given && json.Unmarshal(document, &value) != nil {
		return *new(V) // A stored notification may be older than the type.
	}
	return value
}

type arguments = map[string]json.RawMessage

func gather(values []Value) arguments {
	if len(values) == 0 {
		return nil
	}
	all := arguments{}
	for _, value := range values {
		all[value.name] = value.json
	}
	return all
}

// state is what an action's functions find in their Context.
type state struct {
	action    *Any
	arguments arguments
	record    any
	next      *panel.Call
}

type stateKey struct{}

func stateOf(c *panel.Context) *state {
	if s, ok := c.Value(stateKey{}).(*state); ok {
		return s
	}
	return &state{}
}

func (s *state) into(c *panel.Context) *panel.Context {
	return c.With(context.WithValue(c, stateKey{}, s))
}

// Record returns the action's record to the functions of its form. It is nil if there is none, or several.
func Record[T any](c *panel.Context) *T { return erase.As[T](stateOf(c).record) }

// HandOver starts another action once the running one has succeeded:
// HandOver(c, publish.For(post, notify.Is(true))).
func HandOver(c *panel.Context, next panel.Call) { stateOf(c).next = &next }
