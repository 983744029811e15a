package testdb

import (
	"errors"
	"slices"
	"sync"
	"testing"

	"gorm.io/gorm"
)

// Statements records the SQL that runs through a database's GORM sessions.
type Statements struct {
	mu  sync.Mutex
	sql []string
}

// Record starts recording reads. Call it before the database is in use.
func Record(t testing.TB, db *gorm.DB) *Statements {
	t.Helper()
	const name = "testdb:record"
	s, on := &Statements{}, db.Callback()
	Must(t, errors.Join(on.Query().After("gorm:query").Register(name, s.note), on.Row().After("gorm:row").Register(name, s.note)))
	return s
}

// RecordWrites is [Record] for all other statements.
func RecordWrites(t testing.TB, db *gorm.DB) *Statements {
	t.Helper()
	const name = "testdb:record"
	s, on := &Statements{}, db.Callback()
	Must(t, errors.Join(
		on.Create().After("gorm:create").Register(name, s.note), on.Update().After("gorm:update").Register(name, s.note),
		on.Delete().After("gorm:delete").Register(name, s.note), on.Raw().After("gorm:raw").Register(name, s.note),
	))
	return s
}

func (s *Statements) note(db *gorm.DB) {
	if !db.DryRun {
		s.mu.Lock()
		defer s.mu.Unlock()
		s.sql = append(s.sql, db.Statement.SQL.String())
	}
}

// Take returns the statements since the last call.
func (s *Statements) Take() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	taken := slices.Clone(s.sql)
	s.sql = nil
	return taken
}
