package resource

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/widgets"
)

// Page is one of a resource's pages.
type Page int

// The pages.
const (
	List Page = iota
	Create
	View
	Edit
)

var pageNames = map[Page]string{List: "list", Create: "create", View: "view", Edit: "edit"}

// WidgetsAbove puts widgets between a page's title and its content. On the list, those over the resource's own model
// follow its tab, search and filters. On the view and edit pages, [widgets.Record] gives them the record.
func (r *Resource[T]) WidgetsAbove(page Page, list ...widgets.Widget) *Resource[T] {
	config := r.d.board(page)
	config.Above = append(config.Above, list...)
	return r
}

// WidgetsBelow is [Resource.WidgetsAbove] for the foot of the page.
func (r *Resource[T]) WidgetsBelow(page Page, list ...widgets.Widget) *Resource[T] {
	config := r.d.board(page)
	config.Below = append(config.Below, list...)
	return r
}

func (r *declaration) board(page Page) *widgets.BoardConfig {
	if pageNames[page] == "" {
		r.mistakes.Add("%d is not a page; use resource.List, Create, View or Edit", page)
		return &widgets.BoardConfig{}
	}
	if r.widgets[page] == nil {
		r.widgets[page] = &widgets.BoardConfig{OnRecord: page == View || page == Edit}
	}
	return r.widgets[page]
}

func (p *pages) buildBoards(registry *panel.Registry) (wrong error) {
	for page, declared := range p.widgets {
		if declared == nil {
			continue
		}
		config, name := *declared, pageNames[Page(page)]
		if writes := Page(page) == Create || Page(page) == Edit; !p.paged && (Page(page) != List || p.aside || p.parent != nil) || writes && p.source.ReadOnly() {
			wrong = errors.Join(wrong, p.site.Errorf("the %s have no %s page for widgets to stand on", p.source.Plural(), name))
			continue
		}
		if config.Name = fmt.Sprint("_", strings.ReplaceAll(strings.Trim(p.source.Path(), "/"), "/", "."), ".", name); Page(page) == List && !p.treeIsList() {
			config.List = p.list
		}
		config.Allow = map[Page]func(*panel.Context) bool{List: p.canView, View: p.canView, Create: p.canCreate, Edit: p.canEdit}[Page(page)]
		board, err := widgets.NewBoard(registry, config)
		p.boards[page], wrong = board, errors.Join(wrong, err)
	}
	return wrong
}

// Listing implements [widgets.Listing], for a [Table] or a [Tree].
func (r *Resource[T]) Listing() widgets.ListingConfig { return r.d.listing() }

func (r *declaration) listing() widgets.ListingConfig {
	return widgets.ListingConfig{
		Name: r.source.Slug, Title: cmp.Or(r.caption, model.Capital(model.Noun(r.source.Slug))), Description: r.description,
		Register: func(registry *panel.Registry) error {
			if !r.aside {
				return r.site.Errorf("a widget takes a resource.Table or a resource.Tree, not a whole resource")
			}
			return r.register(registry)
		},
		Dated: func(registry *panel.Registry) bool {
			p, _ := registry.Provided(shownKey{r}).(*pages)
			return p == nil || p.list == nil || p.list.HasDateFilter() // One that is missing has said why.
		},
		Allows: func(c *panel.Context) bool {
			p, _ := c.Provided(shownKey{r}).(*pages)
			return p.canView(c)
		},
		Show: func(title, description string, days widgets.Days) templ.Component {
			return r.shown(showing{title: title, description: description, days: days})
		},
	}
}
