package resource

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

func (p *pages[T]) listLink(c *panel.Context) themes.Link {
	link := themes.Link{Label: model.Capital(p.plural)}
	if p.view.Allowed(c) {
		link.URL = c.URL(p.source.Slug())
	}
	return link
}

// recordPage is the heading of a page about one record. label ends its breadcrumbs.
func (p *pages[T]) recordPage(c *panel.Context, record *T, label string) panel.Page {
	title := p.source.Title(c, record)
	itself := themes.Link{Label: title, URL: c.URL(p.source.Slug(), p.source.Key(record))}
	return panel.Page{Title: title, Breadcrumbs: []themes.Link{p.listLink(c), itself, {Label: label}}}
}

func (p *pages[T]) formPage(c *panel.Context, record *T, body templ.Component) panel.Page {
	if record == nil {
		return panel.Page{
			Title:       c.T("resource.create_title", "Noun", p.source.Noun()),
			Breadcrumbs: []themes.Link{p.listLink(c), {Label: c.T("resource.create")}},
			Body:        body,
		}
	}
	page := p.recordPage(c, record, c.T("action.edit"))
	page.Title, page.Actions, page.Body = c.T("resource.edit_title", "Title", page.Title), p.buttons(c, record, p.view, p.delete), body
	return page
}

func (p *pages[T]) buttons(c *panel.Context, record *T, offered ...*actions.Action[T]) (buttons []templ.Component) {
	for _, action := range offered {
		if action.Allowed(c) {
			buttons = append(buttons, themes.Button(action.For(c, p.source.Key(record))))
		}
	}
	return buttons
}
