package acceptance_test

import (
	"fmt"
	"slices"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

const (
	firstRow     = "tbody tr:first-child"
	statusFilter = `select[name="filter[status]"]`
)

// waitForOrders waits until the list counts the orders that meet a condition.
func waitForOrders(t *testing.T, tab *testbrowser.Tab, db *gorm.DB, condition string) {
	t.Helper()
	var count int64
	testdb.Must(t, db.Model(&shop.Order{}).Where(condition).Count(&count).Error)
	tab.WaitText("#list-pagination", fmt.Sprintf(" of %d results", count))
}

// expectFocus waits, since the focus may move only with the server's answer.
func expectFocus(t *testing.T, tab *testbrowser.Tab, selector string) {
	t.Helper()
	waitForFocus(tab, selector)
}

func TestSearchNarrowsTheListInPlaceWhileTypingGoesOn(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders")
	noLoad := watchLoads(t, tab)

	tab.Type("#list-search", "SO-1004")
	tab.WaitText("#list-pagination", "of 10 results")
	tab.Press("2") // It lands at the end only if the focus and the caret were kept.
	tab.WaitText("#list-pagination", "Showing 1 result")
	testdb.Equal(t, tab.Texts(".tg-row-link"), []string{"SO-10042"})
	testdb.Equal(t, tab.Address(), "/admin/orders?search=SO-10042")

	tab.Press("x")
	tab.WaitText(".tg-empty", "No orders match")
	expectFocus(t, tab, "#list-search")
	tab.Click(".tg-empty a")
	tab.WaitText("#list-pagination", "of 600 results")
	testdb.Equal(t, tab.Value("#list-search"), "")
	noLoad()
}

func TestTabsSortAndPagingChangeInPlaceAndKeepTheFocus(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders")
	noLoad := watchLoads(t, tab)
	activate := func(selector, thenIn, text string) {
		t.Helper()
		tab.Focus(selector)
		tab.Press(testbrowser.Enter)
		tab.WaitText(thenIn, text)
		expectFocus(t, tab, selector)
	}

	activate("#sort-number", firstRow, "SO-10001")
	activate("#list-next a", firstRow, "SO-10011")
	activate("#list-next a", firstRow, "SO-10021")
	activate("#list-prev a", firstRow, "SO-10011")
	activate(`#list-tabs a[href*="tab=cancelled"]`, "#list-tabs [aria-current]", "Cancelled")
	waitForOrders(t, tab, db, "status = 'cancelled'")
	testdb.Equal(t, slices.Compact(tab.Texts("tbody .tg-badge")), []string{"Cancelled"})

	tab.Select("#list-per-page", "25")
	tab.WaitText("#list-pagination", "Showing 1 to 25 ")
	expectFocus(t, tab, "#list-per-page")
	testdb.Contains(t, tab.Address(), "tab=cancelled", "sort=number", "per_page=25")
	noLoad()
}

func TestFiltersApplyInPlaceWhileTheirPanelStaysOpen(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders")
	noLoad := watchLoads(t, tab)

	tab.Click("#list-filter-button")
	tab.Select(statusFilter, "Cancelled")
	waitForOrders(t, tab, db, "status = 'cancelled'")
	expectFocus(t, tab, statusFilter)

	const from = `[name="filter[created_at][from]"]`
	tab.Type(from, "01152026")
	tab.WaitText("#list-indicators", "Jan 15, 2026")
	waitForOrders(t, tab, db, "status = 'cancelled' AND created_at >= '2026-01-15'")
	expectFocus(t, tab, from)
	testdb.Equal(t, tab.Count("#list-filters:popover-open"), 1)

	tab.Press(testbrowser.Escape)
	tab.Click(`#list-indicators [aria-label="Remove Status: Cancelled"]`)
	waitForOrders(t, tab, db, "created_at >= '2026-01-15'")
	testdb.Equal(t, []string{tab.Value(statusFilter), tab.Value(from)}, []string{"", "2026-01-15"})

	tab.Click("#list-indicators .tg-text-button")
	tab.WaitText("#list-pagination", "of 600 results")
	testdb.Equal(t, tab.Value(from), "")
	noLoad()
}

func TestBackAndBookmarksRestoreTheRowsAndTheControls(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders")
	controls := func() []string { return []string{tab.Value("#list-search"), tab.Value(statusFilter)} }

	tab.Type("#list-search", "SO-100")
	tab.WaitText("#list-pagination", "of 99 results")
	tab.Click("#list-filter-button")
	tab.Select(statusFilter, "Delivered")
	waitForOrders(t, tab, db, "id < 100 AND status = 'delivered'")
	tab.Press(testbrowser.Escape)
	tab.Click("#list-next a")
	tab.WaitText("#list-pagination", "Showing 11 to 20 ")
	bookmark, rows := tab.Address(), tab.Texts("tbody tr")

	tab.Click(".tg-row-link")
	tab.WaitText("h1", "SO-100")
	tab.Back()
	tab.WaitText("#list-pagination", "Showing 11 to 20 ")
	testdb.Equal(t, tab.Texts("tbody tr"), rows)
	tab.Back()
	tab.WaitText("#list-pagination", "Showing 1 to 10 ")
	testdb.Equal(t, controls(), []string{"SO-100", "delivered"})
	tab.Back()
	tab.WaitText("#list-pagination", "of 99 results")
	testdb.Equal(t, controls(), []string{"SO-100", ""})
	tab.Back()
	tab.WaitText("#list-pagination", "of 600 results")
	testdb.Equal(t, controls(), []string{"", ""})

	tab.Go(bookmark)
	testdb.Equal(t, tab.Texts("tbody tr"), rows)
	testdb.Equal(t, controls(), []string{"SO-100", "delivered"})
}

func TestTheDeleteModalWorksFromTheKeyboard(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders?sort=number")
	const menu = firstRow + ` [popovertarget]`
	ask := func() {
		t.Helper()
		tab.Focus(menu)
		tab.Press(testbrowser.Enter, testbrowser.ArrowUp, testbrowser.Enter)
		tab.WaitText("dialog:modal", "Delete SO-10001?")
		testdb.Equal(t, tab.Text(":focus"), "Cancel")
	}
	for _, key := range []string{testbrowser.Escape, testbrowser.Enter} {
		ask()
		tab.Press(key)
		tab.WaitFor(`!document.querySelector("#tg-modal dialog")`)
		expectFocus(t, tab, menu)
	}

	ask()
	tab.Press(testbrowser.TabKey, testbrowser.Enter)
	tab.WaitText(".tg-toast", "Deleted SO-10001")
	tab.WaitText(firstRow, "SO-10002")
	testdb.Equal(t, tab.Count("dialog"), 0)
	testdb.Equal(t, tab.Address(), "/admin/orders?sort=number")
	var left int64
	testdb.Must(t, db.Model(&shop.Order{}).Count(&left).Error)
	testdb.Equal(t, left, 599)
}
