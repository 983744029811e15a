package table

import (
	"slices"
)

type heading struct {
	name, label, class, over string
	// sortURL is empty if the column cannot be sorted. thenURL keeps the other sorted columns.
	sortURL, thenURL string
	// sorted is a value of aria-sort, and rank the column's place among several that are sorted.
	sorted string
	rank   int
}

func (q *query) addHeadings(v *view) {
	order, chosen := q.order(), q.chosenOrder()
	for _, col := range v.columns {
		h := heading{name: col.name, label: col.label(q.c), class: col.class(), over: q.c.T(col.over)}
		if at := sortAt(order, col.name); col.sortable && (at == 0 || at > 0 && chosen != nil) {
			if h.sorted = "ascending"; order[at].descending {
				h.sorted = "descending"
			}
			if len(chosen) > 1 {
				h.rank = at + 1
			}
		}
		if col.sortable {
			h.sortURL = q.sortLink(v, q.sortedOnlyBy(col.name))
		}
		if col.sortable && chosen != nil {
			h.thenURL = q.sortLink(v, stepped(chosen, col.name))
		}
		v.headings = append(v.headings, h)
	}
}

// sortedOnlyBy steps a column from ascending to descending, and then back to the usual order.
func (q *query) sortedOnlyBy(name string) []sortKey {
	switch order := q.order(); {
	case sortAt(order, name) != 0:
		return []sortKey{{name: name}}
	case !order[0].descending:
		return []sortKey{{name: name, descending: true}}
	case sortAt(q.usualOrder(), name) == 0:
		return []sortKey{{name: name}}
	default:
		return nil
	}
}

// stepped adds a column to a sort, turns it, or takes it out again.
func stepped(keys []sortKey, name string) []sortKey {
	switch at, keys := sortAt(keys, name), slices.Clone(keys); {
	case at < 0:
		return append(keys, sortKey{name: name})
	case keys[at].descending:
		return slices.Delete(keys, at, at+1)
	default:
		keys[at].descending = true
		return keys
	}
}

func (q *query) sortLink(v *view, keys []sortKey) string {
	return v.link(func(s *state) {
		if s.Sort = sortText(keys); s.Sort == "" && q.memory.Arrangements[q.tab().arrangedAs()].Sort != "" {
			s.Sort = none
		}
	})
}

// span is a heading over so many columns.
type span struct {
	label   string
	columns int
	// actions is true of the one over the rows' buttons.
	actions bool
}

// spans returns the row of the columns' groups, or nil if they have none.
func (v *view) spans() (spans []span) {
	if !slices.ContainsFunc(v.headings, func(h heading) bool { return h.over != "" }) {
		return nil
	}
	spans = []span{{columns: v.leading()}}
	for _, h := range v.headings {
		if spans[len(spans)-1].label != h.over {
			spans = append(spans, span{label: h.over})
		}
		spans[len(spans)-1].columns++
	}
	if v.hasActions {
		spans = append(spans, span{columns: 1, actions: true})
	}
	return slices.DeleteFunc(spans, func(s span) bool { return s.columns == 0 })
}

// leading is how many cells stand before those of the columns.
func (v *view) leading() (cells int) {
	for _, present := range []bool{v.movable, v.bulk != nil} {
		if present {
			cells++
		}
	}
	return cells
}
