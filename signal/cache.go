package signal

import (
	"context"
	"crypto/sha256"
	"database/sql/driver"
	"errors"
	"fmt"
	"maps"
	"reflect"
	"sync"
	"time"

	"gorm.io/gorm"
)

// cacheEntries bounds the memory that distinct searches and filters can take.
const cacheEntries = 10_000

type cacheKey [sha256.Size]byte

// cache holds the totals and aggregates of one database.
type cache struct {
	mu      sync.Mutex
	entries map[cacheKey]*entry
}

type entry struct {
	tables  []string
	clock   uint64
	started time.Time
	// The fields below are set before done is closed.
	done  chan struct{}
	value any
	err   error
	cost  time.Duration
}

// lookup is one request for a figure.
type lookup struct {
	options
	// fresh reads past the cache.
	fresh bool
}

// cached returns what compute gave for the same statement, unless one of its
// tables has changed since. A transaction bypasses the cache, because it sees
// rows that nobody else does, and so do preloads, which the statement does not show.
func cached[V any](query *gorm.DB, l lookup, compute func(query *gorm.DB) (V, error)) (V, error) {
	b, ctx := busOf(query), query.Statement.Context
	if b == nil || l.cacheLifetime == 0 || inTransaction(query) || query.Error != nil || len(query.Statement.Preloads) > 0 {
		return compute(query)
	}
	statement := dryRun(query)
	key, patience := keyOf[V](statement, l.tables), patienceOf(ctx)
	for {
		e, mine := b.claim(ctx, key, statement, l)
		run := func(ctx context.Context) {
			b.cache.fill(key, e, func() (any, error) {
				return timed(untracked(ctx), l.timeout, func(ctx context.Context) (V, error) { return compute(query.WithContext(ctx)) })
			})
		}
		if mine && patience == nil {
			run(ctx)
		} else if mine {
			go run(context.WithoutCancel(ctx))
		}
		if err := patience.wait(ctx, e.done); err != nil {
			frameOf(ctx).readTables(b, e.tables)
			return *new(V), err
		}
		// Somebody else's cancellation is no reason to fail.
		if mine || !errors.Is(e.err, context.Canceled) {
			frameOf(ctx).readCached(b, e, l.pollingInterval)
			value, _ := e.value.(V)
			return value, e.err
		}
	}
}

// claim returns the entry for key, and whether the caller must fill it.
func (b *bus) claim(ctx context.Context, key cacheKey, statement *gorm.Statement, l lookup) (*entry, bool) {
	f := frameOf(ctx)
	c := &b.cache
	c.mu.Lock()
	defer c.mu.Unlock()
	e, known := c.entries[key]
	if known && !l.fresh && !e.expired(l.options, f != nil && f.pass.watched) && !b.changedSince(e.clock, func() []string { return e.tables }) {
		return e, false
	}
	if len(c.entries) >= cacheEntries {
		maps.DeleteFunc(c.entries, func(cacheKey, *entry) bool { return len(c.entries) > cacheEntries/2 })
	}
	e = &entry{
		tables: union(l.tables, b.dialect.Scanner().Reads(statement.SQL.String())),
		clock:  clock.Load(), started: time.Now(), done: make(chan struct{}),
	}
	c.entries[key] = e
	return e, true
}

// expired reports whether another program has had too long to change the figure.
// One that somebody is watching is polled, however long its lifetime.
func (e *entry) expired(o options, watched bool) bool {
	select {
	case <-e.done:
	default:
		return false
	}
	age := time.Since(e.started)
	if o.cacheLifetime > 0 && age >= o.cacheLifetime {
		return true
	}
	return (watched || o.cacheLifetime == byCost) && age >= pollEvery(o.pollingInterval, e.cost)
}

func (c *cache) fill(key cacheKey, e *entry, compute func() (any, error)) {
	e.value, e.err = guarded(compute)
	e.cost = time.Since(e.started)
	c.mu.Lock()
	if e.err != nil && c.entries[key] == e {
		delete(c.entries, key)
	}
	c.mu.Unlock()
	close(e.done)
}

// keyOf covers the whole statement, so two scopes never share an entry.
func keyOf[V any](statement *gorm.Statement, tables []string) cacheKey {
	sql := statement.SQL.String()
	text := fmt.Appendf(nil, "%p %q %d %s", reflect.TypeFor[V](), tables, len(sql), sql)
	for _, binding := range statement.Vars {
		if value, err := driver.DefaultParameterConverter.ConvertValue(binding); err == nil {
			binding = value
		}
		text = fmt.Appendf(text, " %T %#v", binding, binding)
	}
	return sha256.Sum256(text)
}
