package table

import (
	"cmp"
	"math"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/signal"
)

// PerPage sets the choices of rows on a page. The first is the default, and the
// largest is the most that an address can ask for. The default is 10, 25, 50, 100.
func (t *Table[T]) PerPage(choices ...int) {
	if len(choices) == 0 || slices.Min(choices) < 1 {
		t.d.mistakes.Add("PerPage needs at least one choice, and each must be 1 or more")
		return
	}
	t.d.pageSizes = slices.Clone(choices)
}

// Paging is the way from one page of a table to the next.
type Paging int

// The ways of paging. Only the first counts the rows.
const (
	// Numbered has the total, the pages' numbers and a jump to any page.
	Numbered Paging = iota
	// Simple has Previous and Next.
	Simple
	// Cursor is Simple with links that go on from the page's own rows. So no row is repeated or
	// skipped while others are added and deleted, and a late page needs no offset.
	Cursor
	// Infinite adds the next page as the user scrolls to the end.
	Infinite
)

// Paginate sets the way of paging. The default is [Numbered].
func (t *Table[T]) Paginate(paging Paging) {
	if t.d.paging = paging; paging < Numbered || paging > Infinite {
		t.d.mistakes.Add("%d is not a way of paging; use table.Numbered, Simple, Cursor or Infinite", paging)
	} else if paging == Cursor {
		t.d.keyed("a cursor")
	}
}

// longestScroll is about how many rows an infinite table holds before it starts afresh with the next.
const longestScroll = 500

// page is some of the matching records.
type page struct {
	records []any
	// number counts from 1, and so does from, the place of the first record.
	number, from         int
	hasPrevious, hasNext bool
	// total and last are known if counted is true. pending is whether they took too long.
	total, last      int
	counted, pending bool
}

// usualPageSize is the one in force while the address names none.
func (q *query) usualPageSize() int {
	return min(cmp.Or(q.memory.PerPage, q.table.pageSizes[0]), slices.Max(q.table.pageSizes))
}

func (q *query) pageSize() int { return cmp.Or(q.state.perPage, q.usualPageSize()) }

// pagesInScroll is how many pages are shown together at most.
func (q *query) pagesInScroll() int {
	if q.table.paging != Infinite {
		return 1
	}
	return max(longestScroll/q.pageSize(), 1)
}

func (q *query) page(relations []string) (page, error) {
	switch q.table.paging {
	case Numbered:
		result, err := q.rows(relations).Get(q.figures)
		if err != nil {
			return page{}, err
		}
		return numbered(result), nil
	case Cursor:
		return q.pageAtCursor(relations)
	default:
		return q.uncountedPage(relations, q.state.page)
	}
}

// numbered takes over a result's rows, which nothing else holds once its Signal has ended.
func numbered(result *signal.Result[any]) page {
	return page{
		records: result.Data(), number: result.CurrentPage(), from: result.From(), total: result.Total(), last: result.LastPage(),
		hasPrevious: result.CurrentPage() > 1, hasNext: result.CurrentPage() < result.LastPage(),
		counted: !result.TotalPending(), pending: result.TotalPending(),
	}
}

// uncountedPage reads one row more than it needs, which shows whether there is a next page.
func (q *query) uncountedPage(relations []string, number int) (p page, err error) {
	size := q.pageSize()
	p.number = min(max(number, 1), math.MaxInt32/size)
	skipped := (p.number - 1) / q.pagesInScroll() * q.pagesInScroll()
	p.from, p.hasPrevious = skipped*size+1, skipped > 0
	p.records, p.hasNext, err = q.window(q.matching().Order(q.ordering().Clause()).Offset(skipped*size), (p.number-skipped)*size, relations)
	if err != nil || len(p.records) > 0 || skipped == 0 {
		p.number = min(p.number, skipped+max(len(p.records)-1, 0)/size+1)
		return p, err
	}
	// Only the total can say where the last page is.
	total, err := signal.NewQuery[any](q.matching(), signal.CacheLifetime(0)).Total(q.c)
	if err != nil {
		return p, err
	}
	return q.uncountedPage(relations, min((total-1)/size+1, skipped))
}

// window reads the first rows of a query, and reports whether it has more.
func (q *query) window(rows *gorm.DB, size int, relations []string) (records []any, more bool, err error) {
	result, err := signal.NewQuery[any](rows.Limit(size+1), q.label("rows"), signal.With(relations...), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(q.c)
	if err != nil {
		return nil, false, err
	}
	return result.Data()[:min(result.Count(), size)], result.Count() > size, nil
}
