package hierarchy

import (
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// The functions of this file take all rows of one partition, those in the trash too, since one
// numbering runs through them.

func (s *Shape) column(field *model.Accessor) clause.Column {
	return dialect.Raw(s.Model.Dialect.Quote(field.Column.DBName))
}

// shift adds to each number what by says for it. It touches only rows with a number from least to most.
func (s *Shape) shift(all *gorm.DB, least, most int64, by func(number clause.Column) clause.Expression) error {
	left, right := s.column(s.Left), s.column(s.Right)
	return all.Where("? BETWEEN ? AND ? OR ? BETWEEN ? AND ?", left, least, most, right, least, most).UpdateColumns(map[string]any{
		s.Left.Column.DBName: gorm.Expr("? + ?", left, by(left)), s.Right.Column.DBName: gorm.Expr("? + ?", right, by(right)),
	}).Error
}

func (s *Shape) step(number clause.Column, least, most, by int64) clause.Expression {
	integer := s.Model.Dialect.Integer
	return dialect.Expr("CASE WHEN ? BETWEEN ? AND ? THEN ? ELSE 0 END", number, integer(least), integer(most), integer(by))
}

func (s *Shape) number(all *gorm.DB, key string, left, right int64) error {
	return all.Where(s.Is(key)).UpdateColumns(map[string]any{s.Left.Column.DBName: left, s.Right.Column.DBName: right}).Error
}

// Greatest is the last number in use.
func (s *Shape) Greatest(all *gorm.DB) (last int64, err error) {
	err = all.Select("COALESCE(MAX(?), 0)", s.column(s.Right)).Find(&last).Error
	return last, err
}

// Mend numbers all rows afresh, from their parents, if any lacks its numbers or lies outside its
// parent's, as after a write by another program.
func (s *Shape) Mend(all *gorm.DB) (mended bool, _ error) {
	left, right := dialect.Raw(s.Left.SQL()), dialect.Raw(s.Right.SQL())
	wrong := dialect.Any(dialect.Expr("? IS NULL OR ? IS NULL OR ? <= ?", left, right, right, left))
	if s.Parent != nil {
		above, below := dialect.Raw(s.Parent.Follow(s.Left).SQL()), dialect.Raw(s.Parent.Follow(s.Right).SQL())
		wrong = dialect.Any(wrong, dialect.Expr("? <= ? OR ? >= ?", left, above, right, below))
	}
	misnumbered, err := s.Nodes(all.Where(wrong).Limit(1))
	if err != nil || misnumbered == nil {
		return false, err
	}
	return true, s.renumber(all)
}

func (s *Shape) renumber(all *gorm.DB) error {
	nodes, err := s.Nodes(all)
	if err != nil {
		return err
	}
	if s.Parent == nil {
		nodes = enclosed(nodes)
	}
	// Those without numbers come last among their siblings.
	slices.SortStableFunc(nodes, func(a, b Node) int { return int(min(max(b.Right-b.Left, 0), 1) - min(max(a.Right-a.Left, 0), 1)) })
	children, seen := map[string][]Node{}, map[string]bool{}
	for _, node := range nodes {
		children[node.Parent] = append(children[node.Parent], node)
	}
	var next int64
	var visit func(Node) error
	visit = func(node Node) error {
		if seen[node.Key] {
			return nil
		}
		seen[node.Key], next = true, next+1
		own := next
		for _, child := range children[node.Key] {
			if err := visit(child); err != nil {
				return err
			}
		}
		if next++; node.Left == own && node.Right == next {
			return nil
		}
		return s.number(all, node.Key, own, next)
	}
	// Orphans and cycles follow the roots.
	for _, node := range slices.Concat(children[""], nodes) {
		if err := visit(node); err != nil {
			return err
		}
	}
	return nil
}

// Settle gives a node's branch its numbers under a parent, after a sibling or else first. A new node has none yet.
func (s *Shape) Settle(all *gorm.DB, key, parent, after string, isNew bool) error {
	last, err := s.Greatest(all.Where("NOT ?", dialect.All(s.Is(key))))
	if err != nil {
		return err
	}
	if isNew {
		if err := s.number(all, key, last+1, last+2); err != nil {
			return err
		}
	}
	nodes, err := s.Nodes(all.Where(s.Is(key, parent, after)))
	if err != nil {
		return err
	}
	find := func(key string) Node {
		if at := slices.IndexFunc(nodes, func(n Node) bool { return n.Key == key }); at >= 0 {
			return nodes[at]
		}
		return Node{}
	}
	// The branch goes before the number at target, and what lies between closes up behind it.
	node, target := find(key), find(parent).Left+1
	if after != "" {
		target = find(after).Right + 1
	}
	width := node.Right - node.Left + 1
	from, to, distance := target, node.Left-1, target-node.Left
	switch {
	case target == node.Left || target == node.Right+1:
		return nil
	case target > node.Right:
		from, to, distance, width = node.Right+1, target-1, target-node.Right-1, -width
	}
	return s.shift(all, min(from, node.Left), max(to, node.Right), func(number clause.Column) clause.Expression {
		return dialect.Expr("? + ?", s.step(number, node.Left, node.Right, distance), s.step(number, from, to, width))
	})
}

// Shift adds to the numbers of the nodes with keys.
func (s *Shape) Shift(all *gorm.DB, keys []string, by int64) error {
	step := s.Model.Dialect.Integer(by)
	for batch := range slices.Chunk(keys, model.Batch) {
		err := all.Where(s.Is(batch...)).UpdateColumns(map[string]any{
			s.Left.Column.DBName: gorm.Expr("? + ?", s.column(s.Left), step), s.Right.Column.DBName: gorm.Expr("? + ?", s.column(s.Right), step),
		}).Error
		if err != nil {
			return err
		}
	}
	return nil
}

// Close takes out the numbers of a branch that has been deleted for good, or has left for another partition.
func (s *Shape) Close(all *gorm.DB, gone Node) error {
	last, err := s.Greatest(all)
	if err != nil || last < gone.Right {
		return err
	}
	return s.shift(all, gone.Right, last, func(number clause.Column) clause.Expression {
		return s.step(number, gone.Right, last, gone.Left-gone.Right-1)
	})
}
