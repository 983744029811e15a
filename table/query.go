package table

import (
	"net/http"
	"net/url"
	"strings"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/table/internal/views"
)

// query is a list as one request has it. Each of visible, filtered and matching
// narrows the one before, and everything that is shown starts from one of them.
type query struct {
	*List
	// table is the list's declaration, with what its extensions add for this request.
	table *declaration
	c     *panel.Context
	// figures is c for reading totals, badges and sums, which a page may not wait for.
	figures *panel.Context
	// columns, filters and tabs are those that this user may see.
	columns []*column
	filters []filter
	tabs    []*tab
	// exportOnly are further columns, which no page shows.
	exportOnly []*column
	// counts came with tabs from a column's contents.
	counts []choice.Group
	// tabsPending is whether those tabs are missing, because they took too long.
	tabsPending bool

	// asked is the table's part of the address as it came, and state is that once it has been checked.
	asked url.Values
	state state
	// narrowings apply the search and the active filters.
	narrowings []func(rows *gorm.DB) *gorm.DB
	// problems say which parts of the address could not be used.
	problems []string

	// memory is empty unless the list is for a page.
	memory memory
	// views are the user's saved ones, if they were read. asSaved is whether the state is one's own.
	views   []views.View
	asSaved bool
}

// forRequest returns the list for a route that takes no state, other than in its own parameters.
func (l *List) forRequest(c *panel.Context) (*query, error) {
	q := l.newQuery(c)
	return q, q.gather(c.RawQuery() + "&" + url.Values{"sort": c.Form()["sort"]}.Encode())
}

func (l *List) newQuery(c *panel.Context) *query {
	return &query{List: l, table: l.table, c: c, figures: c, state: state{filters: url.Values{}}}
}

// gather finds the columns and filters that the request has.
func (q *query) gather(rawQuery string) (err error) {
	c := q.c
	if _, err := q.config.Source.Parent(c); err != nil {
		return err
	}
	q.asked, _ = url.ParseQuery(rawQuery) // parse says what is wrong with it.
	if q.table, err = q.extended(); err != nil {
		return err
	}
	for _, col := range q.table.columns {
		switch {
		case col.visible != nil && !col.visible(c):
		case col.exportOnly:
			q.exportOnly = append(q.exportOnly, col)
		default:
			q.columns = append(q.columns, col)
		}
	}
	for _, f := range q.table.filters {
		if visible := f.common().visible; visible == nil || visible(c) {
			q.filters = append(q.filters, f)
		}
	}
	return nil
}

// openPage reads the table's part of the request's address, for a page. own is whether that is the list's own.
func (l *List) openPage(c *panel.Context, at Place, own bool) (_ *query, err error) {
	q := l.newQuery(c)
	rawQuery, kept := at.split(c.RawQuery())
	q.figures, q.state.place = c.Impatient(), Place{Path: at.Path, Name: at.Name, Kept: kept}
	if q.memory, err = l.recall(c); err == nil && own {
		rawQuery, err = q.throughView(rawQuery, true)
	}
	if err != nil {
		return nil, err
	}
	return q, q.read(l.table.withDays(rawQuery, at.First, at.Last))
}

// openStrictly reads a query for JSON, exports and bulk actions, where ignoring a
// parameter would reach the wrong rows with nobody there to read a notice.
func (l *List) openStrictly(c *panel.Context, rawQuery string) (*query, error) {
	q := l.newQuery(c)
	rawQuery, err := q.throughView(rawQuery, false)
	if err == nil {
		err = q.read(rawQuery)
	}
	if err == nil && q.problems != nil {
		return nil, q.refusal()
	}
	return q, err
}

func (q *query) refusal() error {
	return &panel.Error{Status: http.StatusBadRequest, Message: "table.refused", Params: []any{"Problems", strings.Join(q.problems, " ")}}
}

func (q *query) read(rawQuery string) error {
	if err := q.gather(rawQuery); err != nil {
		return err
	}
	if err := q.findTabs(q.asked.Get("tab") != ""); err != nil {
		return err
	}
	q.parse(rawQuery)
	if strings.TrimSpace(q.state.search) != "" {
		found := model.Search(q.searched(), q.state.search)
		q.narrowings = append(q.narrowings, func(rows *gorm.DB) *gorm.DB { return rows.Where(dialect.All(found)) })
	}
	return q.settleFilters()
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

// all is visible with the trash, if the address opens that.
func (q *query) all() *gorm.DB { return q.withTrash(q.visible()) }

func (q *query) withTrash(rows *gorm.DB) *gorm.DB {
	if q.trash() != withoutTrashed {
		return rows.Unscoped()
	}
	return rows
}

// filtered applies the search and the filters.
func (q *query) filtered() *gorm.DB { return q.filter(q.visible()) }

func (q *query) filter(rows *gorm.DB) *gorm.DB {
	rows = q.withTrash(rows)
	for _, narrow := range q.narrowings {
		rows = narrow(rows)
	}
	return rows.Session(&gorm.Session{})
}

// among is the narrowing to some keys.
func among(m *model.Model, keys []string) func(*gorm.DB) *gorm.DB {
	return func(rows *gorm.DB) *gorm.DB { return rows.Where(m.Among(m.Key, keys)) }
}

// within keeps the rows that a programmer's scope keeps.
func (q *query) within(rows *gorm.DB, scope func(rows *gorm.DB) *gorm.DB) *gorm.DB {
	return q.table.model.Narrow(rows, scope).Session(&gorm.Session{})
}

// matching applies the tab too.
func (q *query) matching() *gorm.DB { return q.inTab(q.c, q.tab(), q.filtered()) }

// rows is the Signal of the matching rows, in order.
func (q *query) rows(relations []string) *signal.Query[any] {
	ordered := q.matching().Order(q.ordering().Clause())
	return signal.NewQuery[any](ordered, q.label("rows"), signal.With(relations...), signal.PageSize(q.pageSize()), signal.Page(q.state.page))
}

func (q *query) label(part string) signal.Option {
	return signal.Label(q.config.Source.Slug() + ": " + part)
}
