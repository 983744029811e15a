package main

import (
	"database/sql"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
)

// eachChinook runs test in parallel on a new copy of each edition.
func eachChinook(t *testing.T, test func(t *testing.T, db *gorm.DB)) {
	t.Parallel()
	for _, kind := range testdb.Kinds {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			test(t, chinook(t, kind))
		})
	}
}

func chinook(t *testing.T, kind string) *gorm.DB {
	t.Helper()
	address := testdb.URL(t, kind)
	switch kind {
	case "sqlite":
		testdb.Must(t, os.WriteFile(strings.TrimPrefix(address, "sqlite:"), published(t, "chinook.sqlite"), 0o600))
	case "postgres":
		load(t, address, "chinook.postgres.sql", "\n\\c chinook_serial;", "")
	case "mysql":
		separator := "?"
		if strings.Contains(address, "?") {
			separator = "&"
		}
		// Four tracks have a backslash in their name.
		load(t, address+separator+"multiStatements=true", "chinook.mysql.sql", "\nUSE `Chinook_AutoIncrement`;", "SET sql_mode = 'NO_BACKSLASH_ESCAPES';")
	}
	return testdb.Open(t, address)
}

func published(t *testing.T, name string) []byte {
	t.Helper()
	folder := os.Getenv("TUNGSTEN_TEST_DATA")
	if folder == "" {
		testdb.Missing(t, "set TUNGSTEN_TEST_DATA to a folder that holds chinook/"+name)
	}
	content, err := os.ReadFile(filepath.Join(folder, "chinook", name))
	testdb.Must(t, err)
	return content
}

// load runs what follows the line start in a dump. Up to there, a dump replaces
// and enters a database of its own.
func load(t *testing.T, address, dump, start, settings string) {
	t.Helper()
	_, statements, found := strings.Cut(string(published(t, dump)), start)
	if !found {
		t.Fatalf("%s has no line %q", dump, start)
	}
	// GORM would take the question marks in the data for placeholders.
	pool, err := testdb.Open(t, address).DB()
	testdb.Must(t, err)
	_, err = pool.ExecContext(t.Context(), settings+statements)
	testdb.Must(t, err)
}

func serve(t *testing.T, db *gorm.DB) *testpanel.Site {
	t.Helper()
	resources, err := prepare(db)
	testdb.Must(t, err)
	return testpanel.Start(t, db, panel.Config{Title: "Chinook"}, resources...)
}

// catalogues are the queries with which each database describes its tables. The
// first column names the table.
var catalogues = map[string][]string{
	"sqlite": {`SELECT tbl_name, name, sql FROM sqlite_master`},
	"postgres": {
		`SELECT table_name, column_name, data_type, character_maximum_length, numeric_precision, numeric_scale, is_nullable, column_default
			FROM information_schema.columns WHERE table_schema = 'public'`,
		`SELECT tablename, indexdef FROM pg_indexes WHERE schemaname = 'public'`,
		`SELECT conrelid::regclass::text, pg_get_constraintdef(oid) FROM pg_constraint WHERE connamespace = 'public'::regnamespace`,
		`SELECT event_object_table, trigger_name FROM information_schema.triggers`,
	},
	"mysql": {
		`SELECT table_name, column_name, column_type, is_nullable, column_default, collation_name, extra
			FROM information_schema.columns WHERE table_schema = database()`,
		`SELECT table_name, index_name, column_name, non_unique FROM information_schema.statistics WHERE table_schema = database()`,
		`SELECT table_name, constraint_name, constraint_type FROM information_schema.table_constraints WHERE table_schema = database()`,
		`SELECT event_object_table, trigger_name FROM information_schema.triggers WHERE trigger_schema = database()`,
	},
}

// describeSchema lists the columns, indexes, constraints and triggers of all
// tables but Tungsten's own.
func describeSchema(t *testing.T, db *gorm.DB) (lines []string) {
	t.Helper()
	for _, query := range catalogues[db.Name()] {
		rows, err := db.Raw(query).Rows()
		testdb.Must(t, err)
		names, err := rows.Columns()
		testdb.Must(t, err)
		values, targets := make([]sql.NullString, len(names)), make([]any, len(names))
		for i := range values {
			targets[i] = &values[i]
		}
		for rows.Next() {
			testdb.Must(t, rows.Scan(targets...))
			if !strings.HasPrefix(values[0].String, "tungsten_") {
				lines = append(lines, fmt.Sprint(values))
			}
		}
		testdb.Must(t, rows.Err())
	}
	slices.Sort(lines)
	return lines
}
