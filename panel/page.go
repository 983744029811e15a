package panel

import (
	"bytes"
	"context"

	"github.com/a-h/templ"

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
}

// Render answers with a page. A visitor who has not signed in gets it as a lone
// card, without navigation.
func (c *Context) Render(page Page) error { return c.render(page, c.user != nil) }

func (c *Context) render(page Page, navigation bool) error {
	layout := themes.Layout{
		Brand: themes.Link{Label: c.panel.config.Title, URL: c.URL()},
		Title: page.Title, Subtitle: page.Subtitle, Breadcrumbs: page.Breadcrumbs, Actions: page.Actions,
		Toasts: c.takeToasts(), Scheme: c.Cookie("tungsten_scheme"),
	}
	if navigation {
		entries := make([]templ.Component, len(c.panel.accountMenu))
		for i, entry := range c.panel.accountMenu {
			entries[i] = entry(c)
		}
		layout.Account = &themes.Account{Name: c.user.Name, Email: c.user.Email, Menu: templ.Join(entries...)}
		layout.Navigation = c.navigation()
	}
	return c.html(themes.Page(layout), page.Body)
}

// Dialog answers with a dialog: as a modal over the page that asked, or, where
// that page has no scripts, as the body of page.
func (c *Context) Dialog(dialog themes.Dialog, page Page) error {
	if !c.inPlace() {
		page.Body = themes.DialogCard(dialog)
		return c.Render(page)
	}
	c.SetHeader("Hx-Retarget", "#tg-modal")
	c.SetHeader("Hx-Reswap", "innerHTML show:none")
	c.SetHeader("Hx-Push-Url", "false")
	return c.html(themes.Modal(dialog), nil)
}

func (c *Context) html(component, children templ.Component) error {
	// A page must render even after its queries have used up the request's time.
	ctx := context.WithoutCancel(c)
	if children != nil {
		ctx = templ.WithChildren(ctx, children)
	}
	var body bytes.Buffer
	if err := component.Render(ctx, &body); err != nil {
		return err
	}
	c.send("text/html; charset=utf-8", body.Bytes())
	return nil
}
