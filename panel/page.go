package panel

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/themes"
)

// Page is the content of one page, which the panel puts in its layout.
type Page struct {
	Title       string
	Subtitle    string
	Breadcrumbs []themes.Link
	// Actions stand beside the title.
	Actions []templ.Component
	Body    templ.Component
	// Layout replaces the panel's top bar, sidebar and heading, as a page of the
	// public site needs. It must render its children. Subtitle then describes the
	// page to search engines.
	Layout templ.Component
	// Static keeps the page of a [Route] that is Live from following its data.
	Static bool
	// Poll makes the browser ask for the page at that interval instead.
	Poll time.Duration
	// Address, if it is not "", is followed in place of the request's. It shows the same, but
	// goes on doing so after a change that outdates the request's own, such as a new name.
	Address string
}

// Render answers with a page. A visitor who has not signed in gets it as a lone
// card, without navigation, unless it has a layout of its own.
func (c *Context) Render(page Page) error {
	if !c.refreshing() {
		return c.render(page, c.user != nil)
	}
	return c.sendRegion(c.content(page, c.user != nil))
}

// content is the part of a page that a refresh replaces.
func (c *Context) content(page Page, inPanel bool) templ.Component {
	var body []templ.Component
	if page.Body != nil {
		body = append(body, page.Body)
	}
	if !inPanel || page.Layout != nil {
		return templ.Join(body...)
	}
	heading := []templ.Component{themes.PageHeading(page.heading())}
	return templ.Join(slices.Concat(c.slot(themes.ContentStart), heading, body, c.slot(themes.ContentEnd))...)
}

func (page Page) heading() themes.Heading {
	return themes.Heading{Title: page.Title, Subtitle: page.Subtitle, Breadcrumbs: page.Breadcrumbs, Actions: page.Actions}
}

func (c *Context) render(page Page, inPanel bool) error {
	layout := themes.Layout{
		Brand: themes.Link{Label: c.T(c.panel.config.Title), URL: c.home()}, Heading: page.heading(), Frame: page.Layout,
		Scheme: c.Cookie("tungsten_scheme"), Events: c.own() + eventsRoute, LiveRegions: c.Limits().LiveRegions, Files: c.area().files, Version: c.edition(),
	}
	if !c.OnSite() {
		layout.Theme, layout.Rail = c.panel.config.Theme, c.Cookie("tungsten_rail") != ""
	}
	watch := region.Watch{Poll: page.Poll}
	if c.route != nil && c.route.Live && c.reads() && c.response.status < 300 && !page.Static && page.Poll == 0 {
		watch.Address = cmp.Or(page.Address, c.Address())
	}
	body, err := c.region(c.content(page, inPanel), &watch, c.started)
	if err != nil || c.Redirected() {
		return err
	}
	if layout.Content = watch; inPanel && page.Layout == nil {
		layout.Account, layout.Slots = &themes.Account{Name: c.user.Name, Email: c.user.Email}, c.filled(userSlots)
		if layout.Navigation, err = c.sidebar(); err != nil {
			return err
		}
		bell, err := c.bell()
		if err != nil {
			return err
		}
		layout.Tools = templ.Join(searchButton(c), bell)
	} else if c.user == nil && !c.OnSite() {
		layout.Slots = c.filled(visitorSlots)
	}
	if c.user != nil {
		layout.Token = c.CSRFField()
	}
	// A page that is fetched in advance may never be shown.
	if c.Header("Tungsten-Prefetch") == "" {
		layout.Toasts = c.takeToasts()
	}
	return c.html(themes.Page(layout), body)
}

// Fragment answers a script with a piece of HTML, followed by any toasts.
func (c *Context) Fragment(fragment templ.Component) error {
	if len(c.toasts) == 0 {
		return c.html(fragment, nil)
	}
	return c.html(templ.Join(fragment, themes.Toasts(c.toasts)), nil)
}

// rendering is the context of templ components. A page must render even after
// its queries have used up the request's time.
func (c *Context) rendering() context.Context { return context.WithoutCancel(c) }

func (c *Context) html(component, children templ.Component) error {
	ctx := c.rendering()
	if children != nil {
		ctx = templ.WithChildren(ctx, children)
	}
	body := templ.GetBuffer()
	if err := component.Render(ctx, body); err != nil {
		return err
	}
	c.response.buffer = body
	c.Send(htmlType, body.Bytes())
	return nil
}
