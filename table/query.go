package table

import (
	"net/http"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

// query is a list as one request has it. Each of visible, filtered and matching
// narrows the one before, and everything that is shown starts from one of them.
type query[T any] struct {
	*List[T]
	c *panel.Context
	// figures is c for reading totals, badges and sums, which a page may not wait for.
	figures *panel.Context
	// columns and filters are those that this user sees.
	columns []*column[T]
	filters []filter
	tabs    []tab
	// groups are the counts that came with tabs from a column's contents.
	groups []choice.Group
	// tabsPending is whether those tabs are missing, because they took too long.
	tabsPending bool

	state      state
	conditions []clause.Expression
	// problems say which parts of the address could not be used.
	problems []string
}

func (l *List[T]) forRequest(c *panel.Context) *query[T] {
	q := &query[T]{List: l, c: c}
	for _, col := range l.table.columns {
		if col.visible == nil || col.visible(c) {
			q.columns = append(q.columns, col)
		}
	}
	for _, f := range l.table.filters {
		if visible := f.common().visible; visible == nil || visible(c) {
			q.filters = append(q.filters, f)
		}
	}
	return q
}

// open reads the request's address.
func (l *List[T]) open(c, figures *panel.Context) (*query[T], error) {
	q := l.forRequest(c)
	q.figures = figures
	if err := q.findTabs(); err != nil {
		return nil, err
	}
	if err := q.parse(c.RawQuery()); err != nil {
		return nil, err
	}
	if strings.TrimSpace(q.state.search) != "" {
		q.conditions = append(q.conditions, model.Search(q.searched(), q.state.search))
	}
	for _, f := range q.filters {
		if err := q.applyFilter(f); err != nil {
			return nil, err
		}
	}
	return q, nil
}

// openStrictly is open for JSON and exports, where ignoring a parameter would
// hand out the wrong rows with nobody there to read a notice.
func (l *List[T]) openStrictly(c *panel.Context) (*query[T], error) {
	q, err := l.open(c, c)
	if err == nil && q.problems != nil {
		return nil, &panel.Error{Status: http.StatusBadRequest, Message: "table.refused", Params: []any{"Problems", strings.Join(q.problems, " ")}}
	}
	return q, err
}

func (q *query[T]) applyFilter(f filter) error {
	if !slices.ContainsFunc(f.params(), func(p param) bool { return q.state.filters.Has(p.name) }) {
		return nil
	}
	condition, err := f.condition(q.c, q.state.filters)
	if err != nil {
		return err
	}
	q.conditions = append(q.conditions, condition)
	return nil
}

func (q *query[T]) searched() (fields []*model.Accessor) {
	for _, col := range q.columns {
		if col.searchable {
			fields = append(fields, compared(col.format)...)
		}
	}
	return fields
}

// visible selects all the rows that the user may see.
func (q *query[T]) visible() *gorm.DB { return q.config.Source.Query(q.c) }

// filtered applies the search and the filters.
func (q *query[T]) filtered() *gorm.DB {
	if len(q.conditions) == 0 {
		return q.visible()
	}
	return q.visible().Where(dialect.All(q.conditions...))
}

// matching applies the tab too.
func (q *query[T]) matching() *gorm.DB {
	if q.state.tab == "" {
		return q.filtered()
	}
	return q.tabs[q.tabAt(q.state.tab)].narrow(q.c, q.filtered())
}

func (q *query[T]) order() []sortKey {
	if len(q.state.sort) > 0 {
		return q.state.sort
	}
	return q.table.order
}

func (q *query[T]) pageSize() int {
	if q.state.perPage > 0 {
		return q.state.perPage
	}
	return q.table.pageSizes[0]
}

// rows is the Signal of the matching rows, in order. The key follows the last
// sort's direction, so that an index on that column serves the whole order.
func (q *query[T]) rows() *signal.Query[T] {
	var terms []clause.OrderByColumn
	descending := false
	for _, key := range q.order() {
		for _, field := range key.fields {
			terms = append(terms, field.Order(key.descending))
		}
		descending = key.descending
	}
	ordered := q.matching().Order(clause.OrderBy{Columns: append(terms, q.table.model.KeyOrder(descending)...)})
	return signal.NewQuery[T](ordered, q.label("rows"), signal.With(q.table.relations...), signal.PageSize(q.pageSize()), signal.Page(q.state.page))
}

func (q *query[T]) label(part string) signal.Option {
	return signal.Label(q.config.Source.Slug() + ": " + part)
}
