package signal

import (
	"context"
	"errors"
	"sync/atomic"
	"time"
)

// ErrPending is the error of an aggregate that outlasted [WithPatience]. It goes
// on being computed, and a later read finds it in the cache.
var ErrPending = errors.New("signal: the figure is still being computed")

type patienceKey struct{}

// patience is the time that is left, in nanoseconds.
type patience struct{ left atomic.Int64 }

// WithPatience returns a context that waits about d in all for totals and
// aggregates. Past that an aggregate fails with [ErrPending], and a paged query
// gives its rows without a total: see [Result.TotalPending].
func WithPatience(ctx context.Context, d time.Duration) context.Context {
	p := &patience{}
	p.left.Store(int64(d))
	return context.WithValue(ctx, patienceKey{}, p)
}

func patienceOf(ctx context.Context) *patience {
	p, _ := ctx.Value(patienceKey{}).(*patience)
	return p
}

// wait returns when done is closed. A nil patience has no end.
func (p *patience) wait(ctx context.Context, done <-chan struct{}) error {
	// A quick figure should not go missing because a slow one came before it.
	const least = 5 * time.Millisecond
	select {
	case <-done:
		return nil
	default:
	}
	var spent <-chan time.Time
	if p != nil {
		started := time.Now()
		spent = time.After(max(time.Duration(p.left.Load()), least))
		defer func() { p.left.Add(-int64(time.Since(started))) }()
	}
	select {
	case <-done:
		return nil
	case <-spent:
		return ErrPending
	case <-ctx.Done():
		return ctx.Err()
	}
}
