package tree

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// This file reads any tree whose places are all in memory. It loads the records of the nodes that show.

// mostFound bounds the nodes of a search. In a graph, a few matches can lie at the ends of countless ways.
const mostFound = 2000

// walk lays out the levels that the user has open, or with a search the matches and all above them.
func (r *reader) walk(outline *hierarchy.Outline, search string) (*node, error) {
	top := r.top()
	r.strays = map[string]hierarchy.Stray{}
	for key, stray := range outline.Strays {
		if own, _ := outline.Node(key); own.Partition == r.partition {
			r.strays[key] = stray
		}
	}
	under := func(n *node) (keys, loops []string) {
		if n == top {
			return outline.Children(n.id), nil
		}
		if r.Join != nil { // In a tree, a cycle's head stands at the top, and nowhere else.
			loops = outline.Loops(n.key)
		}
		return outline.Children(n.key), loops
	}
	searching := search != ""
	if searching {
		found, err := r.matches(outline, search, top)
		if err != nil {
			return nil, err
		}
		all := under
		under = func(n *node) (keys, _ []string) {
			keys, _ = all(n)
			return slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !found[key] }), nil
		}
	}
	for level, depth := []*node{top}, 0; len(level) > 0 && (depth == 0 || depth != r.shownDepth); depth++ {
		var next []*node
		for _, n := range level {
			keys, loops := under(n)
			n.count = len(keys) + len(loops)
			size := r.pageSize(n)
			if n.open = n == top || n.count > 0 && r.opens(n, depth, len(r.all)); searching {
				n.open, size = true, max(mostFound-len(r.all), 0)
				top.more = top.more || n.count > size
			}
			if n.open {
				next = append(next, r.unfold(n, keys, loops, size)...)
			}
		}
		level = next
	}
	return top, r.fill(top)
}

// unfold gives a node at most size children, and returns those that may have some of their own.
func (r *reader) unfold(n *node, keys, loops []string, size int) (further []*node) {
	n.more = n.more || n.count > size
	for i, key := range slices.Concat(keys[:min(len(keys), size)], loops)[:min(n.count, size)] {
		child := &node{id: key, key: key, stray: r.strays[key]}
		if r.Join != nil && n.key != "" {
			child.id, child.stray = n.id+"/"+key, 0
		} else if r.Join != nil {
			child.stray = 0
		}
		if i < len(keys) {
			further = append(further, child)
		} else {
			child.stray = hierarchy.Cycle
		}
		n.children, r.all = append(n.children, child), append(r.all, child)
	}
	return further
}

// matches returns the keys that a search shows.
func (r *reader) matches(outline *hierarchy.Outline, search string, top *node) (map[string]bool, error) {
	// An unsaved move may have brought a node from another partition.
	rows := r.config.Source.Query(r.c)
	if !r.collects {
		rows = r.rows()
	}
	records, err := r.read(r.c, rows, model.Search(r.searched(), search), mostMatches+1)
	top.more = len(records) > mostMatches
	var keys []string
	for _, record := range records[:min(len(records), mostMatches)] {
		keys = append(keys, r.KeyOf(record))
	}
	found := outline.Ancestors(keys...)
	for _, key := range keys {
		found[key] = true
	}
	return found, err
}

// fill loads the nodes' records. It drops a node whose record has gone since the outline was read.
func (r *reader) fill(top *node) error {
	keys := make([]string, len(r.all))
	for i, n := range r.all {
		keys[i] = n.key
	}
	records, err := r.records(r.c, keys)
	gone := func(n *node) bool { return records[n.key] == nil }
	r.all = slices.DeleteFunc(r.all, gone)
	for _, n := range append(slices.Clip(r.all), top) {
		n.record, n.children = records[n.key], slices.DeleteFunc(n.children, gone)
	}
	return err
}
