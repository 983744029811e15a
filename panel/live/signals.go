package live

import (
	"context"
	"encoding/json"
	"io"
	"slices"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// signalField is a Signal in a field. pager is nil unless it is a query.
type signalField struct {
	name string
	derived
	pager pager
}

type pager interface {
	Page() int
	SetPage(page int)
}

// Query puts a query Signal in a field. build makes its query from the properties,
// in each request that reads it and again after they change. Its page is kept
// between requests, and its SQL never leaves the server.
func Query[T any](d *Declaration, target **signal.Query[T], build func(c *panel.Context) *gorm.DB, options ...signal.Option) {
	if found, ok := d.field(target, false); ok {
		in := d.in
		*target = signal.NewQueryFunc[T](func(ctx context.Context) (*gorm.DB, error) { return build(in.c.With(ctx)), nil }, in.labelled(found, options)...)
		in.signals = append(in.signals, signalField{found.name, *target, *target})
	}
}

// Computed puts a computed Signal in a field. compute runs when it is first read
// in a request, and again only if a property or something that it read has changed.
func Computed[T any](d *Declaration, target **signal.Computed[T], compute func(c *panel.Context) (T, error), options ...signal.Option) {
	if found, ok := d.field(target, false); ok {
		in := d.in
		*target = signal.NewComputed(func(ctx context.Context) (T, error) { return compute(in.c.With(ctx)) }, in.labelled(found, options)...)
		in.signals = append(in.signals, signalField{found.name, *target, nil})
	}
}

func (in *instance) labelled(f field, options []signal.Option) []signal.Option {
	return append([]signal.Option{signal.Label(in.name + ": " + f.name)}, options...)
}

func (in *instance) invalidate() {
	for _, s := range in.signals {
		s.Invalidate()
	}
}

// aborted carries the error of [Must] out of a view.
type aborted struct{ err error }

// Must returns value, or ends the view with err. It is for a view only:
//
//	for _, post := range live.Must(m.Posts.Get(c)).Data() {
func Must[V any](value V, err error) V {
	if err != nil {
		panic(aborted{err})
	}
	return value
}

// pageAction is built in. Its arguments are a query's name and a page.
const pageAction = "$page"

// Pagination draws the links to the other pages of a component's [Query].
func Pagination[T any](component Component, query *signal.Query[T]) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		in := component.base().in
		at := slices.IndexFunc(in.signals, func(s signalField) bool { return s.pager == pager(query) })
		if at < 0 {
			return in.site.Errorf("Pagination needs a query that %s has declared with live.Query", in.typ)
		}
		result, err := query.Get(in.c)
		if err != nil {
			return err
		}
		name := in.signals[at].name
		link := func(page int) themes.Action {
			return themes.Action{URL: in.addressWith(query, page), Attributes: Attributes(Click(newCall(pageAction, name, page)))}
		}
		pages := themes.Pages{ID: in.state.ID + "-" + name, Current: result.CurrentPage(), Last: result.LastPage(), Link: link}
		return themes.Pagination(pages).Render(ctx, w)
	})
}

func (in *instance) turnPage(arguments []json.RawMessage) error {
	var name string
	var page int
	if len(arguments) == 2 && json.Unmarshal(arguments[0], &name) == nil && json.Unmarshal(arguments[1], &page) == nil {
		for _, s := range in.signals {
			if s.name == name && s.pager != nil {
				s.pager.SetPage(page)
				return nil
			}
		}
	}
	return in.refuse("component.arguments", pageAction)
}
