package tree

import (
	"context"
	"errors"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/panel"
)

func isRefusal(err error) bool {
	return errors.Is(err, panel.ErrForbidden) || errors.Is(err, panel.ErrNotFound)
}

// vacate applies the rule for deleting to a node's children.
func (k *keeper) vacate(c *panel.Context, w panel.Writing) (after func() error, err error) {
	key, forGood := k.KeyOf(w.Loaded), w.Operation == panel.ForceDelete || k.Model.Trash() == nil
	numbered, counted := k.Within(k.table(c), k.PartitionOf(w.Loaded)), k.outsideTrash(c)
	if k.Left != nil {
		if _, err := k.Mend(numbered); err != nil {
			return nil, err
		}
	}
	if forGood {
		counted = k.table(c)
	}
	node, children, err := k.dependents(c, counted, key)
	if err != nil || node.Key == "" {
		return nil, err // Another record of its batch has taken it along.
	}
	switch err := k.dispose(c, w, node, children); {
	case err != nil || !forGood:
		return nil, err
	case k.Join != nil:
		return nil, k.Join.Sever(k.table(c), key)
	case k.Left != nil:
		node, err = k.Node(numbered, key)
		return func() error { return k.Close(numbered, node) }, err
	default:
		return nil, nil
	}
}

// dependents returns a node, and those of its children that have no other parent.
func (k *keeper) dependents(c *panel.Context, rows *gorm.DB, key string) (node hierarchy.Node, children []hierarchy.Node, _ error) {
	places, err := k.Places(c, rows)
	if err != nil {
		return node, nil, err
	}
	if node, err = places.Node(key); err != nil || node.Key == "" {
		return node, nil, err
	}
	children, err = places.Under(key, "")
	if outline, isWhole := places.(*hierarchy.Outline); isWhole {
		deleting := k.deleting(c, key)
		children = slices.DeleteFunc(children, func(child hierarchy.Node) bool {
			return slices.ContainsFunc(outline.Parents(child.Key), func(parent string) bool { return !slices.Contains(deleting, parent) })
		})
	}
	return node, children, err
}

type deletingKey struct{ *keeper }

// deleting lists a node, and those whose deletion has led to it.
func (k *keeper) deleting(c *panel.Context, key string) []string {
	above, _ := c.Value(deletingKey{k}).([]string)
	return append(slices.Clip(above), key)
}

func (k *keeper) dispose(c *panel.Context, w panel.Writing, node hierarchy.Node, children []hierarchy.Node) error {
	// In a cycle, a child is one of those that are being deleted.
	deleting, rule := k.deleting(c, node.Key), append(k.covering(node.Partition), k.trees[0])[0].onDelete
	children = slices.DeleteFunc(children, func(n hierarchy.Node) bool { return slices.Contains(deleting, n.Key) })
	if len(children) > 0 && rule == Refuse {
		return panel.Halt(c.T("tree.refused.children", "Title", w.Source.Title(c, w.Record), "Count", len(children)))
	}
	c, source := c.With(context.WithValue(c, deletingKey{k}, deleting)), w.Source.Home(c).WithTrashed()
	for _, child := range children {
		var err error
		if rule == Lift {
			err = k.put(c, source, child.Row, spot{Key: child.Key, From: node.Key, Parent: node.Parent, Partition: node.Partition, Beside: node.Key})
		} else {
			_, err = source.Write(c, w.Operation, child.Row, panel.AnyChange{})
		}
		if err != nil {
			return k.blameChild(c, w, err)
		}
	}
	return nil
}

// checkRestore keeps a node in the trash while its parent is. In a graph it can be a root meanwhile.
func (k *keeper) checkRestore(c *panel.Context, key string) error {
	if k.Join != nil {
		return nil
	}
	places, err := k.Places(c, k.table(c))
	if err != nil {
		return err
	}
	node, err := places.Node(key)
	if err != nil || node.Parent == "" {
		return err
	}
	parent, err := k.Node(k.outsideTrash(c), node.Parent)
	if err == nil && parent.Key == "" {
		return panel.Halt(c.T("tree.refused.restore"))
	}
	return err
}
