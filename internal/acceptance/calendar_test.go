package acceptance_test

import (
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

const monthRoot = `document.querySelector("calendar-month").shadowRoot`

func waitForDay(tab *testbrowser.Tab, label string) {
	tab.WaitFor(monthRoot + `.activeElement.ariaLabel === "` + label + `"`)
}

func waitForClosedDays(tab *testbrowser.Tab, days string) {
	tab.WaitFor(`[...` + monthRoot + `.querySelectorAll(":is(:disabled, [aria-disabled]):not([part~=outside])")].map(day => day.textContent).join(" ") === "` + days + `"`)
}

func TestTheCalendarOffersOnlyOpenDaysAndWorksByKeyboard(t *testing.T) {
	t.Parallel()
	tab, db := workshopTab(t, workshopFields)
	tab.Type("#field-city", "Bern")
	tab.Focus("#field-starts")
	tab.Press(" ")
	waitForDay(tab, "March 10")
	waitForClosedDays(tab, "1 2 8 12 15 20 22 29")
	tab.CheckAccessibility()

	tab.Press(kb.ArrowRight, kb.ArrowRight)
	waitForDay(tab, "March 12")
	tab.Press(testbrowser.Enter)
	testdb.Equal(t, tab.Value("#field-starts"), "2026-03-10")
	tab.Press(kb.PageDown)
	waitForDay(tab, "April 12")
	waitForClosedDays(tab, "5 12 19 20 26")
	tab.Press(kb.ArrowRight)
	waitForDay(tab, "April 13")
	tab.Press(testbrowser.Enter)
	waitForFocus(tab, "#field-starts")
	testdb.Equal(t, tab.Count(".tg-calendar"), 0)

	// The deadline's maximum follows the new start, and a time beyond it is pulled back.
	tab.WaitFor(`document.querySelector("#field-deadline").max === "2026-04-13T09:00"`)
	tab.Click("#field-deadline ~ tg-date > button")
	waitForDay(tab, "March 5")
	tab.Press(kb.PageDown)
	waitForDay(tab, "April 5")
	tab.Press(testbrowser.ArrowDown)
	waitForDay(tab, "April 12")
	tab.Press(testbrowser.ArrowDown)
	waitForDay(tab, "April 13")
	tab.Press(testbrowser.Enter)
	testdb.Equal(t, tab.Value("#field-deadline"), "2026-04-13T09:00")
	tab.Press(testbrowser.TabKey, "0845", testbrowser.Enter)
	waitForFocus(tab, "#field-deadline")

	tab.Focus("#field-doors")
	tab.Press("0715P")
	got, start := saveWorkshop(t, tab, db), time.Date(2026, time.April, 13, 0, 0, 0, 0, time.UTC)
	testdb.Equal(t, []any{*got.Starts, *got.Deadline, got.Doors}, []any{start, start.Add(8*time.Hour + 45*time.Minute), "19:15:00"})
}

func TestAHalfTypedDateIsRefusedAndClearEmptiesIt(t *testing.T) {
	t.Parallel()
	tab, db := workshopTab(t, workshopFields)
	tab.Focus("#field-starts")
	tab.Press(testbrowser.Backspace)
	tab.Click(saveButton)
	tab.WaitText(".tg-error", "Starts must be a date such as 2026-03-31.")

	tab.Focus("#field-starts")
	tab.Press("03162026")
	// The error takes a line, so what is below it moves as it goes.
	tab.WaitFor(`!document.querySelector(".tg-error, .tg-alert, form[data-updating]")`)
	tab.Click("#field-deadline ~ tg-date > button")
	tab.Click(".tg-calendar-footer .tg-gray")
	got := saveWorkshop(t, tab, db)
	testdb.Equal(t, []*time.Time{got.Starts, got.Deadline}, []*time.Time{new(march(16)), nil})
}
