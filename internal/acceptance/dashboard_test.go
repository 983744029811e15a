package acceptance_test

import (
	"fmt"
	"net/url"
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

const widgetsLoaded = `document.querySelector(".tg-widget") && !document.querySelector('[data-tg-digest="-"], tg-chart:not(:defined)')`

// inked is the colour of the middle of a chart's canvas, or of a share of its width and height.
func inked(key string, x, y float64) string {
	return fmt.Sprintf(`(c => c.getContext("2d").getImageData(c.width * %f, c.height * %f, 1, 1).data.join())(
		document.querySelector("#chart-%s").shadowRoot.querySelector("canvas"))`, x, y, key)
}

func TestADashboardLoadsFollowsItsRangeAndStaysLive(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "?period=all_time")
	tab.WaitFor(widgetsLoaded)
	none, all := watchLoads(t, tab), tab.Text("#widget-orders strong")
	testdb.Equal(t, tab.Count("#widget-latest-orders [data-changed]"), 0)

	tab.Click("#numbers-status summary")
	testdb.Must(t, db.Model(&shop.Order{}).Where("status <> ?", shop.Cancelled).Where("id > 10").Update("status", shop.Cancelled).Error)
	tab.WaitFor(fmt.Sprintf(`document.querySelector("#widget-orders strong").textContent !== %q`, all))
	tab.WaitFor(`document.querySelector("#numbers-status[open] tbody td")?.textContent === "0"`)

	tab.Type("#widget-latest-orders [type=search]", "SO-10123")
	tab.WaitFor(`document.querySelectorAll("#widget-latest-orders tbody tr").length === 1`)
	testdb.Equal(t, tab.Eval(`document.activeElement.value`), "SO-10123")

	tab.Click("#dashboard-range-button")
	tab.Click(`#dashboard-range a[href$="today"]`)
	tab.WaitText("#widget-orders strong", "0")
	tab.WaitText("#widget-trend .tg-empty", "Nothing to show")
	testdb.Equal(t, tab.Count(":popover-open"), 0)
	tab.Click("#tab-customers")
	tab.WaitText("#widget-all strong", "120")
	testdb.Contains(t, tab.Address(), "period=today&tab=customers")
	tab.Back()
	tab.WaitText("#widget-revenue strong", "$0.00")
	none()
}

func TestAChartFollowsTheSchemeAndABarLeadsToItsRows(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "?tab=customers&period=all_time")
	tab.WaitFor(widgetsLoaded)
	firstBar := inked("countries", 0.4, 0.06)
	tab.WaitFor(firstBar + `.endsWith(",255")`)
	light := tab.Eval(firstBar)
	tab.PreferScheme("dark")
	tab.WaitFor(fmt.Sprintf(`%s !== %q`, firstBar, light))

	tab.Click("#numbers-countries summary")
	// The middle of the chart is the fifth of its eight bars.
	bar := tab.Texts("#numbers-countries tbody tr:nth-child(5) > *")
	tab.Click("#chart-countries")
	tab.WaitText("h1", "Orders")
	tab.WaitText(".tg-indicators .tg-badge", "Revenue by country: "+bar[0])
	tab.WaitText("#widget-value strong", bar[1])
	address, _ := url.QueryUnescape(tab.Address())
	testdb.Contains(t, address, "filter[_rows]")
}

func TestWidgetsAreArrangedByKeyboardAndStaySo(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "stock")
	order := func() any {
		return tab.Eval(`[...document.querySelectorAll(".tg-widget")].map(w => w.id.slice(7)).join()`)
	}
	tab.Click(".tg-heading a")
	tab.WaitFor(`document.querySelector("dialog:modal tg-arrangement:defined")`)
	tab.CheckAccessibility()
	tab.Focus(`[name=up][value=low]`)
	tab.Press(testbrowser.Enter, testbrowser.Enter)
	tab.Click(`[name=shown][value=prices]`)
	tab.Click("dialog .tg-button.tg-primary")
	tab.WaitFor(`!document.querySelector("dialog, #widget-prices")`)
	testdb.Equal(t, order(), "low,products,pieces,ranges")
	tab.Reload()
	tab.WaitText("#widget-ranges", "Furniture")
	testdb.Equal(t, order(), "low,products,pieces,ranges")

	tab.Click(".tg-heading a")
	tab.Click("dialog [name=reset]")
	tab.WaitFor(`document.querySelector("#widget-prices tg-chart")`)
	testdb.Equal(t, order(), "products,pieces,low,prices,ranges")
}

func TestTheStatsOfAListFollowItWithoutASkeleton(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders")
	tab.WaitText("#widget-orders strong", "600")
	tab.Eval(`window.waited = false, new MutationObserver(() => waited ||= !!document.querySelector(".tg-widget-waiting")).observe(document.body, {subtree: true, childList: true}), 0`)
	tab.Type("#list [type=search]", "SO-1012")
	tab.WaitText("#widget-orders strong", "10")
	testdb.Equal(t, tab.Eval(`waited`), false)
}
