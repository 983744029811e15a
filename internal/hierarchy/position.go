package hierarchy

import (
	"maps"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// MakeRoom returns the position for a node that is to stand at an index among siblings, which
// do not include it. It changes as few of theirs as it can, in rows, and parts any that are equal.
func (s *Shape) MakeRoom(rows *gorm.DB, siblings []Node, at int) (int64, error) {
	all := slices.Insert(slices.Clone(siblings), at, Node{})
	positions := ascending(all)
	if other, fits := descending(all); fits && changes(all, other) < changes(all, positions) {
		positions = other
	}
	// Neighbours move by the same step, so one statement serves a run of them.
	byStep, column := map[int64][]string{}, s.Position.Column.DBName
	for i, node := range all {
		switch {
		case i == at:
		case node.Position == nil:
			if err := rows.Where(s.Is(node.Key)).UpdateColumn(column, positions[i]).Error; err != nil {
				return 0, err
			}
		case *node.Position != positions[i]:
			byStep[positions[i]-*node.Position] = append(byStep[positions[i]-*node.Position], node.Key)
		}
	}
	for _, step := range slices.Sorted(maps.Keys(byStep)) {
		for batch := range slices.Chunk(byStep[step], model.Batch) {
			// A field that cannot be nil reads a NULL as 0.
			if err := rows.Where(s.Is(batch...)).UpdateColumn(column, gorm.Expr("COALESCE(?, 0) + ?", s.column(s.Position), step)).Error; err != nil {
				return 0, err
			}
		}
	}
	return positions[at], nil
}

// ascending keeps each position that is above the one before it, and pushes the others up.
func ascending(nodes []Node) []int64 {
	positions := make([]int64, len(nodes))
	for i, node := range nodes {
		if positions[i] = 1; i > 0 {
			positions[i] = positions[i-1] + 1
		}
		if node.Position != nil && (i == 0 || *node.Position > positions[i]) {
			positions[i] = *node.Position
		}
	}
	return positions
}

// descending is ascending from the end. It reports false if that would need a position below 1.
func descending(nodes []Node) (positions []int64, fits bool) {
	positions = make([]int64, len(nodes))
	for i, node := range slices.Backward(nodes) {
		last := i == len(nodes)-1
		switch {
		case !last && (node.Position == nil || *node.Position >= positions[i+1]):
			positions[i] = positions[i+1] - 1
		case node.Position != nil:
			positions[i] = *node.Position
		default:
			// The newcomer is last, and takes the greatest position so that the others close up.
			for _, other := range nodes {
				if other.Position != nil {
					positions[i] = max(positions[i], *other.Position)
				}
			}
		}
	}
	return positions, positions[0] >= 1
}

func changes(nodes []Node, positions []int64) (changed int) {
	for i, node := range nodes {
		if node.Position == nil || *node.Position != positions[i] {
			changed++
		}
	}
	return changed
}
