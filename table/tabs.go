package table

import (
	"cmp"
	"errors"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

const allSlug = "all"

// findTabs lists the request's tabs. Unless they are needed, as to tell whether one exists,
// those from a column's contents may be missing because they took too long.
func (q *query) findTabs(needed bool) (err error) {
	var tabs []*tab
	if q.table.tabsBy != nil {
		if tabs, err = q.valueTabs(needed || q.table.hasUsualTab); err != nil {
			return err
		}
	} else if q.table.tabs == nil {
		return nil
	}
	// A declared tab takes the place of a value with its slug.
	tabs = slices.DeleteFunc(tabs, func(t *tab) bool { return tabNamed(q.table.tabs, t.Value) != nil })
	for _, declared := range q.table.tabs {
		own := *declared
		own.Label = q.c.T(own.Label)
		tabs = append(tabs, &own)
	}
	tabs = slices.DeleteFunc(tabs, func(t *tab) bool { return t.visible != nil && !t.visible(q.c) })
	all := *q.table.allTab
	for all.Value, all.Label = allSlug, q.c.T(cmp.Or(all.Label, "table.all")); tabNamed(tabs, all.Value) != nil; {
		all.Value = "_" + all.Value
	}
	q.tabs = append([]*tab{&all}, tabs...)
	return nil
}

func tabNamed(tabs []*tab, name string) *tab {
	at := slices.IndexFunc(tabs, func(t *tab) bool { return t.Value == name })
	if at < 0 {
		at = slices.IndexFunc(tabs, func(t *tab) bool { return t.id == name })
	}
	if at < 0 || name == "" {
		return nil
	}
	return tabs[at]
}

// usualTab is the one that an address need not name.
func (q *query) usualTab() *tab {
	if at := slices.IndexFunc(q.tabs, func(t *tab) bool { return t.usual }); len(q.tabs) > 0 {
		return q.tabs[max(at, 0)]
	}
	return &tab{}
}

// tab is the open one.
func (q *query) tab() *tab {
	if open := tabNamed(q.tabs, q.state.tab); open != nil {
		return open
	}
	return q.usualTab()
}

func (q *query) readTab(value string) bool {
	t := tabNamed(q.tabs, value)
	if t != nil {
		q.state.tab = q.tabParam(t)
	}
	return t != nil
}

// tabParam is what an address says to open a tab.
func (q *query) tabParam(t *tab) string {
	if t == q.usualTab() {
		return ""
	}
	return t.Value
}

// lasting returns the state with its tab named in a way that outlives a new name.
func (q *query) lasting(s state) state {
	if s.tab != "" {
		s.tab = cmp.Or(q.tab().id, s.tab)
	}
	return s
}

func (q *query) inTab(c *panel.Context, t *tab, rows *gorm.DB) *gorm.DB {
	switch {
	case t.scope != nil:
		return q.within(rows, func(rows *gorm.DB) *gorm.DB { return t.scope(c, rows) })
	case t.value == "":
		return rows
	}
	condition, err := q.table.tabsBy.counted.Field.Among(t.value)
	if err != nil {
		condition = dialect.Any() // SQLite lets a column hold what its Go type cannot.
	}
	return rows.Where(dialect.All(condition)).Session(&gorm.Session{})
}

// pending stands for a count that took too long.
const pending = -1

func orPending(count int, err error) (int, error) {
	if errors.Is(err, signal.ErrPending) {
		return pending, nil
	}
	return count, err
}

// badges counts each tab's rows under the current search and filters.
func (q *query) badges() ([]int, error) {
	groups, by := q.counts, q.table.tabsBy
	var grouping error
	if q.tabsPending {
		grouping = signal.ErrPending
	} else if by != nil && (groups == nil || len(q.narrowings) > 0) {
		groups, grouping = by.counted.Groups(q.figures, q.filtered())
	}
	byValue, all := map[string]int{}, 0
	for _, group := range groups {
		byValue[group.Value] += group.Rows
		all += group.Rows
	}
	counts := make([]int, len(q.tabs))
	for i, t := range q.tabs {
		var err error
		switch {
		case t.value != "":
			counts[i], err = orPending(byValue[t.value], grouping)
		case i == 0 && by != nil:
			counts[i], err = orPending(all, grouping)
		default:
			counts[i], err = orPending(signal.NewQuery[any](q.inTab(q.c, t, q.filtered())).Total(q.figures))
		}
		if err != nil {
			return nil, err
		}
	}
	return counts, nil
}
