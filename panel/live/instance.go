package live

import (
	"encoding/json"
	"fmt"
	"net/http"
	"reflect"
	"time"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

// instance is one component in one request.
type instance struct {
	*definition
	component Component
	value     reflect.Value
	c         *panel.Context
	started   time.Time
	// reads counts reads of Signals and tables. follows is whether a hook that a
	// refresh repeats has made one.
	reads   func() int64
	follows bool

	// What the component has declared.
	mistakes           declare.Mistakes
	actions            []action
	inputs             []*input
	listeners          []listener
	signals            []signalField
	params             []param
	props              []field
	model              *field
	onMount, onRequest []func(c *panel.Context) error
	static             bool
	tag                string

	state       state
	effects     effects
	description string
}

// state travels with the component, signed.
type state struct {
	ID string `json:"id"`
	// Page is whether the component is a whole page, and Lazy whether it is yet
	// to be mounted.
	Page   bool                       `json:"page,omitempty"`
	Lazy   bool                       `json:"lazy,omitempty"`
	Values map[string]json.RawMessage `json:"values"`
	Pages  map[string]int             `json:"pages,omitempty"`
	Errors map[string]string          `json:"errors,omitempty"`
	Typed  map[string]typed           `json:"typed,omitempty"`
	Flash  string                     `json:"flash,omitempty"`
}

// effects happen once, when the browser gets the answer.
type effects struct {
	Events   []emitted `json:"events,omitempty"`
	Download *file     `json:"download,omitempty"`
	Title    string    `json:"title,omitempty"`
}

type file struct {
	Name    string `json:"name"`
	Type    string `json:"type"`
	Content []byte `json:"content"`
}

// instance creates and declares a component. c is nil while the panel starts.
func (d *definition) instance(c *panel.Context) *instance {
	in := &instance{definition: d, component: d.create(), started: time.Now(), tag: "div"}
	if c != nil {
		counted, reads := signal.CountReads(c)
		in.c, in.reads = c.With(counted), reads
	}
	in.value, in.component.base().in = reflect.ValueOf(in.component).Elem(), in
	in.component.Declare(&Declaration{in})
	return in
}

// start runs the hooks with which a request begins.
func (in *instance) start(mount bool) error {
	if mount {
		if err := in.runHooks(in.onMount); err != nil {
			return err
		}
		in.invalidate()
	}
	before := in.reads()
	err := in.runHooks(in.onRequest)
	in.follows = in.reads() > before
	return err
}

func (in *instance) runHooks(hooks []func(c *panel.Context) error) error {
	for _, hook := range hooks {
		if in.c.Redirected() {
			break
		}
		if err := attempt(func() error { return hook(in.c) }); err != nil {
			return err
		}
	}
	return nil
}

// attempt returns the error with which [Must] or a mistake has ended fn.
func attempt(fn func() error) (err error) {
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case aborted:
			err = cause.err
		default:
			panic(cause)
		}
	}()
	return fn()
}

// save writes fields as JSON.
func (in *instance) save(fields []field) (values map[string]json.RawMessage, err error) {
	values = make(map[string]json.RawMessage, len(fields))
	for _, f := range fields {
		if values[f.name], err = json.Marshal(in.value.FieldByIndex(f.index).Addr().Interface()); err != nil {
			return nil, fmt.Errorf("cannot keep the property %s of %s: %w", f.name, in.typ, err)
		}
	}
	return values, nil
}

// load undoes save. A field that values lacks keeps its default, so a page that
// was opened before the field was added goes on working.
func (in *instance) load(fields []field, values map[string]json.RawMessage) error {
	for _, f := range fields {
		if value, ok := values[f.name]; ok {
			target := in.value.FieldByIndex(f.index)
			// JSON would add to a default map, which other requests may share.
			if target.SetZero(); json.Unmarshal(value, target.Addr().Interface()) != nil {
				return in.refuse("component.state", "")
			}
		}
	}
	return nil
}

func (in *instance) purpose() string { return "component " + in.name }

func (in *instance) propsPurpose() string { return "props " + in.state.ID }

// signedState returns the state as it is now.
func (in *instance) signedState() (_ string, err error) {
	if in.state.Values, err = in.save(in.shape.properties); err != nil {
		return "", err
	}
	for _, s := range in.signals {
		if s.pager != nil {
			put(&in.state.Pages, s.name, s.pager.Page())
		}
	}
	return in.c.Sign(in.purpose(), &in.state)
}

// restore undoes signedState.
func (in *instance) restore(signed string) error {
	if !in.c.Verify(in.purpose(), signed, &in.state) {
		return in.refuse("component.state", "")
	}
	for _, s := range in.signals {
		if page, ok := in.state.Pages[s.name]; ok && s.pager != nil {
			s.pager.SetPage(page)
		}
	}
	return in.load(in.shape.properties, in.state.Values)
}

// refuse is the error for a request that no page of this user would have made.
func (in *instance) refuse(message, name string) error {
	const longest = 60
	letters := []rune(name)
	return &panel.Error{Status: http.StatusBadRequest, Message: message, Params: []any{"Component", in.name, "Name", string(letters[:min(len(letters), longest)])}}
}
