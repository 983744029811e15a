package table

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Tab is one tab above a table.
type Tab struct {
	table *declaration
	tab   *tab
}

// Tab adds a tab for the rows within a scope, after any tabs of [Table.TabsBy].
// Its slug names it in the address. Its badge costs a query.
func (t *Table[T]) Tab(slug, label string, scope panel.Scope) *Tab {
	return t.d.addTab(slug, label, scope)
}

func (t *declaration) addTab(slug, label string, scope panel.Scope) *Tab {
	added := &tab{Choice: themes.Choice{Value: slug, Label: label}, id: slug, scope: scope}
	switch {
	case slug == "" || label == "" || scope == nil:
		t.mistakes.Add("a tab needs a slug, a label and a scope")
	case slices.ContainsFunc(t.tabs, func(other *tab) bool { return other.Value == slug }):
		t.mistakes.Add("the table has the tab %q twice", slug)
	default:
		t.tabs = append(t.tabs, added)
	}
	return &Tab{t, added}
}

// AllTab returns the tab of all rows, which stands first in a table that has any other.
func (t *Table[T]) AllTab() *Tab {
	own := *t.d.allTab // An extension must not change the declaration's.
	t.d.allTab = &own
	return &Tab{t.d, &own}
}

// Label replaces the tab's label.
func (t *Tab) Label(label string) *Tab {
	t.tab.Label = label
	return t
}

// Icon stands before the label. It is a name in the Heroicons outline set.
func (t *Tab) Icon(name string) *Tab {
	if t.tab.Icon = name; !themes.HasIcon(name) {
		t.table.mistakes.Add("the icon %q is not a name in the Heroicons outline set, such as \"shopping-bag\"", name)
	}
	return t
}

// Color colours the badge.
func (t *Tab) Color(color themes.Color) *Tab {
	t.tab.Color = color
	return t
}

// Columns are those of the table's that the tab shows, in this order, until the user chooses
// others. Declare one that only some tabs show as [Column.Hidden].
func (t *Tab) Columns(targets ...any) *Tab {
	site := declare.Here()
	for _, target := range targets {
		field := t.table.resolve(target, display.Text).Field
		if field == nil || t.table.leavesOut(field) || slices.Contains(t.tab.columns, field.Name()) {
			continue
		}
		t.tab.columns = append(t.tab.columns, field.Name())
		t.table.checks = append(t.table.checks, func(d *declaration) {
			if d.column(field.Name()) == nil && d.extensions == nil {
				d.mistakes.At(site, "the table has no column for %s, so a tab cannot show it", field)
			}
		})
	}
	return t
}

// DefaultSort is [Table.DefaultSort] for this tab.
func (t *Tab) DefaultSort(target any, direction Direction) *Tab {
	t.tab.order = t.table.thenBy(t.tab.order, target, direction)
	return t
}

// Default opens the tab for an address that names none.
func (t *Tab) Default() *Tab {
	if t.table.hasUsualTab {
		t.table.mistakes.Add("the table has a default tab already")
	}
	t.tab.usual, t.table.hasUsualTab = true, true
	return t
}

// VisibleFunc leaves the tab out, and makes its slug an unknown one, unless visible returns true.
// The tab of all rows is always there.
func (t *Tab) VisibleFunc(visible func(c *panel.Context) bool) *Tab {
	t.tab.visible = visible
	return t
}

// tab is one tab. Its choice's Value is its slug.
type tab struct {
	themes.Choice
	// id stays the same when a new name changes the slug. It is "" for the tab of all rows.
	id string
	// scope is nil unless the tab is declared, and value is "" unless it comes from TabsBy.
	scope panel.Scope
	value string

	columns []string
	order   []sortKey
	usual   bool
	visible func(*panel.Context) bool
}

// arrangedAs names the arrangement that the tab has. Tabs share one, unless they have their own columns or sort.
func (t *tab) arrangedAs() string {
	if t.columns == nil && t.order == nil {
		return ""
	}
	return "tab " + t.id
}
