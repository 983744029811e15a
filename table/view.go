package table

import (
	"errors"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// view is a list with all its queries done, ready to be drawn.
type view struct {
	path         string
	state        state
	plural, icon string
	problems     []string

	tabs       []tabView
	searchable bool
	filters    []templ.Component
	indicators []indicator
	canExport  bool

	headings   []heading
	rows       []rowView
	hasActions bool
	hasSums    bool
	whenEmpty  templ.Component

	page         signal.Pagination
	totalPending bool
	pageSizes    []int
	// defaultSize is the page size that addresses leave out.
	defaultSize int
}

type tabView struct {
	themes.Choice
	url     string
	count   int
	current bool
}

type heading struct {
	name, label, class string
	// sortURL is empty if the column cannot be sorted, and sorted is a value of aria-sort.
	sortURL, sorted string
	sum             string
	sumPending      bool
}

type rowView struct {
	key, url string
	cells    []display.Value
	actions  []themes.Action
}

// link returns the address of the list after a change to its state.
func (v *view) link(change func(*state)) string { return v.state.with(change).at(v.path) }

// narrowed reports whether the user has asked for less than all rows.
func (v *view) narrowed() bool {
	return v.state.tab != "" || strings.TrimSpace(v.state.search) != "" || len(v.indicators) > 0
}

func (q *query[T]) view() (*view, error) {
	result, err := q.rows().Get(q.figures)
	if err != nil {
		return nil, err
	}
	v := &view{
		path: q.c.URL(q.config.Source.Slug()), state: q.state, plural: q.config.Plural, icon: q.config.Icon, problems: q.problems,
		searchable: len(q.searched()) > 0, canExport: q.canExport(q.c), page: *result.Meta().Pagination, defaultSize: q.table.pageSizes[0],
		pageSizes: slices.Compact(slices.Sorted(slices.Values(append([]int{q.pageSize()}, q.table.pageSizes...)))),
	}
	v.totalPending = result.TotalPending()
	for _, add := range []func(*view) error{q.addTabs, q.addFilters, q.addHeadings} {
		if err := add(v); err != nil {
			return nil, err
		}
	}
	q.addRows(v, result)
	return v, nil
}

func (q *query[T]) addTabs(v *view) error {
	badges, err := q.badges()
	if err != nil {
		return err
	}
	for i, t := range q.tabs {
		slug := t.Value
		if i == 0 {
			slug = ""
		}
		v.tabs = append(v.tabs, tabView{t.Choice, v.link(func(s *state) { s.tab = slug }), badges[i], slug == q.state.tab})
	}
	return nil
}

func (q *query[T]) addFilters(v *view) error {
	for _, f := range q.filters {
		optionsURL := v.path + "/-/filter-options?name=" + url.QueryEscape(f.common().name)
		controls, indicators, err := f.render(q.c, q.state.filters, q.visible(), optionsURL)
		if err != nil {
			return err
		}
		v.filters, v.indicators = append(v.filters, controls), append(v.indicators, indicators...)
	}
	return nil
}

func (q *query[T]) addHeadings(v *view) (err error) {
	for _, col := range q.columns {
		h := heading{name: col.name, label: col.label(q.c), class: col.class()}
		if col.sortable {
			h.sortURL, h.sorted = q.sortLink(v, col.name)
		}
		if col.summed && v.page.Total > 0 {
			h.sum, err = q.sum(col)
			if h.sumPending = errors.Is(err, signal.ErrPending); err != nil && !h.sumPending {
				return err
			}
			v.hasSums = true
		}
		v.headings = append(v.headings, h)
	}
	return nil
}

// sortLink steps a column from ascending to descending, and then back to the
// table's default order.
func (q *query[T]) sortLink(v *view, name string) (address, sorted string) {
	next := []sortKey{{name: name}}
	if order := q.order(); len(order) > 0 && order[0].name == name {
		isDefault := len(q.table.order) > 0 && q.table.order[0].name == name
		switch sorted = "descending"; {
		case !order[0].descending:
			sorted, next[0].descending = "ascending", true
		case !isDefault:
			next = nil
		}
	}
	return v.link(func(s *state) { s.sort = next }), sorted
}

// longestCell is more than a cell can show, and keeps long texts out of the page.
const longestCell = 160

func (q *query[T]) addRows(v *view, result *signal.Result[T]) {
	allowed := slices.DeleteFunc(slices.Clone(q.config.RowActions), func(a *actions.Action[T]) bool { return !a.Allowed(q.c) })
	v.hasActions = len(allowed) > 0
	v.rows = signal.Pluck(result, func(record *T) rowView {
		key := q.config.Source.Key(record)
		row := rowView{key: key, url: v.path + "/" + key, cells: make([]display.Value, len(q.columns)), actions: make([]themes.Action, len(allowed))}
		for i, col := range q.columns {
			row.cells[i] = col.value(q.c, record)
			row.cells[i].Label = cut(row.cells[i].Label, longestCell)
		}
		for i, action := range allowed {
			row.actions[i] = action.For(q.c, key)
		}
		return row
	})
}
