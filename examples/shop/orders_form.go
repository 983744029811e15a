package shop

import (
	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
)

// orderForm leads through a new order step by step, and shows a stored one all at once.
func orderForm(f *form.Form[Order], o *Order) {
	f.Wizard(func() {
		f.Step("Order", func() {
			f.Text(&o.Number).Required().Unique()
			f.Select(&o.Customer).Searchable().Required()
			f.Select(&o.Status).Required()
			f.DateTime(&o.PaidAt)
		}).Description("Who buys, and how far it has come").Icon("user")

		f.Step("Items", func() {
			form.Repeater(f, &o.Items, orderItemFields).Table().Cloneable()
			f.Money(&o.Total, currency).Min(0).Follow(func(c *panel.Context) any { return f.Draft(c).sum() }).
				Help("This follows the items, until you type another amount.")
		}).Description("What they buy").Icon("shopping-bag")

		f.Step("Notes", func() {
			f.Textarea(&o.Notes).Help("Only staff can read these.")
		}).Description("For those who pack and deliver").Icon("pencil")
	}).SectionsOnEdit()
}

func orderItemFields(f *form.Form[OrderItem], i *OrderItem) {
	f.Position(&i.Position)
	f.Select(&i.Product).Searchable().Required().Distinct().GroupBy(&i.Product.Category.Name).Span(5).
		AfterChange(func(c *panel.Context) {
			item := f.Draft(c)
			if item.Product != nil {
				item.UnitPrice = item.Product.Price
			}
		})
	f.Number(&i.Quantity).Required().Min(1).Live().Span(2)
	f.Money(&i.UnitPrice, currency).Required().Min(0).Live().Span(3)
	f.Placeholder("Amount", func(c *panel.Context) string { return c.Locale().Money(f.Draft(c).amount(), "$", 2) }).Span(2)
}

func (i *OrderItem) amount() decimal.Decimal {
	return i.UnitPrice.Mul(decimal.NewFromInt(int64(i.Quantity)))
}

func (o *Order) sum() (total decimal.Decimal) {
	for _, item := range o.Items {
		total = total.Add(item.amount())
	}
	return total
}
