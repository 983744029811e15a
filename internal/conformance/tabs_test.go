package conformance

import (
	"net/http"
	"net/url"
	"slices"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type ticket struct {
	ID     uint
	State  *string
	Tier   tier
	Urgent bool
}

func TestTabsAgreeWithTheirBadges(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedShop(t, db)
		migrate(t, db, &ticket{})
		tickets := []ticket{{Tier: "gold", Urgent: true}}
		for _, state := range []string{"paid", "paid", "Paid", "paid ", "páid", "all", "", "a&b=c/d%"} {
			tickets = append(tickets, ticket{State: &state, Tier: "retired"})
		}
		insert(t, db, tickets)
		by := func(slug string, field func(*ticket) any, options ...panel.Option) panel.Plugin {
			return resource.New[ticket]().Slug(slug).Table(func(t *table.Table[ticket], r *ticket) { t.TabsBy(field(r), options...) })
		}
		scoped := resource.New[order]().Slug("scoped").Table(func(t *table.Table[order], o *order) {
			t.Text(&o.Number).Sortable()
			t.Text(&o.Note).Searchable()
			t.Text(&o.Customer.Name)
			t.Money(&o.Total, "USD").Summarize(table.Sum)
			t.Tab("text", "Text", func(_ *panel.Context, q *gorm.DB) *gorm.DB { return q.Where("gift\nOR total >= 100") })
			t.Tab("unpaid", "Unpaid", func(_ *panel.Context, q *gorm.DB) *gorm.DB {
				return q.Where("status <> ?", "paid").Or("status IS NULL")
			})
			t.Tab("joined", "Joined", func(_ *panel.Context, q *gorm.DB) *gorm.DB {
				return q.Joins("JOIN customers ON customers.id = orders.customer_id").Where("tier = ?", "basic").Order("name")
			})
		})
		s := serve(t, db, orders(), scoped,
			by("states", func(r *ticket) any { return &r.State }), by("tiers", func(r *ticket) any { return &r.Tier }),
			by("urgent", func(r *ticket) any { return &r.Urgent }),
			by("chosen", func(r *ticket) any { return &r.State }, panel.Option{Value: "paid", Label: "Settled"}, panel.Option{Value: "lost"}))

		s.run("each badge is the total that its tab then shows", func(t *testing.T, admin *client) {
			for _, address := range []string{
				"orders?", "orders?filter[customer]=2", "orders?search=red&filter[gift]=false", "orders?search=nothing",
				"scoped?", "scoped?search=bag", "states?", "tiers?", "urgent?", "chosen?",
			} {
				for _, tab := range admin.List(address).Meta.Tabs {
					shown := admin.List(address + "&tab=" + url.QueryEscape(tab.Slug))
					if total := shown.Meta.Pagination.Total; total != tab.Count || len(shown.Data) != total {
						t.Errorf("%s: the tab %q has the badge %d, the total %d and %d rows", address, tab.Slug, tab.Count, total, len(shown.Data))
					}
				}
			}
		})
		s.run("the page shows the badges under the filters", func(t *testing.T, admin *client) {
			page := admin.Get("orders?filter[customer]=2&tab=paid")
			testdb.Equal(t, page.Texts("#list-tabs a > span:first-child"), []string{"All", "new", "paid", "Special"})
			testdb.Equal(t, page.Texts("#list-tabs .tg-badge"), []string{"2", "0", "2", "1"})
			testdb.Equal(t, page.Texts("#list-tabs [aria-current] > span:first-child"), []string{"paid"})
			testdb.Equal(t, nth(page.Click(`#list-tabs a:contains("Special")`).Rows(), 0), []string{"A2"})
		})
		s.run("an OR in a tab does not escape the search", func(t *testing.T, admin *client) {
			expectRows(t, admin, "orders?tab=special&search=red", "number", "A3")
			expectRows(t, admin, "scoped?tab=text&search=red", "number", "A3")
			expectRows(t, admin, "scoped?tab=unpaid", "number", "A1", "A4", "A5")
			expectRows(t, admin, "scoped?tab=unpaid&search=box", "number", "A1")
		})
		s.run("a tab may join another table", func(t *testing.T, admin *client) {
			page := admin.Get("scoped?tab=joined&sort=-number").Expect(http.StatusOK)
			testdb.Equal(t, nth(page.Rows(), 0), []string{"A6", "A4", "A2"})
			testdb.Equal(t, sums(page), []string{"Sum $1,343.50"})
			testdb.Equal(t, nth(admin.Get("scoped/export.csv?tab=joined").CSV(), 1), []string{"Number", "A2", "A4", "A6"})
		})
		s.run("values that only look alike get tabs of their own", func(t *testing.T, admin *client) {
			testdb.Equal(t, slices.Sorted(slices.Values(badges(admin.List("states")))),
				[]string{"Paid=1", "_all=9", "a&b=c/d%=1", "all=1", "paid =1", "paid=2", "páid=1"})
			testdb.Equal(t, len(admin.Get("states").Click(`#list-tabs a:contains("a&b")`).Rows()), 1)
		})
		s.run("enums, booleans and options give tabs even without rows", func(t *testing.T, admin *client) {
			testdb.Equal(t, badges(admin.List("tiers")), []string{"all=9", "gold=1", "basic=0"})
			testdb.Equal(t, badges(admin.List("urgent")), []string{"all=9", "true=1", "false=8"})
			testdb.Equal(t, badges(admin.List("chosen")), []string{"all=9", "paid=2", "lost=0"})
		})
	})
}
