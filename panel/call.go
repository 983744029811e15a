package panel

import (
	"encoding/json"
	"errors"

	"github.com/tungsten-panel/tungsten/themes"
)

// Call names an action, with its record and its arguments, so that a toast or a stored
// notification can offer it later. An action's method For makes one, and so does [Link].
// It can be stored as JSON.
type Call struct {
	Action    string                     `json:"action,omitempty"`
	Key       string                     `json:"key,omitempty"`
	Arguments map[string]json.RawMessage `json:"arguments,omitempty"`
	// Label replaces the action's own.
	Label string `json:"label,omitempty"`
	// URL is where a call without an Action leads.
	URL string `json:"url,omitempty"`
}

// Link is a call that only leads to an address.
func Link(label, url string) Call { return Call{Label: label, URL: url} }

// Offerer returns the button for a call, or reports that this user does not get one.
type Offerer func(c *Context, call Call) (action themes.Action, offered bool, err error)

type callKey string

// Callable says how the calls of an action are offered, unless the name is taken.
func (r *Registry) Callable(action string, offer Offerer) {
	if r.Provided(callKey(action)) == nil {
		r.Provide(callKey(action), offer)
	}
}

// Offer returns the button for a call, for [themes.Trigger] to draw. There is none if
// the action or its record is gone, or if the user may not use it.
func (c *Context) Offer(call Call) (action themes.Action, offered bool, err error) {
	if call.Action == "" {
		return themes.Action{Label: call.Label, URL: call.URL, Color: themes.Primary}, call.URL != "", nil
	}
	offer, known := c.Provided(callKey(call.Action)).(Offerer)
	if !known {
		return themes.Action{}, false, nil
	}
	action, offered, err = offer(c, call)
	if errors.Is(err, ErrNotFound) || errors.Is(err, ErrForbidden) {
		return themes.Action{}, false, nil
	}
	if call.Label != "" {
		action.Label = call.Label
	}
	return action, offered, err
}
