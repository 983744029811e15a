package resource

import (
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// SearchDetails chooses the fields that describe a record in the global search, by
// their addresses. One that is a column of the table is written as there, and is
// shown only to those who see that column. The default is three of the columns.
//
//	SearchDetails(func(o *Order) []any { return []any{&o.Customer.Name, &o.Total} })
func (r *Resource[T]) SearchDetails(fields func(record *T) []any) *Resource[T] {
	r.d.search.details, r.d.search.site = erase.Pure(fields), declare.Here()
	return r
}

// WithoutGlobalSearch keeps the resource's records out of the global search. Its list
// keeps its own search, and its pages are still found.
func (r *Resource[T]) WithoutGlobalSearch() *Resource[T] {
	r.d.search.off = true
	return r
}

// search is how a resource takes part in the global search.
type search struct {
	off     bool
	details func(any) []any
	site    declare.Site
}

func (p *pages) registerSearch(registry *panel.Registry) error {
	s := p.search
	registry.SearchAction(func(c *panel.Context) (themes.Link, bool) {
		link := themes.Link{Label: c.T("resource.new", "Noun", p.source.Noun()), Icon: "plus", URL: p.source.URL(c, "create")}
		return link, p.source.Can(c, access.Create)
	})
	if p.list == nil || s.off || !p.source.Keyed() {
		return nil
	}
	group, err := p.list.SearchGroup(s.details)
	if err != nil {
		return s.site.Errorf("SearchDetails: %w", err)
	}
	// A wrong icon is among the resource's own mistakes already.
	if group.Icon != "" && !themes.HasIcon(group.Icon) {
		return nil
	}
	return registry.SearchGroup(group)
}
