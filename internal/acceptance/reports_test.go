package acceptance_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestTablesOnOnePageChangeInPlaceAndKeepTheirOwnState(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "reports")
	noLoad := watchLoads(t, tab)
	const ratesSearch = `input[name="rates.search"]`
	tab.WaitText("#table-rates .tg-indicators", "Days up to: 14")
	tab.WaitText("#table-rates", "Showing 1 to 5 of 5")

	tab.Click(`#table-open-orders a[href*="open-orders.tab=to-ship"]`)
	tab.WaitText("#table-open-orders .tg-tabs [aria-current]", "To ship")
	tab.Click("#table-open-orders tbody .tg-row-select input")
	tab.Type(ratesSearch, "pall")
	tab.WaitText("#table-rates", "Showing 1 to 2 of 2")
	expectFocus(t, tab, ratesSearch)
	tab.Click(`#table-sales a[rel="next"]`)
	tab.WaitText("#table-sales", "Showing 6 to")

	testdb.Equal(t, tab.Address(), "/admin/reports?open-orders.tab=to-ship&rates.filter[days][to]=14&rates.search=pall&sales.page=2")
	testdb.Equal(t, tab.Value(ratesSearch), "pall")
	testdb.Equal(t, tab.Count("#table-rates tbody tr"), 2)
	testdb.Equal(t, tab.Count("tbody .tg-row-select :checked"), 1)
	tab.WaitText("#table-open-orders .tg-tabs [aria-current]", "To ship")

	tab.Back()
	tab.WaitText("#table-sales", "Showing 1 to 5")
	testdb.Equal(t, tab.Value(ratesSearch), "pall")
	noLoad()
}

func TestANewJSONKeyBecomesAColumnOfTheOpenList(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "telemetry")
	noLoad := watchLoads(t, tab)
	tab.CheckAccessibility()
	testdb.Must(t, db.Create(&shop.Reading{Device: "Paint shop", Kind: shop.Climate, Payload: `{"dust": 1240.5}`}).Error)
	tab.WaitText("thead", "Dust")
	tab.WaitText(firstRow, "1,240.5")
	noLoad()
}
