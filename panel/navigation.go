package panel

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"

	"github.com/tungsten-panel/tungsten/themes"
)

// NavigationItem is a link in the sidebar. It is a [Plugin], so it can be given to [New].
type NavigationItem struct {
	Label string
	Icon  string
	// Group is the label of a [NavigationGroup], which need not be declared. Links without one come first.
	Group string
	// Path starts at the panel's own, as "/orders" does. URL stands in its place for a link
	// that leads out of the panel, which opens in a new tab.
	Path, URL string
	// Parent is the Path of the link that this one stands under, for a user who has that link.
	Parent string
	// Order sorts the links of a group. Equal ones stay in the order in which they were added.
	Order int
	// Visible says whether this user gets the link. Nil means everybody does.
	Visible func(c *Context) bool
	// Count is shown beside the link unless it is 0, and stays current. It runs
	// for every page, so read a cached figure, as signal.Query.Total is.
	Count func(c *Context) (int, error)
	// CountColor is the colour of that badge. The default is the primary one.
	CountColor themes.Color
}

// Register implements [Plugin].
func (item NavigationItem) Register(r *Registry) error {
	r.Navigation(item)
	return nil
}

// NavigationGroup configures the heading with a label, under which a user can fold links away. It is a [Plugin].
type NavigationGroup struct {
	Label string
	Icon  string
	// Order sorts the groups. Equal ones stay in the order of their first links.
	Order int
	// Collapsed starts the group folded, except on its own pages.
	Collapsed bool
}

// Register implements [Plugin].
func (group NavigationGroup) Register(r *Registry) error {
	r.panel.navigation.groups = append(r.panel.navigation.groups, group)
	return nil
}

// navigation is all links and groups. Once it is settled, the links are in the order in which they are shown.
type navigation struct {
	items  []NavigationItem
	groups []NavigationGroup
}

func (n *navigation) group(label string) NavigationGroup {
	if at := slices.IndexFunc(n.groups, func(g NavigationGroup) bool { return g.Label == label }); at >= 0 {
		return n.groups[at]
	}
	return NavigationGroup{Label: label}
}

func parentAt(items []NavigationItem, item NavigationItem) int {
	return slices.IndexFunc(items, func(other NavigationItem) bool { return item.Parent != "" && other.Path == item.Parent })
}

func (n *navigation) settle() (wrong []error) {
	firstAt := map[string]int{"": -1}
	for i, item := range n.items {
		if _, known := firstAt[item.Group]; !known {
			firstAt[item.Group] = i
		}
		if problem := n.problemOf(item); problem != "" {
			wrong = append(wrong, fmt.Errorf("the navigation's link %q %s", item.Label, problem))
		}
	}
	for _, group := range n.groups {
		if group.Label == "" || group.Icon != "" && !themes.HasIcon(group.Icon) {
			wrong = append(wrong, fmt.Errorf("the navigation's group %q needs a label, and no icon or one of the Heroicons outline set", group.Label))
		}
	}
	grouped := func(item NavigationItem) int { return min(len(item.Group), 1) }
	slices.SortStableFunc(n.items, func(a, b NavigationItem) int {
		return cmp.Or(grouped(a)-grouped(b), cmp.Compare(n.group(a.Group).Order, n.group(b.Group).Order), firstAt[a.Group]-firstAt[b.Group], cmp.Compare(a.Order, b.Order))
	})
	return wrong
}

func (n *navigation) problemOf(item NavigationItem) string {
	address, err := url.Parse(item.URL)
	switch parent := parentAt(n.items, item); {
	case item.Label == "" || (item.Path == "") == (item.URL == ""):
		return "needs a Label, and either a Path or a URL"
	case err != nil || !slices.Contains([]string{"", "http", "https", "mailto"}, address.Scheme):
		return "needs a URL that starts with https://, http://, mailto: or a slash"
	case item.Icon != "" && !themes.HasIcon(item.Icon):
		return "has an icon that is not in the Heroicons outline set"
	case item.Parent != "" && parent < 0:
		return fmt.Sprintf("stands under %q, which is no link's Path", item.Parent)
	}
	for range n.items {
		parent := parentAt(n.items, item)
		if parent < 0 {
			return ""
		}
		item = n.items[parent]
	}
	return "stands under itself"
}
