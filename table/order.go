package table

import (
	"reflect"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// ordering is the order of the rows: by their group, then as they are sorted.
func (q *query) ordering() model.Ordering {
	var terms []model.Term
	if g := q.grouping(); g != nil {
		terms = g.terms(q.c)
	}
	keys := q.order()
	for _, key := range keys {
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

// orderKey is that under which a panel holds the order of a model's own list.
type orderKey struct{ model reflect.Type }

// shareOrder lets tabs and groups elsewhere follow this table's order, if it is the model's first.
func (l *List) shareOrder() {
	if r, key := l.config.Registry, (orderKey{l.config.Source.Model()}); l.config.Source.Tie() == nil && r.Provided(key) == nil {
		r.Provide(key, l.table.order)
	}
}

// orderOf returns the order of a relation's records in their own list, and whether they have such a list.
func orderOf(c *panel.Context, records *choice.Set) (order []sortKey, listed bool) {
	order, listed = c.Provided(orderKey{records.Field.Relation.Target.Schema.ModelType}).([]sortKey)
	return order, listed
}
