package tree

import (
	"github.com/tungsten-panel/tungsten/panel"
)

// Each visits the key of each record that the user may see, in the order of the open tree, with its
// level, which is 1 for a root. A node with several parents is visited once, under the first.
func (v *View) Each(c *panel.Context, visit func(key string, level int) error) error {
	outline, err := v.outline(c)
	if err != nil {
		return err
	}
	visited := map[string]bool{}
	var descend func(keys []string, level int) error
	descend = func(keys []string, level int) error {
		for _, key := range keys {
			if visited[key] {
				continue
			}
			visited[key] = true
			node, _ := outline.Node(key)
			if err := visit(node.Row, level); err != nil {
				return err
			}
			if err := descend(outline.Children(key), level+1); err != nil {
				return err
			}
		}
		return nil
	}
	return descend(outline.Roots(), 1)
}
