package shop

import (
	"time"

	"github.com/a-h/templ"
	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

// reportsPage is a page of our own with three tables, each of which keeps its state in the page's address.
func reportsPage() []panel.Plugin {
	open, sales, rates := openOrders(), salesByCountry(), deliveryRates()
	page := panel.NewPage("/reports", "Reports", func(*panel.Context) (templ.Component, error) {
		return templ.Join(open.Show(), sales.Show(), rates.Show()), nil
	}).Allow(func(c *panel.Context) bool { return c.Can(access.View, "orders") }).Navigation("chart-bar", "Insights")
	return []panel.Plugin{open, sales, rates, page}
}

// openOrders goes by the rules of the orders' own resource, and its rows lead to that one's pages.
func openOrders() *resource.Resource[Order] {
	within := func(statuses ...Status) panel.Scope {
		return func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("status IN ?", statuses) }
	}
	return resource.Table("open-orders", func(t *table.Table[Order], o *Order) {
		t.Text(&o.Number).Searchable().Sortable()
		t.Text(&o.Customer.Name).Label("Customer").Searchable().Sortable()
		t.Badge(&o.Status)
		t.Money(&o.Total, currency).Sortable()
		t.DateTime(&o.CreatedAt).Label("Placed").Sortable()
		t.Tab("unpaid", "Awaiting payment", within(New))
		t.Tab("to-ship", "To ship", within(Paid))
		t.Tab("on-the-way", "On the way", within(Shipped))
		t.DateFilter(&o.CreatedAt).Label("Placed")
		t.PerPage(5, 10, 25)
		t.RowActions(actions.Group(recordPayment, ship, cancel))
		t.BulkActions(ship)
	}).Scope(within(New, Paid, Shipped)).Heading("Open orders", "The oldest come first.")
}

// CountrySales is a row of a grouped query. No table holds it.
type CountrySales struct {
	Country   string `gorm:"primaryKey"`
	Customers int
	Orders    int
	Revenue   decimal.Decimal `gorm:"type:decimal(14,2)"`
	LastOrder time.Time
}

func salesByCountry() *resource.Resource[CountrySales] {
	grouped := func(c *panel.Context) *gorm.DB {
		return panel.SourceOf[Order](c).Query(c).
			Joins("JOIN customers ON customers.id = orders.customer_id").
			Where("orders.status <> ?", Cancelled).
			Select(`customers.country, COUNT(DISTINCT customers.id) AS customers, COUNT(*) AS orders,
				ROUND(SUM(orders.total), 2) AS revenue, MAX(orders.created_at) AS last_order`).
			Group("customers.country")
	}
	return resource.Table("sales", func(t *table.Table[CountrySales], s *CountrySales) {
		t.Text(&s.Country).Searchable().Sortable()
		t.Number(&s.Customers).Sortable()
		t.Number(&s.Orders).Sortable().Summarize(table.Sum)
		t.Money(&s.Revenue, currency).Sortable().Summarize(table.Sum)
		t.Date(&s.LastOrder).Sortable()
		t.DefaultSort(&s.Revenue, table.Descending)
		t.PerPage(5, 10, 25)
	}).From(grouped).Label("country", "countries").Icon("globe-europe-africa").Heading("Sales by country", "All orders that were not cancelled.")
}

// DeliveryRate is in no database, and has no key.
type DeliveryRate struct {
	Service  string
	Zone     string
	Days     int
	Price    decimal.Decimal
	Assembly bool
}

// sampleRates stands for the answer of a carrier's API.
var sampleRates = []DeliveryRate{
	{"Parcel", "Domestic", 2, decimal.New(690, -2), false},
	{"Pallet", "Domestic", 4, decimal.New(4900, -2), false},
	{"Two-person delivery", "Domestic", 6, decimal.New(8900, -2), true},
	{"Parcel", "International", 7, decimal.New(2450, -2), false},
	{"Pallet", "International", 12, decimal.New(17900, -2), false},
	{"Two-person delivery", "International", 18, decimal.New(34000, -2), true},
}

func deliveryRates() *resource.Resource[DeliveryRate] {
	return resource.Table("rates", func(t *table.Table[DeliveryRate], r *DeliveryRate) {
		t.Text(&r.Service).Searchable().Sortable()
		t.Badge(&r.Zone)
		t.Boolean(&r.Assembly).Label("With assembly")
		t.Number(&r.Days).Sortable()
		t.Money(&r.Price, currency).Sortable()
		t.SelectFilter(&r.Zone)
		t.NumberFilter(&r.Days).Default(nil, 14)
	}).Rows(func(*panel.Context) ([]DeliveryRate, error) { return sampleRates, nil }).
		Icon("truck").Heading("Delivery rates", "Sample prices, from a slice in the program.")
}
