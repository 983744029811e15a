package acceptance_test

import (
	"fmt"
	"net/url"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

func filterInput(name string) string { return `[name="filter` + name + `"]:not([type=hidden])` }

// waitForFilters waits until the indicators are exactly those given.
func waitForFilters(tab *testbrowser.Tab, indicators ...string) {
	tab.WaitFor(fmt.Sprintf(`[...document.querySelectorAll(".tg-indicators .tg-badge")].map(chip => chip.textContent.trim()).join("|") === %q`, strings.Join(indicators, "|")))
}

func filterQuery(t *testing.T, tab *testbrowser.Tab) string {
	t.Helper()
	_, query, _ := strings.Cut(tab.Address(), "?")
	query, err := url.QueryUnescape(query)
	testdb.Must(t, err)
	return query
}

func TestFiltersInABrowser(t *testing.T) {
	t.Parallel()
	shared, db := shopTab(t, "customers")

	t.Run("changing a parent narrows and clears its children", func(t *testing.T) {
		tab := shared.In(t)
		const cities = `[data-filter="filter[city]"] `
		tab.Select(filterInput("[country]"), "Germany")
		waitForFilters(tab, "Country: Germany")
		tab.Select(filterInput("[region]"), "Saxony")
		waitForFilters(tab, "Country: Germany", "Region: Saxony")
		tab.Click(cities + ".ts-control")
		tab.WaitText(cities+".ts-dropdown", "Leipzig")
		testdb.Equal(t, tab.Texts(cities+".option"), []string{"Dresden", "Leipzig"})
		tab.Click(cities + ".option")
		waitForFilters(tab, "Country: Germany", "Region: Saxony", "City: Dresden")
		tab.Press(testbrowser.Escape)
		tab.Select(filterInput("[country]"), "Norway")
		waitForFilters(tab, "Country: Norway")
		testdb.Equal(t, []any{filterQuery(t, tab), tab.Count(cities + ".item")}, []any{"filter[country]=Norway", 0})
	})
	t.Run("deferred filters wait for their button while the search applies", func(t *testing.T) {
		tab := shared.In(t)
		office := db.Model(&shop.Category{}).Select("id").Where("name = 'Office'")
		testdb.Must(t, db.Exec(`UPDATE products SET specs = '{"material": "Brass"}' WHERE category_id IN (?)`, office).Error)
		tab.Go("products")
		materials := filterInput("[specs.material]") + " option"
		all := tab.Count(materials)
		tab.Click("#list-filter-button")
		tab.Type(filterInput("[price][from]"), "5")
		pickNode(tab, "#filter-category", "5")
		tab.WaitFor(fmt.Sprintf(`document.querySelectorAll(%q).length === 2`, materials))
		tab.Click(filterInput("[low_stock]"))
		tab.CheckAccessibility()
		tab.Press(testbrowser.Escape)
		tab.Type("#list-search", "lamp")
		tab.WaitFor(`location.search === "?search=lamp" && !("loading" in document.documentElement.dataset)`)
		tab.Click("#list-filter-button")
		tab.Click("#list-filters [type=submit]")
		waitForFilters(tab, "Category: Office", "Price from: $5.00", "Low on stock")
		testdb.Equal(t, []any{tab.Value("#list-search"), tab.Count("#list-filters:popover-open")}, []any{"lamp", 0})
		tab.Click("#list-indicators .tg-text-button")
		waitForFilters(tab)
		testdb.Equal(t, []any{tab.Value(filterInput("[price][from]")), tab.Count("#list-filters input:checked"), tab.Count(materials)}, []any{"", 0, all})
	})
	t.Run("a column's search keeps the focus while nothing matches", func(t *testing.T) {
		tab := shared.In(t)
		tab.Go("posts")
		tab.Type(filterInput("[title]"), "oakz")
		tab.WaitText(".tg-empty", "No posts match")
		expectFocus(t, tab, filterInput("[title]"))
		tab.Press(testbrowser.Backspace)
		waitForFilters(tab, "Title: oak")
		testdb.Equal(t, filterQuery(t, tab), "filter[title]=oak")
	})
	t.Run("rules are built by keyboard", func(t *testing.T) {
		tab := shared.In(t)
		tab.Go("orders")
		tab.Focus("#list-rules-button")
		tab.Press(testbrowser.Enter)
		tab.WaitFor(`document.activeElement.name === "filter[rules][1][field]"`)
		tab.Select(filterInput("[rules][1][field]"), "Total")
		tab.WaitText(filterInput("[rules][1][op]"), "is at least")
		tab.Select(filterInput("[rules][1][op]"), "is at least")
		tab.WaitFor(`location.search.includes("gte") && !("loading" in document.documentElement.dataset)`)
		tab.Press(testbrowser.TabKey, "900")
		waitForFilters(tab, "Total is at least $900.00")
		tab.Focus(`#list-rules [value="group:"]`)
		tab.Press(testbrowser.Enter)
		tab.WaitFor(`document.activeElement.name === "filter[rules][2.1][field]"`)
		tab.Select(filterInput("[rules][2.1][field]"), "Status")
		tab.Type("#list-rules .ts-control input", "canc")
		tab.Press(testbrowser.Enter)
		waitForFilters(tab, "Total is at least $900.00", "Status is any of Cancelled")
		tab.CheckAccessibility()
		tab.Focus(`#list-rules [value="remove:1"]`)
		tab.Press(testbrowser.Enter)
		waitForFilters(tab, "Status is any of Cancelled")
		tab.WaitFor(`document.activeElement.value === "rule:"`)
		testdb.Equal(t, []any{tab.Value(filterInput("[rules][1.1][field]")), tab.Texts("#list-rules .item")}, []any{"status", []string{"Cancelled"}})
	})
	t.Run("a hundred rules can be edited", func(t *testing.T) {
		tab := shared.In(t)
		address := "orders?filter[rules][edit]=true"
		for i := range 100 {
			address += strings.ReplaceAll("&#[field]=created_at&#[op]=not_between&#[value]=2001-01-01&#[to]=2001-12-31", "#", fmt.Sprintf("filter[rules][1.1.1.1.%d]", i+1))
		}
		tab.Go(address)
		for _, left := range []string{"99", "98"} {
			tab.Click(`#list-rules [value="remove:1.1.1.1.1"]`)
			tab.WaitText("#list-rules-button", left)
		}
	})
}

func TestAClearedDefaultStaysClearedInABrowser(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	testdb.Must(t, shop.Migrate(db))
	testdb.Must(t, db.Create([]shop.Customer{{Name: "Ada", Newsletter: true}, {Name: "Adam"}, {Name: "Bo"}}).Error)
	site := testpanel.Start(t, db, panel.Config{}, resource.New[shop.Customer]().Table(func(t *table.Table[shop.Customer], c *shop.Customer) {
		t.Text(&c.Name).Searchable()
		t.ToggleFilter(&c.Newsletter).Default()
		t.DateFilter(&c.CreatedAt).Default(table.Last7Days)
	}))
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	tab.Go("customers")
	tab.Click("#list-filter-button")
	tab.Click(filterInput("[newsletter]"))
	waitForFilters(tab, "Created at: Last 7 days")
	tab.Type(filterInput("[created_at][from]"), "01152001")
	waitForFilters(tab, "Created at from: Jan 15, 2001")
	tab.Press(testbrowser.Escape)
	tab.Type("#list-search", "ad")
	tab.WaitText("#list-pagination", "of 2 results")
	testdb.Equal(t, filterQuery(t, tab), "search=ad&filter[created_at][from]=2001-01-15&filter[newsletter]=")
}
