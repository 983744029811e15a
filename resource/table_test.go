package resource_test

import (
	"net/http"
	"net/url"
	"testing"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/posted"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

// serveReport serves a page with the table "large" of the sales above 20, and "regions" of all by region.
// The sales' own resource hides the west, and lets nobody change the south.
func serveReport(t *testing.T, db *gorm.DB) *testpanel.Site {
	addSales(t, db)
	sales := resource.New[sale]().
		Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("region <> ?", "west") }).
		Policy(access.Update, func(_ *panel.Context, s *sale) bool { return s.Region != "south" }).
		Form(func(f *form.Form[sale], s *sale) { f.Money(&s.Amount, "USD") })
	large := resource.Table("large", func(t *table.Table[sale], s *sale) {
		t.Text(&s.ID)
		t.Text(&s.Region).Searchable()
		t.Money(&s.Amount, "USD").Sortable()
		t.TabsBy(&s.Region)
		t.SelectFilter(&s.Vault)
		t.PerPage(3)
		t.RowActions(actions.Edit[sale]())
		t.BulkActions(actions.Delete[sale]())
	}).Heading("Large sales", "Above $20").Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("amount > ?", 20) })
	regions := resource.Table("regions", func(t *table.Table[takings], r *takings) {
		t.Text(&r.Region).Searchable().Sortable()
		t.Number(&r.Sales)
	}).From(byRegion)
	report := route{http.MethodGet, "/report", func(c *panel.Context) error {
		return c.Render(panel.Page{Title: "Report", Body: templ.Join(large.Show(), regions.Show())})
	}}
	// The tables come before the resource that they go by.
	return testpanel.Start(t, db, panel.Config{}, large, regions, report, sales)
}

func shown(page *testpanel.Page) [2]string {
	return [2]string{page.Expect(http.StatusOK).Text("#table-large .tg-row-link"), page.Text("#table-regions tbody td")}
}

func TestTablesOnOnePageKeepTheirOwnState(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := serveReport(t, db).Admin()
		page := admin.Get("report?year=2026")
		testdb.Equal(t, shown(page), [2]string{"2 3 5", "north 3 south 2"})
		testdb.Equal(t, page.Texts("#table-large > header > *"), []string{"Large sales", "Above $20"})

		page = page.Click("#table-regions th a").Click("#table-regions th a").Click(`#table-large a[href*="large.tab=north"]`)
		testdb.Equal(t, shown(page), [2]string{"3 6", "south 2 north 3"})
		page = admin.Get("report?" + page.FormAt(`#table-regions form[method="get"]`).Set("regions.search", "sou").Values.Encode())
		testdb.Equal(t, shown(page), [2]string{"3 6", "south 2"})
		testdb.Contains(t, page.Find("#table-regions th a").AttrOr("href", ""), "year=2026", "large.tab=north")
		testdb.Equal(t, page.Click(`#table-large a[href*="export.csv"]`).CSV(), [][]string{{"ID", "Region", "Amount"}, {"3", "north", "30.30"}, {"6", "north", "60.60"}})

		testdb.Equal(t, shown(admin.Get("report?large.page=2")), [2]string{"6", "north 3 south 2"})
		testdb.Equal(t, shown(admin.Get("report?large.filter[vault]=1")), [2]string{"3 5", "north 3 south 2"})
		ids := map[string]bool{}
		for _, element := range page.Find("[id]").EachIter() {
			if id := element.AttrOr("id", ""); ids[id] {
				t.Errorf("the id %q is on the page twice", id)
			} else {
				ids[id] = true
			}
		}

		changed := watch(t, admin, "report")
		testdb.Must(t, db.Delete(&sale{}, 2).Error)
		testdb.Equal(t, shown(changed()), [2]string{"3 5 6", "north 3 south 1"})
	})
}

func TestATableOnAPageGoesByItsModelsResource(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := serveReport(t, db)
		admin, clerk, rules := site.Admin(), site.User("clerk"), site.Panel.Access()

		page := admin.Get("report?large.sort=-amount")
		testdb.Equal(t, page.Find("#table-large .tg-row-link").AttrOr("href", ""), "/admin/sales/6")
		testdb.Equal(t, column(admin, "-/tables/large?sort=-amount", "_url")[0], "/admin/sales/6")
		testdb.Equal(t, admin.List("-/tables/regions?search=north").Data[0]["_url"], nil)
		testdb.Equal(t, page.Find("#table-regions .tg-row-link").Length(), 0)
		admin.Get("-/tables/regions/north").Expect(http.StatusNotFound)
		for key, status := range map[string]int{"1": http.StatusNotFound, "4": http.StatusNotFound, "5": http.StatusForbidden} {
			admin.Get("-/tables/large/" + key + "/edit").Expect(status)
		}
		saved := admin.Get("-/tables/large/6/edit", "Referer", site.Origin+"/admin/report?large.sort=-amount").Form().Set("amount", "21").Submit()
		testdb.Equal(t, shown(saved.Follow())[0], "5 3 6")

		// "Select all" reaches the rows of the tab, and none outside the table's scope.
		admin.Get("report?large.tab=north").Press(`[formaction$="/selection/delete"]`, url.Values{posted.All: {"true"}}).Form().Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, column(admin, "sales", "_key"), []string{"1", "2", "5"})

		testdb.Must(t, rules.Grant("clerk", "large", access.View))
		testdb.Equal(t, clerk.Get("report").Expect(http.StatusOK).Find("main section").Length(), 0)
		clerk.Get("-/tables/large").Expect(http.StatusForbidden)
		testdb.Must(t, rules.Grant("clerk", "sales", access.View))
		testdb.Equal(t, shown(clerk.Get("report")), [2]string{"2 5", ""})
		clerk.Get("-/tables/large/export.csv").Expect(http.StatusForbidden)
		testdb.Must(t, rules.Grant("clerk", "regions", access.View))
		testdb.Equal(t, shown(clerk.Get("report")), [2]string{"2 5", "north 1 south 2"})
	})
}

func TestAnyResourceCanShowItsTableButOnlyInItsPanel(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	addSales(t, db)
	vaults, stray := resource.New[vault](), resource.Table[vault]("stray", nil)
	pageOf := func(path string, body templ.Component) route {
		return route{http.MethodGet, path, func(c *panel.Context) error { return c.Render(panel.Page{Title: "Report", Body: body}) }}
	}
	site := testpanel.Start(t, db, panel.Config{}, vaults, pageOf("/own", vaults.Show()), pageOf("/stray", stray.Show()))
	admin := site.Admin()
	testdb.Equal(t, admin.Get("own?vaults.sort=name").Rows(), [][]string{{"Attic"}, {"Cellar"}})
	admin.Get("stray").Expect(http.StatusInternalServerError)
	testdb.Contains(t, site.Log(), "table_test.go", "this table of vault is shown, but was not given to panel.New")
}
