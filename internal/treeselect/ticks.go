package treeselect

import (
	"maps"
	"slices"
)

func (p *Picker) cascades() bool { return p.Ticking == Parents || p.Ticking == Leaves }

func (p *Picker) isLeaf(key string) bool { return len(p.outline.Children(key)) == 0 }

// barred reports whether a node cannot itself become a value.
func (p *Picker) barred(key string) bool {
	return p.disabled[key] || p.ruledOut[key] || p.LeavesOnly && !p.cascades() && !p.isLeaf(key)
}

func (p *Picker) withBranches(values []string) map[string]bool {
	all := p.outline.Below(values...)
	maps.Copy(all, setOf(values))
	return all
}

// leaves returns the ends of the values' branches. A value that is not in the tree is its own end.
func (p *Picker) leaves(values ...string) map[string]bool {
	all := p.withBranches(values)
	maps.DeleteFunc(all, func(key string, _ bool) bool { return !p.isLeaf(key) })
	return all
}

// roots are those of all partitions.
func (p *Picker) roots() []string { return p.outline.Roots() }

// descend visits nodes in their order, once each, and goes under those for which visit returns true.
func (p *Picker) descend(visit func(key string, depth int) bool) {
	seen := map[string]bool{}
	var walk func(keys []string, depth int)
	walk = func(keys []string, depth int) {
		for _, key := range keys {
			if !seen[key] {
				if seen[key] = true; visit(key, depth) {
					walk(p.outline.Children(key), depth+1)
				}
			}
		}
	}
	walk(p.roots(), 0)
}

// inOrder lists values as the tree does, and then those that it lacks.
func (p *Picker) inOrder(values map[string]bool) (ordered []string) {
	above := p.outline.Ancestors(slices.Collect(maps.Keys(values))...)
	p.descend(func(key string, _ int) bool {
		if values[key] {
			ordered = append(ordered, key)
		}
		return above[key]
	})
	return append(ordered, slices.DeleteFunc(slices.Sorted(maps.Keys(values)), p.outline.Has)...)
}

// cover returns the fewest nodes whose branches end in just these leaves.
func (p *Picker) cover(leaves map[string]bool) (heads []string) {
	above, known := p.outline.Ancestors(slices.Collect(maps.Keys(leaves))...), map[string]bool{}
	var whole func(key string) bool
	whole = func(key string) bool {
		is, asked := known[key]
		if !asked {
			is = leaves[key] || above[key] && !slices.ContainsFunc(p.outline.Children(key), func(child string) bool { return !whole(child) })
			known[key] = is
		}
		return is
	}
	p.descend(func(key string, _ int) bool {
		if whole(key) && (leaves[key] || !p.barred(key)) {
			heads = append(heads, key)
			return false
		}
		return above[key]
	})
	return append(heads, slices.DeleteFunc(slices.Sorted(maps.Keys(leaves)), p.outline.Has)...)
}

// Brief returns values as a user is shown them: where a tick takes a branch, by its head.
func (p *Picker) Brief(values []string) ([]string, error) {
	if p.Ticking != Leaves || len(values) == 0 {
		return values, nil
	}
	if err := p.read(); err != nil {
		return nil, err
	}
	return p.cover(p.leaves(values...)), nil
}

// Accept returns what to store for posted values, and those of them that cannot be chosen. held are
// the values that the record has, which may stay.
func (p *Picker) Accept(values, held []string) (stored, unfit []string, _ error) {
	if len(values) == 0 || p.Ticking == One && slices.Contains(held, values[0]) {
		return values, nil, nil
	}
	if err := p.read(); err != nil {
		return nil, nil, err
	}
	had := setOf(held)
	if p.cascades() {
		had = p.withBranches(held)
	}
	for _, value := range values {
		if p.barred(value) && !had[value] {
			unfit = append(unfit, value)
		}
	}
	if unfit != nil || !p.cascades() {
		return values, unfit, nil
	}
	leaves := p.leaves(values...)
	maps.DeleteFunc(leaves, func(key string, _ bool) bool { return p.barred(key) && !had[key] })
	return p.stored(leaves), nil, nil
}

func (p *Picker) stored(leaves map[string]bool) []string {
	if p.Ticking == Leaves {
		return p.inOrder(leaves)
	}
	return p.cover(leaves)
}

// toggle returns a draft after a click on a node.
func (p *Picker) toggle(draft []string, key string) []string {
	others := slices.DeleteFunc(slices.Clone(draft), func(value string) bool { return value == key })
	switch was := len(others) < len(draft); {
	case !p.outline.Has(key) || p.barred(key) && !was:
		return draft
	case p.Ticking == One:
		return []string{key}
	case p.cascades():
		return p.toggleBranch(draft, key)
	case was:
		return others
	case p.Ticking == Each:
		return append(others, key)
	case p.outline.Below(draft...)[key]:
		return draft
	default:
		below := p.outline.Below(key)
		return append(slices.DeleteFunc(others, func(value string) bool { return below[value] }), key)
	}
}

// toggleBranch ticks all that can be ticked in a branch, or if that is done already, unticks it.
func (p *Picker) toggleBranch(draft []string, key string) []string {
	ticked, branch, added := p.leaves(draft...), p.leaves(key), false
	for leaf := range branch {
		if !ticked[leaf] && !p.barred(leaf) {
			ticked[leaf], added = true, true
		}
	}
	if !added {
		maps.DeleteFunc(ticked, func(leaf string, _ bool) bool { return branch[leaf] })
	}
	return p.cover(ticked)
}
