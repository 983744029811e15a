// Package inspector adds a page for development that lists the active Signals of
// the process, what they depend on, and how often they have run.
//
//	p, err := panel.New(db, config, orders, inspector.Signals())
//
// The page is at "signals" in the panel, for administrators and for roles that
// may view "signals". It shows labels and table names, never values or SQL.
package inspector

import (
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/panel/live"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// Signals returns the page.
func Signals() panel.Plugin {
	english := themes.NewLocale(nil)
	return live.New[signalList]().
		Allow(func(c *panel.Context) bool { return c.Can(access.View, "signals") }).
		Page("/signals", english.T("inspector.title")).
		Navigation("bolt", english.T("inspector.group"))
}

// longest keeps the page quick on a server with many open pages.
const longest = 300

// signalList polls, so that it is not among the Signals that it lists.
type signalList struct {
	live.Base
	Search string
}

func (m *signalList) Declare(d *live.Declaration) {
	live.Input(d, &m.Search)
	d.OnRequest(func(c *panel.Context) error {
		m.SetTitle(c.T("inspector.title"), c.T("inspector.subtitle"))
		return nil
	})
}

func (m *signalList) matching() []signal.Info {
	return slices.DeleteFunc(signal.Active(), func(info signal.Info) bool {
		text := strings.Join(slices.Concat([]string{info.Label}, info.Tables, info.Signals), " ")
		return !strings.Contains(strings.ToLower(text), strings.ToLower(strings.TrimSpace(m.Search)))
	})
}

var kinds = map[signal.Kind]themes.Choice{
	signal.KindValue:    {Label: "inspector.kind.value", Color: themes.Warning},
	signal.KindComputed: {Label: "inspector.kind.computed", Color: themes.Primary},
	signal.KindQuery:    {Label: "inspector.kind.query", Color: themes.Info},
}
