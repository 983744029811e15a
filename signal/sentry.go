package signal

import (
	"context"
	"database/sql"
	"sync"
	"time"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// sentry spares a SQLite database the polling while nobody writes to it. PRAGMA
// data_version tells that, but only on one connection, which the sentry holds as
// long as there are subscriptions.
type sentry struct {
	mu       sync.Mutex
	watchers int
	conn     *sql.Conn
	version  int64
	// quiet is when the version was first seen.
	quiet time.Time
}

func (s *sentry) watch() (stop func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.watchers++
	return func() {
		s.mu.Lock()
		defer s.mu.Unlock()
		if s.watchers--; s.watchers == 0 {
			s.release()
		}
	}
}

func (s *sentry) release() {
	if s.conn != nil {
		_ = s.conn.Close()
		s.conn = nil
	}
}

// quietSince reports whether it is certain that nobody has written since then.
func (b *bus) quietSince(ctx context.Context, then time.Time) bool {
	s := &b.sentry
	s.mu.Lock()
	defer s.mu.Unlock()
	if b.dialect != dialect.SQLite || s.watchers == 0 {
		return false
	}
	fresh := s.conn == nil
	if fresh {
		if s.conn = b.spareConnection(ctx); s.conn == nil {
			return false
		}
	}
	var version int64
	if err := s.conn.QueryRowContext(context.WithoutCancel(ctx), "PRAGMA data_version").Scan(&version); err != nil {
		s.release()
		return false
	}
	if fresh || version != s.version {
		s.version, s.quiet = version, time.Now()
	}
	return s.quiet.Before(then)
}

// spareConnection returns nil if the pool is too small to do without one.
func (b *bus) spareConnection(ctx context.Context) *sql.Conn {
	const smallPool = 4
	db, err := (&pool{ConnPool: b.pool}).GetDBConn()
	if err != nil {
		return nil
	}
	if limit := db.Stats().MaxOpenConnections; limit > 0 && limit <= smallPool {
		return nil
	}
	var file string
	// Each connection to a database in memory is a database of its own.
	if db.QueryRowContext(ctx, "SELECT file FROM pragma_database_list WHERE name = 'main'").Scan(&file) != nil || file == "" {
		return nil
	}
	conn, _ := db.Conn(ctx)
	return conn
}
