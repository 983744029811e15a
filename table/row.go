package table

import (
	"context"
	"slices"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// row is a record with all that its cells need.
type row struct {
	c      *panel.Context
	record any
	values model.Values
	// link is the pivot's row for the record, in a table that has a pivot.
	link *row
	// group is the value that it is grouped by.
	group model.Scanned
	// level is its depth, in the export of a tree.
	level int
	// own is c with the record in it. It is made when a function first needs it.
	own *panel.Context
}

// about returns the row that holds a column's value: this one, or its link.
func (r *row) about(col *column) *row {
	if col.linked && r.link != nil {
		return r.link
	}
	return r
}

type recordKey struct{}

// Record returns the record of the row that a column's function is being called for. It is
// nil in any other function.
func (t *Table[T]) Record(c *panel.Context) *T { return erase.As[T](c.Value(recordKey{})) }

func forRow[V any](fn func(*panel.Context) V) func(*row) V {
	if fn == nil {
		return nil
	}
	return func(r *row) V {
		if r.own == nil {
			r.own = r.c.With(context.WithValue(r.c, recordKey{}, r.record))
		}
		return fn(r.own)
	}
}

// needs is what must be read for rows, besides the records themselves.
type needs struct {
	// joined are belongs-to relations, and collected start with one to many records.
	joined, collected []string
	derived           []*model.Accessor
	// group is the value that rows are grouped by, or nil.
	group clause.Expression
}

// needs returns what columns read, with the relations named and those of [Table.Load].
func (t *declaration) needs(columns []*column, relations ...string) (n needs) {
	relations = slices.Concat(relations, t.relations)
	for _, col := range columns {
		for _, field := range col.reads {
			switch {
			case col.table.pivots != t.pivots:
			case field.Derived != nil && !slices.Contains(n.derived, field):
				n.derived = append(n.derived, field)
			case field.Needs() != "":
				relations = append(relations, field.Needs())
			}
		}
	}
	n.joined, n.collected = t.model.Split(slices.DeleteFunc(relations, func(path string) bool { return path == "" }))
	return n
}

func (q *query) joined(columns []*column) []string { return q.table.needs(columns).joined }

// terms are the expressions that the database must work out for each row.
func (n needs) terms() (terms []clause.Expression) {
	for _, field := range n.derived {
		if field.Queryable() {
			terms = append(terms, field.Term(field.SQL()))
		}
	}
	if n.group != nil {
		terms = append(terms, n.group)
	}
	return terms
}

// complete makes rows of records, which it may change. It costs no query for each of them.
func (q *query) complete(c *panel.Context, records []any, n needs) ([]*row, error) {
	if len(records) == 0 {
		return nil, nil
	}
	m, rows := q.table.model, make([]*row, len(records))
	if err := m.LoadCollections(c.Related, records, n.collected); err != nil {
		return nil, err
	}
	var scanned [][]model.Scanned
	if terms := n.terms(); terms != nil {
		var err error
		if scanned, err = m.ReadTerms(q.config.Source.Query(c).Unscoped(), records, terms); err != nil {
			return nil, err
		}
	}
	for i, record := range records {
		rows[i] = &row{c: c, record: record}
		if scanned != nil {
			q.derive(rows[i], n, scanned[i])
		} else {
			q.derive(rows[i], n, nil)
		}
	}
	if q.config.Pivot != nil {
		return rows, q.config.Pivot.link(c, rows)
	}
	return rows, nil
}

// derive gives a row the values of its terms, and those that Go works out.
func (q *query) derive(r *row, n needs, terms []model.Scanned) {
	if n.derived != nil {
		r.values = make(model.Values, len(n.derived))
	}
	for _, field := range n.derived {
		if field.Queryable() {
			r.values[field.Derived], terms = field.Read(terms[0]), terms[1:]
		} else {
			r.values[field.Derived] = q.table.computed[field.Derived](r.c, r.record)
		}
	}
	if n.group != nil {
		r.group = terms[0]
	}
}
