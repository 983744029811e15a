package widgets

import (
	"slices"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// arrangement is what a user has made of one tab, by the widgets' keys.
type arrangement struct {
	Order  []string `json:",omitempty"`
	Hidden []string `json:",omitempty"`
}

// sorted puts widgets that the user has not met after those that they have.
func (a arrangement) sorted(all []*placed) []*placed {
	place := func(p *placed) int {
		if at := slices.Index(a.Order, p.key); at >= 0 {
			return at
		}
		return len(a.Order)
	}
	return slices.SortedStableFunc(slices.Values(all), func(x, y *placed) int { return place(x) - place(y) })
}

func (s *servedDashboard) arrangementPath() string { return "-/dashboards/" + s.name }

func (v *dashboardView) preference() string { return "dashboard " + v.open.board.config.Name }

func (v *dashboardView) arrangement() (own arrangement, err error) {
	if !v.fixed {
		err = v.c.Preference(v.preference(), &own)
	}
	return own, err
}

func (s *servedDashboard) showArrangement(c *panel.Context) error {
	v := s.view(c)
	own, err := v.arrangement()
	if err != nil {
		return err
	}
	return v.ask(own)
}

func (v *dashboardView) ask(own arrangement) error {
	notice := themes.Notice{Title: v.c.T("widget.arrange.title"), Text: v.c.T("widget.arrange.text")}
	return v.c.Dialog(themes.Dialog{Notice: notice, Width: themes.Narrow, Body: arrangementForm(v, own)}, panel.Page{Title: v.c.T(v.title)})
}

func (s *servedDashboard) saveArrangement(c *panel.Context) error {
	v, form := s.view(c), c.Form()
	var own arrangement
	for _, key := range form["order"] {
		if v.open.board.find(key) == nil || slices.Contains(own.Order, key) {
			continue
		}
		if own.Order = append(own.Order, key); !slices.Contains(form["shown"], key) {
			own.Hidden = append(own.Hidden, key)
		}
	}
	for button, step := range map[string]int{"up": -1, "down": 1} {
		if at := slices.Index(own.Order, form.Get(button)); at >= 0 {
			other := min(max(at+step, 0), len(own.Order)-1)
			own.Order[at], own.Order[other] = own.Order[other], own.Order[at]
			return v.ask(own)
		}
	}
	if form.Has("reset") {
		own = arrangement{}
	}
	if err := c.SetPreference(v.preference(), own); err != nil {
		return err
	}
	return c.Redirect(v.address(v.open, v.chosen))
}
