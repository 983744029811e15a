package form_test

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/resource"
)

func Example() {
	type Order struct {
		ID     uint
		Number string
		Status string
		Total  decimal.Decimal `gorm:"type:decimal(12,2)"`
	}
	orders := resource.New[Order]().Form(func(f *form.Form[Order], o *Order) {
		f.Text(&o.Number).Required().Unique()
		f.Select(&o.Status).Values("new", "paid", "shipped").Default("new")
		f.Money(&o.Total, "USD").Min(0)
	})

	create := testpanel.Visit(orders, Order{Number: "A-1"}).Get("/admin/orders/create").Form()
	refused := create.Set("number", "A-1").Set("total", "-5").Submit()
	fmt.Println(refused.Status, refused.Problem("number"), refused.Problem("total"))
	saved := create.Set("number", "A-2").Set("total", "1,200.50").Submit()
	fmt.Println(saved.Status, saved.Header.Get("Location"))
	// Output:
	// 422 Number is already taken. Total must be at least 0.
	// 303 /admin/orders/2
}
