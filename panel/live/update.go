package live

import (
	"bytes"
	"encoding/json"
	"maps"
	"net/http"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel"
)

// message is what the browser asks of a component, beside sending its state.
type message struct {
	// Updates holds new values by the names of inputs.
	Updates map[string]json.RawMessage `json:"updates"`
	Call    *Call                      `json:"call"`
	Event   *emitted                   `json:"event"`
	// Props is what the parent has signed for the component.
	Props string `json:"props"`
	// Known lists the ids of the children that the browser has.
	Known string `json:"known"`
}

var errMalformed = &panel.Error{Status: http.StatusBadRequest, Message: "error.body_malformed"}

// refresh draws a component as its state has it, for the event stream.
func (d *definition) refresh(c *panel.Context) error {
	return d.answer(c, c.QueryValue("state"), message{Known: c.Header(region.RefreshHeader)})
}

func (d *definition) update(c *panel.Context) error {
	var m message
	if json.Unmarshal([]byte(c.Form().Get("message")), &m) != nil {
		return errMalformed
	}
	return d.answer(c, c.Form().Get("state"), m)
}

func (d *definition) answer(c *panel.Context, state string, m message) error {
	in := d.instance(c)
	if err := in.restore(state); err != nil {
		return err
	}
	if m.Props != "" {
		var props map[string]json.RawMessage
		if !c.Verify(in.propsPurpose(), m.Props, &props) {
			return in.refuse("component.state", "")
		}
		if err := in.load(in.props, props); err != nil {
			return err
		}
	}
	mount := in.state.Lazy
	if in.state.Lazy = false; mount && c.Form() == nil {
		return panel.ErrNotFound // A mount may write, so only a post can make one.
	}
	if err := in.start(mount); err != nil || c.Redirected() {
		return err
	}
	if err := in.receive(m); err != nil || c.Redirected() {
		return err
	}
	drawn, err := in.draw(m.Known, nil, nil)
	if err != nil {
		return err
	}
	c.SetHeader(region.DigestHeader, drawn.watch.Digest)
	return c.Fragment(drawn)
}

// receive applies the inputs, and then the action or the event.
func (in *instance) receive(m message) error {
	if len(m.Updates) > 0 || m.Call != nil && m.Call.Action != "Refresh" {
		in.state.Flash = ""
	}
	return attempt(func() error {
		if err := in.applyUpdates(m.Updates); err != nil {
			return err
		}
		if m.Call != nil {
			return in.act(func() error { return in.run(*m.Call) })
		}
		if m.Event != nil {
			return in.act(func() error { return in.hear(*m.Event) })
		}
		return nil
	})
}

// applyUpdates sets all inputs before it checks any, since a rule may compare two.
func (in *instance) applyUpdates(updates map[string]json.RawMessage) error {
	for name := range updates {
		if in.input(name) == nil {
			return in.refuse("component.locked", name)
		}
	}
	var sent []*input
	var hooks []func(c *panel.Context) error
	for _, i := range in.inputs {
		if value, ok := updates[i.name]; ok {
			changed, err := in.set(i, value)
			if err != nil {
				return err
			}
			if sent = append(sent, i); changed {
				hooks = append(hooks, i.after...)
			}
		}
	}
	for _, i := range sent {
		if err := in.validate(i); err != nil {
			return err
		}
	}
	if hooks == nil {
		return nil
	}
	return in.act(func() error { return in.runHooks(hooks) })
}

// act runs code that may change properties, from which Signals were made.
func (in *instance) act(fn func() error) error {
	if len(in.signals) == 0 {
		return in.absorb(fn())
	}
	before, _ := in.save(in.shape.properties)
	err := in.absorb(fn())
	after, _ := in.save(in.shape.properties)
	if !maps.EqualFunc(before, after, func(a, b json.RawMessage) bool { return bytes.Equal(a, b) }) {
		in.invalidate()
	}
	return err
}
