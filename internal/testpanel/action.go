package testpanel

import "net/url"

// Press does what a browser without scripts does when the first matching link or button is pressed.
// A button posts its form, with any values that a user would have ticked.
func (p *Page) Press(selector string, ticked ...url.Values) *Page {
	p.client.t.Helper()
	button := p.Find(selector).First()
	address, posts := button.Attr("formaction")
	if !posts {
		return p.Click(selector)
	}
	form := p.FormAt("form#" + button.AttrOr("form", ""))
	form.Action = p.resolve(address)
	for _, values := range ticked {
		for name, each := range values {
			form.Set(name, each...)
		}
	}
	return form.Submit("Referer", p.url.String())
}

// Toast follows a redirect, and returns the title and the text of the toast on that page.
func (p *Page) Toast() string {
	p.client.t.Helper()
	return p.Follow().Text(".tg-toast p")
}
