package table_test

import (
	"fmt"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

func Example() {
	type Order struct {
		ID     uint
		Number string
		Status string
		Total  decimal.Decimal `gorm:"type:decimal(12,2)"`
	}
	orders := resource.New[Order]().Table(func(t *table.Table[Order], o *Order) {
		t.Text(&o.Number).Searchable()
		t.Badge(&o.Status)
		t.Money(&o.Total, "USD").Sortable().Summarize(table.Sum)
		t.TabsBy(&o.Status)
	})

	browser := testpanel.Visit(orders,
		Order{Number: "A-1", Status: "paid", Total: decimal.New(1250, -2)},
		Order{Number: "A-2", Status: "new", Total: decimal.New(80, 0)},
		Order{Number: "A-3", Status: "paid", Total: decimal.New(1200, 0)},
	)
	const address = "/admin/orders?tab=paid&sort=-total"
	fmt.Println(browser.List(address).Meta.Tabs)
	for _, row := range browser.Get(address).Rows() {
		fmt.Println(row)
	}
	// Output:
	// [{all All 3} {new new 1} {paid paid 2}]
	// [A-3 paid $1,200.00]
	// [A-1 paid $12.50]
}
