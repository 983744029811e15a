package tree

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/panel"
)

// rules say where a node may stand.
type rules struct {
	maxDepth    int
	onDelete    Deletion
	dragging    dragging
	withinRoots bool
	allowsMove  func(c *panel.Context, node, parent any) bool
}

type dragging int

const (
	anywhere dragging = iota
	onlyOut
	nowhere
)

// MaxDepth is the most levels that the tree can have. The default is Limits.TreeDepth.
func (t *Tree[T]) MaxDepth(levels int) { t.d.maxDepth = t.d.levels("MaxDepth", levels) }

// Deletion is what becomes of the children of a node that is deleted. In a graph, those that have another parent just stay there.
type Deletion int

// The rules for deleting.
const (
	// Refuse keeps a node that has children.
	Refuse Deletion = iota
	// Lift puts them in its place.
	Lift
	// Cascade deletes them too.
	Cascade
)

// OnDelete sets the rule for a node with children. The default is [Refuse]. The children are
// written as the user, so one that they may not change or delete stops the deletion.
func (t *Tree[T]) OnDelete(rule Deletion) {
	if t.d.onDelete = rule; rule < Refuse || rule > Cascade {
		t.d.mistakes.Add("%d is not a rule for deleting; use tree.Refuse, Lift or Cascade", rule)
	}
}

// Fixed turns moving off, by dragging and by keyboard. A form can still change a parent.
func (t *Tree[T]) Fixed() { t.d.dragging = nowhere }

// DragOutOnly is [Tree.Fixed], except that a node can be dragged to a tree that will [Receive] it.
func (t *Tree[T]) DragOutOnly() { t.d.dragging = onlyOut }

// WithinRoots refuses a move that would give a node another root.
func (t *Tree[T]) WithinRoots() { t.d.withinRoots = true }

// AllowMove refuses a move, also by a form, unless allow returns true. parent is nil for the top level.
func (t *Tree[T]) AllowMove(allow func(c *panel.Context, node, parent *T) bool) {
	t.d.allowsMove = func(c *panel.Context, node, parent any) bool { return allow(c, erase.As[T](node), erase.As[T](parent)) }
}

// inspection asks whether nodes may move, in a tree as it stands.
type inspection struct {
	*keeper
	c      *panel.Context
	places hierarchy.Places
	// lookUp returns nil for a record that the user cannot reach.
	lookUp func(key string) (any, error)
}

// check refuses a spot for a record. The spot of a new one has no Key.
func (x inspection) check(record any, at spot) error {
	node, err := x.places.Node(at.Key)
	if err != nil {
		return err
	}
	stays := node.Key != "" && node.Parent == at.Parent && node.Partition == at.Partition
	if x.Join != nil {
		stays = at.From == at.Parent && node.Key != ""
	}
	trees := x.covering(at.Partition)
	depth := x.depth(trees)
	before, err := x.places.Path(at.Key, depth+1)
	if err != nil {
		return err
	}
	above, err := x.places.Path(at.Parent, depth+1)
	if err != nil {
		return err
	}
	parent, err := x.lookUp(at.Parent)
	if err != nil {
		return err
	}
	inOwnBranch := at.Key != "" && slices.Contains(above, at.Key)
	if outline, isWhole := x.places.(*hierarchy.Outline); isWhole && at.Key != "" {
		inOwnBranch = outline.Holds(at.Key, at.Parent)
	}
	keepsRoot := slices.ContainsFunc(slices.Concat(trees, x.covering(node.Partition)), func(d *declaration) bool { return d.withinRoots })
	switch {
	case at.Parent != "" && (above == nil || parent == nil) && !stays:
		return x.refuse("tree.refused.parent")
	case inOwnBranch:
		return x.refuse("tree.refused.cycle")
	case keepsRoot && at.Key != "" && !stays && (above == nil || last(above) != last(before)):
		return x.refuse("tree.refused.root")
	case slices.ContainsFunc(trees, func(d *declaration) bool { return d.allowsMove != nil && !d.allowsMove(x.c, record, parent) }):
		return x.refuse("tree.refused.rule")
	case stays, x.Join == nil && node.Partition == at.Partition && len(above) < len(before) && len(before) <= depth:
		return nil // It gets no deeper.
	}
	height, room := 1, depth-len(above)
	if at.Key != "" {
		if height, err = x.places.Height(at.Key, max(room, 0)+1); err != nil {
			return err
		}
	}
	if height > room {
		return x.refuse("tree.refused.depth", "Count", depth)
	}
	return nil
}

// checkMove is check for a move that has not been made yet.
func (x inspection) checkMove(record any, at spot) error {
	outline, isWhole := x.places.(*hierarchy.Outline)
	switch {
	case x.Join == nil || !isWhole || at.From+at.Parent == "":
	case at.From != "" && !outline.Linked(at.From, at.Key):
		return x.refuse("tree.refused.moved")
	case at.From != at.Parent && outline.Linked(at.Parent, at.Key):
		return x.refuse("tree.refused.linked")
	case at.Parent == "":
		for _, other := range outline.Parents(at.Key) {
			if parent, err := x.lookUp(other); err != nil {
				return err
			} else if parent != nil && other != at.From {
				return x.refuse("tree.refused.shared")
			}
		}
	}
	return x.check(record, at)
}

func last[V any](values []V) (value V) {
	if len(values) > 0 {
		return values[len(values)-1]
	}
	return value
}
