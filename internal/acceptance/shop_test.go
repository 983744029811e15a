package acceptance_test

import (
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// openShop serves the demo with the orders SO-10001 to SO-10600. They have 120
// customers, which is more than a select lists at once.
func openShop(t *testing.T) (*testpanel.Site, *gorm.DB) {
	t.Helper()
	return openThemedShop(t, themes.Standard)
}

func openThemedShop(t *testing.T, theme themes.Theme) (*testpanel.Site, *gorm.DB) {
	t.Helper()
	db := testdb.SQLite(t)
	testdb.Must(t, shop.Migrate(db))
	testdb.Must(t, shop.Seed(db, 600, time.Date(2026, 6, 1, 0, 0, 0, 0, time.UTC)))
	return testpanel.Start(t, db, panel.Config{Title: "Sample Shop", Theme: theme}, shop.Resources()...), db
}

// shopTab returns a tab on a page of a new shop, signed in as an administrator.
func shopTab(t *testing.T, path string) (*testbrowser.Tab, *gorm.DB) {
	t.Helper()
	site, db := openShop(t)
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	tab.Go(path)
	return tab, db
}

func fitsTheScreen(t *testing.T, tab *testbrowser.Tab) {
	t.Helper()
	if excess := testbrowser.Eval[int](tab, `document.documentElement.scrollWidth - document.documentElement.clientWidth`); excess > 0 {
		t.Errorf("%s scrolls sideways by %d px", tab.Address(), excess)
	}
}

// watchLoads returns a check that the tab has loaded no page since.
func watchLoads(t *testing.T, tab *testbrowser.Tab) (none func()) {
	loaded := tab.Eval(`performance.timeOrigin`)
	return func() {
		t.Helper()
		if tab.Eval(`performance.timeOrigin`) != loaded {
			t.Errorf("%s was loaded as a whole page", tab.Address())
		}
	}
}
