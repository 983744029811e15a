// Package embedding is the contract by which a form holds an action, whose package it cannot import.
package embedding

import (
	"net/url"
	"reflect"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Role is what an action does for its form.
type Role int

// The roles.
const (
	// OnStored is a button of a view page, like those in its header.
	OnStored Role = iota
	// OnDraft changes what the user has entered.
	OnDraft
	CreatesOption
	EditsOption
)

// Site is the place in a declaration that holds an action.
type Site struct {
	Registry *panel.Registry
	At       declare.Site
	Role     Role
	// Model is the struct type of the action's records.
	Model reflect.Type
	// Source is that of the declaration, or nil.
	Source *panel.AnySource
}

// Action is an action at its site. A record is a pointer to the site's Model.
type Action interface {
	// Buttons returns none if the user does not get the action.
	Buttons(c *panel.Context, record any) ([]themes.Action, error)
	// Serve answers a press, or a post of the modal that the press opened, unless the result is Done.
	Serve(c *panel.Context, press Press) (Result, error)
}

// Press is a use of an action in a form.
type Press struct {
	Record any
	// Address takes the modal's posts, with Carry. Name tells the modal from those around it.
	Address, Name string
	Carry         url.Values
}

// Result is what became of a press.
type Result struct {
	// Done means that the modal has been submitted or cancelled, and the form must be shown again.
	Done bool
	// Saved is the option's record, if one was saved.
	Saved any
}
