package panel

import (
	"slices"
	"strings"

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
}

func (c *Context) navigation() []themes.NavigationGroup {
	groups := []themes.NavigationGroup{{}}
	for _, item := range c.panel.navigation {
		if item.Visible != nil && !item.Visible(c) {
			continue
		}
		at := slices.IndexFunc(groups, func(g themes.NavigationGroup) bool { return g.Label == item.Group })
		if at < 0 {
			at, groups = len(groups), append(groups, themes.NavigationGroup{Label: item.Group})
		}
		address := c.panel.config.Path + item.Path
		current := strings.HasPrefix(c.request.URL.Path+"/", address+"/")
		groups[at].Links = append(groups[at].Links, themes.Link{Label: item.Label, Icon: item.Icon, URL: address, Current: current})
	}
	return slices.DeleteFunc(groups, func(g themes.NavigationGroup) bool { return len(g.Links) == 0 })
}

// home leads to the first page that the user may see.
func home(c *Context) error {
	if groups := c.navigation(); len(groups) > 0 {
		return c.Redirect(groups[0].Links[0].URL)
	}
	nothing := themes.Notice{Title: c.T("panel.nothing.title"), Text: c.T("panel.nothing.text"), Icon: "lock-closed"}
	return c.Render(Page{Title: c.T("panel.welcome"), Body: noticeCard(c, nothing, false)})
}
