package signal

import (
	"context"
	"fmt"
	"reflect"
	"runtime/debug"
	"slices"
	"sync"
	"sync/atomic"
	"time"
)

// Signal is what a [Value], a [Computed] and a [Query] have in common. All three
// are safe for concurrent use.
type Signal[T any] interface {
	// Get returns the current value. With the context of a computed value's
	// function, it also makes that computed value depend on this one.
	Get(ctx context.Context) (T, error)
	// Subscribe calls fn with the current value, and again after each change,
	// until ctx ends or stop is called. The calls come one at a time from a
	// goroutine of their own. Changes that come faster than fn are merged.
	Subscribe(ctx context.Context, fn func(T, error)) (stop func())
	// Label names the Signal in errors and in [Active].
	Label() string
}

// node is a Signal of any kind and type.
//
// Changes are not pushed through a graph. A read checks whether what the last
// run saw still holds, so a Signal that nobody reads costs nothing and is garbage
// like any other value.
type node struct {
	kind    Kind
	options []Option
	// run is nil for a value.
	run func(ctx context.Context) (any, error)

	mu      sync.Mutex
	current *record
	// running is open while somebody checks or runs the node.
	running chan struct{}
	runs    int
	// watchers are the subscriptions that this node wakes when it is set or reset.
	watchers map[*subscription]struct{}
	// resets counts the calls of reset, and settled those that current has seen.
	resets, settled int

	// awaits are the nodes that this one is reading now. waiting guards it.
	awaits []*node
}

func (n *node) label() string {
	var o options
	for _, apply := range n.options {
		apply(&o)
	}
	return o.label
}

// pass is one read from outside, with all the reads that it leads to. It sees
// each Signal once, so no function sees a value from both before and after a change.
type pass struct {
	number uint64
	// watched is whether a subscription is reading.
	watched bool

	mu   sync.Mutex
	seen map[*node]*record
}

var passes, versions atomic.Uint64

func newPass(watched bool) *pass { return &pass{number: passes.Add(1), watched: watched} }

func (p *pass) known(n *node) *record {
	p.mu.Lock()
	defer p.mu.Unlock()
	return p.seen[n]
}

// pin returns what the pass has for n, which is r unless it had one already.
func (p *pass) pin(n *node, r *record) *record {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.seen == nil {
		p.seen = map[*node]*record{}
	}
	if p.seen[n] == nil {
		p.seen[n] = r
	}
	return p.seen[n]
}

// forget lets the run in ctx see a change that it has made itself.
func forget(ctx context.Context, n *node) {
	if f := frameOf(ctx); f != nil {
		f.pass.mu.Lock()
		defer f.pass.mu.Unlock()
		delete(f.pass.seen, n)
	}
}

func get[T any](ctx context.Context, n *node) (T, error) {
	countRead(ctx)
	var r *record
	if f := frameOf(ctx); f != nil {
		r = n.resolve(ctx, f.pass, f.node)
		f.readSignal(n, r)
	} else {
		r = n.resolve(ctx, newPass(false), nil)
	}
	value, _ := r.value.(T)
	return value, r.err
}

// resolve returns the node's record for a pass. reader is the node that asks, if any.
func (n *node) resolve(ctx context.Context, p *pass, reader *node) *record {
	if r := p.known(n); r != nil {
		return r
	}
	if n.run == nil {
		return p.pin(n, n.latest())
	}
	if reader != nil {
		done, err := reader.await(n)
		if err != nil {
			return &record{err: err}
		}
		defer done()
	}
	last, resets, err := n.claim(ctx)
	if err != nil {
		return &record{err: err}
	}
	defer n.release()
	if r := p.known(n); r != nil {
		return r
	}
	r := n.revalidate(ctx, p, last)
	if r == nil {
		r = n.compute(ctx, p)
	}
	n.keep(r, resets)
	return p.pin(n, r)
}

func (n *node) latest() *record {
	n.mu.Lock()
	defer n.mu.Unlock()
	return n.current
}

// claim waits until nobody else runs the node. last is nil if it must run.
func (n *node) claim(ctx context.Context) (last *record, resets int, err error) {
	for {
		n.mu.Lock()
		running := n.running
		if running == nil {
			defer n.mu.Unlock()
			if n.running = make(chan struct{}); n.resets == n.settled {
				last = n.current
			}
			return last, n.resets, nil
		}
		n.mu.Unlock()
		select {
		case <-running:
		case <-ctx.Done():
			return nil, 0, ctx.Err()
		}
	}
}

func (n *node) release() {
	n.mu.Lock()
	defer n.mu.Unlock()
	close(n.running)
	n.running = nil
}

// revalidate returns last with its sources as they are now, or nil if one has
// changed. It checks them in the order in which they were read, so that it never
// runs one that the function would no longer reach.
func (n *node) revalidate(ctx context.Context, p *pass, last *record) *record {
	if last == nil || last.outdated(ctx) {
		return nil
	}
	still := *last
	still.sources = slices.Clone(last.sources)
	for i, s := range still.sources {
		if still.sources[i].seen = s.node.resolve(ctx, p, n); still.sources[i].seen.version != s.seen.version {
			return nil
		}
	}
	return &still
}

func (n *node) compute(ctx context.Context, p *pass) *record {
	started := time.Now()
	r := &record{pass: p.number, clock: clock.Load()}
	f := &frame{node: n, pass: p, record: r}
	r.value, r.err = guarded(func() (any, error) { return n.run(context.WithValue(ctx, frameKey{}, f)) })
	f.close()
	r.expire(started, pollEvery(resolve(ctx, n.options).pollingInterval, time.Since(started)))
	if last := n.latest(); last != nil && sameOutcome(last, r) {
		r.version = last.version
	} else {
		r.version = versions.Add(1)
	}
	n.mu.Lock()
	defer n.mu.Unlock()
	n.runs++
	return r
}

// keep stores r, unless a later pass has seen newer values.
func (n *node) keep(r *record, resets int) {
	n.mu.Lock()
	defer n.mu.Unlock()
	if n.current == nil || n.current.pass <= r.pass || resets > n.settled {
		n.current, n.settled = r, resets
	}
}

// reset makes the next read run the node.
func (n *node) reset() {
	n.mu.Lock()
	defer n.mu.Unlock()
	n.resets++
	n.wake()
}

// wake needs n.mu.
func (n *node) wake() {
	for s := range n.watchers {
		s.wake()
	}
}

// guarded turns a panic into an error, since a subscription's goroutine has
// nobody above it who could recover.
func guarded[V any](fn func() (V, error)) (value V, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("signal: panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return fn()
}

func sameOutcome(a, b *record) bool {
	if a.err != nil || b.err != nil {
		return a.err != nil && b.err != nil && a.err.Error() == b.err.Error()
	}
	return equal(a.value, b.value)
}

// equal uses a type's own Equal method, as times and decimals have.
func equal(a, b any) bool {
	x, y := reflect.ValueOf(a), reflect.ValueOf(b)
	if x.IsValid() && y.IsValid() && x.Type() == y.Type() && (x.Kind() != reflect.Pointer || !x.IsNil() && !y.IsNil()) {
		want := reflect.FuncOf([]reflect.Type{x.Type()}, []reflect.Type{reflect.TypeFor[bool]()}, false)
		if method := x.MethodByName("Equal"); method.IsValid() && method.Type() == want {
			return method.Call([]reflect.Value{y})[0].Bool()
		}
	}
	return reflect.DeepEqual(a, b)
}
