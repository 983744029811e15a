package database

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	_ "modernc.org/sqlite" // Registers the driver "sqlite", which needs no cgo.
)

// sqliteSettings makes transactions take the write lock when they begin. One
// that took it later would fail at once instead of waiting for its turn.
const sqliteSettings = "_time_format=sqlite&_timezone=UTC&_txlock=immediate&_dqs=0" +
	"&_pragma=busy_timeout(5000)&_pragma=foreign_keys(1)"

func openSQLite(path string) (*gorm.DB, error) {
	path = strings.TrimPrefix(path, "//")
	if path == "" {
		return nil, errors.New("malformed database URL: sqlite: needs a file, as in sqlite:shop.db")
	}
	escaped := strings.NewReplacer("%", "%25", "?", "%3F", "#", "%23").Replace(filepath.ToSlash(path))
	dsn, limit := "file:"+escaped+"?"+sqliteSettings, connections
	if path == ":memory:" {
		limit = 1 // Each connection would be a database of its own.
	} else if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return nil, fmt.Errorf("cannot open the database %s: %w", path, err)
	} else if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) {
		dsn += "&_pragma=journal_mode(WAL)"
	}
	db, err := connect(sqlite.New(sqlite.Config{DriverName: "sqlite", DSN: dsn}), limit)
	if err == nil {
		// Only a read shows whether the file is a database.
		if err = db.Exec("SELECT count(*) FROM sqlite_master").Error; err != nil {
			_ = Close(db)
		}
	}
	if err != nil {
		return nil, fmt.Errorf("cannot open the database %s: %w", path, oneLine{err})
	}
	return db, nil
}
