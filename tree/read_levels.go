package tree

import (
	"maps"
	"slices"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// This file reads rows that point at their parents, and only those that show.

func (r *reader) load(where clause.Expression, limit int) (nodes []*node, _ error) {
	records, err := r.read(r.c, r.rows(), where, limit)
	for _, record := range records {
		key := r.KeyOf(record)
		nodes = append(nodes, &node{id: key, key: key, record: record, stray: r.strays[key]})
	}
	return nodes, err
}

// browse reads the levels that the user has open, with two queries for each.
func (r *reader) browse() (_ *node, err error) {
	if r.strays, err = r.findStrays(); err != nil {
		return nil, err
	}
	top := r.top()
	level, err := r.roots(top)
	for depth := 1; err == nil && len(level) > 0 && depth != r.shownDepth; depth++ {
		level, err = r.descend(level, depth)
	}
	return top, err
}

// roots reads the top level, to which the strays belong so that no row is hidden.
func (r *reader) roots(top *node) ([]*node, error) {
	where := r.Under("")
	if len(r.strays) > 0 {
		keys := slices.Sorted(maps.Keys(r.strays))
		where = dialect.Any(where, r.Is(keys[:min(len(keys), r.pageSize(top)+1)]...))
	}
	err := r.page(top, where)
	return top.children, err
}

func (r *reader) page(parent *node, where clause.Expression) (err error) {
	size := r.pageSize(parent)
	parent.children, err = r.load(where, size+1)
	if parent.more = len(parent.children) > size; parent.more {
		parent.children = parent.children[:size]
	}
	if parent.record != nil {
		parent.children = slices.DeleteFunc(parent.children, func(n *node) bool { return n.stray != 0 })
	}
	r.all = append(r.all, parent.children...)
	return err
}

// descend counts the children of a level, and returns those of its open nodes.
func (r *reader) descend(level []*node, depth int) (next []*node, _ error) {
	byKey := make(map[string]*node, len(level))
	for _, n := range level {
		byKey[n.key] = n
	}
	counts, err := r.Children(r.c, r.rows(), slices.Sorted(maps.Keys(byKey)))
	if err != nil {
		return nil, err
	}
	for _, n := range r.all {
		if n.stray == hierarchy.Cycle && counts[r.ParentOf(n.record)] > 0 {
			counts[r.ParentOf(n.record)]-- // It stands at the top instead.
		}
	}
	var small []string
	expected := len(r.all)
	for _, n := range level {
		n.count = counts[n.key]
		if n.open = n.count > 0 && r.opens(n, depth, expected); !n.open {
			continue
		}
		if expected += min(n.count, pageOfSiblings); n.count <= pageOfSiblings {
			small = append(small, n.key)
		} else if err := r.page(n, r.Under(n.key)); err != nil {
			return nil, err
		}
	}
	for batch := range slices.Chunk(small, model.Batch) {
		children, err := r.load(r.Under(batch...), 0)
		if err != nil {
			return nil, err
		}
		for _, child := range children {
			if parent := byKey[r.ParentOf(child.record)]; parent != nil && child.stray == 0 {
				parent.children, r.all = append(parent.children, child), append(r.all, child)
			}
		}
	}
	for _, n := range level {
		next = append(next, n.children...)
	}
	return next, nil
}

// search reads the matches and their ancestors, with a query for each level above them.
func (r *reader) search(text string) (*node, error) {
	top := r.top()
	matches, err := r.load(model.Search(r.searched(), text), mostMatches+1)
	if err != nil {
		return nil, err
	}
	top.more = len(matches) > mostMatches
	known := map[string]bool{"": true}
	for level := matches[:min(len(matches), mostMatches)]; len(level) > 0; {
		var parents []string
		for _, n := range level {
			known[n.key] = true
		}
		for _, n := range level {
			if parent := r.ParentOf(n.record); !known[parent] {
				parents, known[parent] = append(parents, parent), true
			}
		}
		if level = nil; parents != nil {
			if level, err = r.load(r.Is(parents...), 0); err != nil {
				return nil, err
			}
		}
	}
	delete(known, "")
	// One more read puts them all in the database's order.
	nodes, err := r.load(r.Is(slices.Sorted(maps.Keys(known))...), 0)
	r.assemble(top, nodes)
	return top, err
}

// assemble hangs nodes under their parents. One whose parent is missing, or the first of a cycle, goes to the top.
func (r *reader) assemble(top *node, nodes []*node) {
	children, present, placed := map[string][]*node{}, map[string]bool{}, map[*node]bool{}
	for _, n := range nodes {
		children[r.ParentOf(n.record)], present[n.key] = append(children[r.ParentOf(n.record)], n), true
	}
	var hang func(parent, n *node, depth int)
	hang = func(parent, n *node, depth int) {
		if placed[n] {
			return
		}
		if placed[n] = true; r.shownDepth == 0 || depth <= r.shownDepth {
			parent.children, parent.open, parent.count, r.all = append(parent.children, n), true, parent.count+1, append(r.all, n)
		}
		for _, child := range children[n.key] {
			hang(n, child, depth+1)
		}
	}
	for _, inCycles := range []bool{false, true} {
		for _, n := range nodes {
			if inCycles || !present[r.ParentOf(n.record)] {
				hang(top, n, 1)
			}
		}
	}
}
