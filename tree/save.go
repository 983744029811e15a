package tree

import (
	"errors"
	"reflect"
	"slices"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/panel"
)

// saving is when and how a tree stores its moves.
type saving struct {
	collects  bool
	save      func(c *panel.Context, moves []described) error
	receivers map[reflect.Type]receiver
}

// Drop is the place in a tree at which a node was dropped.
type Drop[T any] struct {
	// Parent is nil for the top level.
	Parent *T
	// Index is the place among the parent's children, from 0, as the user sees them.
	Index int
	// Partition is the value of the tree, as text, if it has a [Tree.Partition].
	Partition string

	put func(c *panel.Context, record any) error
}

// Put moves a stored record of the tree to this place, under the tree's rules. In a graph it gets that
// parent besides any others. Call it from the function of [Receive], for a record that this has made.
func (d Drop[T]) Put(c *panel.Context, record *T) error {
	if d.put == nil {
		return errors.New("tree: Put needs the Drop that Receive has given, and a tree of stored records")
	}
	return d.put(c, record)
}

// Move is one step that a user has made. Its records are as they are stored, without any of the moves.
type Move[T any] struct {
	Drop[T]
	Node *T
	// From is the parent that it has left, or nil.
	From *T
	// Siblings are all the parent's children after this step, in order, the node among them.
	Siblings []*T
}

// described is a Move without its model's type.
type described struct {
	node, from, parent any
	siblings           []any
	index              int
	partition          string
	put                func(c *panel.Context, record any) error
}

func dropOf[T any](m described) Drop[T] {
	return Drop[T]{erase.As[T](m.parent), m.index, m.partition, m.put}
}

// SaveFunc stores moves in place of the tree's own way. A tree over read-only records needs it, unless it is
// [Tree.Fixed]. save runs in a transaction, once the moves have passed the rules and the policy. It gets
// one at a time, or with [Tree.DeferSave] all of them in their order. [panel.Halt] refuses them.
func (t *Tree[T]) SaveFunc(save func(c *panel.Context, moves []Move[T]) error) {
	if save == nil {
		return
	}
	t.d.save = func(c *panel.Context, all []described) error {
		moves := make([]Move[T], len(all))
		for i, m := range all {
			moves[i] = Move[T]{Drop: dropOf[T](m), Node: erase.As[T](m.node), From: erase.As[T](m.from)}
			for _, sibling := range m.siblings {
				moves[i].Siblings = append(moves[i].Siblings, erase.As[T](sibling))
			}
		}
		return save(c, moves)
	}
}

// DeferSave collects a user's moves until they press Save, which then stores all or none. By default
// each is saved at once, and can be undone.
func (t *Tree[T]) DeferSave() { t.d.collects = true }

// stored reports whether the nodes are rows that the write path can change.
func (v *View) stored() bool { return !v.config.Source.ReadOnly() }

// begin comes first in a transaction that moves nodes.
func (v *View) begin(c *panel.Context) error {
	if !v.stored() {
		return nil
	}
	return v.keeper.lock(c)
}

// commit stores moves, inside a transaction.
func (v *View) commit(c *panel.Context, moves []spot) error {
	if v.save != nil {
		return v.delegate(c, moves)
	}
	for _, at := range moves {
		record, err := v.find(c, at.Key)
		if err == nil {
			err = v.keeper.put(c, v.config.Source, v.config.Source.Key(record), at)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// delegate checks moves as the write path would, and gives them to the programmer's function.
func (v *View) delegate(c *panel.Context, moves []spot) error {
	shown, err := v.outline(c)
	if err != nil {
		return err
	}
	outlines := []*hierarchy.Outline{shown.Clone()}
	if v.stored() {
		whole, err := v.keeper.Outline(c, v.keeper.table(c))
		if err != nil {
			return err
		}
		outlines = append(outlines, whole.Clone())
	}
	all := make([]described, len(moves))
	for i, at := range moves {
		record, err := v.movable(c, at.Key)
		if err != nil {
			return err
		}
		if err := v.inspectIn(c, last(outlines)).checkMove(record, at); err != nil {
			return err
		}
		for _, outline := range slices.Backward(outlines) {
			var possible bool
			if moves[i], possible = at.apply(outline, v.Join != nil); !possible {
				return v.keeper.refuse("tree.refused.moved")
			}
		}
		if all[i], err = v.describe(c, outlines[0], record, moves[i]); err != nil {
			return err
		}
	}
	return v.save(c, all)
}

func (v *View) inspectIn(c *panel.Context, outline *hierarchy.Outline) inspection {
	return inspection{v.keeper, c, outline, v.keeper.lookUpIn(v.config.Source.Query(c))}
}

// describe loads the records of a move that has been made in outline.
func (v *View) describe(c *panel.Context, outline *hierarchy.Outline, record any, at spot) (described, error) {
	keys := outline.Children(hierarchy.Holder(at.Parent, at.Partition))
	records, err := v.records(c, append(slices.Clip(keys), at.From, at.Parent))
	m := described{node: record, from: records[at.From], parent: records[at.Parent], index: slices.Index(keys, at.Key), partition: at.Partition}
	records[at.Key] = record
	for _, key := range keys {
		m.siblings = append(m.siblings, records[key])
	}
	return m, err
}
