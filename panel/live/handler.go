package live

import (
	"encoding/json"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"
)

// Handler calls an action when something happens to an element. Spread it into
// the element's attributes, as in <button { live.Click(m.Save)... }>.
type Handler struct{ handler }

type handler struct {
	call
	Event    string `json:"event"`
	Key      string `json:"key,omitempty"`
	Question string `json:"confirm,omitempty"`
	Delay    int64  `json:"delay,omitempty"`
}

// On calls an action on any DOM event, such as "dblclick" or a script's own.
func On[A Action](event string, action A) Handler {
	return Handler{handler{call: callOf(action).call, Event: event}}
}

// Click calls an action on a click. A link or a submit button does nothing else.
func Click[A Action](action A) Handler { return On("click", action) }

// Submit calls an action instead of sending a form. [Form] also works without scripts.
func Submit[A Action](action A) Handler { return On("submit", action) }

// Key calls an action on a key, named as KeyboardEvent.key names it and after
// any of Control, Alt, Shift and Meta: "Escape" or "Control+Enter".
func Key[A Action](key string, action A) Handler {
	h := On("keydown", action)
	h.Key = key
	return h
}

// Every calls an action at an interval while the tab is visible. m.Refresh is an
// action that only draws the component again.
func Every[A Action](interval time.Duration, action A) Handler {
	return On("tungsten:every", action).Debounce(interval)
}

// Confirm asks the question in a modal before the action is called.
func (h Handler) Confirm(question string) Handler {
	h.Question = question
	return h
}

// Debounce waits until the event has not come for d.
func (h Handler) Debounce(d time.Duration) Handler {
	h.Delay = d.Milliseconds()
	return h
}

// Items implements templ.Attributer.
func (h Handler) Items() []templ.KeyValue[string, any] {
	return attribute("data-tg-on-"+attributeName(h.Event+h.Key), h.handler)
}

// attribute holds a value as JSON.
func attribute(name string, value any) []templ.KeyValue[string, any] {
	return []templ.KeyValue[string, any]{{Key: name, Value: string(Must(json.Marshal(value)))}}
}

// attributeName keeps different texts apart in names that ignore case.
func attributeName(text string) string {
	var name strings.Builder
	for _, r := range strings.ToLower(text) {
		if 'a' <= r && r <= 'z' || r == '-' {
			name.WriteRune(r)
		} else {
			name.WriteString(strconv.Itoa(int(r)))
		}
	}
	return name.String()
}

// Attributes merges handlers, bindings and states, for a component of the kit:
//
//	@themes.Button(themes.Action{Label: "Save", Attributes: live.Attributes(live.Click(m.Save))})
func Attributes(parts ...templ.Attributer) templ.Attributes {
	merged := templ.Attributes{}
	for _, part := range parts {
		for _, item := range part.Items() {
			merged[item.Key] = item.Value
		}
	}
	return merged
}
