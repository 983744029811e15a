package table

import (
	"errors"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// TabsBy adds a tab for each value of a field, after a tab for all rows. The
// values are the options given, or else a [panel.Enum]'s, or else those that the
// column holds. A value is its tab's slug. All badges cost one query together.
func (t *Table[T]) TabsBy(target any, options ...panel.Option) {
	format := t.d.resolve(target, display.Text)
	switch {
	case format.Field == nil:
	case t.d.tabsBy != nil:
		t.d.mistakes.Add("the table has tabs by %s already", t.d.tabsBy.Field)
	case format.Field.Kind == model.Link:
		t.d.mistakes.Add("%s is a relation; make tabs by one of its record's fields", format.Field)
	default:
		if t.d.tabsBy = format; len(options) > 0 {
			t.d.mistakes.Check(format.Choices.Declare(options))
		}
	}
}

// Tab adds a tab for the rows within a scope, after any tabs of [Table.TabsBy].
// Its slug names it in the address. Its badge costs a query.
func (t *Table[T]) Tab(slug, label string, scope panel.Scope) {
	switch {
	case slug == "" || label == "" || scope == nil:
		t.d.mistakes.Add("a tab needs a slug, a label and a scope")
	case slices.ContainsFunc(t.d.tabs, func(other tab) bool { return other.Value == slug }):
		t.d.mistakes.Add("the table has the tab %q twice", slug)
	default:
		t.d.tabs = append(t.d.tabs, tab{Choice: themes.Choice{Value: slug, Label: label}, scope: scope})
	}
}

// tab is one tab. Its choice's Value is its slug.
type tab struct {
	themes.Choice
	// scope is nil for the tab of all rows, which is always the first.
	scope panel.Scope
	// byValue is whether the tab comes from TabsBy.
	byValue bool
}

func (t tab) narrow(c *panel.Context, rows *gorm.DB) *gorm.DB {
	if t.scope == nil {
		return rows
	}
	return dialect.Narrow(rows, func(rows *gorm.DB) *gorm.DB { return t.scope(c, rows) }).Session(&gorm.Session{})
}

// findTabs lists the tabs. Those from a column's contents come from all the rows
// that the user may see, so that they stay in place during a search.
func (q *query) findTabs(asked bool) (err error) {
	var values []themes.Choice
	switch by := q.table.tabsBy; {
	case by == nil && len(q.table.tabs) == 0:
		return nil
	case by == nil:
	case by.Choices.Listed():
		values, err = by.Choices.List(q.c, nil)
	default:
		c := q.figures
		if asked {
			c = q.c // Only the values can say whether that tab exists.
		}
		q.groups, err = by.Choices.Groups(c, q.visible())
		if q.tabsPending = errors.Is(err, signal.ErrPending); q.tabsPending {
			err = nil
		}
		values = choice.Choices(q.groups)
	}
	q.tabs = []tab{{Choice: themes.Choice{Label: q.c.T("table.all")}}}
	for _, value := range values {
		// A declared tab takes the place of a value with its slug.
		if !slices.ContainsFunc(q.table.tabs, func(declared tab) bool { return declared.Value == value.Value }) {
			q.tabs = append(q.tabs, tab{value, having(q.table.tabsBy.Field, value.Value), true})
		}
	}
	q.tabs = append(q.tabs, q.table.tabs...)
	slug := "all"
	for q.tabAt(slug) >= 0 {
		slug = "_" + slug
	}
	q.tabs[0].Value = slug
	return err
}

func having(field *model.Accessor, value string) panel.Scope {
	return func(_ *panel.Context, rows *gorm.DB) *gorm.DB {
		condition, err := field.Among(value)
		if err != nil {
			condition = dialect.Any() // SQLite lets a column hold what its Go type cannot.
		}
		return rows.Where(condition)
	}
}

func (q *query) tabAt(slug string) int {
	return slices.IndexFunc(q.tabs, func(t tab) bool { return t.Value == slug })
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
	groups, by := q.groups, q.table.tabsBy
	var grouping error
	if q.tabsPending {
		grouping = signal.ErrPending
	} else if by != nil && (groups == nil || len(q.narrowings) > 0) {
		groups, grouping = by.Choices.Groups(q.figures, q.filtered())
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
		case t.byValue:
			counts[i], err = orPending(byValue[t.Value], grouping)
		case i == 0 && by != nil:
			counts[i], err = orPending(all, grouping)
		default:
			counts[i], err = orPending(signal.NewQuery[any](t.narrow(q.c, q.filtered())).Total(q.figures))
		}
		if err != nil {
			return nil, err
		}
	}
	return counts, nil
}
