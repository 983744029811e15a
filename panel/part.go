package panel

import (
	"net/url"
	"strings"

	"github.com/a-h/templ"
)

// partParam comes first in the address of a part.
const partParam = "_part="

// PartAddress returns the address at which the request's page, with rawQuery in place of its own, is asked
// for one part of itself, such as a widget. The page's route must be Live, and ask for [Context.Part].
func (c *Context) PartAddress(name, rawQuery string) string {
	return strings.TrimSuffix(c.Path()+"?"+partParam+url.QueryEscape(name)+"&"+rawQuery, "&")
}

// Part returns the name of the part that the request asks for, or "" for the whole page. All else
// about the request is as it is for that, so a part keeps to the page's rules and links to its address.
func (c *Context) Part() string { return c.part }

func (c *Context) takePart() {
	if rest, asked := strings.CutPrefix(c.RawQuery(), partParam); asked && c.route.Live {
		name, query, _ := strings.Cut(rest, "&")
		c.part, c.request.URL = unescape(name), &url.URL{Path: c.Path(), RawQuery: query}
	}
}

// RenderPart answers a request for a part. A browser without scripts gets it as the body of page.
func (c *Context) RenderPart(part templ.Component, page Page) error {
	if c.refreshing() {
		return c.sendRegion(part)
	}
	page.Body, page.Static = part, true
	return c.Render(page)
}
