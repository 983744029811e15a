package table

import (
	"cmp"
	"slices"
)

// menus are those of the toolbar in which the user arranges the table.
type menus struct {
	// remember is the address that stores a choice, for the tab named.
	remember, tab string
	// here is the page's address and sort the sort in force. With both, Back returns to it whatever is remembered by then.
	here, sort string

	groups []menuLink
	// sorted are the keys of the user's sort, sortable the columns that could follow, and unsort leads to the usual order.
	sorted   []sortedLink
	sortable []menuLink
	unsort   string

	columns []columnChoice
	// rearranged is whether the columns differ from the usual ones, and back is the page without an arrangement of its own.
	rearranged bool
	back       string
}

type menuLink struct {
	id, label, url string
	current        bool
}

type sortedLink struct {
	name, label, turn, drop string
	descending              bool
}

type columnChoice struct {
	name, label  string
	shown, fixed bool
}

func (q *query) addMenus(v *view) {
	m := &v.menus
	if q.c.User() != nil {
		m.remember, m.tab = q.config.Source.URL(q.c, rememberPath), q.lasting(q.state).tab
		m.here, m.sort = q.state.at(v.Path), cmp.Or(sortText(q.chosenOrder()), none)
	}
	if v.single || !v.hasAny {
		return
	}
	q.addGroupMenu(v)
	chosen := q.chosenOrder()
	for i, key := range chosen {
		turned := slices.Clone(chosen)
		turned[i].descending = !key.descending
		label := named(q.columns, key.name).label(q.c)
		m.sorted = append(m.sorted, sortedLink{key.name, label, q.sortLink(v, turned), q.sortLink(v, slices.Delete(turned, i, i+1)), key.descending})
		m.unsort = q.sortLink(v, nil)
	}
	for _, col := range v.columns {
		if col.sortable && sortAt(chosen, col.name) < 0 {
			m.sortable = append(m.sortable, menuLink{id: col.name, label: col.label(q.c), url: q.sortLink(v, stepped(chosen, col.name))})
		}
	}
	if layout := q.layOut(q.arranged().Columns); len(layout) > 1 && m.remember != "" {
		for _, p := range layout {
			m.columns = append(m.columns, columnChoice{p.name, p.label(q.c), p.shown, p.alwaysShown})
		}
		back := q.state
		back.Columns = ""
		m.rearranged, m.back = layoutText(layout) != layoutText(q.usualLayout()), back.at(v.Path)
	}
}

func (q *query) addGroupMenu(v *view) {
	groupings, current := q.groupings(), q.grouping()
	if len(groupings) == 0 {
		return
	}
	off := ""
	for _, g := range groupings {
		name := g.name
		if g.usual {
			name, off = "", none
		}
		v.menus.groups = append(v.menus.groups, menuLink{label: g.label(q.c), url: v.link(func(s *state) { s.group = name }), current: g == current})
	}
	ungrouped := menuLink{label: q.c.T("table.group.none"), url: v.link(func(s *state) { s.group = off }), current: current == nil}
	v.menus.groups = slices.Insert(v.menus.groups, 0, ungrouped)
}
