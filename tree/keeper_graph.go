package tree

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/panel"
)

// guardLinks keeps a graph. A form or a relation manager writes links itself, so those are checked afterwards.
func (k *keeper) guardLinks(c *panel.Context, w panel.Writing) (after func() error, err error) {
	at := k.asked(c, w)
	if at != nil && w.Operation != panel.Create {
		x, err := k.inspect(c)
		if err == nil {
			err = x.checkMove(w.Record, *at)
		}
		return inTurn(func() error { return k.Join.Relink(k.table(c), at.Key, at.From, at.Parent) }, func() error { return k.orderLink(c, *at) }), err
	}
	var before []hierarchy.Node
	if w.Operation != panel.Create {
		if before, err = k.Join.Touching(k.table(c), k.KeyOf(w.Loaded)); err != nil {
			return nil, err
		}
	}
	return func() error {
		key := k.KeyOf(w.Record)
		links, err := k.Join.Touching(k.table(c), key)
		if err == nil && at != nil && !hasLink(links, at.Parent, key) {
			links, err = append(links, hierarchy.Node{Key: key, Parent: at.Parent}), k.Join.Relink(k.table(c), key, "", at.Parent)
		}
		if err != nil {
			return err
		}
		return k.admitLinks(c, w.Record, slices.DeleteFunc(links, func(l hierarchy.Node) bool { return hasLink(before, l.Parent, l.Key) }))
	}, nil
}

func hasLink(links []hierarchy.Node, parent, child string) bool {
	return slices.ContainsFunc(links, func(l hierarchy.Node) bool { return l.Parent == parent && l.Key == child })
}

// admitLinks checks links that have just been added to a record, and puts each last under its parent.
func (k *keeper) admitLinks(c *panel.Context, record any, added []hierarchy.Node) error {
	if len(added) == 0 {
		return nil
	}
	x, err := k.inspect(c)
	if err != nil {
		return err
	}
	for _, link := range added {
		at, child := spot{Key: link.Key, Parent: link.Parent, Last: true}, record
		if link.Key != k.KeyOf(record) {
			if child, err = k.lookUpIn(k.table(c))(link.Key); err != nil {
				return err
			}
		}
		if err := x.check(child, at); err != nil {
			return err
		}
		if link.Position == nil || *link.Position == 0 {
			if err := k.orderLink(c, at); err != nil {
				return err
			}
		}
	}
	return nil
}

func (k *keeper) orderLink(c *panel.Context, at spot) error {
	return k.Join.Arrange(k.table(c), at.Key, at.Parent, func(siblings []hierarchy.Node) (int, error) {
		if _, index, found := at.among(siblings); found {
			return index, nil
		}
		return 0, k.refuse("tree.refused.moved")
	})
}
