package actions

import (
	"reflect"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/embedding"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Embed implements [form.Action].
func (a *Action[T]) Embed(site embedding.Site) embedding.Action {
	return a.Any().embed(site, reflect.TypeFor[T]())
}

func (a *Any) embed(site embedding.Site, of reflect.Type) embedding.Action {
	e := &embedded{role: site.Role}
	site.Registry.Finally(func() error {
		var mistakes declare.Mistakes
		e.mounted = a.mountIn(&mistakes, site, of)
		return mistakes.Err()
	})
	return e
}

func (a *Any) mountIn(mistakes *declare.Mistakes, site embedding.Site, of reflect.Type) *mounted {
	r, wanted := site.Registry, map[embedding.Role]kind{embedding.CreatesOption: creating, embedding.EditsOption: editing}[site.Role]
	host := homeOf(r, of)
	if own, ok := r.Provided(hostKey{site.Source}).(*Host); ok && site.Role == embedding.OnStored {
		host = own
	}
	switch {
	case a == nil:
		mistakes.At(site.At, "the action is nil")
	case site.Model != of:
		mistakes.At(site.At, "the action %q is over %s, but stands where the record is a %s", a.name, of.Name(), site.Model.Name())
	case site.Role != embedding.OnDraft && host == nil:
		mistakes.At(site.At, "the action %q needs a resource for %s", a.name, site.Model.Name())
	case site.Role == embedding.OnStored:
		return host.mount(mistakes, onRecord, a)
	case site.Role != embedding.OnDraft && a.kind != wanted:
		mistakes.At(site.At, "CreateOption takes actions.Create, and EditOption actions.Edit")
	default:
		m := &mounted{Any: a, placement: inForm}
		if site.Role != embedding.OnDraft {
			m.host = host
		}
		mistakes.Include(m.prepare(r))
		return m
	}
	return nil
}

// embedded is an action beside a field or an entry.
type embedded struct {
	mounted *mounted
	role    embedding.Role
}

func (e *embedded) Buttons(c *panel.Context, record any) (_ []themes.Action, err error) {
	place := "field"
	if e.role == embedding.OnStored {
		if record, err = e.mounted.host.load(c, record, e.mounted.relations); err != nil {
			return nil, err
		}
		place = "entry-" + e.mounted.host.Source.Key(record)
	}
	offered, err := buttons(c, []*mounted{e.mounted}, place, record, nil)
	if e.role > embedding.OnDraft && offered != nil && !e.mounted.ownColor.given {
		offered[0].Color = themes.Gray
	}
	return offered, err
}

func (e *embedded) Serve(c *panel.Context, press embedding.Press) (result embedding.Result, err error) {
	if c.Form().Has(cancelField) {
		return embedding.Result{Done: true}, nil
	}
	x := &attempt{mounted: e.mounted, state: &state{record: press.Record}, onDraft: e.role == embedding.OnDraft}
	x.c = x.state.into(c)
	x.record = press.Record
	x.place = form.Place{Address: press.Address, Carry: press.Carry, Name: press.Name, Opening: c.Form() == nil, Once: press.Name + " " + c.Form().Encode()}
	if e.role == embedding.OnStored || e.mounted.url != nil || !x.permits(c, x.record) {
		return result, panel.ErrForbidden
	}
	if err := x.admit(x.c, x.record); err != nil {
		return result, err
	}
	if result.Done, err = x.proceed(); !result.Done {
		return result, err
	}
	if !x.onDraft && x.saved != nil {
		result.Saved = x.saved
	}
	return result, x.announce()
}
