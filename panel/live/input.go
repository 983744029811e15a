package live

import (
	"encoding/json"
	"errors"
	"reflect"
	"slices"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

// input is a property that the browser may set.
type input struct {
	field
	cell     cell
	required bool
	rules    []rule
	before   []func(c *panel.Context, next reflect.Value) error
	after    []func(c *panel.Context) error
}

// Property is an input's declaration, for a field of the type V.
type Property[V any] struct{ input *input }

// Input lets the browser set a property, which [Base.Bind] ties to a control. It
// is a text, a number, a boolean, a time, a type that reads itself from text, a
// pointer to one of those or a list of them.
func Input[V any](d *Declaration, target *V) Property[V] {
	return Property[V]{d.addInput(cell{pointer: reflect.ValueOf(target)})}
}

// InputValue is [Input] for a property that is a Signal.
func InputValue[V any](d *Declaration, target *signal.Value[V]) Property[V] {
	return Property[V]{d.addInput(cell{pointer: reflect.ValueOf(target)})}
}

func (d *Declaration) addInput(target cell) *input {
	found, ok := d.field(target.pointer.Interface(), true)
	added := &input{field: found, cell: target}
	switch {
	case !ok:
	case target.upload == nil && !writable(added.cell.get().Type()):
		d.in.mistakes.Add("%s is a %s, which no control can hold; declare its fields one by one", found.name, added.cell.get().Type())
	case d.in.input(found.name) != nil:
		d.in.mistakes.Add("the component has the input %s twice", found.name)
	default:
		d.in.inputs = append(d.in.inputs, added)
	}
	return added
}

func (in *instance) input(name string) *input {
	if at := slices.IndexFunc(in.inputs, func(i *input) bool { return i.name == name }); at >= 0 {
		return in.inputs[at]
	}
	return nil
}

// Label replaces the label, which is derived from the field's Go name.
func (p Property[V]) Label(label string) Property[V] {
	p.input.label = label
	return p
}

// Date makes a time a day, for an input of the type "date". Without it, a time is
// for one of the type "datetime-local". Both are in the user's time zone.
func (p Property[V]) Date() Property[V] {
	p.input.cell.dateOnly = true
	return p
}

// Before runs fn before the browser changes the property. If it returns [Refuse],
// the property keeps its value and the control shows the error.
func (p Property[V]) Before(fn func(c *panel.Context, next V) error) Property[V] {
	p.input.before = append(p.input.before, func(c *panel.Context, next reflect.Value) error {
		value, _ := reflect.TypeAssert[V](next)
		return fn(c, value)
	})
	return p
}

// After runs fn after the browser has changed the property, valid or not.
func (p Property[V]) After(fn func(c *panel.Context) error) Property[V] {
	p.input.after = append(p.input.after, fn)
	return p
}

// typed is what a user typed where the property would write it otherwise, as it
// would "1." or "12 apples". It stands until the property changes.
type typed struct {
	Texts []string `json:"texts"`
	// Over is how the property's value was written then.
	Over []string `json:"over"`
	// Refusal is why the property did not take the texts, if it did not.
	Refusal string `json:"refusal,omitempty"`
}

// shown returns what the input's control holds.
func (in *instance) shown(i *input) typed {
	texts := i.cell.texts(in.c.Locale().Zone())
	if kept, ok := in.state.Typed[i.name]; ok && slices.Equal(kept.Over, texts) {
		return kept
	}
	delete(in.state.Typed, i.name)
	return typed{Texts: texts}
}

// set gives an input what the browser sent, and reports whether its value changed.
func (in *instance) set(i *input, sent json.RawMessage) (changed bool, _ error) {
	zone := in.c.Locale().Zone()
	texts, ok := textsOf(sent)
	if !ok {
		return false, errMalformed
	}
	now := typed{Texts: texts, Over: i.cell.texts(zone)}
	next, err := i.cell.parse(texts, zone)
	if err != nil && i.cell.upload == nil {
		err = Refuse(messageOf(err))
	}
	proposed := i.cell
	proposed.pointer = next.Addr()
	changed = err == nil && !slices.Equal(now.Over, proposed.texts(zone))
	for _, before := range i.before {
		if changed && err == nil {
			err = before(in.c, next)
		}
	}
	if invalid, ok := errors.AsType[panel.Invalid](err); ok && len(invalid) > 0 {
		now.Refusal, changed = invalid[0].Text(in.c.Locale(), i.label), false
	} else if err != nil {
		return false, err
	}
	if changed {
		i.cell.set(next)
		now.Over = i.cell.texts(zone)
		in.invalidate()
	}
	if delete(in.state.Typed, i.name); now.Refusal != "" || !slices.Equal(now.Texts, now.Over) {
		put(&in.state.Typed, i.name, now)
	}
	return changed, nil
}

func put[V any](into *map[string]V, key string, value V) {
	if *into == nil {
		*into = map[string]V{}
	}
	(*into)[key] = value
}
