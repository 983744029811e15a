package table

import (
	"strconv"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/themes"
)

// view is a list with all its queries done, ready to be drawn.
type view struct {
	Place
	state  state
	plural string
	// ignored is the title of the problems.
	ignored         string
	problems, notes []string
	layout          Layout

	tabs []tabView
	// inTab is whether the open tab leaves rows out, and allTab names the one that does not.
	inTab      bool
	allTab     string
	searchable bool
	filters    filterView
	// views is nil on a page that has no saved views.
	views *viewMenu
	menus menus
	// exports is nil for a user who may not.
	exports *exportButtons

	columns    []*column
	headings   []heading
	rows       []rowView
	foot       []footRow
	hasActions bool
	movable    bool
	// grouped is whether the rows are in groups, and collapsed whether those start closed.
	grouped, collapsed bool
	// single is true of a has-one relation, whose one row needs no search, pages or selection.
	single bool
	// hasAny is whether there are records, be it that none matches.
	hasAny     bool
	nothingYet themes.Notice

	header, bulk, whenEmpty []themes.Action

	page  page
	pager pager
}

type tabView struct {
	themes.Choice
	url     string
	count   int
	current bool
}

type rowView struct {
	key string
	// title names the row to a screen reader, and link opens its record from the cell at lead.
	title   string
	link    themes.Action
	lead    int
	cells   []cell
	actions []themes.Action
	trashed bool

	// group is the id of its group's heading, and starts is that heading if it is the first.
	group  string
	starts *groupView

	moveURL string
	moves   []themes.Action
}

// link returns the address of the list after a change to its state.
func (v *view) link(change func(*state)) string { return v.state.with(change).at(v.Path) }

// narrowed reports whether the rows may be fewer than all.
func (v *view) narrowed() bool {
	return v.inTab || strings.TrimSpace(v.state.search) != "" || v.filters.active()
}

func (q *query) view() (_ *view, err error) {
	source := q.config.Source
	v := &view{
		Place: q.state.place, state: q.state, plural: source.Plural(),
		layout: q.table.layout, searchable: len(q.searched()) > 0, columns: q.shown(),
	}
	needs := q.table.needs(v.columns, q.buttons.row.Relations()...)
	if g := q.grouping(); g != nil {
		needs = q.table.needs(v.columns, append(q.buttons.row.Relations(), g.format.Field.Needs())...)
		needs.group = g.value(q.c)
	}
	if v.page, err = q.page(needs.joined); err != nil {
		return nil, err
	}
	rows, err := q.complete(q.c, v.page.records, needs)
	if err != nil {
		return nil, err
	}
	if tie := source.Tie(); tie != nil && tie.Single && len(rows) <= 1 && !v.page.hasPrevious && !v.page.hasNext && q.state.search == "" {
		v.single, v.searchable = true, false
	}
	q.addHeadings(v)
	for _, add := range []func(*view) error{q.addTabs, q.addFilters, q.addPager} {
		if err := add(v); err != nil {
			return nil, err
		}
	}
	for _, add := range []func(*view, []*row) error{q.addRows, q.addGroups, q.addSummaries} {
		if err := add(v, rows); err != nil {
			return nil, err
		}
	}
	if v.hasAny = len(rows) > 0; !v.hasAny && v.narrowed() {
		if _, v.hasAny, err = q.window(q.all(), 0, nil); err != nil {
			return nil, err
		}
	}
	q.addMenus(v)
	q.addExports(v)
	v.problems, v.notes, v.nothingYet = q.problems, q.table.notes, q.nothingYet(v.single)
	if v.ignored = q.c.T("table.ignored"); q.asSaved {
		v.ignored = q.c.T("table.views.outdated")
	}
	err = q.addButtons(v)
	q.addMoves(v)
	return v, err
}

func (q *query) addTabs(v *view) error {
	badges, err := q.badges()
	if err != nil {
		return err
	}
	open := q.tab()
	for i, t := range q.tabs {
		url := v.link(func(s *state) {
			// A tab's own sort and columns show on the first click, and stay behind when it is left.
			if s.tab = q.tabParam(t); t.arrangedAs() != open.arrangedAs() {
				s.arrangement = arrangement{}
			}
		})
		v.tabs = append(v.tabs, tabView{t.Choice, url, badges[i], t == open})
	}
	if len(q.tabs) > 0 {
		v.inTab, v.allTab = open != q.tabs[0], q.tabParam(q.tabs[0])
	}
	return nil
}

func (q *query) addRows(v *view, rows []*row) (err error) {
	source, offers := q.config.Source, map[*column]choice.Offer{}
	lead := -1
	for i, col := range v.columns {
		if lead < 0 && col.canLead() {
			lead = i
		}
	}
	v.rows = make([]rowView, len(rows))
	for i, r := range rows {
		shown := rowView{
			key: source.Key(r.record), title: cut(source.Title(q.c, r.record), 60), link: q.opener(r), lead: lead,
			trashed: source.Trashed(r.record), cells: make([]cell, len(v.columns)),
		}
		if !source.Keyed() {
			shown.key += "-" + strconv.Itoa(i) // Equal rows have equal digests.
		}
		for j, col := range v.columns {
			if shown.cells[j] = col.cell(r); q.editable(col, r) {
				shown.cells[j].url, shown.cells[j].text = "", ""
				if shown.cells[j].content, err = q.editor(col, r, shown.title, offers); err != nil {
					return err
				}
			}
		}
		if shown.actions, err = q.buttons.row.Buttons(q.c, v.id("row-"+shown.key), r.record); err != nil {
			return err
		}
		v.rows[i], v.hasActions = shown, v.hasActions || shown.actions != nil
	}
	return nil
}

// opener returns the link that a row is. It has no URL if there is none.
func (q *query) opener(r *row) themes.Action {
	if q.table.rowURL != nil {
		return themes.Action{URL: q.table.rowURL(q.c, r.record)}
	}
	return q.config.Open(q.c, r.record)
}
