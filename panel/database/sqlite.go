package database

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"time"

	"gorm.io/driver/sqlite"
	"gorm.io/gorm"
	modernc "modernc.org/sqlite" // Registers the driver "sqlite", which needs no cgo.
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
	db, err := connectSQLite(path)
	if err != nil {
		return nil, fmt.Errorf("cannot open the database %s: %w", path, oneLine{err})
	}
	return db, nil
}

func connectSQLite(path string) (*gorm.DB, error) {
	// Only a read shows whether the file is a database.
	first, limit := "SELECT count(*) FROM sqlite_master", connections
	switch file, err := os.Stat(path); {
	case path == ":memory:":
		limit = 1 // Each connection would be a database of its own.
	case errors.Is(err, fs.ErrNotExist):
		if _, err := os.Stat(filepath.Dir(path)); err != nil {
			return nil, fmt.Errorf("the folder %s does not exist", filepath.Dir(path))
		}
		first = "PRAGMA journal_mode = WAL"
	case err != nil:
		return nil, err
	case file.IsDir():
		return nil, errors.New("it is a folder")
	}
	escaped := strings.NewReplacer("%", "%25", "?", "%3F", "#", "%23").Replace(filepath.ToSlash(path))
	db, err := connect(sqlite.New(sqlite.Config{DriverName: "sqlite", DSN: "file:" + escaped + "?" + sqliteSettings}), limit)
	if err != nil {
		return nil, err
	}
	// A change of mode does not wait for another program that is opening the file.
	err = db.Exec(first).Error
	for deadline := time.Now().Add(5 * time.Second); busy(err) && time.Now().Before(deadline); err = db.Exec(first).Error {
		time.Sleep(10 * time.Millisecond)
	}
	if err != nil {
		_ = Close(db)
		return nil, err
	}
	return db, nil
}

func busy(err error) bool {
	const sqliteBusy = 5
	failure, ok := errors.AsType[*modernc.Error](err)
	return ok && failure.Code()&0xFF == sqliteBusy
}
