package widgets

import (
	"maps"
	"net/url"
	"slices"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

// servedDashboard is a dashboard in one panel.
type servedDashboard struct {
	*Dashboard
	// name stands for it in addresses and preferences.
	name string
	tabs []servedTab
}

func (s *servedDashboard) visibleTabs(c *panel.Context) []servedTab {
	return slices.DeleteFunc(slices.Clone(s.tabs), func(t servedTab) bool { return !t.allows(c) })
}

func (s *servedDashboard) allows(c *panel.Context) bool {
	return s.link.Visible(c) && slices.ContainsFunc(s.tabs, func(t servedTab) bool { return t.allows(c) })
}

func periodAt(periods []table.Period, name string) int {
	return slices.IndexFunc(periods, func(p table.Period) bool { return p.Name == name })
}

// dashboardView is a dashboard as one request has it.
type dashboardView struct {
	*servedDashboard
	c    *panel.Context
	all  []servedTab
	open servedTab
	days Days
	// period is the name of the one in force, or "" for days of the user's own.
	period string
	// chosen holds the parameters of the range, as far as they could be used. refused is whether any could not.
	chosen  url.Values
	refused bool
	shown   []*placed
}

func (s *servedDashboard) view(c *panel.Context) *dashboardView {
	v := &dashboardView{servedDashboard: s, c: c, all: s.visibleTabs(c), chosen: url.Values{}}
	if v.open = openTab(v.all, c.QueryValue("tab")); s.periods == nil {
		return v
	}
	name, from, to := c.QueryValue("period"), c.QueryValue("from"), c.QueryValue("to")
	days, ok := parseDays(from, to)
	switch at := periodAt(s.periods, name); {
	case ok && days != Days{}:
		v.days, v.chosen = days, url.Values{"from": {from}, "to": {to}}
	case ok && at >= 0:
		v.days, v.period, v.chosen = daysOf(c, s.periods[at]), name, url.Values{"period": {name}}
	default:
		v.days, v.period, v.refused = daysOf(c, s.usual), s.usual.Name, !ok || name != ""
	}
	return v
}

// params are those of the dashboard with a tab and a range.
func (v *dashboardView) params(tab servedTab, chosen url.Values) url.Values {
	params := url.Values{}
	if maps.Copy(params, chosen); tab != openTab(v.all, "") {
		params.Set("tab", tab.key)
	}
	return params
}

func (v *dashboardView) path() string {
	if v.link.Path == "/" {
		return v.c.URL()
	}
	return v.c.URL(v.link.Path[1:])
}

func withQuery(path string, params url.Values) string {
	if len(params) == 0 {
		return path
	}
	return path + "?" + params.Encode()
}

func (v *dashboardView) address(tab servedTab, chosen url.Values) string {
	return withQuery(v.path(), v.params(tab, chosen))
}

func (v *dashboardView) rangeLabel() string {
	if v.period == "" {
		return v.days.words(v.c)
	}
	return v.c.T(v.periods[periodAt(v.periods, v.period)].Label)
}

func (v *dashboardView) customize() themes.Action {
	return themes.Action{
		Label: v.c.T("widget.arrange"), Icon: "adjustments-horizontal", Effect: themes.Opens,
		URL: withQuery(v.c.URL(v.arrangementPath()), v.params(v.open, v.chosen)),
	}
}

func (s *servedDashboard) show(c *panel.Context) error {
	v := s.view(c)
	if c.Part() != "" {
		return stage{board: v.open.board, days: v.days}.serve(c)
	}
	own, err := v.arrangement()
	if err != nil {
		return err
	}
	all := own.sorted(allowed(c, v.open.board.above))
	v.shown = slices.DeleteFunc(slices.Clone(all), func(p *placed) bool { return slices.Contains(own.Hidden, p.key) })
	page := panel.Page{Title: c.T(s.title), Subtitle: c.T(s.description), Body: dashboardBody(v, len(v.shown) < len(all))}
	if !s.fixed && (len(all) > 1 || len(v.shown) < len(all)) {
		page.Actions = append(page.Actions, themes.Button(v.customize()))
	}
	return c.Render(page)
}
