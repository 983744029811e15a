package tree

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/hierarchy"
)

// spot is where a node is to stand. Users' unsaved moves are stored as a list of these.
type spot struct {
	Key string `json:"key"`
	// From is the parent that it leaves, and Origin the partition.
	From   string `json:"from,omitempty"`
	Origin string `json:"origin,omitempty"`

	Parent    string `json:"parent,omitempty"`
	Partition string `json:"partition,omitempty"`
	// Beside is a sibling, or "" for the first place.
	Beside string `json:"beside,omitempty"`
	After  bool   `json:"after,omitempty"`
	// Last asks for the end.
	Last bool `json:"last,omitempty"`
}

// among returns the siblings without the node, and its index among them. It reports false if the one
// that it should stand beside is not there, and the index is then the end.
func (at spot) among(siblings []hierarchy.Node) (others []hierarchy.Node, index int, found bool) {
	others = slices.DeleteFunc(siblings, func(n hierarchy.Node) bool { return n.Key == at.Key })
	index = slices.IndexFunc(others, func(n hierarchy.Node) bool { return n.Key == at.Beside })
	switch {
	case at.Last:
		return others, len(others), true
	case at.Beside == "":
		return others, 0, true
	case index < 0:
		return others, len(others), false
	case at.After:
		return others, index + 1, true
	default:
		return others, index, true
	}
}

// apply makes the move in an outline, and returns it as it was made. It reports false if the outline has changed too much for it.
func (at spot) apply(o *hierarchy.Outline, graph bool) (made spot, possible bool) {
	from := o.Holders(at.Key)
	if graph {
		from = []string{hierarchy.Holder(at.From, "")}
	}
	if !o.Has(at.Key) || !o.Linked(from[0], at.Key) || at.Parent != "" && (!o.Has(at.Parent) || o.Holds(at.Key, at.Parent)) {
		return at, false
	}
	if node, _ := o.Node(at.Key); !graph {
		at.From, at.Origin = node.Parent, node.Partition
	}
	if parent, _ := o.Node(at.Parent); parent.Key != "" {
		at.Partition = parent.Partition
	}
	siblings, _ := o.Under(at.Parent, at.Partition) // An outline has no errors.
	_, index, found := at.among(siblings)
	at.Last = at.Last || !found
	o.Move(at.Key, from, at.Parent, at.Partition, index)
	return at, true
}
