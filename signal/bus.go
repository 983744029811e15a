package signal

import (
	"context"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/sqlscan"
)

const pluginName = "tungsten:signal"

// clock orders changes and reads. What was read when it showed n is out of date
// once one of its tables has changed at a later count.
var clock atomic.Uint64

// bus knows when each table of one database last changed. It is a GORM plugin
// so that every session of the database finds it.
type bus struct {
	dialect dialect.Dialect
	// pool is the database's own, which no callback observes.
	pool   gorm.ConnPool
	cache  cache
	sentry sentry

	mu      sync.RWMutex
	changed map[string]uint64
	// latest is the clock at the last change, and everything at the last that
	// could have touched any table.
	latest, everything uint64
	listeners          map[*func(tables []string)]struct{}
	// ripples lists for a table the others that a write to it can change.
	ripples map[string][]string
	studied time.Time
}

// Attach connects a database to its change bus. From then on every write through
// db and the sessions made from it is published when it commits, and totals and
// aggregates are cached. A panel attaches its database by itself.
//
// Call it before the database is in use. A transaction that a session from before
// the call begins by hand counts as another program's, which polling finds.
// A second call does nothing.
func Attach(db *gorm.DB) error {
	if busOf(db) != nil {
		return nil
	}
	return db.Use(&bus{
		dialect: dialect.Of(db), cache: cache{entries: map[cacheKey]*entry{}},
		changed: map[string]uint64{}, listeners: map[*func([]string)]struct{}{},
	})
}

func (*bus) Name() string { return pluginName }

func busOf(db *gorm.DB) *bus {
	b, _ := db.Plugins[pluginName].(*bus)
	return b
}

// Publish says that tables have changed in a way that the bus cannot see, such
// as through database/sql or in a stored function. Naming none means any table.
func Publish(db *gorm.DB, tables ...string) {
	if b := busOf(db); b != nil {
		b.publish(change{names(tables), len(tables) == 0})
	}
}

// Listen calls fn once for each commit on an attached database, with the tables
// that it changed, or with none if that could be any. fn runs in the goroutine
// that committed, so it must be quick. Listen returns the function that ends it.
func Listen(db *gorm.DB, fn func(tables []string)) (stop func()) {
	if b := busOf(db); b != nil {
		return b.listen(fn)
	}
	return func() {}
}

func (b *bus) listen(fn func(tables []string)) (stop func()) {
	b.mu.Lock()
	defer b.mu.Unlock()
	b.listeners[&fn] = struct{}{}
	return func() {
		b.mu.Lock()
		defer b.mu.Unlock()
		delete(b.listeners, &fn)
	}
}

func names(tables []string) []string {
	normal := make([]string, len(tables))
	for i, table := range tables {
		normal[i] = sqlscan.Name(table)
	}
	return normal
}

// change is what a statement or a transaction wrote.
type change struct {
	tables []string
	all    bool
}

func (c change) with(other change) change {
	c.tables, c.all = union(c.tables, other.tables), c.all || other.all
	return c
}

// union never writes to the memory of either list.
func union(list, more []string) []string {
	for _, name := range more {
		if !slices.Contains(list, name) {
			list = append(slices.Clip(list), name)
		}
	}
	return list
}

func (b *bus) publish(c change) {
	if len(c.tables) == 0 && !c.all {
		return
	}
	b.mu.Lock()
	b.latest = clock.Add(1)
	if c.all {
		c.tables, b.everything, b.studied = nil, b.latest, time.Time{}
	}
	for i := 0; i < len(c.tables); i++ {
		b.changed[c.tables[i]] = b.latest
		c.tables = union(c.tables, b.ripples[c.tables[i]])
	}
	listeners := slices.Collect(maps.Keys(b.listeners))
	b.mu.Unlock()
	for _, listener := range listeners {
		(*listener)(slices.Clone(c.tables))
	}
}

// changedSince asks for the tables only if anything has changed, since finding
// them in SQL takes time.
func (b *bus) changedSince(since uint64, tables func() []string) bool {
	b.mu.RLock()
	defer b.mu.RUnlock()
	return b.latest > since &&
		(b.everything > since || slices.ContainsFunc(tables(), func(table string) bool { return b.changed[table] > since }))
}

// study learns the schema's cascades, triggers and views before a read relies on
// them: at first, after the schema may have changed, and once a minute for the
// sake of other programs. If it fails, polling still finds what they change.
func (b *bus) study(ctx context.Context) {
	b.mu.RLock()
	current := time.Since(b.studied) < time.Minute
	b.mu.RUnlock()
	if current || !b.dialect.Supported() {
		return
	}
	started := clock.Load()
	ripples, err := b.dialect.Ripples(ctx, b.pool)
	b.mu.Lock()
	defer b.mu.Unlock()
	if err == nil {
		b.ripples = ripples
	}
	if b.everything <= started && ctx.Err() == nil {
		b.studied = time.Now()
	}
}
