package widgets

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Tab is some of a dashboard's widgets.
type Tab struct {
	site     declare.Site
	mistakes declare.Mistakes

	key, title, icon string
	widgets          []Widget
	callout          string
	color            themes.Color
	usual            bool
	allow            func(c *panel.Context) bool
}

// NewTab declares a tab. key stands in the address, as in ?tab=sales. A user who may see none of its widgets does not get it.
func NewTab(key, title string, widgets ...Widget) *Tab {
	t := &Tab{site: declare.Here(), key: key, title: title, widgets: widgets}
	if !validKey.MatchString(key) || title == "" {
		t.mistakes.Add("the tab %q needs a title, and a key of small letters, digits, dashes and underscores", key)
	}
	return t
}

// Icon stands before the title.
func (t *Tab) Icon(icon string) *Tab {
	if t.icon = icon; !themes.HasIcon(icon) {
		t.mistakes.Add("the icon %q is not a name in the Heroicons outline set, such as \"chart-bar\"", icon)
	}
	return t
}

// Callout puts a text in Markdown above the widgets, in a colour such as themes.Blue, Green, Purple, Orange, Indigo or Gray.
func (t *Tab) Callout(color themes.Color, markdown string) *Tab {
	t.color, t.callout = color, markdown
	return t
}

// Default opens the tab for an address that names none, or an unknown one. Otherwise that is the first.
func (t *Tab) Default() *Tab {
	t.usual = true
	return t
}

// Allow keeps the tab from the users for whom allow returns false.
func (t *Tab) Allow(allow func(c *panel.Context) bool) *Tab {
	t.allow = allow
	return t
}

func (t *Tab) admits(c *panel.Context) bool { return t.allow == nil || t.allow(c) }

// servedTab is a tab in one panel.
type servedTab struct {
	*Tab
	board *Board
}

func (t servedTab) allows(c *panel.Context) bool {
	return t.admits(c) && (t.widgets == nil || slices.ContainsFunc(t.board.above, func(p *placed) bool { return p.allows(c) }))
}

// openTab returns the one with a key, or else the default. tabs is not empty.
func openTab(tabs []servedTab, key string) servedTab {
	at := slices.IndexFunc(tabs, func(t servedTab) bool { return t.key == key })
	if at < 0 {
		at = slices.IndexFunc(tabs, func(t servedTab) bool { return t.usual })
	}
	return tabs[max(at, 0)]
}
