package acceptance_test

import (
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/themes"
)

// calculatorShows returns the expression, the result and the note.
func calculatorShows(tab *testbrowser.Tab) string {
	return strings.Join(tab.Texts(".tg-calculator-display > p"), " | ")
}

func TestTheCalculatorCountsInExactDecimals(t *testing.T) {
	t.Parallel()
	tab, db := workshopTab(t, workshopFields)
	tab.Focus("#field-fee")
	tab.Press(testbrowser.TabKey, testbrowser.Enter)
	testdb.Equal(t, calculatorShows(tab), "1,249.5 | 1,249.5 | ")
	tab.CheckAccessibility()
	for _, c := range [][2]string{
		{"*2", "1,249.5 × 2 | 2,499 | "},
		{"c0.1+.2", "0.1 + 0.2 | 0.3 | "},
		{"c2+3*4-10/5", "2 + 3 × 4 − 10 ÷ 5 | 12 | "},
		{"c1/3*3-1", "1 ÷ 3 × 3 − 1 | 0 | "},
		{"c2/3", "2 ÷ 3 | 0.66666666666667 | Inserted as 0.67"},
		{"c1.005", "1.005 | 1.005 | Inserted as 1.01"},
		{"c200+10%", "200 + 10% | 220 | "},
		{"-50%", "200 + 10% − 50% | 110 | "},
		{"c200*10%", "200 × 10% | 20 | "},
		{"c-5*-3n", "-5 × 3 | -15 | "},
		{"c7+*", "7 × | 7 | "},
		{"6=+1", "42 + 1 | 43 | "},
		{"=9", "9 | 9 | "},
		{"c12+34\b\b\b5", "125 | 125 | "},
		{"c001..5.", "1.5 | 1.5 | "},
		{"c1234567890123456", "123,456,789,012,345 | 123,456,789,012,345 | A number can have at most 15 digits."},
		{"*10", "123,456,789,012,345 × 10 |  | The result has more than 15 digits."},
		{"c5/0=\r", "5 ÷ 0 |  | Cannot divide by zero."},
		{".25", "5 ÷ 0.25 | 20 | "},
	} {
		tab.Press(c[0])
		testdb.Equal(t, calculatorShows(tab), c[1])
	}
	testdb.Equal(t, tab.Value("#field-fee"), "1249.50")
	tab.Press("*100", testbrowser.Enter)
	waitForFocus(tab, "#field-fee")
	testdb.Equal(t, tab.Value("#field-fee"), "2000.00")

	tab.Click("tg-calculator > button")
	for _, key := range []string{"÷", "3", "sign"} {
		tab.Click(`[data-key="` + key + `"]`)
	}
	tab.Click(".tg-calculator > .tg-button")
	testdb.Equal(t, saveWorkshop(t, tab, db).Fee.String(), "-666.67")
}

func TestTheCalculatorTakesItsOptions(t *testing.T) {
	t.Parallel()
	tab, _ := workshopTab(t, func(f *form.Form[workshop], w *workshop) {
		f.Number(&w.Length).Calculator(form.Calculator{
			Before: true, StartAtZero: true, Digits: 6, Separator: ",", Icon: "variable",
			Color: themes.Info, OperatorColor: new(themes.Gray), InsertColor: new(themes.Success),
		})
	})
	tab.Click(`tg-calculator:has(~ input) > .tg-info:has([href$="#variable"])`)
	testdb.Equal(t, calculatorShows(tab), "0 | 0 | ")
	tab.Press("1234,567")
	testdb.Equal(t, calculatorShows(tab), "1.234,56 | 1.234,56 | A number can have at most 6 digits.")
	testdb.Equal(t, tab.Count(".tg-operator.tg-gray"), 5)
	tab.CheckAccessibility()
	tab.Click(".tg-calculator > .tg-success")
	testdb.Equal(t, tab.Value("#field-length"), "1234.56")
}

func TestPopoversOpenOverAModalAndEscapeClosesOnlyThem(t *testing.T) {
	t.Parallel()
	tab, _ := workshopTab(t, workshopFields)
	tab.Eval(`{
		const dialog = Object.assign(document.createElement("dialog"), {className: "tg-modal"}), form = document.querySelector("main form");
		form.before(dialog);
		dialog.append(form);
		dialog.showModal();
	}`)
	for _, opener := range []string{"#field-city", "tg-date > button", "tg-calculator > button"} {
		tab.Click(opener)
		testdb.Equal(t, tab.Count(":popover-open"), 1)
		tab.Press(testbrowser.Escape)
		testdb.Equal(t, []int{tab.Count(":popover-open"), tab.Count("dialog:modal")}, []int{0, 1})
		waitForFocus(tab, opener)
	}
	tab.Press(testbrowser.Enter)
	tab.Click(`[data-key="7"]`)
	tab.Click(".tg-calculator > .tg-button")
	testdb.Equal(t, tab.Value("#field-fee"), "7.00")
	tab.Press(testbrowser.Escape)
	tab.WaitFor(`!document.querySelector("dialog:modal")`)
}

type quoteLine struct {
	Price decimal.Decimal
	Tags  []string
}

type quote struct {
	ID    uint
	Lines []quoteLine `gorm:"serializer:json"`
	Total decimal.Decimal
}

func TestTheCalculatorWorksInARepeaterAndTheFormFollowsIt(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&quote{}))
	testdb.Must(t, db.Create(&quote{Lines: []quoteLine{{Price: decimal.NewFromInt(1)}, {Price: decimal.NewFromInt(20)}}}).Error)
	tab := tabOn(t, db, resource.New[quote]().Form(func(f *form.Form[quote], q *quote) {
		form.Repeater(f, &q.Lines, func(f *form.Form[quoteLine], line *quoteLine) {
			f.Money(&line.Price, "USD").Calculator()
			f.Tags(&line.Tags)
		})
		f.Money(&q.Total, "USD").ReadOnly().Follow(func(c *panel.Context) any {
			var total decimal.Decimal
			for _, line := range f.Draft(c).Lines {
				total = total.Add(line.Price)
			}
			return total
		})
	}), "quotes/1/edit")
	tab.Click(`[value="20.00"] ~ tg-calculator > button`)
	tab.Press("+19%", testbrowser.Enter)
	tab.WaitFor(`document.querySelector("#field-total").value === "24.80"`)
	tab.Press(testbrowser.TabKey, testbrowser.TabKey, "taxed", testbrowser.Enter)
	tab.Click(saveButton)
	tab.WaitText(".tg-toast", "Saved")
	var got quote
	testdb.Must(t, db.First(&got).Error)
	testdb.Equal(t, got.Lines, []quoteLine{{Price: decimal.NewFromInt(1)}, {Price: decimal.RequireFromString("23.8"), Tags: []string{"taxed"}}})
}
