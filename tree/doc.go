// Package tree shows records as a tree or a graph, which users rearrange by dragging or by keyboard.
//
//	func(t *tree.Tree[Category], c *Category) {
//		t.Parent(&c.Parent)
//		t.Order(&c.Position)
//		t.MaxDepth(4)
//	}
//
// The declaration also guards the model's forms and actions, in any of its resources,
// so that no node comes to lie under itself, too deep, or under a parent that has gone.
package tree
