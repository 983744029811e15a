package main

import (
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
	"github.com/tungsten-panel/tungsten/widgets"
)

func dashboard() panel.Plugin {
	date, total := func(i *Invoice) any { return &i.InvoiceDate }, func(i *Invoice) any { return &i.Total }
	revenue := widgets.Sum(total).Money("USD").Label("Revenue").Over(date).Linked()
	sold := widgets.Sum(func(l *InvoiceLine) any { return &l.Quantity }).Label("Tracks sold").Linked().
		Over(func(l *InvoiceLine) any { return &l.Invoice.InvoiceDate })

	return widgets.NewDashboard("/", "Dashboard").Allow(panel.SignedIn).Navigation("home", "").DateRange(table.AllTime).Widgets(
		widgets.Stat("revenue", "Revenue", revenue).Icon("banknotes"),
		widgets.Stat("invoices", "Invoices", widgets.Count[Invoice]().Over(date).Linked()).Icon("document-text").Color(themes.Teal),
		widgets.Stat("average", "Average invoice", widgets.Average(total).Money("USD").Over(date)).Icon("scale").Color(themes.Warning),
		widgets.Stat("sold", "Tracks sold", sold).Icon("musical-note").Color(themes.Pink),
		widgets.Bar("years", "Revenue by year", revenue.Trend(widgets.Year)),
		widgets.Bar("countries", "Top countries", revenue.By(func(i *Invoice) any { return &i.BillingCountry }).Top(8)).Horizontal(),
		widgets.Area("months", "Revenue by month", revenue.Trend(widgets.Month)).Span(8),
		widgets.Doughnut("genres", "Tracks sold by genre", sold.By(func(l *InvoiceLine) any { return &l.Track.Genre }).Top(5)).Span(4),
	)
}
