package tree

import (
	"context"

	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/panel"
)

// relocate checks and makes room for a node that is new or moves.
func (k *keeper) relocate(c *panel.Context, w panel.Writing, at spot) (after func() error, err error) {
	x, err := k.inspect(c)
	if err != nil {
		return nil, err
	}
	if at.Partition, err = k.partitionUnder(x.places, w, at); err != nil {
		return nil, err
	}
	if err := x.check(w.Record, at); err != nil {
		return nil, err
	}
	var settle func() error
	// A repeater that orders its items has given this one its position.
	if !w.Item || k.Position == nil || k.Position.Column.Zero(w.Record) {
		if settle, err = k.order(c, w.Record, at); err != nil {
			return nil, err
		}
	}
	carry, err := k.carry(c, w, x.places, at)
	return inTurn(k.rekey(c, w), carry, settle), err
}

// partitionUnder gives the record its parent's partition, unless the write names another.
func (k *keeper) partitionUnder(places hierarchy.Places, w panel.Writing, at spot) (string, error) {
	if k.Partition == nil || at.Parent == "" {
		return at.Partition, nil
	}
	switch parent, err := places.Node(at.Parent); {
	case parent.Key == "" || parent.Partition == at.Partition:
		return at.Partition, err
	case at.Partition != k.PartitionOf(w.Loaded):
		return "", k.refuse("tree.refused.partition")
	default:
		return parent.Partition, setPartition(k.Shape, w.Record, parent.Partition)
	}
}

// order gives a node its place among its siblings.
func (k *keeper) order(c *panel.Context, record any, at spot) (after func() error, err error) {
	if !k.Ordered(false) {
		return nil, nil
	}
	all, mended := k.table(c), false
	among := all
	if k.Left != nil {
		among = k.Within(all, at.Partition)
		if mended, err = k.Mend(among); err != nil {
			return nil, err
		}
	} else if at.Parent == "" { // Roots of other scopes are no siblings, unless one numbering runs through them all.
		among = k.Model.Dialect.Latest(c.Related(k.Model.New()).Unscoped())
	}
	places, err := k.Places(c, among)
	if err != nil {
		return nil, err
	}
	siblings, err := places.Under(at.Parent, at.Partition)
	if err != nil {
		return nil, err
	}
	siblings, index, found := at.among(siblings)
	if !found {
		return nil, k.refuse("tree.refused.moved")
	}
	if k.Left != nil {
		return func() error {
			err := k.Settle(among, k.KeyOf(record), at.Parent, last(siblings[:index]).Key, at.Key == "")
			if err == nil && mended {
				_, err = k.Mend(among) // A cycle has no right numbers until a move has opened it.
			}
			return err
		}, nil
	}
	position, err := k.MakeRoom(all, siblings, index)
	if err != nil {
		return nil, err
	}
	if at.Key == "" || k.Position.Get(record) != any(position) {
		return nil, k.Position.Set(record, position)
	}
	// The record may have been read before another of its batch shifted it, and then this is no change to it.
	return func() error {
		return all.Where(k.Is(k.KeyOf(record))).UpdateColumn(k.Position.Column.DBName, position).Error
	}, nil
}

// followingKey holds the key of a node that only follows its branch to another partition.
type followingKey struct{ *keeper }

// carry returns the step that takes a node's branch along to its new partition, or nil.
func (k *keeper) carry(c *panel.Context, w panel.Writing, places hierarchy.Places, at spot) (func() error, error) {
	origin := k.PartitionOf(w.Loaded)
	if at.Key == "" || origin == at.Partition {
		return nil, nil
	}
	branch, err := hierarchy.Descendants(places, at.Key)
	if err != nil {
		return nil, err
	}
	follow := func() error {
		source := w.Source.Home(c).WithTrashed()
		for _, node := range branch {
			err := update(c.With(context.WithValue(c, followingKey{k}, node.Key)), source, node.Row, panel.Edit{Field: k.Partition, Value: orNil(at.Partition)})
			if err != nil {
				return k.blameChild(c, w, err)
			}
		}
		return nil
	}
	if k.Left == nil {
		return follow, nil
	}
	// The branch comes last in its new numbering, from where it is settled as any other.
	old := k.Within(k.table(c), origin)
	if _, err := k.Mend(old); err != nil {
		return nil, err
	}
	gone, err := k.Node(old, at.Key)
	if err != nil {
		return nil, err
	}
	end, err := k.Greatest(k.Within(k.table(c), at.Partition))
	keys := []string{k.KeyOf(w.Record)}
	for _, node := range branch {
		keys = append(keys, node.Key)
	}
	return inTurn(follow, func() error { return k.Shift(k.table(c), keys, end+1-gone.Left) }, func() error { return k.Close(old, gone) }), err
}

// blameChild explains why a record cannot be written, if the user may not write one under it.
func (k *keeper) blameChild(c *panel.Context, w panel.Writing, err error) error {
	if isRefusal(err) {
		return panel.Halt(c.T("tree.refused.child", "Title", w.Source.Title(c, w.Record)))
	}
	return err
}
