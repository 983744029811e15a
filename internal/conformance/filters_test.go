package conformance

import (
	"net/http"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestFiltersNarrowTheList(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedShop(t, db)
		s := serve(t, db, orders())
		const indicators = "#list-indicators .tg-badge"

		s.run("a select filter matches any of its values", func(t *testing.T, admin *client) {
			expectRows(t, admin, "orders?filter[status]=new", "number", "A1", "A5")
			expectRows(t, admin, "orders?filter[quantity]=9&filter[quantity]=-5&filter[quantity]=9", "number", "A2", "A5", "A6")
			expectRows(t, admin, "orders?filter[gift]=false", "number", "A1", "A2", "A4", "A6")
		})
		s.run("a select filter reaches through relations", func(t *testing.T, admin *client) {
			expectRows(t, admin, "orders?filter[customer]=2&filter[customer]=3", "number", "A2", "A4", "A6")
			expectRows(t, admin, "orders?filter[customer.tier]=gold", "number", "A1", "A3")
			expectRows(t, admin, "orders?filter[customer.country]=2", "number", "A2", "A6")
		})
		s.run("a value that no row has matches nothing", func(t *testing.T, admin *client) {
			for _, filter := range []string{
				"[status]=lost", "[status]=PAID", "[status]=paid+", "[status]=p%C3%A1id", "[status]=%25", "[customer]=99", "[customer]=0",
				"[quantity]=9223372036854775807", "[customer]=18446744073709551615",
			} {
				expectRows(t, admin, "orders?filter"+filter, "number")
				admin.Get("orders?filter" + filter).Expect(http.StatusOK)
			}
		})
		s.run("filters, search and tab all apply", func(t *testing.T, admin *client) {
			expectRows(t, admin, "orders?tab=paid&search=red&filter[customer]=2&filter[placed_at][from]=2026-03-01", "number", "A6")
		})
		s.run("both ends of a date range are included", func(t *testing.T, admin *client) {
			expectRows(t, admin, "orders?filter[placed_at][from]=2026-03-01&filter[placed_at][to]=2026-03-31", "number", "A1", "A2", "A6")
			expectRows(t, admin, "orders?filter[placed_at][from]=2026-04-01", "number", "A3")
			expectRows(t, admin, "orders?filter[placed_at][to]=2026-02-28", "number", "A4")
			expectRows(t, admin, "orders?filter[placed_at][from]=2026-04-01&filter[placed_at][to]=2026-03-01", "number")
		})
		s.run("the widest date range leaves out only rows without a date", func(t *testing.T, admin *client) {
			for _, ends := range []string{"[from]=0002-01-01", "[to]=9999-12-31", "[to]=9999-12-30"} {
				expectRows(t, admin, "orders?filter[placed_at]"+ends, "number", "A1", "A2", "A3", "A4", "A6")
			}
		})
		s.run("options come from the column, the enum or the relation", func(t *testing.T, admin *client) {
			page := admin.Get("orders?filter[status]=new")
			testdb.Equal(t, options(page, "filter[status]"), []string{"new", "paid"})
			testdb.Equal(t, options(page, "filter[quantity]"), []string{"-5", "9", "10", "2000"})
			testdb.Equal(t, options(page, "filter[gift]"), []string{"Yes", "No"})
			testdb.Equal(t, options(page, "filter[customer.tier]"), []string{"Gold member", "Basic member"})
			testdb.Equal(t, options(page, "filter[customer]"), []string{"Ada Stone", "Bjørn Hansen", "Luís Gonçalves"})
			testdb.Equal(t, found(t, admin, "orders/-/filter-options?name=customer&search=goncalves"), []string{"Luís Gonçalves"})
			testdb.Equal(t, found(t, admin, "orders/-/filter-options?name=status&search=AI"), []string{"paid"})
		})
		s.run("an indicator removes its own value and keeps the rest", func(t *testing.T, admin *client) {
			page := admin.Get("orders?search=b&sort=-number&filter[customer]=1&filter[customer]=2&filter[placed_at][to]=2026-03-31")
			testdb.Equal(t, page.Texts(indicators), []string{"Customer: Luís Gonçalves", "Customer: Bjørn Hansen", "Placed at until: Mar 31, 2026"})
			testdb.Equal(t, nth(page.Rows(), 0), []string{"A6", "A2", "A1"})

			page = page.Click(indicators + `:contains("Hansen")`)
			testdb.Equal(t, page.Texts(indicators), []string{"Customer: Luís Gonçalves", "Placed at until: Mar 31, 2026"})
			testdb.Equal(t, nth(page.Rows(), 0), []string{"A1"})

			page = page.Click(indicators + `:contains("until")`)
			testdb.Equal(t, nth(page.Rows(), 0), []string{"A3", "A1"})

			page = page.Click(`#list-indicators a:contains("Reset")`)
			testdb.Equal(t, page.Texts(indicators), nil)
			testdb.Equal(t, nth(page.Rows(), 0), []string{"A6", "A4", "A3", "A2", "A1"})
		})
		s.run("the toolbar's form asks for the same list again", func(t *testing.T, admin *client) {
			page := admin.Get("orders?tab=paid&search=red&sort=-total&filter[customer]=1&filter[customer]=2&filter[placed_at][from]=2026-03-02")
			again := admin.Get("orders?" + page.FormAt("#list-form").Values.Encode()).Expect(http.StatusOK)
			testdb.Equal(t, nth(again.Rows(), 0), []string{"A6", "A3"})
			testdb.Equal(t, again.Texts(indicators), page.Texts(indicators))
			testdb.Equal(t, again.Texts("#list .tg-alert"), nil)
		})
	})
}
