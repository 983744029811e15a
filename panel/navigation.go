package panel

import (
	"errors"
	"net/url"
	"slices"
	"strings"
	"time"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// NavigationItem is a link in the sidebar. Links appear in the order in which
// they were added, those without a group first.
type NavigationItem struct {
	Label string
	Icon  string
	Group string
	// Path starts at the panel's own, as "/orders" does.
	Path string
	// Visible says whether this user gets the link. Nil means everybody does.
	Visible func(c *Context) bool
	// Count is shown beside the link unless it is 0, and stays current. It runs
	// for every page, so read a cached figure, as signal.Query.Total is.
	Count func(c *Context) (int, error)
}

const navigationRoute = "/navigation"

func (c *Context) visibleItems() []NavigationItem {
	return slices.DeleteFunc(slices.Clone(c.panel.navigation), func(item NavigationItem) bool { return item.Visible != nil && !item.Visible(c) })
}

// links returns the user's links, as they are on the page at path.
func (c *Context) links(items []NavigationItem, path string) []themes.NavigationGroup {
	groups, current := []themes.NavigationGroup{{}}, nearest(items, strings.TrimPrefix(path, c.panel.config.Path))
	for i, item := range items {
		at := slices.IndexFunc(groups, func(g themes.NavigationGroup) bool { return g.Label == item.Group })
		if at < 0 {
			at, groups = len(groups), append(groups, themes.NavigationGroup{Label: item.Group})
		}
		address := c.panel.config.Path + item.Path
		link := themes.NavigationLink{Link: themes.Link{Label: item.Label, Icon: item.Icon, URL: address, Current: i == current}}
		if item.Count != nil {
			var err error
			// A count that fails must not take every page with it.
			if link.Count, err = item.Count(c); err != nil {
				if link.Count, link.Pending = 0, errors.Is(err, signal.ErrPending); !link.Pending {
					c.report(err)
				}
			}
		}
		groups[at].Links = append(groups[at].Links, link)
	}
	return slices.DeleteFunc(groups, func(g themes.NavigationGroup) bool { return len(g.Links) == 0 })
}

// nearest returns the item that leads closest to path, or -1. The start page holds no other.
func nearest(items []NavigationItem, path string) int {
	found := -1
	path = strings.TrimSuffix(path, "/") + "/"
	for i, item := range items {
		holds := item.Path == path || strings.HasPrefix(path, item.Path+"/")
		if holds && (found < 0 || len(item.Path) > len(items[found].Path)) {
			found = i
		}
	}
	return found
}

// sidebar is live if it has counts.
func (c *Context) sidebar() (sidebar themes.Sidebar, err error) {
	started, items, path := time.Now(), c.visibleItems(), c.request.URL.Path
	var watch region.Watch
	if slices.ContainsFunc(items, func(item NavigationItem) bool { return item.Count != nil }) {
		watch.Address = c.own() + navigationRoute + "?at=" + url.QueryEscape(path)
	}
	sidebar.Links, err = c.region(themes.Navigation(c.Impatient().links(items, path)), &watch, started)
	sidebar.Attributes = watch
	return sidebar, err
}

func refreshNavigation(c *Context) error {
	return c.sendRegion(themes.Navigation(c.links(c.visibleItems(), c.QueryValue("at"))))
}

// home leads to the first page that the user may see.
func home(c *Context) error {
	items := c.visibleItems()
	if len(items) > 0 {
		ungrouped := slices.IndexFunc(items, func(item NavigationItem) bool { return item.Group == "" })
		return c.Redirect(c.panel.config.Path + items[max(ungrouped, 0)].Path)
	}
	nothing := themes.Notice{Title: c.T("panel.nothing.title"), Text: c.T("panel.nothing.text"), Icon: "lock-closed"}
	return c.Render(Page{Title: c.T("panel.welcome"), Body: noticeCard(c, nothing, false)})
}
