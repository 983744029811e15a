package testpanel

import (
	"context"
	"log"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/storage"
)

// Visit is for an example. It serves a resource over a table of records, and signs an administrator in.
func Visit[T any](resource panel.Plugin, records ...T) *Client {
	db := testdb.Open(example{}, "sqlite::memory:")
	testdb.Must(example{}, db.AutoMigrate(new(T)))
	testdb.Must(example{}, db.Create(records).Error)
	// The folder is made only with a first file.
	return Start(example{}, db, panel.Config{Storage: storage.Folder("uploads")}, resource).Admin()
}

// example stands in for the test that an example lacks.
type example struct{ testing.TB }

func (example) Helper()                           {}
func (example) Cleanup(func())                    {}
func (example) Context() context.Context          { return context.Background() }
func (example) Fatal(args ...any)                 { log.Panic(args...) }
func (example) Fatalf(format string, args ...any) { log.Panicf(format, args...) }
