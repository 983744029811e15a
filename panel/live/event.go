package live

import (
	"encoding/json"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
)

// Event is a kind of message between the components of one page, with a payload of
// the type P. The payload travels through the browser signed, so a listener can
// trust it. A script hears it as a DOM event of that name, with the payload as its detail.
type Event[P any] struct{ name string }

// NewEvent names an event.
func NewEvent[P any](name string) Event[P] { return Event[P]{name} }

// emitted is an event on its way.
type emitted struct {
	Name    string          `json:"name"`
	Payload json.RawMessage `json:"payload,omitempty"`
	// Signed is the payload for listeners. It is empty if only scripts may hear it.
	Signed string `json:"signed,omitempty"`
	// To is the key of the components that may hear it, or "" for all.
	To string `json:"to,omitempty"`
}

// Emit sends the event to every component of the page that listens for it.
func (e Event[P]) Emit(from Component, payload P) error { return e.EmitTo(from, "", payload) }

// EmitTo sends the event only to the component that was mounted with a key.
func (e Event[P]) EmitTo(from Component, key string, payload P) error {
	in := from.base().in
	event, err := e.sign(in.c, payload)
	if event.To = key; err == nil {
		in.effects.Events = append(in.effects.Events, event)
	}
	return err
}

// Carry returns markup that emits the event when a form's answer brings it to the page.
func (e Event[P]) Carry(c *panel.Context, payload P) (templ.Component, error) {
	event, err := e.sign(c, payload)
	if err != nil {
		return nil, err
	}
	return templ.JSONScript("", event).WithType("application/tungsten-event+json"), nil
}

func (e Event[P]) sign(c *panel.Context, payload P) (event emitted, err error) {
	event.Name = e.name
	if event.Signed, err = c.Sign("event "+e.name, payload); err == nil {
		event.Payload, err = json.Marshal(payload)
	}
	return event, err
}

// EmitToBrowser sends the event only to scripts.
func (e Event[P]) EmitToBrowser(from Component, payload P) error {
	in := from.base().in
	document, err := json.Marshal(payload)
	if err == nil {
		in.effects.Events = append(in.effects.Events, emitted{Name: e.name, Payload: document})
	}
	return err
}

type listener struct {
	name string
	hear func(signed string) error
}

// Listen runs fn, as an action, when a component of the page emits the event.
func Listen[P any](d *Declaration, event Event[P], fn func(c *panel.Context, payload P) error) {
	in := d.in
	if event.name == "" || slices.ContainsFunc(in.listeners, func(other listener) bool { return other.name == event.name }) {
		in.mistakes.Add("the event %q has no name, or the component listens for it twice", event.name)
	}
	in.listeners = append(in.listeners, listener{event.name, func(signed string) error {
		var payload P
		if !in.c.Verify("event "+event.name, signed, &payload) {
			return in.refuse("component.state", "")
		}
		return fn(in.c, payload)
	}})
}

func (in *instance) hear(event emitted) error {
	for _, l := range in.listeners {
		if l.name == event.Name {
			return l.hear(event.Signed)
		}
	}
	return in.refuse("component.action", event.Name)
}
