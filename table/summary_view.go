package table

import (
	"errors"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/signal"
)

// footRow is the summaries of the page, or of all matching rows.
type footRow struct {
	id, label string
	figures   [][]figure
}

// groupView is the heading of a group, which stands before its first row on the page.
type groupView struct {
	// id is the same for a group from one request to the next.
	id      string
	heading display.Value
	// count is that of the whole group, or pending.
	count   int
	figures [][]figure
}

func (q *query) addSummaries(v *view, rows []*row) error {
	if len(rows) == 0 {
		return nil
	}
	all, err := q.summarized(v.columns, q.matching())
	if all == nil || err != nil {
		return err
	}
	label := q.c.T("table.summary.all", "Plural", v.plural)
	if v.narrowed() {
		label = q.c.T("table.summary.matching")
	}
	if v.page.hasNext || v.page.hasPrevious {
		own, err := q.summarized(v.columns, q.only(v.page))
		if err != nil {
			return err
		}
		v.foot = append(v.foot, footRow{"list-page-summary", q.c.T("table.summary.page"), own})
	}
	v.foot = append(v.foot, footRow{"list-summary", label, all})
	return nil
}

// only selects a page's rows again. The database summarizes a page as it does the whole, since a
// record cannot tell a NULL from a zero.
func (q *query) only(p page) *gorm.DB {
	m, keys := q.table.model, make([]string, len(p.records))
	if len(m.Key) == 0 {
		window := q.matching().Order(q.ordering().Clause()).Offset(p.from-1).Limit(len(keys)).Select("?", dialect.Raw(m.Alias()+".*"))
		return q.c.DB().Table("( ? ) ?", window, dialect.Raw(m.Alias())).Session(&gorm.Session{})
	}
	for i, record := range p.records {
		keys[i] = m.Key.Of(record)
	}
	return m.Few(q.visible().Unscoped(), m.Among(m.Key, keys), len(keys)).Session(&gorm.Session{})
}

// addGroups puts a heading before each row that starts a group.
func (q *query) addGroups(v *view, rows []*row) error {
	g := q.grouping()
	if g == nil || len(rows) == 0 {
		return nil
	}
	value, groups := g.value(q.c), map[string]*groupView{}
	var onPage []clause.Expression
	for i, r := range rows {
		key := g.key(r.group)
		if groups[key] == nil {
			groups[key] = &groupView{id: v.id("group-" + q.c.Fingerprint(g.name+" "+key)), heading: g.heading(r, q.table.column(g.name)), figures: make([][]figure, len(v.columns))}
			v.rows[i].starts, onPage = groups[key], append(onPage, holding(value, r.group))
		}
		v.rows[i].group = groups[key].id
	}
	v.grouped, v.collapsed = true, g.collapsed
	within := q.matching().Where(dialect.Any(onPage...)).Session(&gorm.Session{})
	counted := false
	for i, col := range append(slices.Clip(v.columns), nil) {
		if col == nil && counted || col != nil && col.summaries == nil {
			continue
		}
		tallies, err := q.tallies(col, within, value)
		if err != nil && !errors.Is(err, signal.ErrPending) {
			return err
		}
		for key, group := range groups {
			var own *tally
			if group.count = pending; err == nil {
				own = &tally{}
				if at := slices.IndexFunc(tallies, func(t tally) bool { return g.key(t.Group) == key }); at >= 0 {
					own = &tallies[at]
				}
				group.count = own.Rows
			}
			if col != nil {
				group.figures[i] = col.figures(q.c, own)
			}
		}
		counted = true
	}
	return nil
}

func holding(value clause.Expression, group model.Scanned) clause.Expression {
	if group.Null() {
		return dialect.Expr("? IS NULL", value)
	}
	return dialect.Expr("? = ?", value, group.Binding())
}
