package conformance

import (
	"encoding/json"
	"net/http"
	"net/url"
	"slices"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

type measure struct {
	ID      uint
	Weight  float64
	Ratio   float32
	Cents   int64
	Yen     int
	Loose   decimal.Decimal
	Flag    int
	Level   int
	Day     time.Time `gorm:"type:date"`
	Moment  time.Time
	Comment string
}

func measures() *resource.Resource[measure] {
	return resource.New[measure]().Table(func(t *table.Table[measure], m *measure) {
		t.Number(&m.Weight).Decimals(1).Summarize(table.Sum)
		t.Number(&m.Ratio)
		t.Money(&m.Cents, "EUR").MinorUnits().Summarize(table.Sum)
		t.Money(&m.Yen, "JPY")
		t.Number(&m.Loose).Sortable().Summarize(table.Sum)
		t.Boolean(&m.Flag)
		t.Badge(&m.Level).Options(panel.Option{Value: 1, Label: "Low"}, panel.Option{Value: 2, Label: "High", Color: themes.Danger})
		t.Date(&m.Day)
		t.Date(&m.Moment)
		t.Text(&m.Comment).Format(func(c *panel.Context) string { return "<" + t.Record(c).Comment + ">" })
		t.SelectFilter(&m.Weight)
		t.SelectFilter(&m.Ratio)
		t.SelectFilter(&m.Loose)
		t.SelectFilter(&m.Day)
		t.SelectFilter(&m.Moment)
	})
}

func TestColumnsShowTheirValues(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedShop(t, db)
		migrate(t, db, &measure{})
		day, moment := instant("2026-03-31 00:00:00"), instant("2026-04-02 10:30:00")
		insert(t, db, []measure{
			{Weight: 1234.56, Ratio: 0.1, Cents: 1250, Yen: 5000, Loose: amount("10.25"), Flag: 1, Level: 2, Day: day, Moment: moment, Comment: "b"},
			{Weight: 0.1, Ratio: 2, Cents: -5, Loose: amount("9"), Level: 7, Day: day.AddDate(0, 0, 1), Moment: moment.Add(time.Hour)},
		})
		exec(t, db, "UPDATE measures SET loose = '9.00' WHERE id = 2")
		related := resource.New[order]().Slug("related").Table(func(t *table.Table[order], o *order) {
			t.Text(&o.Customer).Sortable().Searchable()
			t.Badge(&o.Customer.Tier).Sortable()
			t.Boolean(&o.Customer.Active).Sortable()
			t.Number(&o.Customer.Visits).Sortable().Summarize(table.Sum)
			t.Money(&o.Customer.Credit, "USD").Sortable().Summarize(table.Sum)
			t.Date(&o.Customer.Born).Sortable()
			t.DateTime(&o.Customer.SeenAt)
			t.Text(&o.Customer.Country.Name).Sortable().Searchable()
			t.TabsBy(&o.Customer.Country.Name)
			t.DateFilter(&o.Customer.Born)
		})
		loaded := resource.New[order]().Slug("loaded").Table(func(t *table.Table[order], o *order) {
			t.Load(&o.Customer.Country)
			t.Text(&o.Number).Format(func(c *panel.Context) string {
				o := t.Record(c)
				if o.Customer == nil || o.Customer.Country == nil {
					return "nowhere"
				}
				return o.Customer.Country.Name
			})
		})
		s := serve(t, db, orders(), related, loaded, measures())

		s.run("each type is written for people", func(t *testing.T, admin *client) {
			page := admin.Get("orders").Expect(http.StatusOK)
			testdb.Equal(t, headings(page), []string{"Number", "Customer", "Status", "Note", "Quantity", "Total", "Gift", "Placed at"})
			testdb.Equal(t, page.Rows()[1:5], [][]string{
				{"A2", "Bjørn Hansen", "paid", "blue box", "9", "$1,234.50", "No", "Mar 31, 2026 23:30"},
				{"A3", "Luís Gonçalves", "paid", "red bag", "", "$0.20", "Yes", "Apr 1, 2026 00:00"},
				{"A4", "Ada Stone", "", "green bag", "2,000", "$100.00", "No", "Feb 28, 2026 23:59"},
				{"A5", "", "new", "", "-5", "-$5.00", "Yes", ""},
			})
		})
		s.run("settings change how a value is written", func(t *testing.T, admin *client) {
			page := admin.Get("measures").Expect(http.StatusOK)
			testdb.Equal(t, page.Rows(), [][]string{
				{"1,234.6", "0.1", "€12.50", "¥5,000", "10.25", "Yes", "High", "Mar 31, 2026", "Apr 2, 2026", "<b>"},
				{"0.1", "2", "-€0.05", "¥0", "9", "No", "7", "Apr 1, 2026", "Apr 2, 2026", "<>"},
			})
			testdb.Equal(t, page.Texts("tbody .tg-badge.tg-danger"), []string{"High"})
		})
		s.run("each type works through relations", func(t *testing.T, admin *client) {
			rows := admin.Get("related").Expect(http.StatusOK).Rows()
			testdb.Equal(t, [][]string{rows[0], rows[3], rows[4]}, [][]string{
				{"Luís Gonçalves", "Gold member", "Yes", "1,200", "$1,500.50", "Feb 29, 1980", "Jan 5, 2026 08:15", "Brazil"},
				{"Ada Stone", "Basic member", "No", "0", "$0.00", "", "", ""},
				{"", "", "", "", "", "", "", ""},
			})
		})
		s.run("related columns sort, search, filter and make tabs", func(t *testing.T, admin *client) {
			expectRows(t, admin, "related?sort=customer", "_key", "5", "4", "2", "6", "1", "3")
			expectRows(t, admin, "related?sort=customer.credit", "_key", "5", "2", "6", "4", "1", "3")
			expectRows(t, admin, "related?sort=-customer.country.name", "_key", "6", "2", "3", "1", "5", "4")
			expectRows(t, admin, "related?search=norway+bjorn", "_key", "2", "6")
			expectRows(t, admin, "related?filter[customer.born][to]=1980-02-29", "_key", "1", "3")
			expectRows(t, admin, "related?tab=Brazil", "_key", "1", "3")
			testdb.Equal(t, badges(admin.List("related")), []string{"all=6", "Brazil=2", "Norway=2"})
		})
		s.run("a format function sees the relations that the table loads", func(t *testing.T, admin *client) {
			testdb.Equal(t, nth(admin.Get("loaded").Rows(), 0), []string{"Brazil", "Norway", "Brazil", "nowhere", "nowhere", "Norway"})
		})
		s.run("a decimal that is stored as text sorts as a number", func(t *testing.T, admin *client) {
			expectRows(t, admin, "measures?sort=loose", "loose", "9", "10.25")
		})
		s.run("every value that a filter offers finds its row", func(t *testing.T, admin *client) {
			page := admin.Get("measures").Expect(http.StatusOK)
			for _, name := range []string{"weight", "ratio", "loose", "day", "moment"} {
				var keys []string
				for _, option := range page.Find(`select[name="filter[` + name + `]"] option:not([value=""])`).EachIter() {
					keys = append(keys, values(admin.List("measures?filter["+name+"]="+url.QueryEscape(option.AttrOr("value", ""))), "_key")...)
				}
				if slices.Sort(keys); !slices.Equal(keys, []string{"1", "2"}) {
					t.Errorf("the options of %s find the rows %q, want each row once", name, keys)
				}
			}
		})
		s.run("a sum covers all matching rows exactly", func(t *testing.T, admin *client) {
			testdb.Equal(t, sums(admin.Get("orders?per_page=1")), []string{"Sum 2,023", "Sum $1,338.80"})
			testdb.Equal(t, sums(admin.Get("orders?search=goncalves")), []string{"Sum 10", "Sum $0.30"})
			testdb.Equal(t, sums(admin.Get("orders?tab=paid&filter[gift]=true")), []string{"Sum 0", "Sum $0.20"})
			testdb.Equal(t, sums(admin.Get("related")), []string{"Sum 2,406", "Sum $2,961.00"})
			testdb.Equal(t, sums(admin.Get("measures")), []string{"Sum 1,234.7", "Sum €12.45", "Sum 19.25"})
		})
		s.run("JSON has the documented shape", func(t *testing.T, admin *client) {
			answer := admin.Get("orders?tab=paid&per_page=2&page=2&sort=-number", "Accept", "application/json").Expect(http.StatusOK)
			testdb.Contains(t, answer.Header.Get("Content-Type"), "application/json")
			var got, want any
			testdb.Must(t, json.Unmarshal([]byte(answer.Body), &got))
			testdb.Must(t, json.Unmarshal([]byte(`{
				"data": [{"_key": "2", "_url": "/admin/orders/2", "number": "A2", "customer.name": "Bjørn Hansen", "status": "paid",
					"note": "blue box", "quantity": 9, "total": "1234.50", "gift": false, "placed_at": "2026-03-31T23:30:00Z"}],
				"meta": {"count": 1, "model_class": "conformance.order", "polling_interval": 2000,
					"pagination": {"total": 3, "per_page": 2, "current_page": 2, "last_page": 2, "from": 3, "to": 3},
					"tabs": [{"slug": "all", "label": "All", "count": 6}, {"slug": "new", "label": "new", "count": 2},
						{"slug": "paid", "label": "paid", "count": 3}, {"slug": "special", "label": "Special", "count": 4}]}
			}`), &want))
			testdb.Equal(t, got, want)
		})
		s.run("JSON has empty lists rather than nulls", func(t *testing.T, admin *client) {
			testdb.Contains(t, admin.Get("orders?search=nothing", "Accept", "application/json").Body, `"data":[]`)
			testdb.Contains(t, admin.Get("measures", "Accept", "application/json").Body, `"tabs":[]`)
		})
	})
}
