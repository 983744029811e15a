package testdb

import (
	"errors"
	"slices"
	"sync"
	"testing"

	"gorm.io/gorm"
)

// Statements records the reads that run through a database's GORM sessions.
type Statements struct {
	mu  sync.Mutex
	sql []string
}

// Record starts recording. Call it before the database is in use.
func Record(t testing.TB, db *gorm.DB) *Statements {
	t.Helper()
	s := &Statements{}
	note := func(db *gorm.DB) {
		if !db.DryRun {
			s.mu.Lock()
			defer s.mu.Unlock()
			s.sql = append(s.sql, db.Statement.SQL.String())
		}
	}
	const name = "testdb:record"
	Must(t, errors.Join(db.Callback().Query().After("gorm:query").Register(name, note), db.Callback().Row().After("gorm:row").Register(name, note)))
	return s
}

// Take returns the statements since the last call.
func (s *Statements) Take() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	taken := slices.Clone(s.sql)
	s.sql = nil
	return taken
}
