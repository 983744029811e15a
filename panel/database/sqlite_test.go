package database_test

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel/database"
)

func journalMode(t *testing.T, db *gorm.DB) (mode string) {
	t.Helper()
	testdb.Must(t, db.Raw("PRAGMA journal_mode").Scan(&mode).Error)
	return mode
}

func TestANewSQLiteFileIsInWALModeAndAnExistingOneKeepsItsMode(t *testing.T) {
	testdb.Equal(t, journalMode(t, testdb.SQLite(t)), "wal")

	path := filepath.Join(t.TempDir(), "theirs.db")
	testdb.Must(t, testdb.SQLite(t).Exec("VACUUM INTO ?", path).Error)
	testdb.Equal(t, journalMode(t, testdb.Open(t, "sqlite:"+path)), "delete")
}

func TestASQLitePathIsTakenLiterally(t *testing.T) {
	t.Chdir(t.TempDir())
	absolute := filepath.Join(t.TempDir(), "shop.db")
	for written, path := range map[string]string{"shop.db": "shop.db", "100% new?#1.db": "100% new?#1.db", "//" + absolute: absolute} {
		testdb.Must(t, testdb.Open(t, "sqlite:"+written).Exec("CREATE TABLE notes (id INTEGER)").Error)
		_, err := os.Stat(path)
		testdb.Must(t, err)
	}
}

func TestSQLiteEnforcesForeignKeys(t *testing.T) {
	db := testdb.SQLite(t)
	testdb.Must(t, db.Exec("CREATE TABLE notes (id INTEGER PRIMARY KEY, parent INTEGER REFERENCES notes)").Error)
	if db.Exec("INSERT INTO notes VALUES (1, 2)").Error == nil {
		t.Error("a row that refers to nothing was stored")
	}
}

func TestConcurrentUsersOfSQLiteInMemoryShareOneDatabase(t *testing.T) {
	db := testdb.Open(t, "sqlite::memory:")
	testdb.Must(t, db.Exec("CREATE TABLE notes (id INTEGER)").Error)
	var group sync.WaitGroup
	for range 8 {
		group.Go(func() {
			if err := db.Transaction(func(tx *gorm.DB) error { return tx.Exec("INSERT INTO notes VALUES (1)").Error }); err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
}

func TestConcurrentStartsCanCreateOneSQLiteFile(t *testing.T) {
	for range 30 {
		address := testdb.URL(t, "sqlite")
		var group sync.WaitGroup
		for range 4 {
			group.Go(func() {
				db, err := database.Open(address)
				if err == nil {
					err = database.Close(db)
				}
				if err != nil {
					t.Error(err)
				}
			})
		}
		group.Wait()
		testdb.Equal(t, journalMode(t, testdb.Open(t, address)), "wal")
	}
}

func TestAPathThatIsNoDatabaseGetsOneClearLine(t *testing.T) {
	folder := t.TempDir()
	letter, content := filepath.Join(folder, "letter.txt"), strings.Repeat("Dear Kim,\n", 100)
	testdb.Must(t, os.WriteFile(letter, []byte(content), 0o600))
	for path, want := range map[string]string{
		filepath.Join(folder, "missing", "shop.db"): "the folder " + filepath.Join(folder, "missing") + " does not exist",
		letter: "file is not a database",
		folder: "it is a folder",
	} {
		testdb.Contains(t, refusal(t, "sqlite:"+path), "cannot open the database "+path+": ", want)
	}
	after, err := os.ReadFile(letter)
	testdb.Must(t, err)
	testdb.Equal(t, string(after), content)
}
