package signal

import (
	"context"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"gorm.io/gorm"
)

// frame gathers what one run of a Signal's function reads. It travels in the
// function's context. Its methods do nothing on a nil frame.
type frame struct {
	node *node
	pass *pass

	mu     sync.Mutex
	record *record
	// closed is set when the run is over, in case its context outlives it.
	closed bool
}

type frameKey struct{}

func frameOf(ctx context.Context) *frame {
	f, _ := ctx.Value(frameKey{}).(*frame)
	if f == nil {
		return nil
	}
	f.mu.Lock()
	defer f.mu.Unlock()
	if f.closed {
		return nil
	}
	return f
}

// untracked returns a context whose reads are nobody's dependencies.
func untracked(ctx context.Context) context.Context {
	return context.WithValue(ctx, frameKey{}, (*frame)(nil))
}

func (f *frame) change(change func(r *record)) {
	if f != nil {
		f.mu.Lock()
		defer f.mu.Unlock()
		if !f.closed {
			change(f.record)
		}
	}
}

func (f *frame) close() {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.closed = true
}

func (f *frame) readSignal(n *node, seen *record) {
	f.change(func(r *record) {
		if at := slices.IndexFunc(r.sources, func(s source) bool { return s.node == n }); at >= 0 {
			r.sources[at].seen = seen
		} else {
			r.sources = append(r.sources, source{n, seen})
		}
	})
}

func (f *frame) readSQL(b *bus, sql string) {
	f.change(func(r *record) {
		reading := r.readingOf(b)
		reading.sql = append(reading.sql, sql)
	})
}

func (f *frame) readTables(b *bus, tables []string) {
	f.change(func(r *record) {
		reading := r.readingOf(b)
		reading.named = union(reading.named, tables)
	})
}

// readCached notes that the run used what was read earlier, at a cost.
func (f *frame) readCached(b *bus, e *entry, interval time.Duration) {
	f.readTables(b, e.tables)
	f.change(func(r *record) { r.expire(e.started, pollEvery(interval, e.cost)) })
}

// Depend makes the computed value that is running in ctx depend on tables of db.
// Reads through GORM with that context need no such call.
func Depend(ctx context.Context, db *gorm.DB, tables ...string) {
	if b := busOf(db); b != nil {
		frameOf(ctx).readTables(b, names(tables))
		countRead(ctx)
	}
}

type counterKey struct{}

// CountReads returns a context, and a function that says how often Signals and
// attached databases have been read with it. That shows cheaply whether a piece
// of work could come out differently later.
func CountReads(ctx context.Context) (context.Context, func() int64) {
	reads := new(atomic.Int64)
	return context.WithValue(ctx, counterKey{}, reads), reads.Load
}

func countRead(ctx context.Context) {
	if reads, ok := ctx.Value(counterKey{}).(*atomic.Int64); ok {
		reads.Add(1)
	}
}
