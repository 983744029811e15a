package widgets

import (
	"cmp"
	"net/http"
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// Dashboard is a page of widgets. It is a [panel.Plugin].
type Dashboard struct {
	site     declare.Site
	mistakes declare.Mistakes

	title, description string
	link               panel.NavigationItem
	unlisted, fixed    bool
	tabs               []*Tab
	// periods is nil without a date range. Otherwise usual is one of them.
	periods []table.Period
	usual   table.Period
}

// NewDashboard declares a dashboard with a link in the sidebar. path starts at the panel's own, and
// "/" makes it the start page. It needs [Dashboard.Allow], and [Dashboard.Widgets] or [Dashboard.Tabs].
func NewDashboard(path, title string) *Dashboard {
	return &Dashboard{site: declare.Here(), title: title, link: panel.NavigationItem{Label: title, Icon: "squares-2x2", Path: path}}
}

// Allow says which signed-in users get the dashboard. One who may see none of its widgets does not get it either.
func (d *Dashboard) Allow(allow func(c *panel.Context) bool) *Dashboard {
	d.link.Visible = allow
	return d
}

// Description stands below the title.
func (d *Dashboard) Description(text string) *Dashboard {
	d.description = text
	return d
}

// Navigation gives the link an icon, and a group unless that is "".
func (d *Dashboard) Navigation(icon, group string) *Dashboard {
	d.link.Icon, d.link.Group = icon, group
	return d
}

// NavigationLabel replaces the title as the link's label.
func (d *Dashboard) NavigationLabel(label string) *Dashboard {
	d.link.Label = label
	return d
}

// NavigationOrder sorts the links of a group. Equal ones stay in the order in which they were given to the panel.
func (d *Dashboard) NavigationOrder(order int) *Dashboard {
	d.link.Order = order
	return d
}

// NavigationParent puts the link under the one that leads to a path, such as "/orders".
func (d *Dashboard) NavigationParent(path string) *Dashboard {
	d.link.Parent = path
	return d
}

// Unlisted leaves the link out of the sidebar.
func (d *Dashboard) Unlisted() *Dashboard {
	d.unlisted = true
	return d
}

// Fixed keeps users from reordering and hiding the widgets.
func (d *Dashboard) Fixed() *Dashboard {
	d.fixed = true
	return d
}

// Widgets gives the dashboard one tab, which needs no bar.
func (d *Dashboard) Widgets(widgets ...Widget) *Dashboard {
	return d.Tabs(NewTab("main", cmp.Or(d.title, "Dashboard"), widgets...))
}

// Tabs adds tabs. A user who gets only one of them sees no bar.
func (d *Dashboard) Tabs(tabs ...*Tab) *Dashboard {
	if slices.Contains(tabs, nil) {
		d.mistakes.Add("one of the tabs is nil")
		return d
	}
	d.tabs = append(d.tabs, tabs...)
	return d
}

var usualPeriods = []table.Period{
	table.Today, table.Last7Days, table.Last30Days, table.Last90Days, table.ThisMonth, table.LastMonth, table.Last12Months, table.ThisYear, table.LastYear, table.AllTime,
}

// DateRange lets the user choose the days for all widgets: a period, or any two days. usual holds
// until they do. offered, if there are any, replace the periods on offer.
func (d *Dashboard) DateRange(usual table.Period, offered ...table.Period) *Dashboard {
	if offered == nil {
		offered = usualPeriods
	}
	if d.usual, d.periods = usual, slices.Clone(offered); periodAt(offered, usual.Name) < 0 {
		d.periods = append(d.periods, usual)
	}
	for i, period := range d.periods {
		if period.Name == "" || period.Label == "" || period.Days == nil || periodAt(d.periods, period.Name) < i {
			d.mistakes.Add("each period needs a Name of its own, its Label and its Days")
		}
	}
	return d
}

// Register implements [panel.Plugin].
func (d *Dashboard) Register(r *panel.Registry) error {
	var mistakes declare.Mistakes
	mistakes.Include(d.mistakes.Err())
	if d.link.Visible == nil || d.tabs == nil || d.title == "" {
		mistakes.At(d.site, "the dashboard %q needs a title, Widgets or Tabs, and must say who may see it with Allow", d.title)
		return mistakes.Err()
	}
	s := &servedDashboard{Dashboard: d, name: cmp.Or(strings.NewReplacer("/", ".", ",", ".").Replace(strings.Trim(d.link.Path, "/")), "-")}
	for _, tab := range d.tabs {
		if slices.ContainsFunc(s.tabs, func(other servedTab) bool { return other.key == tab.key || other.usual && tab.usual }) {
			mistakes.At(tab.site, "the dashboard has another tab with the key %q, or another default one", tab.key)
		}
		allow := func(c *panel.Context) bool { return d.link.Visible(c) && tab.admits(c) }
		board, err := NewBoard(r, BoardConfig{Name: s.name + "." + tab.key, Above: tab.widgets, Allow: allow})
		mistakes.Include(tab.mistakes.Err())
		mistakes.Include(err)
		s.tabs = append(s.tabs, servedTab{tab, board})
	}
	routes := []panel.Route{{Method: http.MethodGet, Path: d.link.Path, Allow: s.allows, Live: true, Handle: s.show}}
	if !d.fixed {
		routes = append(routes,
			panel.Route{Method: http.MethodGet, Path: "/" + s.arrangementPath(), Allow: s.allows, Handle: s.showArrangement},
			panel.Route{Method: http.MethodPost, Path: "/" + s.arrangementPath(), Allow: s.allows, Handle: s.saveArrangement})
	}
	if err := r.Route(routes...); err != nil {
		mistakes.At(d.site, "the dashboard %q needs another path: %w", d.title, err)
	}
	if link := d.link; !d.unlisted {
		link.Visible = s.allows
		r.Navigation(link)
	}
	return mistakes.Err()
}
