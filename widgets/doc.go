// Package widgets shows figures: stats, charts, tables, trees and content of your own, on
// dashboards and around a resource's pages.
//
// A [Metric] says what to count, add up or average. Stats and charts are made from it:
//
//	placed := func(o *Order) any { return &o.CreatedAt }
//	revenue := widgets.Sum(func(o *Order) any { return &o.Total }).Money("USD").Over(placed)
//
//	dashboard := widgets.NewDashboard("/", "Dashboard").Allow(panel.SignedIn).DateRange(table.Last30Days).Widgets(
//		widgets.Stat("revenue", "Revenue", revenue).Icon("banknotes"),
//		widgets.Area("trend", "Revenue by day", revenue.Trend(widgets.Day)),
//		widgets.Bar("countries", "Top countries", revenue.By(func(o *Order) any { return &o.Customer.Country }).Top(5)),
//	)
//
// Give the dashboard to panel.New. A metric reads through its model's resource, so it keeps to that one's
// scope, and a user who may not view the resource does not get the widget. Its figures are cached and stay current.
//
// Each widget loads in a request of its own, so one that is slow or fails leaves the others alone.
// [StatFunc], [DataFunc] and [Custom] take figures and content from anywhere. Inside them,
// [Range], [Rows] and [Record] tell what the page is about.
package widgets
