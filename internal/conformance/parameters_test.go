package conformance

import (
	"net/http"
	"strconv"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestWrongParametersAreNamed(t *testing.T) {
	t.Parallel()
	var many []string
	for i := range 201 {
		many = append(many, "filter[quantity]="+strconv.Itoa(i))
	}
	wrong := []struct{ what, query, name string }{
		{"an unknown parameter", "colour=red", "colour"},
		{"an unknown filter", "filter[note]=red", "filter[note]"},
		{"an unknown end of a range", "filter[placed_at][after]=2026-01-01", "filter[placed_at][after]"},
		{"a range without an end", "filter[placed_at]=2026-01-01", "filter[placed_at]"},
		{"an unknown tab", "tab=lost", "tab"},
		{"an unknown sort", "sort=total,colour", "sort"},
		{"a column that is not sortable", "sort=note", "sort"},
		{"SQL as a sort", "sort=total+desc", "sort"},
		{"a sort key given twice", "sort=total,-total", "sort"},
		{"a day that does not exist", "filter[placed_at][from]=2026-02-30", "filter[placed_at][from]"},
		{"a word for a number", "filter[quantity]=many", "filter[quantity]"},
		{"a fraction for a whole number", "filter[quantity]=1.5", "filter[quantity]"},
		{"a huge number", "filter[quantity]=1e999999999", "filter[quantity]"},
		{"a word for a key", "filter[customer]=ada", "filter[customer]"},
		{"a negative key", "filter[customer]=-1", "filter[customer]"},
		{"a word for a boolean", "filter[gift]=perhaps", "filter[gift]"},
		{"a value outside the enum", "filter[customer.tier]=silver", "filter[customer.tier]"},
		{"page zero", "page=0", "page"},
		{"a word for a page", "page=last", "page"},
		{"a negative page size", "per_page=-1", "per_page"},
		{"a parameter given twice", "page=1&page=2", "page"},
		{"a NUL", "search=a%00", "search"},
		{"bytes that are not UTF-8", "filter[status]=%FF", "filter[status]"},
		{"a broken escape", "search=%zz", "search"},
		{"a search over the limit", "search=" + strings.Repeat("a", 501), "search"},
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedShop(t, db)
		s := serve(t, db, orders())
		for _, c := range wrong {
			s.run(c.what+" is ignored on a page and refused elsewhere", func(t *testing.T, admin *client) {
				query, name := "?filter[status]=new&"+c.query, "“"+c.name+"”"
				page := admin.Get("orders" + query).Expect(http.StatusOK)
				testdb.Contains(t, page.Text("#list .tg-alert"), name)
				testdb.Equal(t, nth(page.Rows(), 0), []string{"A1", "A5"})
				testdb.Equal(t, len(page.Click("#export-csv").CSV()), 3)

				testdb.Contains(t, admin.Get("orders"+query, "Accept", "application/json").Expect(http.StatusBadRequest).Body, name)
				for _, file := range []string{"export.csv", "export.xlsx"} {
					testdb.Contains(t, admin.Get("orders/"+file+query).Expect(http.StatusBadRequest).Text("main"), name)
				}
			})
		}
		s.run("too many values are refused with the limit", func(t *testing.T, admin *client) {
			expectRows(t, admin, "orders?"+strings.Join(many[:200], "&"), "number", "A1", "A2", "A6")
			refusal := admin.Get("orders?"+strings.Join(many, "&"), "Accept", "application/json").Expect(http.StatusBadRequest)
			testdb.Contains(t, refusal.Body, "filter[quantity]", "200")
		})
		s.run("empty parameters are not wrong", func(t *testing.T, admin *client) {
			testdb.Equal(t, len(admin.List("orders?search=&tab=&sort=&page=&&filter[status]=&filter[placed_at][to]=").Data), 6)
		})
	})
}
