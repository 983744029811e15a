package signal

import (
	"cmp"
	"slices"
	"sync"
)

// Kind is one of the three kinds of Signal.
type Kind string

// The kinds.
const (
	KindValue    Kind = "value"
	KindComputed Kind = "computed"
	KindQuery    Kind = "query"
)

// Info describes a Signal at one moment.
type Info struct {
	Label string
	Kind  Kind
	// Runs is how often its function or query has run, or how often it was set.
	Runs int
	// Subscribers is 0 for a Signal that is active only because others read it.
	Subscribers int
	// Tables are those that it read itself, and Signals the labels of those it read.
	Tables, Signals []string
}

// subscriptions holds every running subscription as a key.
var subscriptions sync.Map

// Active describes the Signals of this process that somebody is subscribed to, and
// those that they depend on. The subscribed ones come first.
func Active() []Info {
	infos := map[*node]*Info{}
	for key := range subscriptions.Range {
		s, _ := key.(*subscription)
		last := s.last.Load()
		if last == nil {
			continue
		}
		last.walk(s.node, map[*record]bool{}, func(n *node, r *record) {
			if infos[n] == nil {
				infos[n] = n.describe(r)
			}
		})
		infos[s.node].Subscribers++
	}
	var active []Info
	for _, info := range infos {
		active = append(active, *info)
	}
	slices.SortFunc(active, func(a, b Info) int {
		return cmp.Or(b.Subscribers-a.Subscribers, cmp.Compare(a.Label, b.Label), b.Runs-a.Runs, slices.Compare(a.Tables, b.Tables))
	})
	return active
}

func (n *node) describe(r *record) *Info {
	info := &Info{Label: n.name(), Kind: n.kind, Tables: r.tables()}
	for _, s := range r.sources {
		info.Signals = union(info.Signals, []string{s.node.name()})
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	info.Runs = n.runs
	return info
}
