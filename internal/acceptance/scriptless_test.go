package acceptance_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

func TestListsSavesAndDeletesWorkWithoutScripts(t *testing.T) {
	t.Parallel()
	site, db := openShop(t)
	customer := lastCustomer(t, db)
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.DisableScripts()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)

	tab.Go("orders")
	testdb.Equal(t, tab.Eval(`"htmx" in window`), false)
	tab.Type("#list-search", "SO-100"+testbrowser.Enter)
	tab.WaitText("#list-pagination", "of 99 results")
	tab.Click("#sort-number")
	tab.WaitText(firstRow, "SO-10001")
	tab.Select("#list-per-page", "25")
	tab.Click(".tg-per-page button")
	tab.WaitText("#list-pagination", "Showing 1 to 25 of 99 results")
	tab.Click("#list-filter-button")
	tab.Select(statusFilter, "Delivered")
	tab.Click("#list-filters [type=submit]")
	waitForOrders(t, tab, db, "id < 100 AND status = 'delivered'")
	testdb.Contains(t, tab.Address(), "sort=number", "per_page=25")

	tab.Go("orders/create")
	tab.Type("#field-number", "SO-1")
	tab.Type(".tg-select-find input", "zrinyi")
	tab.Click(".tg-select-find button")
	tab.Select("#field-customer", customer.Name)
	finishOrder(tab)
	tab.WaitText(".tg-toast", "Created SO-1")
	testdb.Equal(t, storedOrder(t, db, "SO-1").CustomerID, customer.ID)

	tab.Click(".tg-heading [popovertarget]")
	tab.Click(`main a[href*="delete"]`)
	tab.WaitText(".tg-dialog-card", "Delete SO-1?")
	tab.Click(".tg-dialog-card [type=submit]")
	tab.WaitText(".tg-toast", "Deleted SO-1")
	tab.WaitText("#list-pagination", "of 600 results")
}

func TestSelectionsAndAFieldsModalWorkWithoutScripts(t *testing.T) {
	t.Parallel()
	site, db := openShop(t)
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.DisableScripts()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)

	tab.Go("customers")
	tab.Click("#row-2 .tg-tick")
	tab.Click("#row-3 .tg-tick")
	tab.Click(`tg-selection [formaction$="/delete"]`)
	tab.WaitText(".tg-dialog-card", "Delete 2 customers?")
	tab.Click(".tg-dialog-card [type=submit]")
	tab.WaitText("#list-pagination", "of 118 results")
	tab.Click(".tg-toast [formaction]")
	tab.WaitText("#list-pagination", "of 120 results")

	tab.Go("products/1/edit")
	tab.Type("#field-name", "Not saved yet")
	tab.Click("#field-category-action-0")
	tab.Click(".tg-dialog-card [name=_cancel]")
	tab.Click("#field-category-action-0")
	tab.Type(".tg-dialog-card [name=name]", "Outdoor"+testbrowser.Enter)
	tab.WaitText("[name=category] :checked", "Outdoor")
	testdb.Equal(t, tab.Value("#field-name"), "Not saved yet")
	testdb.Equal(t, rowsWhere(t, db, &shop.Product{}, "name = 'Not saved yet'"), 0)
}
