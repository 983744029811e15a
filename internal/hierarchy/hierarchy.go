// Package hierarchy reads and keeps the shape of a tree. It knows no request: its callers give it
// the queries, and so the scopes and the transaction.
//
// Rows that point at their parents are read a level at a time. Any other shape is read whole, as an [Outline].
package hierarchy

import (
	"slices"
	"sync/atomic"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// Shape is the fields that make a model a tree. A node is named by its key as text, and "" is
// the parent of the roots.
type Shape struct {
	Model *model.Model
	// Key has one column, which need not be the primary key.
	Key model.Key
	// Parent links to Key. Join ties the nodes of a graph, and Nested is the index of a field that
	// holds a record's children. At most one is set, and with none the tree is a nested set.
	Parent *model.Accessor
	Join   *Join
	Nested []int
	// Position orders siblings. Left and Right are the numbers of a nested set, and order them too.
	// Partition tells the trees of one table apart. Each may be nil.
	Position, Left, Right, Partition *model.Accessor

	built atomic.Pointer[built]
}

// Node is a row's place.
type Node struct {
	// Row is the primary key.
	Key, Row, Parent, Partition string
	// Position is nil if the row has none.
	Position    *int64
	Left, Right int64
}

// KeyOf returns a record's key.
func (s *Shape) KeyOf(record any) string { return s.Key.Of(record) }

// ParentOf returns the key of a record's parent, or "" if the record does not say.
func (s *Shape) ParentOf(record any) string {
	if s.Parent == nil {
		return ""
	}
	return model.Text.Format(s.Parent.Get(record))
}

// PartitionOf returns the value that names a record's tree.
func (s *Shape) PartitionOf(record any) string {
	if s.Partition == nil {
		return ""
	}
	return s.Partition.Kind.Format(s.Partition.Get(record))
}

// Is matches the nodes with keys.
func (s *Shape) Is(keys ...string) clause.Expression { return s.Model.Among(s.Key, keys) }

// Under matches the children of parents. It needs a Parent.
func (s *Shape) Under(parents ...string) clause.Expression {
	below := s.Model.Each(s.Parent.Columns(), slices.DeleteFunc(slices.Clone(parents), func(key string) bool { return key == "" }))
	if slices.Contains(parents, "") {
		below = append(below, dialect.Expr("?", dialect.Raw(s.unset(s.Parent.Foreign().SQL()))))
	}
	return dialect.Any(below...)
}

// unset is the condition that a parent's column names none. A field that cannot be nil says so with its zero value.
func (s *Shape) unset(sql string) string {
	switch column := s.Parent.Columns()[0]; {
	case !column.Nullable && column.Kind == model.Integer:
		return "(" + sql + " IS NULL OR " + sql + " = 0)"
	case !column.Nullable && column.FreeText():
		return "(" + sql + " IS NULL OR " + sql + " = '')"
	default:
		return sql + " IS NULL"
	}
}

// Within narrows rows to one tree of the table.
func (s *Shape) Within(rows *gorm.DB, partition string) *gorm.DB {
	if s.Partition == nil {
		return rows
	}
	condition := dialect.Not(s.Partition.Filled())
	if partition != "" {
		var err error
		if condition, err = s.Partition.Among(partition); err != nil {
			condition = dialect.Any()
		}
	}
	return rows.Where(dialect.All(condition)).Session(&gorm.Session{})
}

// Ordered reports whether siblings have an order that a user can change. The roots of a graph have none.
func (s *Shape) Ordered(roots bool) bool {
	if s.Join != nil {
		return !roots && s.Join.Links.Position != nil
	}
	return s.Position != nil || s.Left != nil || s.Model.IsGiven()
}

// Ordering is that of siblings. Without an order of their own they go by the fields given.
func (s *Shape) Ordering(otherwise ...*model.Accessor) model.Ordering {
	switch {
	case s.Left != nil:
		otherwise = []*model.Accessor{s.Left}
	case s.Position != nil:
		otherwise = []*model.Accessor{s.Position}
	case s.Model.IsGiven():
		otherwise = nil
	}
	terms := make([]model.Term, len(otherwise))
	for i, field := range otherwise {
		terms[i] = field.Sort(false)
	}
	return s.Model.Ordering(terms...)
}

// columns are those that a Node is read from, besides the primary key.
func (s *Shape) columns() (columns []*model.Column) {
	for _, field := range []*model.Accessor{s.Model.Access(s.Key[0]), s.Parent, s.Position, s.Left, s.Right, s.Partition} {
		if field != nil && !slices.ContainsFunc(slices.Concat(s.Model.Key, columns), field.Columns()[0].Is) {
			columns = append(columns, field.Columns()[0])
		}
	}
	return columns
}

// NodeOf reads the place that a record names.
func (s *Shape) NodeOf(record any) Node {
	number := func(field *model.Accessor) (n int64, has bool) {
		if field != nil {
			n, has = field.Get(record).(int64)
		}
		return n, has
	}
	node := Node{Key: s.KeyOf(record), Row: s.Model.Key.Of(record), Parent: s.ParentOf(record), Partition: s.PartitionOf(record)}
	if position, has := number(s.Position); has {
		node.Position = &position
	}
	node.Left, _ = number(s.Left)
	node.Right, _ = number(s.Right)
	return node
}

// Nodes reads the places of the rows that a query selects, in the order of siblings.
func (s *Shape) Nodes(rows *gorm.DB) (nodes []Node, err error) {
	err = s.Model.Scan(rows.Order(s.Ordering().Clause()), s.columns(), func(record any) error {
		nodes = append(nodes, s.NodeOf(record))
		return nil
	})
	return nodes, err
}

// Node reads one place. Its Key is "" if rows has no such node.
func (s *Shape) Node(rows *gorm.DB, key string) (Node, error) {
	nodes, err := s.Nodes(rows.Where(s.Is(key)))
	if len(nodes) == 0 {
		return Node{}, err
	}
	return nodes[0], err
}
