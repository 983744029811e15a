package actions

import (
	"regexp"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

// Action is something that a user can do, to records of the model T.
//
// Its functions get the record. That is nil where there is none, as in a list's header.
// Over a selection they are asked about each record as its turn comes, and the button and
// the modal go by the constant settings. They may read the record's own fields, and the
// relations named with [Action.Load].
type Action[T any] struct{ spec *Any }

// Any returns the action without its model's type.
func (a *Action[T]) Any() *Any {
	if a == nil {
		return nil
	}
	return a.spec
}

// Untyped is [Action.Any] for a list. It never returns nil.
func Untyped[T any](list []*Action[T]) []*Any {
	all := make([]*Any, len(list))
	for i, a := range list {
		all[i] = a.Any()
	}
	return all
}

// Any is an [Action] over any model, as a [Host] takes it.
type Any struct {
	site     declare.Site
	mistakes declare.Mistakes
	name     string
	// preset is the zero one for a programmer's own action.
	preset
	members []*Any

	look
	modal

	ability           access.Ability
	allow             func(c *panel.Context) bool
	public            bool
	visible, disabled []func(c *panel.Context, record any) bool
	loads             []func(record any) any

	defaults, beforeFill, beforeSave, afterSave []hook
	// fromRecord lets a creating action stand on a record.
	fromRecord bool
	download   func(c *panel.Context, selection panel.Selection) error
	success    setting[string]
	then       *Any
}

type hook = func(c *panel.Context, record any) error

// None is the model of an action that belongs to no resource.
type None struct{}

// New starts an action. name stands in its address, and gives it its label.
func New[T any](name string) *Action[T] { return configured[T]("", preset{}).Name(name) }

var validName = regexp.MustCompile(`^[a-z][a-z0-9-]*$`)

// Name replaces the name, as a preset needs that notifications offer beside another of its kind.
func (a *Action[T]) Name(name string) *Action[T] {
	if a.spec.name = name; !validName.MatchString(name) {
		a.spec.mistakes.Add("the action's name %q must hold only small letters, digits and dashes", name)
	}
	return a
}

// Ability is what the user's roles must give them on the resource, and its policy on the
// record. It may be one of your own. The default is a preset's own, update for any other
// action that runs, and view for one that only shows something.
func (a *Action[T]) Ability(ability access.Ability) *Action[T] {
	a.spec.ability = ability
	return a
}

// Allow keeps the action from users for whom allow returns false. An action over [None] needs it.
func (a *Action[T]) Allow(allow func(c *panel.Context) bool) *Action[T] {
	a.spec.allow = allow
	return a
}

// Public opens an action over [None] to everybody, and lets it stand on the public site.
func (a *Action[T]) Public() *Action[T] {
	a.spec.public = true
	return a
}

// VisibleFunc leaves the action out, and refuses it, unless visible returns true. It is
// asked again once the record is locked.
func (a *Action[T]) VisibleFunc(visible func(c *panel.Context, record *T) bool) *Action[T] {
	a.spec.visible = append(a.spec.visible, erase.Func(visible))
	return a
}

// DisabledFunc shows the action but refuses it, if disabled returns true.
func (a *Action[T]) DisabledFunc(disabled func(c *panel.Context, record *T) bool) *Action[T] {
	a.spec.disabled = append(a.spec.disabled, erase.Func(disabled))
	return a
}

// Load has a relation loaded for the action's functions, with one query for a page of
// rows: Load(func(p *Post) any { return &p.Likes }).
func (a *Action[T]) Load(relation func(record *T) any) *Action[T] {
	a.spec.loads = append(a.spec.loads, erase.Pure(relation))
	return a
}

// Run is the action's work. It runs in a transaction, with the record locked, and what it sets
// in the record is saved. An error undoes all of it; that of [panel.Halt] tells the user why.
// It can show a toast, redirect, and [HandOver].
func (a *Action[T]) Run(run func(c *panel.Context, record *T) error) *Action[T] {
	return a.BeforeSave(run)
}

// Defaults sets fields of the record that [Create] makes. The form opens with them, and those that it
// does not show are stored as they are.
func (a *Action[T]) Defaults(fn func(c *panel.Context, record *T) error) *Action[T] {
	a.spec.defaults = append(a.spec.defaults, erase.Func(fn))
	return a
}

// FromRecord makes [Create] an action of each record, as "Add a child" is. Its functions find that one with [Record].
func (a *Action[T]) FromRecord() *Action[T] {
	a.spec.fromRecord = true
	return a
}

// Download makes the action answer with a file, through [panel.Context.Download]. send gets the
// record's key or the user's selection, and in a header all records. It must check that the user may
// view each. An error before the first byte leads back to the page, with a notice.
func (a *Action[T]) Download(send func(c *panel.Context, selection panel.Selection) error) *Action[T] {
	a.spec.download = send
	return a
}

// BeforeFill changes what a form over the record opens with, as the form's own hook does.
func (a *Action[T]) BeforeFill(fn func(c *panel.Context, record *T) error) *Action[T] {
	a.spec.beforeFill = append(a.spec.beforeFill, erase.Func(fn))
	return a
}

// BeforeSave is [Action.Run] for a preset. It gets the record with the form's input, before
// that is written or deleted.
func (a *Action[T]) BeforeSave(fn func(c *panel.Context, record *T) error) *Action[T] {
	a.spec.beforeSave = append(a.spec.beforeSave, erase.Func(fn))
	return a
}

// AfterSave gets the record as it was written. An error still undoes the action.
func (a *Action[T]) AfterSave(fn func(c *panel.Context, record *T) error) *Action[T] {
	a.spec.afterSave = append(a.spec.afterSave, erase.Func(fn))
	return a
}

// Success is the toast that follows the action, or heads the tally of a selection. "" shows none.
func (a *Action[T]) Success(title string) *Action[T] {
	a.spec.success.set(title)
	return a
}

// SuccessFunc makes the toast depend on the record, as the action has left it.
func (a *Action[T]) SuccessFunc(title func(c *panel.Context, record *T) string) *Action[T] {
	a.spec.success.ask = erase.Func(title)
	return a
}

// Then starts next once this action has succeeded, with the same record and arguments,
// if the user gets it then. Cancelling this one stops the chain.
func (a *Action[T]) Then(next *Action[T]) *Action[T] {
	a.spec.then = next.Any()
	return a
}

// Group makes a drop-down of actions. It takes a label, an icon, a style and conditions as
// an action does, and is left out when the user gets none of them.
func Group[T any](members ...*Action[T]) *Action[T] {
	group := configured[T]("more", preset{label: "action.more", icon: "ellipsis-vertical"})
	group.spec.members = Untyped(members)
	return group
}

// Serves reports whether c belongs to a request of this action, and returns the record that it was started on, or nil.
func (a *Any) Serves(c *panel.Context) (record any, serves bool) {
	s := stateOf(c)
	return s.record, s.action == a
}

// runs reports whether the action does more than show something or lead somewhere.
func (a *Any) runs() bool {
	return a.kind > viewing || a.input != nil || !a.form.Derived() || a.beforeSave != nil || a.afterSave != nil
}

func runAll(hooks ...hook) hook {
	return func(c *panel.Context, record any) error {
		for _, hook := range hooks {
			if err := hook(c, record); err != nil {
				return err
			}
		}
		return nil
	}
}
