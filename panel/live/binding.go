package live

import (
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/themes"
)

// Binding ties a control to an input. Spread it into the control's attributes, as
// in <input { m.Bind(&m.Search).Live()... }/>, or give [Binding.Field] to the kit.
//
// By itself a binding is deferred: what is typed is sent with the next action.
type Binding struct {
	in     *instance
	input  *input
	option *string
	binding
}

type binding struct {
	Name  string `json:"name"`
	On    string `json:"on,omitempty"`
	Delay int64  `json:"delay,omitempty"`
}

// Bind returns the binding of a field that was declared with [Input].
func (b *Base) Bind(target any) Binding {
	i := b.in.inputAt(target)
	return Binding{in: b.in, input: i, binding: binding{Name: i.name}}
}

func (in *instance) inputAt(target any) *input {
	name := in.field(target).name
	i := in.input(name)
	if i == nil {
		panic(aborted{declare.Here().Errorf("%s is locked; declare it with live.Input to bind it", name)})
	}
	return i
}

// Live sends the value as it is typed, after a pause of 250 milliseconds.
func (b Binding) Live() Binding { return b.Debounce(250 * time.Millisecond) }

// Debounce is [Binding.Live] with a pause of d.
func (b Binding) Debounce(d time.Duration) Binding {
	b.On, b.Delay = "input", d.Milliseconds()
	return b
}

// OnChange sends the value once it is chosen, or typed and left.
func (b Binding) OnChange() Binding {
	b.On = "change"
	return b
}

// OnBlur sends the value when the control loses the focus, even if it was only visited.
func (b Binding) OnBlur() Binding {
	b.On = "focusout"
	return b
}

// Option is for a radio button, or for one checkbox of a list, that stands for value.
func (b Binding) Option(value string) Binding {
	b.option = &value
	return b
}

// Text is what the control holds, for the content of a textarea.
func (b Binding) Text() string { return strings.Join(b.in.shown(b.input).Texts, ",") }

// Items implements templ.Attributer.
func (b Binding) Items() []templ.KeyValue[string, any] {
	items := append(attribute("data-tg-bind", b.binding), templ.KV[string, any]("name", b.Name))
	value, checked := b.Text(), false
	if b.option != nil {
		value, checked = *b.option, slices.Contains(b.in.shown(b.input).Texts, *b.option)
	} else if b.input.cell.get().Kind() == reflect.Bool {
		value, checked = "true", value == "true"
	}
	items = append(items, templ.KV[string, any]("value", value), templ.KV[string, any]("checked", checked))
	if b.in.state.Errors[b.Name] != "" {
		items = append(items, templ.KV[string, any]("aria-invalid", "true"))
	}
	return items
}

// Field describes the input to a control of the kit, with its label and its error:
//
//	@themes.Input(m.Bind(&m.Email).OnBlur().Field(), "email")
func (b Binding) Field() themes.Field {
	return themes.Field{
		ID: b.in.state.ID + "-" + b.Name, Name: b.Name, Label: b.in.c.T(b.input.label), Value: b.Text(), Error: b.in.state.Errors[b.Name],
		Required: b.input.required, Attributes: Attributes(templ.OrderedAttributes(attribute("data-tg-bind", b.binding))),
	}
}
