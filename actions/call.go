package actions

import (
	"context"
	"fmt"
	"io"
	"reflect"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// The routes of an action over [None] are at these paths, in the panel and on the site.
const (
	panelRoutes = "/-/actions/"
	siteRoutes  = "/-/site/actions/"
)

// Register implements [panel.Plugin]. Give an action to [panel.New] if it stands only in your
// own views, in notifications or at the end of a [HandOver].
func (a *Action[T]) Register(r *panel.Registry) error {
	return a.spec.register(r, reflect.TypeFor[T]())
}

func (a *Any) register(r *panel.Registry, of reflect.Type) error {
	r.Finally(func() error {
		var mistakes declare.Mistakes
		switch h := homeOf(r, of); {
		case of == reflect.TypeFor[None]():
			a.mountAlone(r, &mistakes, nil)
		case h == nil:
			mistakes.At(a.site, "the action %q needs a resource for %s, or actions.None as its model", a.name, of.Name())
		case a.kind == creating && !a.fromRecord:
			h.mount(&mistakes, onPage, a)
		default:
			h.mount(&mistakes, onRecord, a)
		}
		return mistakes.Err()
	})
	return nil
}

func (a *Any) mountAlone(r *panel.Registry, mistakes *declare.Mistakes, group *mounted) *mounted {
	if known, ok := r.Provided(viewKey{a, false}).(*mounted); ok {
		known.groups = append(known.groups, group)
		return known
	}
	m := &mounted{Any: a, placement: onPage, groups: []*mounted{group}}
	mistakes.Include(m.prepare(r))
	m.publish(r)
	for _, member := range a.members {
		m.items = append(m.items, member.mountAlone(r, mistakes, m))
	}
	if a.then != nil {
		m.next = a.then.mountAlone(r, mistakes, nil)
	}
	if a.members != nil || a.url != nil {
		return m
	}
	routes := m.routesAt(panel.Route{Path: panelRoutes + a.name, Public: a.public, Allow: m.allowed})
	if a.public {
		routes = append(routes, m.routesAt(panel.Route{Path: siteRoutes + a.name, Public: true, Site: true, Allow: m.allowed})...)
	}
	if a.allow == nil && !a.public {
		mistakes.At(a.site, "the action %q must say who may use it, with Allow or Public", a.name)
	} else if err := r.Route(routes...); err != nil {
		mistakes.At(a.site, "the action %q needs another name: %w", a.name, err)
	}
	return m
}

// viewKey finds the mounted action for [Action.Button].
type viewKey struct {
	action     *Any
	withRecord bool
}

// callName is the action's name in a [panel.Call], which may be stored.
func (a *Any) callName(of reflect.Type, withRecord bool) string {
	if withRecord {
		return of.Name() + "/" + a.name
	}
	return of.Name() + "//" + a.name
}

// publish lets views and calls find the action.
func (m *mounted) publish(r *panel.Registry) {
	of, withRecord := reflect.TypeFor[None](), m.placement == onRecord
	if m.host != nil {
		of = m.host.Source.Model()
	}
	r.Provide(viewKey{m.Any, withRecord}, m)
	r.Callable(m.callName(of, withRecord), func(c *panel.Context, call panel.Call) (_ themes.Action, _ bool, err error) {
		var record any
		if withRecord {
			if record, err = m.host.Source.WithTrashed().Find(c, call.Key, m.relations...); err != nil {
				return themes.Action{}, false, err
			}
		}
		return m.button(c, "call", record, call.Arguments)
	})
}

// For names the action on a record, which is nil if it takes none, for a toast, a stored
// notification or [HandOver]. The action is found by its model and its name, among those that
// the model's resource has or that were given to [panel.New].
func (a *Action[T]) For(record *T, values ...Value) panel.Call {
	return a.spec.call(reflect.TypeFor[T](), erase.Record(record), values)
}

func (a *Any) call(of reflect.Type, record any, values []Value) panel.Call {
	call := panel.Call{Action: a.callName(of, record != nil), Arguments: gather(values)}
	if record != nil {
		call.Key, _ = model.KeyOf(record) // What is no model has no resource, and so no offer.
	}
	return call
}

// Button draws the action in any view, for a record or for nil. The action must be among those
// of the model's resource, or have been given to [panel.New]. A user who may not use it gets nothing.
func (a *Action[T]) Button(record *T, values ...Value) templ.Component {
	return a.spec.inView(erase.Record(record), values)
}

func (a *Any) inView(record any, values []Value) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) (err error) {
		var m *mounted
		c := panel.From(ctx)
		if c != nil {
			m, _ = c.Provided(viewKey{a, record != nil}).(*mounted)
		}
		if m == nil {
			return fmt.Errorf("actions: %q is shown, but was not given to panel.New, or is shown with a record that it does not take", a.name)
		}
		own, place := record, "view"
		if record != nil {
			if own, err = m.host.load(c, record, m.relations); err != nil {
				return err
			}
			place += "-" + m.host.Source.Key(record)
		}
		button, offered, err := m.button(c, place, own, gather(values))
		if err != nil || !offered {
			return err
		}
		return inView(c, button).Render(ctx, w)
	})
}
