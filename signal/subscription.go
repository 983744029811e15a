package signal

import (
	"context"
	"slices"
	"sync/atomic"
	"time"
)

// A burst of writes is read after growing pauses, so that it costs a few runs.
const (
	shortestPause = 100 * time.Millisecond
	longestPause  = time.Second
	// burst is how many changes within one pause make the next one longer.
	burst = 3
)

// subscription reads a node again whenever something behind it may have changed.
type subscription struct {
	node *node
	// woken holds a token if there has been a change since the last read began.
	woken   chan struct{}
	changes atomic.Int64
	// last is what the last read gave.
	last atomic.Pointer[record]
	// leave undoes the registrations of the last read.
	leave []func()
}

func subscribe[T any](ctx context.Context, n *node, fn func(T, error)) (stop func()) {
	ctx, stop = context.WithCancel(untracked(ctx))
	s := &subscription{node: n, woken: make(chan struct{}, 1)}
	go s.run(ctx, func(r *record) {
		value, _ := r.value.(T)
		fn(value, r.err)
	})
	return stop
}

func (s *subscription) wake() {
	s.changes.Add(1)
	select {
	case s.woken <- struct{}{}:
	default:
	}
}

func (s *subscription) run(ctx context.Context, deliver func(*record)) {
	subscriptions.Store(s, nil)
	defer subscriptions.Delete(s)
	defer func() { callAll(s.leave) }()
	interval := resolve(ctx, s.node.options).pollingInterval
	for pause := time.Duration(0); ; {
		started := time.Now()
		s.changes.Store(0)
		r := s.node.resolve(ctx, newPass(true), nil)
		if ctx.Err() != nil {
			return
		}
		cost := time.Since(started)
		poll, stored := s.follow(ctx, r, interval)
		if last := s.last.Swap(r); last == nil || last.version != r.version {
			deliver(r)
		}
		if stored {
			pause = max(pause, shortestPause)
			if sleep(ctx, max(pause, cost)); s.changes.Load() >= burst {
				pause = min(2*pause, longestPause)
			} else {
				pause = 0
			}
		}
		select {
		case <-s.woken:
		case <-poll:
		case <-ctx.Done():
			return
		}
	}
}

// follow registers with all that r was made from. It returns when to poll, and
// whether a database is among it.
func (s *subscription) follow(ctx context.Context, r *record, interval time.Duration) (poll <-chan time.Time, stored bool) {
	before := s.leave
	s.leave = nil
	var due time.Time
	tables := map[*bus][]string{}
	nodes := map[*node]bool{}
	r.walk(s.node, map[*record]bool{}, func(n *node, r *record) {
		nodes[n] = true
		for _, reading := range r.readings {
			tables[reading.bus] = union(tables[reading.bus], reading.tables())
		}
		// A failure may pass, so it is tried again. A quiet database leaves a past date.
		if len(r.readings) > 0 || r.err != nil {
			next := r.due
			if next.Before(time.Now()) {
				next = time.Now().Add(pollEvery(interval, 0))
			}
			if due.IsZero() || next.Before(due) {
				due = next
			}
		}
	})
	// Joining before leaving keeps the sentry's connection.
	for b, read := range tables {
		b.study(ctx)
		s.leave = append(s.leave, b.sentry.watch(), b.listen(func(changed []string) {
			if len(changed) == 0 || slices.ContainsFunc(changed, func(table string) bool { return slices.Contains(read, table) }) {
				s.wake()
			}
		}))
	}
	callAll(before)
	for n := range nodes {
		s.leave = append(s.leave, n.watch(s))
	}
	// What changed between the read and now has woken nobody.
	r.walk(s.node, map[*record]bool{}, func(n *node, r *record) {
		if r.written() || n.movedFrom(r) {
			s.wake()
		}
	})
	if !due.IsZero() {
		poll = time.After(time.Until(due))
	}
	return poll, len(tables) > 0
}

func (n *node) watch(s *subscription) (leave func()) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.watchers == nil {
		n.watchers = map[*subscription]struct{}{}
	}
	n.watchers[s] = struct{}{}
	return func() {
		n.mu.Lock()
		defer n.mu.Unlock()
		delete(n.watchers, s)
	}
}

// movedFrom reports whether the node was set or reset after it gave r. A record
// without a version is no outcome of the node, but a refusal to read it.
func (n *node) movedFrom(r *record) bool {
	n.mu.Lock()
	defer n.mu.Unlock()
	return r.version != 0 && (n.resets != n.settled || n.current.version != r.version)
}

func callAll(functions []func()) {
	for _, call := range functions {
		call()
	}
}

func sleep(ctx context.Context, d time.Duration) {
	select {
	case <-time.After(d):
	case <-ctx.Done():
	}
}
