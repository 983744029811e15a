package acceptance_test

import (
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// lastCustomer adds a customer who is not among the first hundred of a select.
func lastCustomer(t *testing.T, db *gorm.DB) shop.Customer {
	t.Helper()
	customer := shop.Customer{Name: "Zsófia Zrínyi"}
	testdb.Must(t, db.Create(&customer).Error)
	return customer
}

func storedOrder(t *testing.T, db *gorm.DB, number string) (order shop.Order) {
	t.Helper()
	testdb.Must(t, db.Take(&order, "number = ?", number).Error)
	return order
}

func TestARefusedFormKeepsItsInputAndFocusesTheFirstError(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders/1/edit")
	customer := tab.Text(".ts-control .item")
	tab.Type("#field-notes", "Ring twice.")
	tab.Type("#field-total", "-1")
	tab.Type("#field-number", "SO-10002")
	tab.Click("main button.tg-primary")
	tab.WaitText("[role=alert]", "Correct the 2 marked fields")
	expectFocus(t, tab, "#field-number")
	testdb.Equal(t, []string{tab.Value("#field-notes"), tab.Text(".ts-control .item")}, []string{"Ring twice.", customer})
}

func TestASaveShowsAToastOnceWhichCanBeDismissedOrFades(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders/1/edit")
	save := func(number string) {
		tab.Type("#field-number", number)
		tab.Press(testbrowser.Enter)
		tab.WaitText("[role=status] .tg-toast", "Saved "+number)
	}
	const gone = `!document.querySelector(".tg-toast")`

	save("SO-1")
	// With its fading held up, only the button can remove it.
	tab.Eval(`document.querySelector(".tg-toast").getAnimations().at(-1).pause()`)
	tab.Click(".tg-toast [data-dismiss]")
	tab.WaitFor(gone)

	tab.Click("h1") // A toast stays for as long as the mouse is over it.
	save("SO-2")
	tab.WaitFor(gone)

	tab.Reload()
	testdb.Equal(t, tab.Count(".tg-toast"), 0)
}

func TestASaveWithoutAConnectionLosesNothing(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders/1/edit")
	tab.Type("#field-notes", "Ring twice.")
	tab.SetOffline(true)
	tab.Click("main button.tg-primary")
	tab.WaitText(".tg-toast", "The server did not answer")

	tab.SetOffline(false)
	tab.Click("main button.tg-primary")
	tab.WaitText(".tg-toast", "Saved SO-10001")
	testdb.Equal(t, storedOrder(t, db, "SO-10001").Notes, "Ring twice.")
}
