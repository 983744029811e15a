package hierarchy

import (
	"context"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// Places answers what the rules of a move ask about a tree.
type Places interface {
	// Node has no Key if there is no such node. In a graph, its Parent is one of several.
	Node(key string) (Node, error)
	// Under lists a parent's children in order, or the roots of a partition.
	Under(parent, partition string) ([]Node, error)
	// Path returns the keys from a node up to its root, by the longest way. It stops before it would
	// name a node twice, and after most nodes.
	Path(key string, most int) ([]string, error)
	// Height counts the levels of a node's branch, its own included, as far as most.
	Height(key string, most int) (int, error)
}

// Places asks rows for what is needed if they point at their parents, and otherwise reads them all now.
func (s *Shape) Places(ctx context.Context, rows *gorm.DB) (Places, error) {
	if s.ByLevels() {
		return pointing{s, rows}, nil
	}
	return s.Outline(ctx, rows)
}

// ByLevels reports whether a database can find a node's children without reading the whole tree.
func (s *Shape) ByLevels() bool { return s.Parent != nil && !s.Model.IsGiven() }

type pointing struct {
	shape *Shape
	rows  *gorm.DB
}

func (p pointing) Node(key string) (Node, error) { return p.shape.Node(p.rows, key) }

func (p pointing) Under(parent, partition string) ([]Node, error) {
	rows := p.rows
	if parent == "" {
		rows = p.shape.Within(rows, partition)
	}
	return p.shape.Nodes(rows.Where(p.shape.Under(parent)))
}

func (p pointing) Path(key string, most int) (path []string, err error) {
	for key != "" && len(path) < most && !slices.Contains(path, key) {
		node, err := p.Node(key)
		if node.Key == "" {
			return path, err
		}
		path, key = append(path, node.Key), node.Parent
	}
	return path, nil
}

func (p pointing) Height(key string, most int) (height int, _ error) {
	seen := map[string]bool{key: true}
	for level := []string{key}; len(level) > 0 && height < most; height++ {
		var next []string
		for batch := range slices.Chunk(level, model.Batch) {
			children, err := p.shape.Nodes(p.rows.Where(p.shape.Under(batch...)))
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

// Descendants lists all that lies under a node, each after its parent.
func Descendants(places Places, key string) ([]Node, error) {
	branch, seen := []Node{{Key: key}}, map[string]bool{key: true}
	for i := 0; i < len(branch); i++ {
		children, err := places.Under(branch[i].Key, "")
		if err != nil {
			return nil, err
		}
		for _, child := range children {
			if !seen[child.Key] {
				branch, seen[child.Key] = append(branch, child), true
			}
		}
	}
	return branch[1:], nil
}
