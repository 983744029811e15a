package table

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/declare"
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

	state state
	// narrowings apply the search and the active filters.
	narrowings []func(rows *gorm.DB) *gorm.DB
	// problems say which parts of the address could not be used.
	problems []string
	// links holds the pivot's rows for the page, by the keys that they point at.
	links map[string]any
}

// forRequest gathers the columns and filters that the request has.
func (l *List) forRequest(c *panel.Context) (*query, error) {
	q := &query{List: l, c: c, figures: c}
	if _, err := l.config.Source.Parent(c); err != nil {
		return nil, err
	}
	declared, err := q.extended()
	if err != nil {
		return nil, err
	}
	for _, col := range declared.columns {
		if col.visible == nil || col.visible(c) {
			q.columns = append(q.columns, col)
		}
	}
	for _, f := range declared.filters {
		if visible := f.common().visible; visible == nil || visible(c) {
			q.filters = append(q.filters, f)
		}
	}
	return q, nil
}

// extended returns the declaration with what its extensions add for this request.
func (q *query) extended() (*declaration, error) {
	if q.table.extensions == nil {
		return q.table, nil
	}
	own := *q.table
	own.columns, own.filters, own.relations = slices.Clone(own.columns), slices.Clone(own.filters), slices.Clone(own.relations)
	own.values, own.computed, own.mistakes = maps.Clone(own.values), maps.Clone(own.computed), declare.Mistakes{}
	for _, extend := range own.extensions {
		if err := extend(q, &own); err != nil {
			return nil, err
		}
	}
	return &own, own.mistakes.Err()
}

// open reads the table's part of an address's query.
func (l *List) open(c, figures *panel.Context, rawQuery string, at Place) (*query, error) {
	q, err := l.forRequest(c)
	if err != nil {
		return nil, err
	}
	rawQuery, at.Kept = at.split(rawQuery)
	q.figures, q.state = figures, state{filters: url.Values{}, place: at}
	asked, _ := url.ParseQuery(rawQuery) // parse says what is wrong with it.
	if err := q.findTabs(asked.Get("tab") != ""); err != nil {
		return nil, err
	}
	if err := q.parse(rawQuery); err != nil {
		return nil, err
	}
	if strings.TrimSpace(q.state.search) != "" {
		found := model.Search(q.searched(), q.state.search)
		q.narrowings = append(q.narrowings, func(rows *gorm.DB) *gorm.DB { return rows.Where(dialect.All(found)) })
	}
	return q, q.settleFilters()
}

// openStrictly is open for JSON, exports and bulk actions, where ignoring a
// parameter would reach the wrong rows with nobody there to read a notice.
func (l *List) openStrictly(c *panel.Context, rawQuery string) (*query, error) {
	q, err := l.open(c, c, rawQuery, Place{})
	if err == nil && q.problems != nil {
		return nil, &panel.Error{Status: http.StatusBadRequest, Message: "table.refused", Params: []any{"Problems", strings.Join(q.problems, " ")}}
	}
	return q, err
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
	for _, narrow := range q.narrowings {
		rows = narrow(rows)
	}
	return rows
}

// within keeps the rows that a programmer's scope keeps. One that joins other tables could
// repeat a row, and make names ambiguous, so it then chooses keys in a query of its own.
func (q *query) within(rows *gorm.DB, scope func(rows *gorm.DB) *gorm.DB) *gorm.DB {
	m := q.table.model
	narrowed := dialect.Narrow(rows, scope)
	if len(narrowed.Statement.Joins) > len(rows.Statement.Joins) {
		all := rows.Session(&gorm.Session{NewDB: true}).Model(m.New()).Unscoped()
		all.Statement.Table, all.Statement.TableExpr = rows.Statement.Table, rows.Statement.TableExpr
		narrowed = rows.Where(m.KeyIn(dialect.Narrow(all, scope)))
	}
	return narrowed.Session(&gorm.Session{})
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

func (q *query) ordering() model.Ordering {
	var terms []model.Term
	for _, key := range q.order() {
		for _, field := range key.fields {
			if !key.linked {
				terms = append(terms, field.Sort(key.descending))
			} else if parent, err := q.config.Source.Parent(q.c); err == nil {
				terms = append(terms, q.config.Source.Tie().PivotOrder(q.c.DB(), parent, field, key.descending))
			}
		}
	}
	return q.table.model.Ordering(terms...)
}

// rows is the Signal of the matching rows, in order.
func (q *query) rows(relations []string) *signal.Query[any] {
	return signal.NewQuery[any](q.matching().Order(q.ordering().Clause()), q.label("rows"), signal.With(relations...), signal.PageSize(q.pageSize()), signal.Page(q.state.page))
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
