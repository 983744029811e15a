package table

import (
	"cmp"
	"slices"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// longestCursor keeps addresses short. Beside a row whose sorted values are longer, a link has only the page's number.
const longestCursor = 1000

// cursorPurpose binds a cursor to the order whose values it holds.
func (q *query) cursorPurpose() string {
	group := ""
	if g := q.grouping(); g != nil {
		group = g.name
	}
	return "cursor " + q.config.Source.Path() + " " + group + " " + sortText(q.order())
}

// pageAtCursor goes by the page's number if the cursor is another user's, or from another order.
func (q *query) pageAtCursor(relations []string) (p page, err error) {
	ordering, backwards := q.ordering(), q.state.after == ""
	var values []model.Scanned
	if !q.c.Verify(q.cursorPurpose(), cmp.Or(q.state.after, q.state.before), &values) || len(values) != len(ordering.Terms) {
		return q.uncountedPage(relations, q.state.page)
	}
	place := make([]any, len(values))
	for i, value := range values {
		place[i] = value.Binding()
	}
	if backwards {
		ordering = ordering.Reversed()
	}
	records, more, err := q.window(q.matching().Where(dialect.All(ordering.After(place))).Order(ordering.Clause()), q.pageSize(), relations)
	if err == nil && len(records) == 0 && !backwards {
		// All that followed has gone, so the last rows stand in.
		records, more, err = q.window(q.matching().Order(ordering.Reversed().Clause()), q.pageSize(), relations)
		backwards, place = true, nil
	}
	switch p = (page{records: records, number: max(q.state.page, 2), hasPrevious: true, hasNext: more}); {
	case err != nil:
		return p, err
	case backwards && !more:
		return q.uncountedPage(relations, 1)
	case backwards:
		slices.Reverse(records)
		p.hasNext = place != nil
	}
	return p, nil
}

// cursors returns those of a page's first and last record.
func (q *query) cursors(p page) (first, last string, err error) {
	if q.table.paging != Cursor || len(p.records) == 0 {
		return "", "", nil
	}
	var terms []clause.Expression
	for _, term := range q.ordering().Terms {
		terms = append(terms, term.Value)
	}
	places, err := q.table.model.ReadTerms(q.visible().Unscoped(), []any{p.records[0], p.records[len(p.records)-1]}, terms)
	if err != nil {
		return "", "", err
	}
	var cursors [2]string
	for i, place := range places {
		cursor, err := q.c.Sign(q.cursorPurpose(), place)
		if err != nil {
			return "", "", err
		}
		// The last term is of the key, which is NULL only if the row has just gone.
		if len(cursor) <= longestCursor && !place[len(place)-1].Null() {
			cursors[i] = cursor
		}
	}
	return cursors[0], cursors[1], nil
}
