package tree

import (
	"slices"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/panel"
)

// buttons are a tree's actions. A nil list has not been declared.
type buttons struct {
	nodeActions, headerActions  []*actions.Any
	usualAddChild, usualAddRoot func() *actions.Any
	// adders are the actions from [Tree.AddChild].
	adders []*actions.Any
}

// NodeActions end each node, in place of [Tree.AddChild], Edit and Delete.
func (t *Tree[T]) NodeActions(list ...*actions.Action[T]) { t.d.nodeActions = actions.Untyped(list) }

// HeaderActions stand above the tree, in place of Create. Their record is nil. Each tree of a
// [Tree.Partition] has them, in place of [Tree.AddRoot].
func (t *Tree[T]) HeaderActions(list ...*actions.Action[T]) {
	t.d.headerActions = actions.Untyped(list)
}

// AddChild returns the node's action that creates a record under it, in a modal.
func (t *Tree[T]) AddChild() *actions.Action[T] {
	d := t.d
	action := actions.Create[T]().Name("add-child").FromRecord().Color("").
		LabelFunc(func(c *panel.Context, _ *T) string { return c.T("tree.add_child") }).
		VisibleFunc(func(c *panel.Context, _ *T) bool { return c.Value(deepestKey{}) == nil }).
		Defaults(func(c *panel.Context, child *T) error { return d.adopt(child, actions.Record[T](c)) })
	d.adders = append(d.adders, action.Any())
	return action
}

// deepestKey marks the Context in which the buttons of a node on the last level are drawn.
type deepestKey struct{}

func (d *declaration) adopt(child, parent any) error {
	if d.Parent != nil {
		if err := d.Parent.Set(child, d.KeyOf(parent)); err != nil {
			return err
		}
	}
	return setPartition(d.keeper.Shape, child, d.keeper.PartitionOf(parent))
}

// AddRoot returns the header's action that creates a record in its own tree of a [Tree.Partition], in a modal.
func (t *Tree[T]) AddRoot() *actions.Action[T] {
	return actions.Create[T]().Name("add-root").
		Defaults(func(c *panel.Context, root *T) error { return setPartition(t.d.Shape, root, PartitionOf(c)) })
}

func (v *View) mountActions() {
	node, header := v.nodeActions, v.headerActions
	// The holder has actions to offer only where records can be written.
	if node == nil && v.config.NodeActions != nil {
		node = slices.Concat([]*actions.Any{v.usualAddChild()}, v.config.NodeActions)
	}
	if header == nil {
		if header = v.config.HeaderActions; header != nil && v.Partition != nil {
			header = []*actions.Any{v.usualAddRoot()}
		}
	}
	var wrong [2]error
	v.node, wrong[0] = v.config.Host.OnRecords(node...)
	v.header, wrong[1] = v.config.Host.OnPage(header...)
	for _, err := range wrong {
		v.mistakes.Include(err)
	}
}
