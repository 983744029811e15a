package shop

import (
	"time"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

// OrderItem is one product in an order.
type OrderItem struct {
	ID        uint
	OrderID   uint `gorm:"not null;index"`
	Order     *Order
	ProductID uint `gorm:"not null;index"`
	Product   *Product
	Quantity  int             `gorm:"not null;default:1;check:quantity > 0"`
	UnitPrice decimal.Decimal `gorm:"type:decimal(12,2);not null"`
	// Position is the item's place in its order.
	Position int `gorm:"not null;default:0"`
}

func orderItems() panel.Plugin {
	return resource.New[OrderItem]().
		Icon("queue-list").
		Group("Sales").
		NavigationParent("/orders").
		WithoutGlobalSearch().
		Table(func(t *table.Table[OrderItem], i *OrderItem) {
			t.Text(&i.Product).Searchable().Sortable()
			t.Text(&i.Order).Searchable().Sortable()
			t.Text(&i.Order.Customer.Name).Label("Customer").Searchable()
			t.Number(&i.Quantity).Sortable().Summarize(table.Sum)
			t.Money(&i.UnitPrice, currency).Sortable()
			t.Icon(&i.Order.Status).Label("Status").Align(table.Center).Hidden()
			t.SelectFilter(&i.Order).Searchable()
			t.SelectFilter(&i.Product).Searchable()
			t.DefaultSort(&i.ID, table.Descending)
			t.PerPage(25, 50, 100)
			t.Paginate(table.Cursor)
			// Nobody watches this list for news, so it asks now and then in place of being told.
			t.Poll(10 * time.Second)
		}).
		Form(func(f *form.Form[OrderItem], i *OrderItem) {
			f.Select(&i.Order).Searchable().Required()
			f.Select(&i.Product).Searchable().Required()
			f.Number(&i.Quantity).Required().Min(1)
			f.Money(&i.UnitPrice, currency).Required().Min(0)
		})
}
