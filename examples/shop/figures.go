package shop

import (
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
	"github.com/tungsten-panel/tungsten/widgets"
)

func placed(o *Order) any { return &o.CreatedAt }

func orderTotal(o *Order) any { return &o.Total }

// The shop's figures. Each widget starts from one of them.
var (
	allOrders    = widgets.Count[Order]().Over(placed).Linked()
	orderCount   = allOrders.Where(notCancelled)
	revenue      = widgets.Sum(orderTotal).Money(currency).Label("Revenue").Over(placed).Where(notCancelled).Linked()
	averageOrder = widgets.Average(orderTotal).Money(currency).Label("Average order").Over(placed).Where(notCancelled)
	newCustomers = widgets.Count[Customer]().Over(func(c *Customer) any { return &c.CreatedAt }).Linked()

	unitsSold = widgets.Sum(func(i *OrderItem) any { return &i.Quantity }).Label("Units sold").
			Over(func(i *OrderItem) any { return &i.Order.CreatedAt }).Linked().
			Where(func(c *panel.Context, query *gorm.DB) *gorm.DB {
			return query.Where("order_id IN (?)", notCancelled(c, c.Related(&Order{})).Select("id"))
		})
)

// orderStats stand above the list, and so follow its tab, search and filters.
func orderStats() []widgets.Widget {
	return []widgets.Widget{
		widgets.Stat("orders", "Orders", widgets.Count[Order]().Over(placed)).Span(4),
		widgets.Stat("value", "Order value", widgets.Sum(orderTotal).Money(currency).Over(placed)).Color(themes.Teal).Span(4),
		widgets.Stat("average", "Average order", widgets.Average(orderTotal).Money(currency).Over(placed)).Color(themes.Warning).Span(4),
	}
}

// customerSpending stands on a customer's page.
func customerSpending() widgets.Widget {
	theirs := func(c *panel.Context, query *gorm.DB) *gorm.DB {
		return query.Where("customer_id = ?", widgets.Record[Customer](c).ID)
	}
	spent := widgets.Sum(orderTotal).Money(currency).Label("Spent").Over(placed).Where(notCancelled).Where(theirs)
	return widgets.Bar("spending", "Spending by month", spent.Trend(widgets.Month)).Span(12)
}
