package signal

import (
	"cmp"
	"slices"
	"strings"
	"sync"
)

// CycleError is the error of a computed value that depends on itself.
type CycleError struct {
	// Labels name the Signals in the order in which they read each other. The
	// last is the first again.
	Labels []string
}

func (e *CycleError) Error() string { return "signal: cycle: " + strings.Join(e.Labels, " → ") }

// waiting guards every node's awaits. One lock for all is what finds a cycle
// that two goroutines enter from different ends, where each would wait for ever.
var waiting sync.Mutex

// await notes that n is reading other, until done is called.
func (n *node) await(other *node) (done func(), err error) {
	waiting.Lock()
	defer waiting.Unlock()
	if path := other.pathTo(n); path != nil {
		cycle := &CycleError{}
		for _, step := range append(path, other) {
			cycle.Labels = append(cycle.Labels, step.name())
		}
		return nil, cycle
	}
	n.awaits = append(n.awaits, other)
	return func() {
		waiting.Lock()
		defer waiting.Unlock()
		at := slices.Index(n.awaits, other)
		n.awaits = slices.Delete(n.awaits, at, at+1)
	}, nil
}

func (n *node) pathTo(goal *node) []*node {
	if n == goal {
		return []*node{n}
	}
	for _, next := range n.awaits {
		if path := next.pathTo(goal); path != nil {
			return append([]*node{n}, path...)
		}
	}
	return nil
}

// name is the label, or else the kind.
func (n *node) name() string { return cmp.Or(n.label(), "unlabelled "+string(n.kind)) }
