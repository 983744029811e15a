package main

import (
	"bytes"
	"slices"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

func TestTheWorkbookEqualsThePageAfterAFilterASortAndAnEdit(t *testing.T) {
	t.Parallel()
	site := serve(t, chinook(t, "sqlite"))
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	tab.WaitText("#widget-revenue", "$2,328.60")
	tab.Click(`#tg-sidebar a[href$="/invoices"]`)
	tab.WaitText("h1", "Invoices")

	tab.Select("#list-per-page", "50")
	tab.WaitText("#list-pagination", "Showing 1 to 50 of 412 results")
	tab.Click("#list-filter-button")
	tab.Select(`[name="filter[billing_country]"]`, "Brazil")
	tab.WaitText("#list-pagination", "Showing 1 to 35 of 35 results")
	tab.WaitText("tfoot", "$190.10")
	tab.Press(testbrowser.Escape)
	tab.Click("#sort-total")
	tab.WaitText("[aria-sort=ascending]", "Total")
	tab.Click("#sort-total")
	tab.WaitText("[aria-sort=descending]", "Total")

	// The smallest invoice, of 0.99, becomes the largest.
	edited := tab.Text("tbody tr:last-child .tg-row-link")
	tab.Click(`tbody tr:last-child a[href$="/edit"]`)
	tab.Type("#field-total", "1000.99")
	tab.Press(testbrowser.Enter)
	tab.WaitText(".tg-toast", "Saved")
	tab.Back()
	tab.WaitText("tfoot", "$1,190.10")
	tab.WaitText("tbody tr:first-child", "$1,000.99")

	page := testbrowser.Eval[[][]string](tab, `[...document.querySelectorAll("thead tr, tbody tr")].map(row =>
		[...row.querySelectorAll(":is(th, td):not(.tg-row-actions, .tg-row-select)")].map(cell => cell.innerText.trim()))`)
	testdb.Equal(t, len(page), 1+35)
	testdb.Equal(t, page[1][0], edited)
	for _, row := range page[1:] {
		day, err := time.Parse("Jan 2, 2006", row[slices.Index(page[0], "Date")])
		testdb.Must(t, err)
		row[slices.Index(page[0], "Date")] = day.Format(time.DateOnly) // As the workbook's format shows it.
	}

	book, err := excelize.OpenReader(bytes.NewReader(tab.Download("#export-xlsx")))
	testdb.Must(t, err)
	cells, err := book.GetRows("Invoices")
	testdb.Must(t, err)
	testdb.Equal(t, cells, page)
	testdb.Must(t, book.Close())
}
