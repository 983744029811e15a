package panel_test

import (
	"net/http"
	"slices"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

func TestAPanelWorksAtAnyPath(t *testing.T) {
	for path, home := range map[string]string{"": "/admin", "/": "/", "/back-office/v1.2/": "/back-office/v1.2"} {
		t.Run(home, func(t *testing.T) {
			site := testpanel.Start(t, withMemos(t, testdb.SQLite(t)), panel.Config{Path: path, Title: "Shop"}, resource.New[memo]())
			prefix := strings.TrimSuffix(home, "/")
			testdb.Equal(t, site.Stranger().Get(home).Header.Get("Location"), prefix+"/login")
			for _, cookie := range cookiesSet(site.Stranger().Get("login")) {
				testdb.Equal(t, cookie.Path, home)
			}
			admin := site.Admin()
			list := admin.Get(home).Follow().Expect(http.StatusOK)
			testdb.Equal(t, list.Text("title"), "Memos · Shop")
			list.Click("link[rel=stylesheet]").Expect(http.StatusOK)
			saved := list.Click(`a[href$="/create"]`).Form().Set("text", "first").Submit()
			testdb.Equal(t, saved.Header.Get("Location"), prefix+"/memos/1")
			testdb.Equal(t, len(admin.Get("memos").Click("#export-csv").CSV()), 2)
			admin.Get("missing").Expect(http.StatusNotFound)
			if home != "/" {
				testdb.Equal(t, admin.Get("/").Header.Get("Location"), home)
				admin.Get("/memos").Expect(http.StatusNotFound)
			}
		})
	}
}

// tablesOf counts Tungsten's own tables, and names the rest.
func tablesOf(t *testing.T, db *gorm.DB) (own int, others []string) {
	t.Helper()
	tables, err := db.Migrator().GetTables()
	testdb.Must(t, err)
	tables = slices.DeleteFunc(tables, func(name string) bool { return strings.HasPrefix(name, "sqlite_") })
	others = slices.DeleteFunc(slices.Clone(tables), func(name string) bool { return strings.HasPrefix(name, "tungsten_") })
	return len(tables) - len(others), others
}

func TestAPanelCreatesOnlyTablesWithItsPrefix(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		testpanel.Start(t, db, panel.Config{}, resource.New[memo]())
		own, others := tablesOf(t, db)
		testdb.Equal(t, own > 0, true)
		testdb.Equal(t, others, nil)
	})
}

func TestWithASystemDBTheApplicationsDatabaseGainsNoTable(t *testing.T) {
	testdb.Each(t, func(t *testing.T, other *gorm.DB) {
		for _, pair := range [][2]*gorm.DB{{other, testdb.SQLite(t)}, {testdb.SQLite(t), other}} {
			db, system := withMemos(t, pair[0]), pair[1]
			form := testpanel.Start(t, db, panel.Config{SystemDB: system}, resource.New[memo]()).Admin().Get("memos/create").Form().Set("text", "first")
			for range 2 {
				testdb.Equal(t, form.Submit().Header.Get("Location"), "/admin/memos/1")
			}
			testdb.Equal(t, storedMemos(t, db), []string{"first"})
			own, _ := tablesOf(t, db)
			testdb.Equal(t, own, 0)
			testdb.Equal(t, system.Migrator().HasTable("tungsten_users"), true)
		}
	})
}

func TestASystemDBThatIsASessionOfTheSameDatabaseDoesNotWaitForItself(t *testing.T) {
	db := withMemos(t, testdb.SQLite(t))
	admin := testpanel.Start(t, db, panel.Config{SystemDB: db.Session(&gorm.Session{})}, resource.New[memo]()).Admin()
	admin.Get("memos/create").Form().Set("text", "first").Submit().Expect(http.StatusSeeOther)
}
