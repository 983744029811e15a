package signal

import (
	"context"
	"slices"
)

// Computed is a Signal whose value a function makes from other Signals.
type Computed[T any] struct{ node node }

// NewComputed returns a Signal of what compute returns. It depends on the Signals
// that compute reads with its context, and on the tables that it reads through
// an attached database with that context.
//
// compute runs when the value is first asked for, and again only after one of
// those has changed or it has failed. A result that is equal to the last, by its
// Equal method or else by reflect.DeepEqual, tells nobody.
func NewComputed[T any](compute func(ctx context.Context) (T, error), options ...Option) *Computed[T] {
	run := func(ctx context.Context) (any, error) { return compute(ctx) }
	return &Computed[T]{node{kind: KindComputed, options: slices.Clone(options), run: run}}
}

// Get implements [Signal]. A value that depends on itself fails with a [*CycleError].
func (c *Computed[T]) Get(ctx context.Context) (T, error) { return get[T](ctx, &c.node) }

// Subscribe implements [Signal].
func (c *Computed[T]) Subscribe(ctx context.Context, fn func(T, error)) (stop func()) {
	return subscribe(ctx, &c.node, fn)
}

// Label implements [Signal].
func (c *Computed[T]) Label() string { return c.node.label() }

// Invalidate makes the function run again, after a change to something that it
// reads which is no Signal.
func (c *Computed[T]) Invalidate() { c.node.reset() }
