package widgets_test

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/widgets"
)

func TestABreakdownNamesItsGroupsAndLinksToExactlyTheirRows(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		const day = "2025-05-05 12:00"
		fill(t, db, at(day, "1", with(1), by("ann")), at(day, "2", with(2), by("Ann"), in("open")), at(day, "4", with(3)), at(day, "8", with(4)), at(day, "16"), at("2024-01-01 00:00", "32", with(1)))
		admin := serve(t, db,
			widgets.Bar("stage", "Stages", count.By(byStage)),
			widgets.Bar("client", "Clients", revenue.By(func(d *deal) any { return &d.ClientID })),
			widgets.Bar("country", "Countries", revenue.By(func(d *deal) any { return &d.Client.Country })),
			widgets.Bar("owner", "Owners", widgets.Average(amount).Over(closed).By(func(d *deal) any { return &d.Owner })),
			widgets.Pie("top", "Top", revenue.By(func(d *deal) any { return &d.Client }).Top(2)),
			widgets.Bar("split", "Split", revenue.By(func(d *deal) any { return &d.Client.Country }).Split(byStage)).Stacked())
		page := admin.Get(between("2025-01-01", ""))

		testdb.Equal(t, page.Widget("stage").Numbers(), []string{"Open | 1", "Won | 4", "Lost | 0"})
		testdb.Equal(t, page.Widget("owner").Numbers(), []string{"No value | 9.33", "Ann | 2.00", "ann | 1.00"})
		clients := page.Widget("client")
		testdb.Equal(t, clients.Numbers(), []string{"No value | $16.00", "Dune | $8.00", "Acme | $4.00", "<b>Bolt, & Co | $2.00", "Acme | $1.00"})
		testdb.Equal(t, amountsBehind(admin, clients, "tbody tr:last-child a"), []any{"1.00"})
		testdb.Equal(t, clients.Click("tbody tr:nth-child(4) a").Texts(".tg-indicators .tg-badge"), []string{"Clients: From Jan 1, 2025 · <b>Bolt, & Co"})

		countries := page.Widget("country")
		testdb.Equal(t, countries.Numbers(), []string{"No value | $28.00", "Peru | $3.00"})
		testdb.Equal(t, amountsBehind(admin, countries, "tbody tr:first-child a"), []any{"4.00", "8.00", "16.00"})
		testdb.Equal(t, page.Widget("top").Numbers(), []string{"No value | $16.00", "Dune | $8.00", "Other | $7.00"})

		split := page.Widget("split")
		testdb.Equal(t, split.Texts(".tg-legend li"), []string{"Open", "Won", "Lost"})
		testdb.Equal(t, split.Numbers(), []string{"No value | $0.00 | $28.00 | $0.00", "Peru | $2.00 | $1.00 | $0.00"})
		testdb.Equal(t, amountsBehind(admin, split, "tbody tr:last-child td:nth-child(2) a"), []any{"2.00"})
	})
}

func TestWhatALimitLeavesOutIsSaidOrSummed(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		var records []deal
		for n := 1; n <= 25; n++ {
			records = append(records, at("2025-05-05 12:00", fmt.Sprint(n), by(fmt.Sprint("owner ", n))))
		}
		owner := func(d *deal) any { return &d.Owner }
		page := serve(t, fill(t, db, records...), widgets.Bar("all", "All", revenue.By(owner)), widgets.Area("split", "Split", revenue.Trend(widgets.Year).Split(owner)).Stacked()).Get("/admin")
		all := page.Widget("all")
		testdb.Equal(t, []any{len(all.Numbers()), all.Text(".tg-chart-note")}, []any{20, "Only the 20 largest are shown."})
		split := page.Widget("split")
		testdb.Equal(t, split.Numbers(), []string{"2025 | $25.00 | $24.00 | $23.00 | $22.00 | $21.00 | $20.00 | $19.00 | $171.00"})
		testdb.Equal(t, []any{split.Text(".tg-legend li:last-child"), split.Find("tbody a").Length()}, []any{"Other", 7})
	})
}

func TestALinkOverridesTheListsDefaultsAndHoldsForItsExport(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		fill(t, db, at("2025-05-05 12:00", "1", by("a")), at("2025-05-05 12:00", "200", by("b"), in("lost")), at("2025-05-05 12:00", "400", by("c")))
		narrow := resource.New[deal]().Table(func(t *table.Table[deal], d *deal) {
			t.Money(&d.Amount, "USD").Sortable()
			t.NumberFilter(&d.Amount).Default(100, nil)
			t.Tab("won", "Won", func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("stage = 'won'") }).Default()
		})
		either := revenue.Where(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("owner = 'a'").Or("owner = 'b'") })
		admin := testpanel.Start(t, db, panel.Config{}, board(widgets.Stat("sum", "Sum", either), widgets.Bar("by", "By", count.By(byStage))), narrow).Admin()
		stat := admin.Get("/admin").Widget("sum")
		testdb.Equal(t, stat.Text("strong"), "$201.00")
		testdb.Equal(t, amountsBehind(admin, stat, "h2 a"), []any{"1.00", "200.00"})
		testdb.Equal(t, len(stat.Click("h2 a").Click("#export-csv").CSV()), 3)

		for _, wrong := range []string{"absent,", "-.main.sum.0,2025-13-01", "-.main.sum.0,,,%3Dwon", "-.main.by.0,,,%3D%2500", "-.main.sum.0,1,99999999999999999999", "-.main.sum.0,,,,,x"} {
			admin.Get("deals/export.csv?filter[_rows]=" + wrong).Expect(http.StatusBadRequest)
			testdb.Contains(t, admin.Get("deals?filter[_rows]="+wrong).Expect(http.StatusOK).Text(".tg-alert"), "filter[_rows]")
		}
	})
}

func TestPointsPlaceEachRecordThatHasBothNumbers(t *testing.T) {
	t.Parallel()
	cents := func(n int) func(*deal) { return func(d *deal) { d.Cents = &n } }
	db := fill(t, testdb.SQLite(t), at("2025-05-05 12:00", "1.5", cents(250)), at("2025-05-05 12:00", "2"), at("2024-05-05 12:00", "3", cents(1)))
	deposit := widgets.Sum(func(d *deal) any { return &d.Cents }).Money("EUR").MinorUnits().Label("Deposit")
	chart := serve(t, db, widgets.Scatter("cloud", "Cloud", widgets.Points(deposit, revenue))).Get(between("2025-01-01", "")).Widget("cloud")
	testdb.Equal(t, chart.Texts("thead th"), []string{"Deposit", "Amount"})
	testdb.Equal(t, chart.Texts("tbody td"), []string{"€2.50", "$1.50"})
	testdb.Equal(t, chart.Find("tbody a").AttrOr("href", ""), "/admin/deals/1")
}

func TestSeriesOfYourOwnStandTogetherByTheirLabels(t *testing.T) {
	t.Parallel()
	point := func(label string, n int64) widgets.Point {
		return widgets.Point{Label: label, Value: decimal.NewFromInt(n), URL: "javascript:alert(1)"}
	}
	data := widgets.DataFunc(func(*panel.Context) ([]widgets.Series, error) {
		return []widgets.Series{
			{Label: "Share", Format: widgets.Format{Percent: true, Decimals: 1}, Points: []widgets.Point{point("a", 1), point("b", 2), point("b", 3)}},
			{Label: "Yen", Format: widgets.Format{Currency: "JPY"}, Points: []widgets.Point{point("c", 4000), point("a", -5)}},
		}, nil
	})
	chart := serve(t, fill(t, testdb.SQLite(t)), widgets.Line("own", "Own", data)).Get("/admin").Widget("own")
	testdb.Equal(t, chart.Numbers(), []string{"a | 1.0% | -¥5", "b | 2.0% | –", "b | 3.0% | –", "c | – | ¥4,000"})
	testdb.Equal(t, chart.Find(`[href^="javascript"], [data-drawing*="javascript"]`).Length(), 0)
}
