package resource

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"reflect"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/tree"
	"github.com/tungsten-panel/tungsten/widgets"
)

// Table declares a table for pages of your own, which draw it with [Resource.Show]. Give it to
// [panel.New] too. It is a resource without pages, a link in the sidebar or any action that it
// does not declare, and is configured as any other:
//
//	late := resource.Table("late-orders", func(t *table.Table[Order], o *Order) {
//		t.Text(&o.Number).Searchable()
//	}).Scope(overdue)
//
// The access rules, scope and policies of T's own resource hold here too, its rows lead to that
// resource's pages, and it takes the form from there, or with a nil declaration the table too.
// If there is no such resource, the access rules know the table by its name.
func Table[T any](name string, declaration func(t *table.Table[T], record *T)) *Resource[T] {
	return (&Resource[T]{newAside(reflect.TypeFor[T](), table.Declare(declaration))}).Slug(name)
}

func newAside(of reflect.Type, declared table.Declaration) *declaration {
	return &declaration{model: of, site: declare.Here(), table: declared, aside: true}
}

// Heading puts a title, and a description unless that is "", above the table that [Resource.Show] draws.
func (r *Resource[T]) Heading(title, description string) *Resource[T] {
	r.d.caption, r.d.description = title, description
	return r
}

// Show draws the resource's table in the body of any page. The page's address holds its state, in
// parameters that start with its name, as in late-orders.page=2. A user who may not view it gets nothing.
//
// Its actions and exports have addresses of their own, so its scope must not depend on the page's.
//
// A resource whose list is a tree draws that, in a component too.
func (r *Resource[T]) Show() templ.Component { return r.d.shown(showing{}) }

// showing is how a table or a tree stands on a page. An empty title or description is the declared one.
type showing struct {
	title, description string
	// current is the key of a tree's node.
	current string
	days    widgets.Days
}

func (r *declaration) shown(how showing) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error { return r.show(ctx, w, how) })
}

// asideKey marks a [Table] that a panel has been given.
type asideKey struct{ declared *declaration }

// shownKey finds the pages of a declaration.
type shownKey struct{ declared *declaration }

func (r *declaration) show(ctx context.Context, w io.Writer, how showing) error {
	var p *pages
	c := panel.From(ctx)
	if c != nil {
		p, _ = c.Provided(shownKey{r}).(*pages)
	}
	if p == nil {
		return r.site.Errorf("this table of %s is shown, but was not given to panel.New", r.model.Name())
	}
	if !p.canView(c) {
		return nil
	}
	how.title, how.description = c.T(cmp.Or(how.title, p.caption)), c.T(cmp.Or(how.description, p.description))
	if p.treeIsList() {
		return p.nodes.Embed(tree.Place{Title: how.title, Description: how.description, Current: how.current}).Render(ctx, w)
	}
	list, err := p.list.Embed(c, table.Place{Path: c.Path(), Name: p.source.Slug(), First: how.days.First, Last: how.days.Last})
	if err != nil {
		return fmt.Errorf("the table %q: %w", p.source.Slug(), err)
	}
	return tableView(c, p, how, list).Render(ctx, w)
}

func (r *declaration) registerAside(registry *panel.Registry) error {
	var mistakes declare.Mistakes
	own := *r
	if r.paged || r.relations != nil || r.recordActions != nil || r.group != "" || r.counted || r.search.details != nil {
		mistakes.At(r.site, "a table has no pages and no link of its own, so it takes no Pages, Relations, RecordActions, Group, NavigationCount or SearchDetails")
		own.paged, own.relations, own.recordActions = false, nil, nil
	}
	source, err := panel.Aside(registry, r.model, r.source)
	if err != nil {
		mistakes.At(r.site, "%w", err)
		return mistakes.Err()
	}
	p := &pages{declaration: own, source: source, icon: cmp.Or(r.icon, usualIcon)}
	if p.home, _ = registry.Provided(homeKey{r.model}).(*pages); p.home != nil {
		p.inherit()
	}
	registry.Provide(shownKey{r}, p)
	mistakes.Include(p.build(registry))
	return mistakes.Err()
}
