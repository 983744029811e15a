package acceptance_test

import (
	"fmt"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

const (
	selectInput = "tg-select .ts-control input"
	selectClear = "tg-select .tg-select-clear"
)

func waitForOnlyOption(tab *testbrowser.Tab, label string) {
	tab.WaitFor(fmt.Sprintf(`[...document.querySelectorAll(".ts-dropdown .option")].map(option => option.textContent).join() === %q`, label))
}

func TestTheSearchableSelectFindsARecordBeyondItsFirstOptions(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders/create")
	customer := lastCustomer(t, db)
	notes := func() string {
		return testbrowser.Eval[string](tab, `document.querySelector(".ts-dropdown").innerText`)
	}
	offersMore := func() bool { return tab.Count(".ts-dropdown > .tg-select-note:not([hidden])") == 1 }

	tab.Type("#field-number", "SO-1")
	tab.Click(".ts-control")
	tab.WaitFor(`document.querySelectorAll(".ts-dropdown .option").length === 100`)
	testdb.Contains(t, notes(), "Type to find more.")

	tab.Press("zrinyix")
	tab.WaitText(".ts-dropdown", "Nothing matches.")
	testdb.Equal(t, offersMore(), false)
	tab.Press(testbrowser.Backspace)
	waitForOnlyOption(tab, customer.Name)
	testdb.Equal(t, offersMore(), false)
	tab.Press(testbrowser.Enter)
	tab.WaitText(".ts-control .item", customer.Name)
	testdb.Equal(t, tab.Count(selectClear), 0) // The field is required.

	finishOrder(tab)
	tab.WaitText(".tg-toast", "Created SO-1")
	testdb.Equal(t, storedOrder(t, db, "SO-1").CustomerID, customer.ID)
}

func TestTheSearchableSelectOffersAllOptionsAgainAfterAnAbandonedSearch(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders/create")
	customer := lastCustomer(t, db)
	tab.Click(".ts-control")
	tab.Type(selectInput, "zrinyi")
	waitForOnlyOption(tab, customer.Name)
	tab.Click("#field-number")

	tab.Click(".ts-control")
	tab.WaitFor(`document.querySelectorAll(".ts-dropdown .option").length === 100`)
	tab.WaitText(".ts-dropdown > .tg-select-note:not([hidden])", "Type to find more.")
}

func TestAnOptionalSearchableSelectCanBeCleared(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders")
	customer := lastCustomer(t, db)
	clearShown := func() any { return tab.Eval(`document.querySelector("` + selectClear + `").checkVisibility()`) }

	tab.Click("#list-filter-button")
	tab.Type(selectInput, "zrinyi")
	testdb.Equal(t, clearShown(), false)
	waitForOnlyOption(tab, customer.Name)
	tab.Click(".ts-dropdown .option")
	tab.WaitText("#list-indicators", "Customer: "+customer.Name)
	tab.WaitText(".tg-empty", "No orders match")

	tab.Click(selectClear)
	tab.WaitText("#list-pagination", "of 600 results")
	testdb.Equal(t, tab.Address(), "/admin/orders")
	testdb.Equal(t, clearShown(), false)
	expectFocus(t, tab, selectInput)
}

func TestASearchableSelectShowsItsChoiceWithoutThePlaceholder(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders/1/edit")
	tab.Text(".ts-control .item")
	const shown = `(input => input.placeholder !== "" && getComputedStyle(input, "::placeholder").opacity !== "0")(document.querySelector("` + selectInput + `"))`
	testdb.Equal(t, tab.Eval(shown), false)
	tab.Go("orders/create")
	tab.WaitFor(shown)
}
