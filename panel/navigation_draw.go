package panel

import (
	"cmp"
	"errors"
	"hash/crc32"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

const (
	navigationRoute = "/navigation"
	// turnedCookie lists the groups that the user has folded or opened.
	turnedCookie = "tungsten_groups"
)

func (c *Context) visibleItems() []NavigationItem {
	return slices.DeleteFunc(slices.Clone(c.panel.navigation.items), func(item NavigationItem) bool { return item.Visible != nil && !item.Visible(c) })
}

func (c *Context) addressOf(item NavigationItem) string {
	if item.Path == "/" {
		return c.URL()
	}
	return cmp.Or(item.URL, c.panel.config.Path+item.Path)
}

// links returns the user's links, as they are on the page at path.
func (c *Context) links(items []NavigationItem, path string) (groups []themes.NavigationGroup) {
	current, turned := nearest(items, strings.TrimPrefix(path, c.panel.config.Path)), strings.Split(c.Cookie(turnedCookie), ".")
	var last string
	for i, item := range items {
		if parentAt(items, item) >= 0 {
			continue
		}
		if groups == nil || item.Group != last {
			declared, id := c.panel.navigation.group(item.Group), strconv.FormatUint(uint64(crc32.ChecksumIEEE([]byte(item.Group))), 36)
			groups, last = append(groups, themes.NavigationGroup{
				ID: id, Label: c.T(item.Group), Icon: declared.Icon, Collapsed: declared.Collapsed, Turned: slices.Contains(turned, id), Menu: c.panel.config.Theme.TopNavigation,
			}), item.Group
		}
		group := &groups[len(groups)-1]
		group.Links = append(group.Links, c.link(items, i, current))
	}
	return groups
}

func (c *Context) link(items []NavigationItem, at, current int) themes.NavigationLink {
	item := items[at]
	link := themes.NavigationLink{
		Link:     themes.Link{Label: c.T(item.Label), Icon: item.Icon, URL: c.addressOf(item), Current: at == current},
		External: item.URL != "", CountColor: cmp.Or(item.CountColor, themes.Primary),
	}
	if item.Count != nil {
		var err error
		// A count that fails must not take every page with it.
		if link.Count, err = item.Count(c); err != nil {
			if link.Count, link.Pending = 0, errors.Is(err, signal.ErrPending); !link.Pending {
				c.report(err)
			}
		}
	}
	for i, child := range items {
		if child.Parent != "" && parentAt(items, child) == at {
			link.Children = append(link.Children, c.link(items, i, current))
		}
	}
	return link
}

// nearest returns the item that leads closest to path, or -1. The start page holds no other.
func nearest(items []NavigationItem, path string) int {
	found := -1
	path = strings.TrimSuffix(path, "/") + "/"
	for i, item := range items {
		holds := item.URL == "" && (item.Path == path || strings.HasPrefix(path, item.Path+"/"))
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
	for _, item := range c.visibleItems() {
		if item.URL == "" && item.Path != "/" {
			return c.Redirect(c.addressOf(item))
		}
	}
	nothing := themes.Notice{Title: c.T("panel.nothing.title"), Text: c.T("panel.nothing.text"), Icon: "lock-closed"}
	return c.Render(Page{Title: c.T("panel.welcome"), Body: noticeCard(c, nothing, false)})
}
