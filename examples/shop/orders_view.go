package shop

import (
	"net/url"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
)

// orderView is an order's view page.
func orderView(l *form.Infolist[Order], o *Order) {
	l.Columns(3)
	l.Grid(1, func() {
		l.Section("Order", func() {
			l.Text(&o.Number).Copyable()
			l.Badge(&o.Status)
			l.Money(&o.Total, currency).Bold()
			l.DateTime(&o.CreatedAt).Label("Placed")
			l.DateTime(&o.PaidAt).Placeholder("Not paid yet")
			l.Text(&o.Carrier).VisibleFunc(func(c *panel.Context) bool { return l.Stored(c).Carrier != "" })
			l.Text(&o.Notes).FullWidth().VisibleFunc(func(c *panel.Context) bool { return l.Stored(c).Notes != "" })
		}).Columns(3)
		l.Section("Items", func() {
			form.Repeated(l, &o.Items, func(l *form.Infolist[OrderItem], i *OrderItem) {
				l.Position(&i.Position)
				l.Text(&i.Product).Span(3)
				l.Number(&i.Quantity)
				l.Money(&i.UnitPrice, currency)
				l.Money(form.Computed("Amount", func(c *panel.Context) decimal.Decimal {
					item := l.Stored(c)
					return item.UnitPrice.Mul(decimal.NewFromInt(int64(item.Quantity)))
				}), currency)
			}).Table().HideLabel().Placeholder("This order has no items.")
		})
	}).Span(2)
	l.Section("Customer", func() {
		l.Text(&o.Customer).Label("Name")
		l.Text(&o.Customer.Email).Label("Email").Copyable().URLFunc(func(c *panel.Context) string {
			return "mailto:" + url.PathEscape(*l.Stored(c).Customer.Email)
		})
		l.Text(&o.Customer.Phone).Label("Phone").Copyable()
		l.Date(&o.Customer.CreatedAt).Label("Customer since")
		l.Icon(&o.Customer.Newsletter).Label("Newsletter")
	}).Columns(1).Span(1)
}
