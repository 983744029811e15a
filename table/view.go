package table

import (
	"errors"
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// view is a list with all its queries done, ready to be drawn.
type view struct {
	Place
	state              state
	noun, plural, icon string
	problems           []string

	tabs       []tabView
	searchable bool
	filters    filterView
	canExport  bool

	headings   []heading
	rows       []rowView
	hasActions bool
	hasSums    bool
	movable    bool
	// single is true of a has-one relation, whose one row needs no search, pages or selection.
	single bool

	header, bulk, whenEmpty []themes.Action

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
	key string
	// title names the row to a screen reader, and link opens its record.
	title   string
	link    themes.Action
	cells   []display.Value
	actions []themes.Action
	trashed bool

	moveURL string
	moves   []themes.Action
}

// link returns the address of the list after a change to its state.
func (v *view) link(change func(*state)) string { return v.state.with(change).at(v.Path) }

// narrowed reports whether the user has asked for less than all rows.
func (v *view) narrowed() bool {
	return v.state.tab != "" || strings.TrimSpace(v.state.search) != "" || v.filters.active()
}

func (q *query) view() (*view, error) {
	result, err := q.rows(q.joined).Get(q.figures)
	if err != nil {
		return nil, err
	}
	v := &view{
		Place: q.state.place, state: q.state, noun: q.config.Source.Noun(), plural: q.config.Source.Plural(), icon: q.config.Icon, problems: q.problems,
		searchable: len(q.searched()) > 0, canExport: q.canExport(q.c), page: *result.Meta().Pagination, defaultSize: q.table.pageSizes[0],
		pageSizes: slices.Compact(slices.Sorted(slices.Values(append([]int{q.pageSize()}, q.table.pageSizes...)))),
	}
	v.totalPending = result.TotalPending()
	if tie := q.config.Source.Tie(); tie != nil && tie.Single && v.page.Total <= 1 && q.state.search == "" {
		v.single, v.searchable = true, false
	}
	addRows := func(v *view) error { return q.addRows(v, result) }
	for _, add := range []func(*view) error{q.addTabs, q.addFilters, q.addHeadings, addRows, q.addButtons} {
		if err := add(v); err != nil {
			return nil, err
		}
	}
	q.addMoves(v)
	return v, nil
}

func (q *query) addTabs(v *view) error {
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

func (q *query) addHeadings(v *view) (err error) {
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
func (q *query) sortLink(v *view, name string) (address, sorted string) {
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

func (q *query) addRows(v *view, result *signal.Result[any]) error {
	records, err := q.complete(result, q.collected)
	if err != nil {
		return err
	}
	source := q.config.Source
	v.rows = make([]rowView, len(records))
	for i, record := range records {
		row := rowView{
			key: source.Key(record), title: cut(source.Title(q.c, record), 60), link: q.config.Open(q.c, record),
			trashed: source.Trashed(record), cells: make([]display.Value, len(q.columns)),
		}
		for j, col := range q.columns {
			row.cells[j] = col.value(q.c, q.subject(col, record))
			row.cells[j].Label = cut(row.cells[j].Label, longestCell)
		}
		if row.actions, err = q.buttons.row.Buttons(q.c, "row-"+row.key, record); err != nil {
			return err
		}
		v.rows[i], v.hasActions = row, v.hasActions || row.actions != nil
	}
	return nil
}
