package table

import (
	"net/http"
	"net/url"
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
type query struct {
	*List
	c *panel.Context
	// figures is c for reading totals, badges and sums, which a page may not wait for.
	figures *panel.Context
	// columns and filters are those that this user sees.
	columns []*column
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
	// links holds the pivot's rows for the page, by the keys that they point at.
	links map[string]any
}

func (l *List) forRequest(c *panel.Context) *query {
	q := &query{List: l, c: c}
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

// open reads the query of an address. The parameters in kept are not the table's.
func (l *List) open(c, figures *panel.Context, rawQuery string, kept url.Values) (*query, error) {
	q := l.forRequest(c)
	q.figures, q.state = figures, state{filters: url.Values{}, kept: kept}
	if _, err := l.config.Source.Parent(c); err != nil {
		return nil, err
	}
	asked, _ := url.ParseQuery(rawQuery) // parse says what is wrong with it.
	if err := q.findTabs(asked.Get("tab") != ""); err != nil {
		return nil, err
	}
	if err := q.parse(rawQuery); err != nil {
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

// openStrictly is open for JSON, exports and bulk actions, where ignoring a
// parameter would reach the wrong rows with nobody there to read a notice.
func (l *List) openStrictly(c *panel.Context, rawQuery string) (*query, error) {
	q, err := l.open(c, c, rawQuery, nil)
	if err == nil && q.problems != nil {
		return nil, &panel.Error{Status: http.StatusBadRequest, Message: "table.refused", Params: []any{"Problems", strings.Join(q.problems, " ")}}
	}
	return q, err
}

func (q *query) applyFilter(f filter) error {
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

func (q *query) searched() (fields []*model.Accessor) {
	for _, col := range q.columns {
		if col.searchable {
			fields = append(fields, compared(col.format)...)
		}
	}
	return fields
}

// visible selects all the rows that the user may see.
func (q *query) visible() *gorm.DB { return q.config.Source.Query(q.c) }

// filtered applies the search and the filters.
func (q *query) filtered() *gorm.DB { return q.filter(q.visible()) }

func (q *query) filter(rows *gorm.DB) *gorm.DB {
	if q.trash() != withoutTrashed {
		rows = rows.Unscoped()
	}
	if len(q.conditions) == 0 {
		return rows
	}
	return rows.Where(dialect.All(q.conditions...))
}

// matching applies the tab too.
func (q *query) matching() *gorm.DB { return q.inTab(q.c, q.filtered()) }

func (q *query) inTab(c *panel.Context, rows *gorm.DB) *gorm.DB {
	if q.state.tab == "" {
		return rows
	}
	return q.tabs[q.tabAt(q.state.tab)].narrow(c, rows)
}

func (q *query) order() []sortKey {
	if len(q.state.sort) > 0 {
		return q.state.sort
	}
	return q.table.order
}

func (q *query) pageSize() int {
	if q.state.perPage > 0 {
		return q.state.perPage
	}
	return q.table.pageSizes[0]
}

// orderBy ends in the key. That follows the last sort's direction, so that an index on that
// column serves the whole order.
func (q *query) orderBy() clause.OrderBy {
	var plain []clause.OrderByColumn
	var terms []clause.Expression
	add := func(term clause.OrderByColumn) {
		plain, terms = append(plain, term), append(terms, dialect.Expr("?", term.Column))
	}
	descending := false
	for _, key := range q.order() {
		for _, field := range key.fields {
			if !key.linked {
				add(field.Order(key.descending))
			} else if parent, err := q.config.Source.Parent(q.c); err == nil {
				terms = append(terms, q.config.Source.Tie().PivotOrder(q.c.DB(), parent, field, key.descending))
			}
		}
		descending = key.descending
	}
	for _, term := range q.table.model.KeyOrder(descending) {
		add(term)
	}
	if len(terms) > len(plain) {
		// Only an expression can bind the parent's key.
		return clause.OrderBy{Expression: clause.CommaExpression{Exprs: terms}}
	}
	return clause.OrderBy{Columns: plain}
}

// rows is the Signal of the matching rows, in order.
func (q *query) rows(relations []string) *signal.Query[any] {
	return signal.NewQuery[any](q.matching().Order(q.orderBy()), q.label("rows"), signal.With(relations...), signal.PageSize(q.pageSize()), signal.Page(q.state.page))
}

// complete returns a page's records, once it has read their links and the collections named.
func (q *query) complete(result *signal.Result[any], collections []string) (records []any, err error) {
	// The Signal ends with the request, so its rows are this one's to change.
	if records = result.Data(); len(records) > 0 && q.config.Pivot != nil {
		if q.links, err = q.config.Pivot.links(q.c, records...); err != nil {
			return nil, err
		}
	}
	return records, q.table.model.LoadCollections(q.c.Related, records, collections)
}

func (q *query) label(part string) signal.Option {
	return signal.Label(q.config.Source.Slug() + ": " + part)
}
