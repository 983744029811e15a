package hierarchy

import (
	"maps"
	"slices"
)

// Outline is the places of all nodes, in memory. Requests share it, so change only a [Outline.Clone].
//
// Whatever the rows say, every node can be reached from a top, and no way down comes back to where it began.
type Outline struct {
	nodes map[string]Node
	// children are in order. The roots are under their partition's Top.
	children map[string][]string
	parents  map[string][]string
	tops     []string
	// loops are the links that would close a cycle. They are among the children and the parents.
	loops map[link]bool
	// Strays are the nodes at which the rows are wrong.
	Strays map[string]Stray
}

type link struct{ parent, child string }

// Top stands for the parent of a partition's roots. No key looks like it.
func Top(partition string) string { return "/" + partition }

// Holder is parent, or else the Top of the partition.
func Holder(parent, partition string) string {
	if parent == "" {
		return Top(partition)
	}
	return parent
}

// Arranged makes the outline of nodes that name their parents.
func Arranged(nodes []Node) *Outline { return arrange(nodes, linksOf(nodes), false) }

func linksOf(nodes []Node) (links []link) {
	for _, node := range nodes {
		if node.Parent != "" {
			links = append(links, link{node.Parent, node.Key})
		}
	}
	return links
}

// arrange takes both lists in the order of siblings. In a graph, a node whose parents are missing is a plain root.
func arrange(nodes []Node, links []link, graph bool) *Outline {
	o := &Outline{
		nodes: make(map[string]Node, len(nodes)), children: map[string][]string{}, parents: make(map[string][]string, len(nodes)),
		loops: map[link]bool{}, Strays: map[string]Stray{},
	}
	for _, node := range nodes {
		o.nodes[node.Key] = node
	}
	for _, l := range links {
		parent, hasParent := o.nodes[l.parent]
		switch child, hasChild := o.nodes[l.child]; {
		case !hasChild || slices.Contains(o.parents[l.child], l.parent):
		case hasParent && parent.Partition == child.Partition:
			o.children[l.parent], o.parents[l.child] = append(o.children[l.parent], l.child), append(o.parents[l.child], l.parent)
			child.Parent = l.parent
			o.nodes[l.child] = child
		case !graph:
			o.Strays[l.child] = Orphan
		}
	}
	heads := o.openCycles(nodes)
	for _, node := range nodes {
		if top := Top(node.Partition); o.parents[node.Key] == nil || heads[node.Key] {
			if o.children[top] == nil {
				o.tops = append(o.tops, top)
			}
			// Two rows with one key are one node.
			o.children[top], o.parents[node.Key], heads[node.Key] = append(o.children[top], node.Key), append(o.parents[node.Key], top), false
		}
	}
	return o
}

// openCycles notes the loops. It returns one node of each cycle that no root leads to.
func (o *Outline) openCycles(nodes []Node) (heads map[string]bool) {
	const entered, left = 1, 2
	states, heads := make(map[string]int, len(nodes)), map[string]bool{}
	var walk func(key string)
	walk = func(key string) {
		states[key] = entered
		for _, child := range o.children[key] {
			if states[child] == entered {
				o.loops[link{key, child}], o.Strays[child] = true, Cycle
			} else if states[child] != left {
				walk(child)
			}
		}
		states[key] = left
	}
	for _, node := range nodes {
		if o.parents[node.Key] == nil {
			walk(node.Key)
		}
	}
	for _, node := range nodes {
		if states[node.Key] == left {
			continue
		}
		key := node.Key
		for met := map[string]bool{}; !met[key]; key = o.parents[key][0] {
			met[key] = true
		}
		heads[key] = true
		walk(key)
	}
	return heads
}

// Has reports whether there is such a node.
func (o *Outline) Has(key string) bool { return o.parents[key] != nil }

// Roots lists those of all partitions.
func (o *Outline) Roots() (roots []string) {
	for _, top := range o.tops {
		roots = append(roots, o.children[top]...)
	}
	return roots
}

// ByRows returns the same outline with the primary keys as its keys.
func (o *Outline) ByRows() *Outline {
	var nodes []Node
	var links []link
	seen := map[string]bool{}
	for keys := o.Roots(); len(keys) > 0; keys = keys[1:] {
		if node := o.nodes[keys[0]]; !seen[node.Key] {
			seen[node.Key], nodes, keys = true, append(nodes, Node{Key: node.Row, Partition: node.Partition}), append(keys, o.Children(node.Key)...)
			for _, child := range o.Children(node.Key) {
				links = append(links, link{node.Row, o.nodes[child].Row})
			}
		}
	}
	return arrange(nodes, links, true)
}

// Children lists the keys under a node or a [Top], without those that would close a cycle. Do not change it.
func (o *Outline) Children(holder string) []string {
	if len(o.loops) == 0 {
		return o.children[holder]
	}
	return slices.DeleteFunc(slices.Clone(o.children[holder]), func(child string) bool { return o.loops[link{holder, child}] })
}

// Loops lists the children that Children leaves out.
func (o *Outline) Loops(parent string) []string {
	if len(o.loops) == 0 {
		return nil
	}
	return slices.DeleteFunc(slices.Clone(o.children[parent]), func(child string) bool { return !o.loops[link{parent, child}] })
}

// Parents lists the nodes whose Children hold a key.
func (o *Outline) Parents(key string) []string {
	return slices.DeleteFunc(slices.Clone(o.parents[key]), func(parent string) bool { return !o.Has(parent) || o.loops[link{parent, key}] })
}

// Linked reports whether a node stands directly under a node or a [Top].
func (o *Outline) Linked(holder, key string) bool { return slices.Contains(o.parents[key], holder) }

// Ancestors returns all that lies above any of keys.
func (o *Outline) Ancestors(keys ...string) map[string]bool {
	return reach(keys, o.Parents)
}

// Below returns all that lies under any of keys.
func (o *Outline) Below(keys ...string) map[string]bool { return reach(keys, o.Children) }

func reach(from []string, step func(string) []string) map[string]bool {
	found := map[string]bool{}
	for from = slices.Clone(from); len(from) > 0; from = from[1:] {
		for _, key := range step(from[0]) {
			if !found[key] {
				from, found[key] = append(from, key), true
			}
		}
	}
	return found
}

// Node implements [Places].
func (o *Outline) Node(key string) (Node, error) { return o.nodes[key], nil }

// Under implements [Places].
func (o *Outline) Under(parent, partition string) (nodes []Node, _ error) {
	for _, key := range o.children[Holder(parent, partition)] {
		nodes = append(nodes, o.nodes[key])
	}
	return nodes, nil
}

// Path implements [Places].
func (o *Outline) Path(key string, most int) (path []string, _ error) {
	lengths := map[string]int{}
	for o.Has(key) && len(path) < most {
		path = append(path, key)
		next := ""
		for _, parent := range o.Parents(key) {
			if length := longest(parent, o.Parents, lengths); length > lengths[next] {
				next = parent
			}
		}
		key = next
	}
	return path, nil
}

// Holds reports whether other is the node or lies in its branch, by any link.
func (o *Outline) Holds(key, other string) bool {
	return key == other || reach([]string{other}, func(key string) []string { return o.parents[key] })[key]
}

// Height implements [Places].
func (o *Outline) Height(key string, most int) (int, error) {
	return min(longest(key, o.Children, map[string]int{}), most), nil
}

// longest counts the nodes of the longest way from a key.
func longest(key string, step func(string) []string, known map[string]int) int {
	if known[key] == 0 {
		length := 0
		for _, next := range step(key) {
			length = max(length, longest(next, step, known))
		}
		known[key] = length + 1
	}
	return known[key]
}

// Clone returns an outline that can be changed.
func (o *Outline) Clone() *Outline {
	return &Outline{maps.Clone(o.nodes), maps.Clone(o.children), maps.Clone(o.parents), o.tops, maps.Clone(o.loops), maps.Clone(o.Strays)}
}

// Move takes a node from the holders in from, and puts it at an index among the others under a parent,
// which must not be in its branch.
func (o *Outline) Move(key string, from []string, parent, partition string, index int) {
	holder := Holder(parent, partition)
	for _, old := range append(slices.Clip(from), holder) {
		o.children[old] = slices.DeleteFunc(slices.Clone(o.children[old]), func(child string) bool { return child == key })
		o.parents[key] = slices.DeleteFunc(slices.Clone(o.parents[key]), func(other string) bool { return other == old })
		delete(o.loops, link{old, key})
	}
	o.children[holder] = slices.Insert(o.children[holder], min(index, len(o.children[holder])), key)
	o.parents[key] = append(o.parents[key], holder)
	delete(o.Strays, key)
	node := o.nodes[key]
	if node.Partition != partition {
		for below := range o.Below(key) {
			follower := o.nodes[below]
			follower.Partition = partition
			o.nodes[below] = follower
		}
	}
	node.Parent, node.Partition = parent, partition
	o.nodes[key] = node
}

// Holders lists the nodes and the [Top] that a node stands directly under.
func (o *Outline) Holders(key string) []string { return o.parents[key] }
