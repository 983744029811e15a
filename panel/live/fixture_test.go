package live_test

import (
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/internal/testviews"
	"github.com/tungsten-panel/tungsten/panel"
)

type fixture struct {
	*testpanel.Site
	*testviews.World
	db    *gorm.DB
	admin *testpanel.Client
}

func start(t *testing.T, plugins ...panel.Plugin) fixture {
	t.Helper()
	t.Parallel()
	f := fixture{World: testviews.NewWorld(), db: testdb.SQLite(t)}
	testdb.Must(t, f.db.AutoMigrate(&testviews.Book{}))
	testdb.Must(t, f.db.Create([]testviews.Book{{Title: "A", Pages: 1}, {Title: "B", Pages: 2}, {Title: "C", Pages: 3}, {Title: "D", Pages: 4}, {Title: "E", Pages: 5}}).Error)
	f.Site = testpanel.Start(t, f.db, panel.Config{}, append(f.Plugins(), plugins...)...)
	f.admin = f.Admin()
	return f
}

// open returns the component that is the page at path.
func (f fixture) open(name, query string) *testpanel.Component {
	return f.admin.Get(name + query).Expect(200).Component(name)
}
