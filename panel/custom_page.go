package panel

import (
	"net/http"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
)

// CustomPage is a page of your own inside the panel's layout. It is a [Plugin].
type CustomPage struct {
	declared declare.Site
	page     Page
	link     NavigationItem
	listed   bool
	body     func(c *Context) (templ.Component, error)
}

// NewPage declares a page. path starts at the panel's own, as "/reports" does. The page follows the Signals
// and tables that body reads, so body must change nothing. It needs [CustomPage.Allow].
func NewPage(path, title string, body func(c *Context) (templ.Component, error)) *CustomPage {
	return &CustomPage{declared: declare.Here(), page: Page{Title: title}, link: NavigationItem{Label: title, Path: path}, body: body}
}

// Allow says which signed-in users get the page and its link. It is asked on each request.
func (p *CustomPage) Allow(allow func(c *Context) bool) *CustomPage {
	p.link.Visible = allow
	return p
}

// Description stands below the title.
func (p *CustomPage) Description(text string) *CustomPage {
	p.page.Subtitle = text
	return p
}

// Navigation links the page from the sidebar.
func (p *CustomPage) Navigation(icon, group string) *CustomPage {
	p.link.Icon, p.link.Group, p.listed = icon, group, true
	return p
}

// NavigationOrder is the link's [NavigationItem.Order].
func (p *CustomPage) NavigationOrder(order int) *CustomPage {
	p.link.Order = order
	return p
}

// NavigationParent puts the link under the one that leads to a path, such as "/orders".
func (p *CustomPage) NavigationParent(path string) *CustomPage {
	p.link.Parent, p.listed = path, true
	return p
}

// Register implements [Plugin].
func (p *CustomPage) Register(r *Registry) error {
	if p.body == nil || p.link.Visible == nil {
		return p.declared.Errorf("the page %q needs a function for its body, and must say who may see it with Allow", p.page.Title)
	}
	if err := r.Route(Route{Method: http.MethodGet, Path: p.link.Path, Allow: p.link.Visible, Live: true, Handle: p.show}); err != nil {
		return p.declared.Errorf("the page %q needs another path: %w", p.page.Title, err)
	}
	if p.listed {
		r.Navigation(p.link)
	}
	return nil
}

func (p *CustomPage) show(c *Context) error {
	body, err := p.body(c)
	if err != nil {
		return err
	}
	return c.Render(Page{Title: c.T(p.page.Title), Subtitle: c.T(p.page.Subtitle), Body: body})
}
