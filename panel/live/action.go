package live

import (
	"encoding/json"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync"

	"github.com/tungsten-panel/tungsten/panel"
)

// action is a method that the browser may call.
type action struct {
	name   string
	method reflect.Value
	allow  func(c *panel.Context) bool
}

// Action lets the browser call methods of the component, given as m.Save is. Each
// takes a *panel.Context, then any arguments that JSON can carry, and returns an
// error. The arguments come from the user: check them as any input.
//
// A [panel.Invalid] that an action returns is shown beside the inputs. Any other
// error is shown as a toast, and leaves the component as it was.
func (d *Declaration) Action(methods ...any) { d.ActionIf(nil, methods...) }

// ActionIf is [Declaration.Action] for methods that only some users may call.
func (d *Declaration) ActionIf(allow func(c *panel.Context) bool, methods ...any) {
	in := d.in
	for _, method := range methods {
		v := reflect.ValueOf(method)
		if v.Kind() != reflect.Func || v.IsNil() || !strings.HasSuffix(functionName(v), methodValue) {
			in.mistakes.Add("an action must be a method of the component, such as m.Save, and this %T is not", method)
			continue
		}
		name := actionName(method)
		if t := v.Type(); t.NumIn() == 0 || t.In(0) != reflect.TypeFor[*panel.Context]() || t.IsVariadic() || t.NumOut() != 1 || t.Out(0) != reflect.TypeFor[error]() {
			in.mistakes.Add("the action %s must take a *panel.Context and a fixed number of arguments, and return an error", name)
		} else if slices.ContainsFunc(in.actions, func(other action) bool { return other.name == name }) {
			in.mistakes.Add("the component has two actions named %s", name)
		}
		in.actions = append(in.actions, action{name, v, allow})
	}
}

// methodValue ends the name of the function that Go makes for m.Save.
const methodValue = "-fm"

// functionNames holds the name of each function's code, which takes long to find.
var functionNames sync.Map

func functionName(function reflect.Value) string {
	known, ok := functionNames.Load(function.Pointer())
	if !ok {
		known, _ = functionNames.LoadOrStore(function.Pointer(), runtime.FuncForPC(function.Pointer()).Name())
	}
	name, _ := known.(string)
	return name
}

func actionName(method any) string {
	name := strings.TrimSuffix(functionName(reflect.ValueOf(method)), methodValue)
	return name[strings.LastIndex(name, ".")+1:]
}

// Call is an action with its arguments.
type Call struct{ call }

type call struct {
	Action    string            `json:"action"`
	Arguments []json.RawMessage `json:"args,omitempty"`
	// Parent is whether the action is that of the component around this one.
	Parent bool `json:"parent,omitempty"`
}

// Action is a method that takes no arguments, such as m.Save, or a [Call].
type Action interface {
	func(*panel.Context) error | Call
}

func callOf[A Action](action A) Call {
	if call, ok := any(action).(Call); ok {
		return call
	}
	return newCall(actionName(action))
}

func newCall(name string, arguments ...any) Call {
	c := Call{call{Action: name}}
	for _, argument := range arguments {
		c.Arguments = append(c.Arguments, Must(json.Marshal(argument)))
	}
	return c
}

// With gives an action its argument.
func With[A any](action func(*panel.Context, A) error, argument A) Call {
	return newCall(actionName(action), argument)
}

// With2 gives an action two arguments. For more, let it take a struct.
func With2[A, B any](action func(*panel.Context, A, B) error, a A, b B) Call {
	return newCall(actionName(action), a, b)
}

// Parent calls an action of the component around this one: Parent((*List).Clear).
func Parent[P Component](action func(P, *panel.Context) error) Call {
	c := newCall(actionName(action))
	c.Parent = true
	return c
}

// ParentWith is [Parent] with an argument: ParentWith((*List).Remove, m.ID).
func ParentWith[P Component, A any](action func(P, *panel.Context, A) error, argument A) Call {
	c := newCall(actionName(action), argument)
	c.Parent = true
	return c
}

// run calls a declared action.
func (in *instance) run(c Call) error {
	at := slices.IndexFunc(in.actions, func(a action) bool { return a.name == c.Action })
	switch {
	case c.Action == pageAction:
		return in.turnPage(c.Arguments)
	case at < 0 && c.Action == "Refresh":
		return nil
	case at < 0:
		return in.refuse("component.action", c.Action)
	}
	a := in.actions[at]
	if a.allow != nil && !a.allow(in.c) {
		return panel.ErrForbidden
	}
	if len(c.Arguments) != a.method.Type().NumIn()-1 {
		return in.refuse("component.arguments", a.name)
	}
	arguments := []reflect.Value{reflect.ValueOf(in.c)}
	for i, sent := range c.Arguments {
		argument := reflect.New(a.method.Type().In(i + 1))
		if json.Unmarshal(sent, argument.Interface()) != nil {
			return in.refuse("component.arguments", a.name)
		}
		arguments = append(arguments, argument.Elem())
	}
	err, _ := reflect.TypeAssert[error](a.method.Call(arguments)[0])
	return err
}
