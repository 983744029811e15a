// Package testdb gives tests an empty database of each supported kind.
package testdb

import (
	"crypto/rand"
	"net/url"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel/database"
)

// Kinds are the databases that Each runs a test on.
var Kinds = []string{"sqlite", "postgres", "mysql"}

// Missing ends a test that lacks something: it skips it, or in CI fails it.
func Missing(t testing.TB, advice string) {
	t.Helper()
	if os.Getenv("CI") != "" {
		t.Fatal("this test may not be skipped in CI: " + advice)
	}
	t.Skip(advice)
}

// Each runs test in parallel on a new database of each kind.
func Each(t *testing.T, test func(t *testing.T, db *gorm.DB)) {
	t.Helper()
	for _, kind := range Kinds {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			test(t, Open(t, URL(t, kind)))
		})
	}
}

// SQLite opens a new SQLite database.
func SQLite(t testing.TB) *gorm.DB {
	t.Helper()
	return Open(t, URL(t, "sqlite"))
}

// Open connects to address until the test ends.
func Open(t testing.TB, address string) *gorm.DB {
	t.Helper()
	db, err := database.Open(address)
	Must(t, err)
	t.Cleanup(func() { Must(t, database.Close(db)) })
	return db
}

// URL creates an empty database, which is dropped when the test ends.
func URL(t testing.TB, kind string) string {
	t.Helper()
	if kind == "sqlite" {
		return "sqlite:" + filepath.Join(t.TempDir(), "test.db")
	}
	variable := "TUNGSTEN_TEST_" + strings.ToUpper(kind)
	server := os.Getenv(variable)
	if server == "" {
		Missing(t, "set "+variable+" to a "+kind+":// URL whose user may create databases")
	}
	name := "tungsten_test_" + strings.ToLower(rand.Text()[:12])
	create, drop := "CREATE DATABASE "+name+" CHARACTER SET utf8mb4", "DROP DATABASE "+name
	if kind == "postgres" {
		create, drop = "CREATE DATABASE "+name+" ENCODING 'UTF8' TEMPLATE template0", drop+" WITH (FORCE)"
	}
	admin := Open(t, server)
	Must(t, admin.Exec(create).Error)
	t.Cleanup(func() { Must(t, admin.Exec(drop).Error) })
	address, err := url.Parse(server)
	Must(t, err)
	address.Path = "/" + name
	return address.String()
}

// Must ends the test if err is not nil.
func Must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
