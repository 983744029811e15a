package shop

import (
	"time"

	"github.com/a-h/templ"
	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
	"github.com/tungsten-panel/tungsten/tree"
	"github.com/tungsten-panel/tungsten/widgets"
)

func dashboard() panel.Plugin {
	return widgets.NewDashboard("/", "Dashboard").Allow(panel.SignedIn).Navigation("home", "").
		DateRange(table.Last90Days).
		Tabs(overviewTab(), salesTab(), customersTab())
}

func overviewTab() *widgets.Tab {
	latest := resource.Table("latest-orders", func(t *table.Table[Order], o *Order) {
		t.Text(&o.Number).Searchable()
		t.Text(&o.Customer.Name).Label("Customer").Searchable()
		t.Badge(&o.Status)
		t.Money(&o.Total, currency).Sortable()
		t.DateTime(&o.CreatedAt).Label("Placed").Sortable()
		t.DateFilter(&o.CreatedAt).Label("Placed")
		t.DefaultSort(&o.CreatedAt, table.Descending)
		t.PerPage(5, 10)
	}).Heading("Latest orders", "")

	return widgets.NewTab("overview", "Overview",
		widgets.Stat("revenue", "Revenue", revenue).Icon("banknotes"),
		widgets.Stat("orders", "Orders", orderCount).Icon("shopping-bag").Color(themes.Teal),
		widgets.Stat("average", "Average order", averageOrder).Icon("scale").Color(themes.Warning),
		widgets.Stat("customers", "New customers", newCustomers).Icon("user-plus").Color(themes.Pink),
		widgets.Area("trend", "Revenue over time", revenue.Trend(widgets.Auto)).Description("Orders that were not cancelled.").Span(8),
		widgets.Doughnut("status", "Orders by status", allOrders.By(func(o *Order) any { return &o.Status })).Span(4),
		widgets.Table(latest).Dated(),
	).Icon("home")
}

func salesTab() *widgets.Tab {
	cancelled := allOrders.Where(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("status = ?", Cancelled) })
	return widgets.NewTab("sales", "Sales",
		widgets.Stat("units", "Units sold", unitsSold).Icon("cube").Span(4),
		widgets.Stat("cancelled", "Cancelled orders", cancelled).Icon("x-circle").Color(themes.Danger).LowerIsBetter().Span(4),
		widgets.Custom("goal", "This month's goal", monthlyGoal).Span(4).Allow(func(c *panel.Context) bool { return c.Can(access.View, "orders") }),
		widgets.Bar("statuses", "Orders by month", allOrders.During(table.Last12Months).Trend(widgets.Month).Split(func(o *Order) any { return &o.Status })).
			Stacked().Description("The last 12 months, whatever the date range."),
		widgets.Bar("products", "Best sellers", unitsSold.By(func(i *OrderItem) any { return &i.Product }).Top(8)).Horizontal().Description("By units sold."),
		widgets.Line("average", "Average order", averageOrder.Color(themes.Teal).Trend(widgets.Auto)),
		widgets.Pie("categories", "Units by category", unitsSold.By(func(i *OrderItem) any { return &i.Product.Category }).Top(5)),
	).Icon("chart-bar").Callout(themes.Blue, "**Press a bar or a slice** to see the records behind it. All figures are sample data.")
}

func customersTab() *widgets.Tab {
	subscribers := newCustomers.Where(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("newsletter = ?", true) })
	return widgets.NewTab("customers", "Customers",
		widgets.Stat("all", "Customers", widgets.Count[Customer]().Linked()).Icon("users").Description("Since the shop opened.").Span(4),
		widgets.Stat("new", "New customers", newCustomers).Icon("user-plus").Color(themes.Pink).Span(4),
		widgets.StatFunc("subscribed", "Newsletter sign-ups", share(subscribers, newCustomers)).Icon("envelope").Description("Of the new customers.").Span(4),
		widgets.Line("joined", "New customers by month",
			newCustomers.Label("All").During(table.Last12Months).Trend(widgets.Month),
			subscribers.Label("Newsletter").During(table.Last12Months).Trend(widgets.Month),
		).Description("The last 12 months, whatever the date range.").Span(12),
		widgets.Bar("countries", "Revenue by country", revenue.By(func(o *Order) any { return &o.Customer.Country }).Top(8)).Horizontal(),
		widgets.Bar("best", "Best customers", revenue.Color(themes.Teal).By(func(o *Order) any { return &o.Customer }).Top(8)).Horizontal(),
	).Icon("users")
}

// share is one figure as a percentage of another.
func share(part, whole widgets.Metric[Customer]) func(*panel.Context) (widgets.Figure, error) {
	return func(c *panel.Context) (widgets.Figure, error) {
		all, err := whole.Value(c)
		if err != nil || all.IsZero() {
			return widgets.Figure{Text: "–"}, err
		}
		some, err := part.Value(c)
		return widgets.Figure{Value: some.Shift(2).Div(all), Format: widgets.Format{Percent: true}}, err
	}
}

// monthlyGoal follows both the orders and the page of settings.
func monthlyGoal(c *panel.Context) (templ.Component, error) {
	own, err := settings.Get(c)
	if err != nil {
		return nil, err
	}
	reached, err := revenue.During(table.ThisMonth).Value(c)
	money := func(amount decimal.Decimal) string { return widgets.Format{Currency: currency}.Write(c, amount) }
	return goalView(c.Locale().Month(time.Now().In(c.Locale().Zone())), money(reached), money(own.MonthlyGoal), int(reached.IntPart()), int(own.MonthlyGoal.IntPart())), err
}

// catalogueDashboard has one tab, so it shows no bar.
func catalogueDashboard() panel.Plugin {
	price := widgets.Sum(func(p *Product) any { return &p.Price }).Money(currency)
	stock := widgets.Sum(func(p *Product) any { return &p.Stock })
	low := widgets.Count[Product]().Linked().Where(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("stock < ?", lowStock) })
	ranges := resource.Tree("ranges", func(t *tree.Tree[Category], c *Category) {
		t.Order(&c.Position)
		t.OpenDepth(2)
		t.Fixed()
	}).Heading("Categories", "")

	return widgets.NewDashboard("/stock", "Stock levels").Allow(panel.SignedIn).Navigation("archive-box", "Insights").Widgets(
		widgets.Stat("products", "Products", widgets.Count[Product]().Linked()).Icon(sofa).Span(4),
		widgets.Stat("pieces", "Pieces in stock", stock).Icon("archive-box").Color(themes.Teal).Span(4),
		widgets.Stat("low", "Low stock", low).Icon("exclamation-triangle").Color(themes.Warning).Span(4),
		widgets.Scatter("prices", "Stock by price", widgets.Points(price, stock)).Description("Each point is a product.").Span(7),
		widgets.Tree(ranges).Span(5),
	)
}
