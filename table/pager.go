package table

import (
	"slices"

	"github.com/tungsten-panel/tungsten/themes"
)

// pager is the way to a table's other pages.
type pager struct {
	paging Paging
	label  string
	sizes  []int
	// size is the one in force, and usual the one that an address need not name, or 0.
	size, usual int
	// previous and next are addresses, or "". extends is whether next adds to the rows that are there.
	previous, next string
	extends        bool
}

func (q *query) addPager(v *view) error {
	first, last, err := q.cursors(v.page)
	p := pager{paging: q.table.paging, size: q.pageSize(), label: q.c.T("table.pagination.of", "Plural", v.plural)}
	p.sizes = slices.Compact(slices.Sorted(slices.Values(append([]int{p.size}, q.table.pageSizes...))))
	if q.state.perPage == 0 {
		p.usual = p.size
	}
	together := q.pagesInScroll()
	if before := (v.page.number - 1) / together * together; v.page.hasPrevious {
		p.previous = v.link(func(s *state) { s.page, s.before = before, first })
	}
	if v.page.hasNext {
		p.next, p.extends = v.link(func(s *state) { s.page, s.after = v.page.number+1, last }), v.page.number%together != 0
	}
	v.pager = p
	return err
}

func (v *view) pages() themes.Pages {
	link := func(page int) themes.Action { return themes.Action{URL: v.link(func(s *state) { s.page = page })} }
	return themes.Pages{ID: v.id("list"), Label: v.pager.label, Current: v.page.number, Last: v.page.last, Open: v.page.pending, Link: link}
}

// to is the place of the page's last row.
func (p page) to() int { return p.from + len(p.records) - 1 }
