package resource

import (
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// plural heads the list.
func (p *pages) plural(c *panel.Context) string { return c.T(model.Capital(p.source.Plural())) }

// trail returns the breadcrumbs up to a record, or with nil up to the list.
func (p *pages) trail(c *panel.Context, record any) (links []themes.Link) {
	if owner, _ := p.source.Parent(c); owner != nil {
		links = p.parent.trail(c, owner)
	}
	list := themes.Link{Label: p.plural(c)}
	if p.canView(c) {
		list.URL = p.listURL(c)
	}
	links = append(links, list)
	if record != nil {
		links = append(links, themes.Link{Label: p.source.Title(c, record), URL: p.source.PageURL(c, record)})
	}
	return links
}

// heading is the top of a page about a record, or with nil about none. label ends its breadcrumbs.
func (p *pages) heading(c *panel.Context, record any, label string) panel.Page {
	page := panel.Page{Title: label, Breadcrumbs: append(p.trail(c, record), themes.Link{Label: label})}
	if record != nil {
		page.Title = p.source.Title(c, record)
	}
	return page
}
