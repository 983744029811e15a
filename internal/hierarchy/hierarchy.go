// Package hierarchy reads and keeps the shape of a tree whose rows point at their parents. It
// knows no request: its callers give it the queries, and so the scopes and the transaction.
package hierarchy

import (
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// Shape is the fields that make a model a tree. A node is named by its key as text, and "" is
// the parent of the roots.
type Shape struct {
	Model *model.Model
	// Parent is a link to the model's own key, which has one column.
	Parent *model.Accessor
	// Position orders siblings. Left and Right are the numbers of a nested set, and order them too. Each may be nil.
	Position, Left, Right *model.Accessor
}

// Node is a row's place.
type Node struct {
	Key, Parent string
	// Position is nil if the row has none.
	Position    *int64
	Left, Right int64
}

// ParentOf returns the key of a record's parent.
func (s *Shape) ParentOf(record any) string { return model.Text.Format(s.Parent.Get(record)) }

// Is matches the nodes with keys.
func (s *Shape) Is(keys ...string) clause.Expression { return s.Model.Among(s.Model.Key, keys) }

// Under matches the children of parents.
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

// Ordered reports whether siblings have an order that a user can change.
func (s *Shape) Ordered() bool { return s.Position != nil || s.Left != nil }

// Ordering is that of siblings. Without an order of their own they go by the fields given.
func (s *Shape) Ordering(otherwise ...*model.Accessor) model.Ordering {
	if s.Left != nil {
		otherwise = []*model.Accessor{s.Left}
	} else if s.Position != nil {
		otherwise = []*model.Accessor{s.Position}
	}
	terms := make([]model.Term, len(otherwise))
	for i, field := range otherwise {
		terms[i] = field.Sort(false)
	}
	return s.Model.Ordering(terms...)
}

// Nodes reads the places of the rows that a query selects, in the order of siblings.
func (s *Shape) Nodes(rows *gorm.DB) (nodes []Node, err error) {
	columns := s.Parent.Columns()
	for _, field := range []*model.Accessor{s.Position, s.Left, s.Right} {
		if field != nil {
			columns = append(slices.Clip(columns), field.Column)
		}
	}
	number := func(field *model.Accessor, record any) (n int64, has bool) {
		if field != nil {
			n, has = field.Get(record).(int64)
		}
		return n, has
	}
	err = s.Model.Scan(rows.Order(s.Ordering().Clause()), columns, func(record any) error {
		node := Node{Key: s.Model.Key.Of(record), Parent: s.ParentOf(record)}
		if position, has := number(s.Position, record); has {
			node.Position = &position
		}
		node.Left, _ = number(s.Left, record)
		node.Right, _ = number(s.Right, record)
		nodes = append(nodes, node)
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

// Path returns the keys from a node up to its root, or as far as rows leads. It stops before it would
// name a node twice, and after most nodes.
func (s *Shape) Path(rows *gorm.DB, key string, most int) (path []string, err error) {
	for key != "" && len(path) < most && !slices.Contains(path, key) {
		node, err := s.Node(rows, key)
		if node.Key == "" {
			return path, err
		}
		path, key = append(path, node.Key), node.Parent
	}
	return path, nil
}

// Height counts the levels of a node's branch, its own included, as far as most.
func (s *Shape) Height(rows *gorm.DB, key string, most int) (height int, _ error) {
	seen := map[string]bool{key: true}
	for level := []string{key}; len(level) > 0 && height < most; height++ {
		var next []string
		for batch := range slices.Chunk(level, model.Batch) {
			children, err := s.Nodes(rows.Where(s.Under(batch...)))
			if err != nil {
				return 0, err
			}
			for _, child := range children {
				if !seen[child.Key] {
					next, seen[child.Key] = append(next, child.Key), true
				}
			}
		}
		level = next
	}
	return height, nil
}
