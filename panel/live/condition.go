package live

import "github.com/a-h/templ"

// Condition is something that the browser knows without a request. [Show], [Hide],
// [Disable] and [Class] make an element follow it.
type Condition struct{ condition }

type condition struct {
	Kind  string   `json:"kind"`
	Names []string `json:"names,omitempty"`
	Class string   `json:"class,omitempty"`
}

// Loading holds while the component waits for one of these actions, given as
// m.Save is, or for anything that the user did if none is given.
func Loading(actions ...any) Condition {
	c := condition{Kind: "loading"}
	for _, action := range actions {
		c.Names = append(c.Names, actionName(action))
	}
	return Condition{c}
}

// Sending holds while one of these inputs is on its way to the server.
func (b *Base) Sending(fields ...any) Condition { return b.condition("sending", fields) }

// Dirty holds while one of these inputs, or any if none is given, has a value
// that the server has not answered for yet.
func (b *Base) Dirty(fields ...any) Condition { return b.condition("dirty", fields) }

// Filled holds while an input's control is ticked or not empty.
func (b *Base) Filled(target any) Condition { return b.condition("filled", []any{target}) }

func (b *Base) condition(kind string, fields []any) Condition {
	c := condition{Kind: kind}
	for _, i := range b.in.inputsWithin(fields) {
		c.Names = append(c.Names, i.name)
	}
	return Condition{c}
}

// Toggled holds after an odd number of clicks on the component's [Toggle] of that name.
func Toggled(name string) Condition {
	return Condition{condition{Kind: "toggled", Names: []string{name}}}
}

// Toggle makes a button switch the condition [Toggled], which refreshes leave as it is.
func Toggle(name string) templ.Attributer {
	return templ.OrderedAttributes{{Key: "data-tg-toggle", Value: name}, {Key: "aria-expanded", Value: "false"}}
}

// Show shows an element only while the condition holds.
func Show(when Condition) templ.Attributer { return follow("show", when.condition) }

// Hide hides an element while the condition holds.
func Hide(when Condition) templ.Attributer { return follow("hide", when.condition) }

// Disable disables a control while the condition holds.
func Disable(when Condition) templ.Attributer { return follow("disable", when.condition) }

// Class gives an element a class while the condition holds.
func Class(class string, when Condition) templ.Attributer {
	when.Class = class
	return follow("class", when.condition)
}

func follow(effect string, c condition) templ.Attributer {
	return templ.OrderedAttributes(attribute("data-tg-"+effect, c))
}
