package signal

import (
	"crypto/sha256"
	"database/sql/driver"
	"fmt"
	"maps"
	"reflect"
	"sync"
	"time"

	"gorm.io/gorm"
)

const (
	pluginName = "tungsten:signal"
	// cacheEntries bounds the memory that distinct searches and filters can take.
	cacheEntries = 10_000
)

// Attach gives a database its cache of totals and aggregates. Call it before
// the database is in use. A second call does nothing.
func Attach(db *gorm.DB) error {
	if cacheOf(db) != nil {
		return nil
	}
	return db.Use(&cache{entries: map[cacheKey]*entry{}})
}

// Changed drops what is cached for a database. A panel calls it after each save.
func Changed(db *gorm.DB) {
	if c := cacheOf(db); c != nil {
		c.mu.Lock()
		defer c.mu.Unlock()
		clear(c.entries)
	}
}

type cacheKey [sha256.Size]byte

// cache is a GORM plugin only so that every session of a database finds it.
type cache struct {
	mu      sync.Mutex
	entries map[cacheKey]*entry
}

type entry struct {
	started time.Time
	// value is set, or left nil after a failure, before done is closed.
	done  chan struct{}
	value any
}

func (*cache) Name() string              { return pluginName }
func (*cache) Initialize(*gorm.DB) error { return nil }

func cacheOf(db *gorm.DB) *cache {
	c, _ := db.Plugins[pluginName].(*cache)
	return c
}

// cached returns what compute gave for the same statement within lifetime. A
// transaction bypasses the cache, because it sees rows that nobody else does.
func cached[V any](query *gorm.DB, lifetime time.Duration, fresh bool, compute func() (V, error)) (V, error) {
	c := cacheOf(query)
	_, inTransaction := query.Statement.ConnPool.(gorm.TxCommitter)
	if c == nil || lifetime <= 0 || inTransaction || query.Error != nil {
		return compute()
	}
	key := keyOf[V](query)
	for {
		e, mine := c.claim(key, lifetime, fresh)
		if mine {
			return fill(c, key, e, compute)
		}
		select {
		case <-e.done:
		case <-query.Statement.Context.Done():
			return *new(V), query.Statement.Context.Err()
		}
		if value, ok := e.value.(V); ok {
			return value, nil
		}
	}
}

// claim returns the entry for key, and whether the caller must fill it.
func (c *cache) claim(key cacheKey, lifetime time.Duration, fresh bool) (*entry, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	if e, ok := c.entries[key]; ok && !fresh && time.Since(e.started) < lifetime {
		return e, false
	}
	if len(c.entries) >= cacheEntries {
		maps.DeleteFunc(c.entries, func(cacheKey, *entry) bool { return len(c.entries) > cacheEntries/2 })
	}
	e := &entry{started: time.Now(), done: make(chan struct{})}
	c.entries[key] = e
	return e, true
}

func fill[V any](c *cache, key cacheKey, e *entry, compute func() (V, error)) (V, error) {
	defer func() {
		c.mu.Lock()
		if e.value == nil && c.entries[key] == e {
			delete(c.entries, key)
		}
		c.mu.Unlock()
		close(e.done)
	}()
	value, err := compute()
	if err == nil {
		e.value = value
	}
	return value, err
}

// keyOf covers the whole statement, so two scopes never share an entry.
func keyOf[V any](query *gorm.DB) cacheKey {
	statement := dryRun(query)
	text := fmt.Appendf(nil, "%p %q", reflect.TypeFor[V](), statement.SQL.String())
	for _, binding := range statement.Vars {
		if value, err := driver.DefaultParameterConverter.ConvertValue(binding); err == nil {
			binding = value
		}
		text = fmt.Appendf(text, " %T %#v", binding, binding)
	}
	return sha256.Sum256(text)
}
