package resource

import (
	"net/http"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
	"github.com/tungsten-panel/tungsten/tree"
)

// Tree shows the records as a tree, in place of the list. The list's JSON and exports stay. A nil
// declaration derives all from the model.
func (r *Resource[T]) Tree(declaration func(t *tree.Tree[T], record *T)) *Resource[T] {
	r.d.tree = tree.Declare(declaration)
	return r
}

// Tree declares a tree for pages and components of your own, which draw it with [Resource.Show]. It is to
// [Resource.Tree] what [Table] is to a resource's list, and is given to [panel.New] too.
func Tree[T any](name string, declaration func(t *tree.Tree[T], record *T)) *Resource[T] {
	return Table[T](name, nil).Tree(declaration)
}

// ShowAt is [Resource.Show] for a tree, with the node that has a key marked as the current one, and revealed.
func (r *Resource[T]) ShowAt(key string) templ.Component { return r.d.shown(showing{current: key}) }

func (p *pages) buildTree(registry *panel.Registry, list table.Config) (err error) {
	if p.parent != nil {
		return p.site.Errorf("a relation cannot be a Tree; declare that on the resource of its model, with a Partition")
	}
	config := tree.Config{
		Registry: registry, Source: p.source, Icon: p.icon, Host: list.Host, Open: p.open,
		NodeActions: list.Defaults.Row, HeaderActions: list.Defaults.Header,
	}
	if p.nodes, err = tree.New(config, p.tree); err != nil {
		return err
	}
	routes := p.nodes.Routes()
	if !p.treeIsList() {
		routes = append(routes, panel.Route{Method: http.MethodGet, Path: p.nodes.Path(), Allow: p.canView, Handle: p.showTree, Live: true})
	}
	return registry.Route(routes...)
}

func (p *pages) treeIsList() bool { return p.nodes != nil && p.nodes.Path() == p.source.Path() }

func (p *pages) showTree(c *panel.Context) error {
	if c.Part() != "" {
		return p.boards[List].Serve(c, nil)
	}
	page := p.heading(c, nil, c.T("tree.title"))
	page.Title = p.plural(c)
	if p.aside && p.caption != "" {
		page.Title, page.Subtitle = c.T(p.caption), c.T(p.description)
	}
	if !p.treeIsList() {
		page.Actions = append(page.Actions, themes.Button(themes.Action{Label: c.T("resource.list"), Icon: "list-bullet", URL: p.source.URL(c)}))
	}
	if exports := p.list.TreeExports(c); exports != nil {
		page.Actions = append(page.Actions, exports)
	}
	if err := p.nodes.Show(c, &page); err != nil {
		return err
	}
	return p.renderList(c, page)
}
