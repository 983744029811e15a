package live

import (
	"reflect"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
)

// Base makes a struct a component when it is embedded. Its methods are for the
// component's own view, hooks and actions. An action redirects and shows toasts
// through its [panel.Context].
type Base struct{ in *instance }

func (b *Base) base() *Base { return b } //nolint:unused // Only other packages' structs make a Component of it.

// Declare declares nothing, which suits a component that only shows something.
func (*Base) Declare(*Declaration) {}

// Refresh is an action of every component, which only draws it again.
func (*Base) Refresh(*panel.Context) error { return nil }

// Flash keeps a message for [Base.Flashed] until the user's next input or action.
func (b *Base) Flash(message string) { b.in.state.Flash = message }

// Flashed returns the message of [Base.Flash], or "".
func (b *Base) Flashed() string { return b.in.state.Flash }

// SetTitle gives the page of a component that is one its title, and a line about it.
func (b *Base) SetTitle(title, description string) {
	if b.in.state.Page {
		b.in.effects.Title, b.in.description = title, description
	}
}

// Download makes the browser save a file that an action has made. It travels with
// the answer, so redirect to a route that uses [panel.Context.Download] for a large one.
func (b *Base) Download(name, contentType string, content []byte) {
	b.in.effects.Download = &file{name, contentType, content}
}

// Reset gives fields the values that the component starts from, and forgets their errors.
func (b *Base) Reset(target any, more ...any) {
	in, fields := b.in, append([]any{target}, more...)
	fresh := reflect.ValueOf(in.create()).Elem()
	for _, target := range fields {
		f := in.field(target)
		cell{pointer: reflect.ValueOf(target)}.set(cell{pointer: reachable(fresh.FieldByIndex(f.index))}.get())
	}
	for _, i := range in.inputsWithin(fields) {
		delete(in.state.Errors, i.name)
		delete(in.state.Typed, i.name)
	}
}

// reachable returns a pointer to a field, even an unexported one.
func reachable(field reflect.Value) reflect.Value {
	return reflect.NewAt(field.Type(), field.Addr().UnsafePointer())
}

// field ends the request if the programmer has passed something else.
func (in *instance) field(target any) field {
	found, err := in.shape.find(in.value, target)
	if err != nil {
		panic(aborted{declare.Here().Errorf("%w", err)})
	}
	return found
}
