package resource

import (
	"reflect"
	"slices"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// Served is a resource as one panel serves it, for a plugin or a command that builds on it.
type Served struct{ pages *pages }

// slugKey finds the pages of the resource with a slug.
type slugKey string

// Of returns the first resource of the model T, or nil. Call it in [panel.Registry.Finally].
func Of[T any](r *panel.Registry) *Served { return served(r.Provided(homeKey{reflect.TypeFor[T]()})) }

// Named returns the resource with a slug, or nil.
func Named(c *panel.Context, slug string) *Served { return served(c.Provided(slugKey(slug))) }

// served passes over a resource whose declaration is wrong.
func served(provided any) *Served {
	if p, ok := provided.(*pages); ok && p.list != nil {
		return &Served{p}
	}
	return nil
}

// Source is the resource's records.
func (s *Served) Source() *panel.AnySource { return s.pages.source }

// List is its table.
func (s *Served) List() *table.List { return s.pages.list }

// Editor is its form. It is nil for a model without a key.
func (s *Served) Editor() *form.Editor { return s.pages.editor }

// Page returns the heading of a page under the list, with its breadcrumbs.
func (s *Served) Page(c *panel.Context, label string) panel.Page {
	return s.pages.heading(c, nil, label)
}

// ListPage is [Resource.ListPage] for a plugin that is registering.
func (s *Served) ListPage(change func(c *panel.Context, page *panel.Page) error) {
	s.pages.listPage = append(slices.Clip(s.pages.listPage), change)
}
