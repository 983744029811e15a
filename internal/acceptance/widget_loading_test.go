package acceptance_test

import (
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/widgets"
)

type delivery struct {
	ID        uint
	Town      string
	Weight    int
	CreatedAt time.Time
}

func deliveries(t *testing.T) *gorm.DB {
	t.Helper()
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&delivery{}))
	testdb.Must(t, db.Create([]delivery{{Town: "North", Weight: 3}, {Town: "South", Weight: 4}}).Error)
	return db
}

func boardTab(t *testing.T, db *gorm.DB, tabs ...*widgets.Tab) *testbrowser.Tab {
	t.Helper()
	site := testpanel.Start(t, db, panel.Config{}, resource.New[delivery](), widgets.NewDashboard("/", "Board").Allow(panel.SignedIn).Tabs(tabs...))
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	return tab
}

func TestASlowWidgetLoadsThoughEachTryStartsAnew(t *testing.T) {
	t.Parallel()
	db := deliveries(t)
	testdb.Must(t, db.Callback().Query().After("gorm:query").Register("test:slow", func(tx *gorm.DB) {
		if !tx.DryRun && strings.Contains(tx.Statement.SQL.String(), "SUM(") {
			time.Sleep(1200 * time.Millisecond)
		}
	}))
	var tries atomic.Int64
	weight := widgets.Sum(func(d *delivery) any { return &d.Weight }).
		Where(func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where("id > ?", -tries.Add(1)) })
	boardTab(t, db, widgets.NewTab("one", "One", widgets.Stat("weight", "Weight", weight))).WaitText("#widget-weight strong", "7")
}

func TestAWidgetLoadsAgainForANewAddressAndIsNotKeptForAnotherTab(t *testing.T) {
	t.Parallel()
	latest := resource.Table("latest", func(t *table.Table[delivery], d *delivery) {
		t.Text(&d.Town).Searchable()
		t.Since(&d.CreatedAt)
	})
	towns := widgets.Count[delivery]().By(func(d *delivery) any { return &d.Town })
	tab := boardTab(t, deliveries(t),
		widgets.NewTab("one", "One", widgets.Line("towns", "Lines", towns), widgets.Table(latest)),
		widgets.NewTab("two", "Two", widgets.Pie("towns", "Slices", towns)))
	tab.WaitFor(widgetsLoaded)

	tab.Type("#widget-latest [type=search]", "North")
	tab.WaitFor(`document.querySelectorAll("#widget-latest tbody tr").length === 1`)

	tab.Eval(`void (window.first = document.querySelector("#chart-towns"))`)
	tab.Click("#tab-two")
	tab.WaitText("#widget-towns h2", "Slices")
	tab.WaitFor(widgetsLoaded)
	testdb.Equal(t, tab.Eval(`window.first.isConnected`), false)
}
