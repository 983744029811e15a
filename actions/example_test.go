package actions_test

import (
	"fmt"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type Order struct {
	ID             uint
	Number, Status string
}

func ExampleNew() {
	ship := actions.New[Order]("ship").
		VisibleFunc(func(_ *panel.Context, o *Order) bool { return o.Status == "paid" }).
		Run(func(_ *panel.Context, o *Order) error {
			o.Status = "shipped"
			return nil
		})

	list := visit(ship).Get("orders").Press("#row-1 [formaction]").Follow()
	fmt.Println(list.Rows())
	// Output: [[A-1 shipped] [A-2 new]]
}

func ExampleAsk() {
	type Refusal struct{ Reason string }
	refuse := actions.Ask("refuse",
		func(f *form.Form[Refusal], r *Refusal) { f.Text(&r.Reason).Required() },
		func(_ *panel.Context, o *Order, r *Refusal) error {
			o.Status = "refused: " + r.Reason
			return nil
		})

	modal := visit(refuse).Get("orders/2/refuse").Form().Submit()
	fmt.Println(modal.Problem("reason"))
	fmt.Println(modal.Form().Set("reason", "sold out").Submit().Follow().Rows())
	// Output:
	// Reason is required.
	// [[A-1 paid] [A-2 refused: sold out]]
}

// visit serves two orders with an action in their rows, and signs an administrator in.
func visit(action *actions.Action[Order]) *testpanel.Client {
	orders := resource.New[Order]().Table(func(t *table.Table[Order], _ *Order) { t.RowActions(action) })
	return testpanel.Visit(orders, Order{Number: "A-1", Status: "paid"}, Order{Number: "A-2", Status: "new"})
}
