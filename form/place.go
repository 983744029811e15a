package form

import (
	"cmp"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Place is where a form stands that another part holds, as an action's modal does.
type Place struct {
	// Address takes the form's posts, which bring Carry along.
	Address string
	Carry   url.Values
	// Name starts the ids of the form's elements.
	Name           string
	Submit, Cancel themes.Action
	// Opening is whether the form is to be shown afresh. Otherwise the request is a post of it.
	Opening bool
	// Once is as in a [panel.Change].
	Once string
}

func (p Place) venue(subject string) venue {
	return venue{
		address: p.Address, purpose: "placed " + p.Address + " " + p.Name + " " + subject, name: p.Name,
		submit: p.Submit, cancel: p.Cancel, carry: p.Carry, embedded: true, placed: true,
	}
}

// Outcome is what became of a request. If it has neither been Saved nor a Form, it came
// from the form's script, and has been answered.
type Outcome struct {
	Saved bool
	// Key is the saved record's.
	Key string
	// Another is whether the user wants to create a further record.
	Another bool
	// Form is what to show, with any input of the user's. The status of the
	// response has been set to match: 422 if invalid, 409 on a conflict.
	Form templ.Component
}

// venue is where a form stands, and what its buttons say.
type venue struct {
	// address takes the posts, and purpose binds the state to this form and record.
	address, purpose string
	// name starts the ids of a form that may share its page with others.
	name string
	// cancel has no label if there is no such button.
	submit, cancel themes.Action
	another        bool
	// embedded is true of a form inside a view, which saves without leaving the page, and
	// placed of such a one that has a [Place].
	embedded, placed bool
	carry            url.Values
	origin           origin

	// blank makes a new record, if that is not an empty one. fill runs after the form's own BeforeFill.
	blank func() (any, error)
	fill  hook
	// patch is true of a form that asks which fields to change in many records.
	patch bool
	// row is nil unless the input comes from an [Intake].
	row *arriving
	// options is set for [Criteria], which take no posts. It returns the address that searches a select's options.
	options func(field string) string
}

func (v venue) id(own string) string {
	if v.name == "" {
		return own
	}
	return v.name + "-" + own
}

func (v venue) submitButton() themes.Action {
	button := v.submit
	button.Color, button.Attributes = cmp.Or(button.Color, themes.Primary), templ.Attributes{"type": "submit"}
	return button
}

// chain runs those of hooks that are not nil.
func chain(hooks ...hook) hook {
	return func(c *panel.Context, record any) error {
		return runHooks(slices.DeleteFunc(slices.Clone(hooks), func(h hook) bool { return h == nil }), c, record)
	}
}
