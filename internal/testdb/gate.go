package testdb

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"gorm.io/gorm"
)

// Gate makes some reads as slow as a test wants them.
type Gate struct {
	lock    sync.RWMutex
	closed  atomic.Bool
	waiting atomic.Int64
}

// Hold returns an open gate behind the reads whose SQL holds one of parts: while
// it is closed, they have run but do not return. Call it before db is in use.
func Hold(t testing.TB, db *gorm.DB, parts ...string) *Gate {
	t.Helper()
	g := &Gate{}
	t.Cleanup(g.Open)
	Must(t, db.Callback().Query().After("gorm:query").Register("testdb:hold", func(db *gorm.DB) {
		for _, part := range parts {
			if !db.DryRun && strings.Contains(db.Statement.SQL.String(), part) {
				g.waiting.Add(1)
				g.lock.RLock()
				g.waiting.Add(-1)
				g.lock.RUnlock()
			}
		}
	}))
	return g
}

// Close makes the reads wait.
func (g *Gate) Close() {
	if !g.closed.Swap(true) {
		g.lock.Lock()
	}
}

// Open lets them go on.
func (g *Gate) Open() {
	if g.closed.Swap(false) {
		g.lock.Unlock()
	}
}

// Holding reports whether a read is waiting.
func (g *Gate) Holding() bool { return g.waiting.Load() > 0 }
