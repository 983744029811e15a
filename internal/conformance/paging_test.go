package conformance

import (
	"fmt"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/table"
)

func TestPagesHoldEachRowOnce(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrateShop(t, db)
		var rows []order
		for i := range 98 {
			rows = append(rows, order{Number: fmt.Sprintf("N%02d", i+1), Status: new("new")})
		}
		rows[20].Status, rows[40].Status, rows[60].Status = new("paid"), new("paid"), new("paid")
		insert(t, db, rows)
		// PostgreSQL moves an updated row, so its own order is no longer the keys'.
		exec(t, db, "UPDATE orders SET note = 'moved' WHERE id % 3 = 0")
		sized := resource.New[order]().Slug("sized").Table(func(t *table.Table[order], o *order) {
			t.Text(&o.Number)
			t.PerPage(25, 5, 40)
		})
		s := serve(t, db, orders(), sized, resource.New[country]())

		s.run("rows that tie are on exactly one page", func(t *testing.T, admin *client) {
			for _, sort := range []string{"status", "-status", "customer.name", "-placed_at"} {
				var numbered, followed []string
				for page := range 10 {
					numbered = append(numbered, values(admin.List(fmt.Sprintf("orders?tab=new&sort=%s&page=%d", sort, page+1)), "number")...)
				}
				testdb.Equal(t, len(numbered), 95)
				testdb.Equal(t, len(slices.Compact(slices.Sorted(slices.Values(numbered)))), 95)
				for page := admin.Get("orders?tab=new&sort=" + sort); len(followed) <= 95; page = page.Click("a[rel=next]") {
					if followed = append(followed, nth(page.Rows(), 0)...); page.Find("a[rel=next]").Length() == 0 {
						break
					}
				}
				testdb.Equal(t, followed, numbered)
			}
		})
		s.run("previous leads back through the same pages", func(t *testing.T, admin *client) {
			page := admin.Get("orders?sort=-status&page=10")
			for number := 9; number > 0; number-- {
				page = page.Click("a[rel=prev]")
				testdb.Equal(t, nth(page.Rows(), 0), values(admin.List("orders?sort=-status&page="+strconv.Itoa(number)), "number"))
			}
			testdb.Equal(t, page.Find("a[rel=prev]").Length(), 0)
		})
		s.run("a page beyond the end is the last one", func(t *testing.T, admin *client) {
			for _, page := range []string{"11", "9223372036854775807", "99999999999999999999999"} {
				testdb.Equal(t, admin.Get("orders?page="+page).Text("#list-pagination [role=status]"), "Showing 91 to 98 of 98 results")
				testdb.Equal(t, admin.List("orders?page="+page).Meta.Pagination.CurrentPage, 10)
			}
		})
		s.run("another tab or order starts on the first page", func(t *testing.T, admin *client) {
			page := admin.Get("orders?page=7")
			testdb.Equal(t, nth(page.Click(`#list-tabs a:contains("paid")`).Rows(), 0), []string{"N21", "N41", "N61"})
			testdb.Equal(t, page.Click(`#list-tabs a:contains("new")`).Rows()[0][0], "N01")
			testdb.Equal(t, page.Click("#sort-number").Rows()[0][0], "N01")
			expectRows(t, admin, "orders?page=7&tab=paid", "number", "N21", "N41", "N61")
		})
		s.run("the first choice is the default and the largest the limit", func(t *testing.T, admin *client) {
			for address, want := range map[string]int{
				"orders": 10, "orders?per_page=25": 25, "orders?per_page=5000": 100,
				"sized": 25, "sized?per_page=5": 5, "sized?per_page=41": 40, "sized?per_page=99999999999999999999": 40,
			} {
				list := admin.List(address)
				testdb.Equal(t, []int{list.Meta.Pagination.PerPage, len(list.Data)}, []int{want, min(want, 98)})
			}
			page := admin.Get("sized?per_page=5")
			testdb.Equal(t, options(page, "per_page"), []string{"5", "25", "40"})
			testdb.Equal(t, nth(page.Click("a[rel=next]").Rows(), 0), []string{"N06", "N07", "N08", "N09", "N10"})
		})
		s.run("deleting the only row of the last page shows the new last page", func(t *testing.T, admin *client) {
			testdb.Contains(t, admin.Get("countries").Text(".tg-empty"), "No countries yet")
			last := insert(t, db, make([]country, 21))[20]
			testdb.Equal(t, len(admin.Get("countries?page=3").Rows()), 1)
			question := admin.Get(pageOf("countries", last.ID, "delete"), "Referer", s.Origin+"/admin/countries?page=3")
			page := question.Form().Submit().Follow().Expect(http.StatusOK)
			testdb.Equal(t, page.Text("#list-pagination [role=status]"), "Showing 11 to 20 of 20 results")
		})
	})
}

func TestQueriesDoNotGrowWithTheRows(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		statements := testdb.Record(t, db)
		migrateShop(t, db)
		countries, customers, rows := insert(t, db, make([]country, 100)), make([]customer, 100), make([]order, 300)
		for i := range customers {
			customers[i] = customer{Name: "Customer " + strconv.Itoa(i), CountryID: &countries[i].ID}
		}
		customers = insert(t, db, customers)
		for i := range rows {
			rows[i] = order{Number: strconv.Itoa(i), Status: new("new"), CustomerID: &customers[i%100].ID}
		}
		insert(t, db, rows)
		// No cached figure may expire between two measurements.
		lasting := panel.Config{Signals: []signal.Option{signal.PollingInterval(time.Hour)}}
		admin := testpanel.Start(t, db, lasting, orders(), resource.New[order]().Slug("derived"), resource.New[customer]()).Admin()

		for _, slug := range []string{"orders", "derived", "customers"} {
			// The first request fills any cache, so both sizes are measured alike.
			queries := func(size int) []string {
				address := fmt.Sprintf("%s?per_page=%d", slug, size)
				admin.List(address)
				admin.Get(address)
				statements.Take()
				testdb.Equal(t, len(admin.Get(address).Rows()), size)
				return slices.DeleteFunc(statements.Take(), func(sql string) bool { return strings.Contains(sql, "tungsten_sessions") })
			}
			if few, many := queries(10), queries(100); len(few) == 0 || len(few) != len(many) {
				t.Errorf("%s makes %d queries for 10 rows and %d for 100:\n%s", slug, len(few), len(many), strings.Join(many, "\n"))
			}
		}
	})
}
