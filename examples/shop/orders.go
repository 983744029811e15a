package shop

import (
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

// Status is how far an order has come.
type Status string

// The statuses of an order.
const (
	New       Status = "new"
	Paid      Status = "paid"
	Shipped   Status = "shipped"
	Delivered Status = "delivered"
	Cancelled Status = "cancelled"
)

// Options makes Status a [panel.Enum]. The badge, the tabs, the filter, the
// select and the export below all take their labels and colours from here.
func (Status) Options() []panel.Option {
	return []panel.Option{
		{Value: New, Label: "New", Color: themes.Info, Icon: "sparkles"},
		{Value: Paid, Label: "Paid", Color: themes.Warning, Icon: "banknotes"},
		{Value: Shipped, Label: "Shipped", Color: themes.Indigo, Icon: "truck"},
		{Value: Delivered, Label: "Delivered", Color: themes.Success, Icon: "check-circle"},
		{Value: Cancelled, Label: "Cancelled", Color: themes.Danger, Icon: "x-circle"},
	}
}

// Order is one purchase.
type Order struct {
	ID         uint
	Number     string `gorm:"size:32;not null;uniqueIndex"`
	CustomerID uint   `gorm:"not null;index"`
	Customer   Customer
	Status     Status          `gorm:"size:16;not null;default:new;index"`
	Total      decimal.Decimal `gorm:"type:decimal(12,2);not null"`
	PaidAt     *time.Time
	Carrier    string      `gorm:"size:40"`
	Notes      string      `gorm:"size:2000"`
	Items      []OrderItem `gorm:"constraint:OnDelete:CASCADE"`
	CreatedAt  time.Time   `gorm:"not null;index"`
	UpdatedAt  time.Time
}

func notCancelled(_ *panel.Context, query *gorm.DB) *gorm.DB {
	return query.Where("status <> ?", Cancelled)
}

func orders() panel.Plugin {
	return resource.New[Order]().
		Icon("shopping-bag").
		Group("Sales").
		NavigationCount(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("status = ?", New) }).
		WidgetsAbove(resource.List, orderStats()...).
		Table(func(t *table.Table[Order], o *Order) {
			t.Text(&o.Number).Searchable().Sortable()
			t.Text(&o.Customer.Name).Label("Customer").Searchable().Sortable()
			t.Badge(&o.Status).Sortable()
			t.Money(&o.Total, currency).Sortable().Summarize(table.Sum, table.Average)
			t.DateTime(&o.CreatedAt).Label("Placed").Sortable()
			t.Since(&o.PaidAt).Label("Paid").Sortable().Placeholder("Not yet").Hidden()
			t.List(table.EachOf(&o.Items, func(i *OrderItem) any { return &i.Product })).Label("Products").Hidden()
			t.Text(&o.Notes).Wrap().Limit(80).Hidden()
			t.TabsBy(&o.Status)
			t.GroupBy(&o.Status)
			t.GroupBy(&o.Customer)
			t.GroupBy(&o.CreatedAt).Label("Month").ByMonth().Descending()
			orderFilters(t, o)
			t.DefaultSort(&o.ID, table.Descending)
			t.RowActions(actions.Edit[Order](), actions.Group(recordPayment, ship, cancel, actions.Delete[Order]()))
			t.BulkActions(actions.Edit[Order](), ship, cancel, actions.Delete[Order]())
		}).
		RecordActions(recordPayment, ship, actions.View[Order](), actions.Edit[Order](), actions.Group(cancel, actions.Replicate[Order](), actions.Delete[Order]())).
		Form(orderForm).
		Infolist(orderView)
}
