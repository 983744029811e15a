package acceptance_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestASelectionIsKeptAcrossPages(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "customers")
	tab.WaitFor(`customElements.get("tg-selection")`)
	testdb.Equal(t, tab.Eval(`document.querySelector("tg-selection").checkVisibility()`), false)
	tab.Click("#row-2 .tg-tick")
	tab.ClickWith(testbrowser.WithShift, "#row-5 .tg-tick")
	tab.WaitText("#list-selected", "4 selected")
	testdb.Equal(t, tab.Eval(`document.querySelector("#list-select-page").indeterminate`), true)
	tab.CheckAccessibility()

	tab.Click(`#list-pagination a[href$="page=2"]`)
	tab.WaitFor(`document.querySelector("#row-11 .tg-tick")`)
	testdb.Equal(t, tab.Count("#list-body :checked"), 0)
	tab.Click("#list-select-page")
	tab.WaitText("#list-selected", "14 selected")
	tab.Back()
	tab.WaitFor(`document.querySelector("#row-2 .tg-tick")?.checked`)
	tab.Click(`tg-selection [formaction$="/delete"]`)
	tab.WaitText(topModal+" h2", "Delete 14 customers?")
	tab.Click(modalSubmit)
	tab.WaitText(".tg-toast", "Deleted 14 customers")
	tab.WaitFor(`!document.querySelector("#row-2") && !document.querySelector("tg-selection").checkVisibility()`)
	testdb.Equal(t, rowsWhere(t, db, &shop.Customer{}, "id <= 21"), 7)

	tab.Click(".tg-toast [data-action]")
	tab.WaitText(".tg-toast", "Restored 14 customers")

	// Another search is another list.
	tab.Click("#row-2 .tg-tick")
	tab.Type("#list-search", "a")
	tab.WaitFor(`location.search.includes("search=a") && !document.querySelector("tg-selection").checkVisibility()`)
}

func TestAllThatMatchAreEditedButForTheExceptions(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders?tab=cancelled")
	cancelled := rowsWhere(t, db, &shop.Order{}, "status = 'cancelled'")
	tab.WaitFor(`customElements.get("tg-selection")`)
	tab.Click("#list-select-page")
	tab.Click("#list-select-matching")
	tab.Click("#list-body tr:nth-child(1) [name=_keys]")
	tab.Click("#list-body tr:nth-child(3) [name=_keys]")
	tab.Click(`tg-selection [formaction$="/edit"]`)
	tab.Click(topModal + " [name=_fields][value=status]")
	tab.Select(topModal+" select[name=status]", "New")
	tab.CheckAccessibility()
	tab.Click(modalSubmit)
	tab.WaitFor(`document.querySelectorAll("#list-body tr").length === 2`)
	testdb.Equal(t, rowsWhere(t, db, &shop.Order{}, "status = 'cancelled'"), 2)
	if cancelled < 12 {
		t.Errorf("only %d orders matched, which fit on one page", cancelled)
	}

	tab.Go("orders")
	tab.WaitFor(`customElements.get("tg-selection")`)
	tab.Click("#list-select-page")
	tab.Click(`tg-selection [formaction$="/cancel"]`)
	tab.Click(modalSubmit)
	tab.WaitText(".tg-toast", "Only an order that has not been shipped can be cancelled.")
}
