package acceptance_test

import (
	"encoding/json"
	"testing"
	"time"

	"github.com/chromedp/chromedp/kb"
	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
)

type workshop struct {
	ID       uint
	Title    string
	City     string
	Phone    string
	Website  string
	Password string
	Fee      decimal.Decimal `gorm:"type:decimal(12,2)"`
	Length   *float64
	Level    *int
	Colour   string
	Starts   *time.Time `gorm:"type:date"`
	Deadline *time.Time
	Doors    string
	Topics   []string        `gorm:"serializer:json"`
	Details  json.RawMessage `gorm:"type:json"`
	Notes    string
}

func march(day int) time.Time { return time.Date(2026, time.March, day, 0, 0, 0, 0, time.UTC) }

func sampleWorkshop() workshop {
	return workshop{
		ID: 1, Title: "Sample workshop", City: "Berlin", Phone: "(202) 555-0100", Website: "example.com", Password: "stored",
		Fee: decimal.RequireFromString("1249.50"), Length: new(2.5), Level: new(40), Colour: "#0f9d8a", Starts: new(march(10)),
		Deadline: new(march(5).Add(17*time.Hour + 123*time.Millisecond)), Doors: "09:30:00", Topics: []string{"pottery", "glazing"},
		Details: json.RawMessage(`{"room": "Studio 2", "seats": 12, "tools": true}`), Notes: "Bring an apron.\r\nClay is provided.",
	}
}

func workshopFields(f *form.Form[workshop], w *workshop) {
	f.Text(&w.Title)
	f.Text(&w.City).Suggestions("Berlin", "Bern", "São Paulo")
	f.Text(&w.Phone).Phone().Mask("(999) 999-9999").PrefixIcon("phone")
	f.Text(&w.Website).Prefix("https://").SuffixIcon("globe-alt")
	f.Password(&w.Password)
	f.Money(&w.Fee, "USD").Calculator()
	f.Number(&w.Length).Min(0.1).Max(3).Step(0.1).Suffix("hours")
	f.Slider(&w.Level).Step(5).Suffix("%")
	f.Date(&w.Starts).Min(march(3)).DisabledWeekdays(time.Sunday).DisabledDates(march(12)).
		DisabledDatesFunc(func(c *panel.Context, day time.Time) bool { return f.Draft(c).City == "Bern" && day.Day() == 20 })
	f.DateTime(&w.Deadline).MaxFunc(func(c *panel.Context) time.Time {
		if starts := f.Draft(c).Starts; starts != nil {
			return starts.Add(9 * time.Hour)
		}
		return time.Time{}
	})
	f.Time(&w.Doors)
	f.Color(&w.Colour).Swatches("#0f9d8a", "#e11d48")
	f.Tags(&w.Topics).Suggestions("pottery", "painting", "printing").FullWidth()
	f.KeyValue(&w.Details)
	f.Textarea(&w.Notes).Rows(2)
}

// workshopTab returns a tab on the sample workshop's edit page, with its scripts loaded.
func workshopTab(t *testing.T, declare func(f *form.Form[workshop], w *workshop)) (*testbrowser.Tab, *gorm.DB) {
	t.Helper()
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&workshop{}))
	testdb.Must(t, db.Create(new(sampleWorkshop())).Error)
	return tabOn(t, db, resource.New[workshop]().Form(declare), "workshops/1/edit"), db
}

func tabOn(t *testing.T, db *gorm.DB, plugin panel.Plugin, path string) *testbrowser.Tab {
	t.Helper()
	site := testpanel.Start(t, db, panel.Config{Title: "Sample Studio"}, plugin)
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	tab.Go(path)
	tab.WaitFor(`!document.querySelector(":not(:defined)")`)
	return tab
}

const saveButton = "main form .tg-actions > button.tg-button.tg-primary"

func saveWorkshop(t *testing.T, tab *testbrowser.Tab, db *gorm.DB) (saved workshop) {
	t.Helper()
	tab.Click(saveButton)
	tab.WaitText(".tg-toast", "Saved")
	testdb.Must(t, db.First(&saved).Error)
	return saved
}

func waitForFocus(tab *testbrowser.Tab, selector string) {
	tab.WaitFor("document.activeElement.matches(`" + selector + "`)")
}

func TestTypedFieldsAreAccessibleFitAPhoneAndSaveUntouched(t *testing.T) {
	t.Parallel()
	tab, db := workshopTab(t, workshopFields)
	tab.CheckAccessibility()
	tab.Resize(390, 844)
	tab.PreferScheme("dark")
	tab.CheckAccessibility()
	testdb.Equal(t, tab.Eval(`document.documentElement.scrollWidth <= innerWidth`), true)
	for _, opener := range []string{"tg-calculator > button", "#field-deadline ~ tg-date > button"} {
		tab.Click(opener)
		tab.WaitFor(`(box => box.left > 0 && box.right <= innerWidth && box.top > 0 && box.bottom <= innerHeight)(document.querySelector(".tg-floating").getBoundingClientRect())`)
		tab.CheckAccessibility()
		tab.Press(testbrowser.Escape)
	}
	testdb.Equal(t, saveWorkshop(t, tab, db), sampleWorkshop())
	tab.Go("workshops/1")
	tab.CheckAccessibility()
}

func TestTypedFieldsWorkWithoutScripts(t *testing.T) {
	t.Parallel()
	tab, db := workshopTab(t, workshopFields)
	tab.DisableScripts()
	tab.Reload()
	tab.Type("#field-phone", "2025550199")
	tab.Type("#field-level", "65")
	tab.Type("#field-colour", "f00")
	tab.Click(`.tg-tag [value=pottery]`)
	tab.Type("#field-topics", "raku, kilns")
	tab.Type(`tg-pairs [value=tools]`, "")
	tab.Type(`tg-pairs [value=true]`, "")
	tab.Type("tg-pairs tfoot input", "floor")
	tab.Press(testbrowser.TabKey, "2")
	tab.Focus("#field-starts")
	tab.Press("03112026")
	want := sampleWorkshop()
	want.Phone, want.Level, want.Colour, want.Starts = "(202) 555-0199", new(65), "#ff0000", new(march(11))
	want.Topics, want.Details = []string{"glazing", "raku", "kilns"}, json.RawMessage(`{"room":"Studio 2","seats":12,"floor":"2"}`)
	testdb.Equal(t, saveWorkshop(t, tab, db), want)
}

func TestLockedFieldsOfferNoWayToChangeThem(t *testing.T) {
	t.Parallel()
	for name, declare := range map[string]func(f *form.Form[workshop], w *workshop){
		"read-only": func(f *form.Form[workshop], w *workshop) {
			f.Text(&w.City).Suggestions("Bern").ReadOnly()
			f.Password(&w.Password).ReadOnly()
			f.Money(&w.Fee, "USD").Step(0.5).Calculator().ReadOnly()
			f.Slider(&w.Level).ReadOnly()
			f.Date(&w.Starts).ReadOnly()
			f.Time(&w.Doors).ReadOnly()
			f.Color(&w.Colour).ReadOnly()
			f.Tags(&w.Topics).ReadOnly()
			f.KeyValue(&w.Details).ReadOnly()
		},
		"disabled": func(f *form.Form[workshop], w *workshop) {
			f.Text(&w.City).Suggestions("Bern").Disabled()
			f.Password(&w.Password).Disabled()
			f.Money(&w.Fee, "USD").Step(0.5).Calculator().Disabled()
			f.Slider(&w.Level).Disabled()
			f.Date(&w.Starts).Disabled()
			f.Time(&w.Doors).Disabled()
			f.Color(&w.Colour).Disabled()
			f.Tags(&w.Topics).Disabled()
			f.KeyValue(&w.Details).Disabled()
		},
	} {
		t.Run(name, func(t *testing.T) {
			tab, db := workshopTab(t, declare)
			testdb.Equal(t, tab.Count(".tg-field :is(button, input:not([readonly], [type=hidden])):enabled"), 0)
			testdb.Equal(t, tab.Texts(".tg-tag"), []string{"pottery", "glazing"})
			tab.CheckAccessibility()
			testdb.Equal(t, saveWorkshop(t, tab, db), sampleWorkshop())
		})
	}
}

func TestTextIsMaskedSuggestedRevealedAndGrows(t *testing.T) {
	t.Parallel()
	tab, db := workshopTab(t, workshopFields)
	tab.Type("#field-phone", "20x2555")
	testdb.Equal(t, tab.Value("#field-phone"), "(202) 555")
	// The caret stays where the user is typing.
	tab.Press(kb.ArrowLeft, kb.ArrowLeft, kb.ArrowLeft, "98", kb.End, "0123")
	testdb.Equal(t, tab.Value("#field-phone"), "(202) 985-5501")

	tab.Type("#field-city", "ber")
	testdb.Equal(t, tab.Texts(".tg-suggestions > *"), []string{"Berlin", "Bern"})
	tab.Press(testbrowser.ArrowUp)
	tab.CheckAccessibility()
	tab.Press(testbrowser.Enter)
	testdb.Equal(t, tab.Value("#field-city"), "Bern")
	tab.Type("#field-city", "sao")
	tab.Press(testbrowser.Escape)
	testdb.Equal(t, tab.Count(".tg-suggestions"), 0)
	tab.Click("#field-city")
	tab.Click(".tg-suggestions > *")

	tab.Type("#field-password", "open sesame")
	tab.Press(testbrowser.TabKey, " ")
	testdb.Equal(t, tab.Count("#field-password[type=text] ~ tg-reveal [aria-pressed=true]"), 1)
	tab.Press(" ")
	testdb.Equal(t, tab.Count("#field-password[type=password]"), 1)

	height := func() int { return testbrowser.Eval[int](tab, `document.querySelector("#field-notes").offsetHeight`) }
	tab.Type("#field-notes", "1")
	least := height()
	tab.Press("\r2\r3\r4")
	testdb.Equal(t, []int{least, height()}, []int{2*24 + 12, 4*24 + 12})

	got := saveWorkshop(t, tab, db)
	testdb.Equal(t, []string{got.Phone, got.City, got.Password, got.Notes}, []string{"(202) 985-5501", "São Paulo", "open sesame", "1\n2\n3\n4"})
}

func TestStepsSlidersAndColoursFollowTheirInputs(t *testing.T) {
	t.Parallel()
	tab, db := workshopTab(t, workshopFields)
	tab.Type("#field-length", "0.15")
	tab.Press(testbrowser.ArrowUp, testbrowser.ArrowUp)
	testdb.Equal(t, tab.Value("#field-length"), "0.3")
	tab.Press(testbrowser.ArrowDown, testbrowser.ArrowDown, testbrowser.ArrowDown)
	testdb.Equal(t, tab.Value("#field-length"), "0.1")
	tab.Click(`tg-stepper [data-direction="1"]`)

	tab.Type("#field-level", "80")
	testdb.Equal(t, tab.Value("[type=range]"), "80")
	tab.Click("[type=range]")
	testdb.Equal(t, tab.Value("#field-level"), "50")
	tab.Press(kb.ArrowRight)

	tab.Type("#field-colour", "hsl(210, 50%, 40%)")
	testdb.Equal(t, tab.Value("[type=color]"), "#336699")
	// The browser's picker is not part of the page.
	tab.Eval(`(picker => (picker.value = "#e11d48", picker.dispatchEvent(new Event("input", {bubbles: true}))))(document.querySelector("[type=color]"))`)
	testdb.Equal(t, tab.Count(`tg-color rect[fill="#e11d48"]`), 1)

	got := saveWorkshop(t, tab, db)
	testdb.Equal(t, []any{*got.Length, *got.Level, got.Colour}, []any{0.2, 55, "#e11d48"})
}

func TestTagsAreAddedAndRemovedByKeyboardAndPointer(t *testing.T) {
	t.Parallel()
	tab, db := workshopTab(t, workshopFields)
	tags := func(want ...string) {
		t.Helper()
		testdb.Equal(t, tab.Texts(".tg-tag"), want)
	}
	tab.Focus("#field-topics")
	tab.Press("<b>raku</b>", testbrowser.Enter, "glazing,kilns,p")
	tags("pottery", "glazing", "<b>raku</b>", "kilns")
	testdb.Equal(t, tab.Texts(".tg-suggestions > *"), []string{"painting", "printing"})
	tab.Press(testbrowser.ArrowDown, testbrowser.Enter)
	testdb.Equal(t, tab.Text("tg-tags [role=status]"), "Added painting")
	tab.CheckAccessibility()

	// The first Backspace only chooses the last tag.
	tab.Press(testbrowser.Backspace, kb.ArrowLeft, testbrowser.Backspace)
	tags("pottery", "glazing", "<b>raku</b>", "painting")
	tab.Eval(`document.activeElement.dispatchEvent(new KeyboardEvent("keydown", {key: "ArrowLeft", shiftKey: true, bubbles: true}))`)
	tab.Click(`[aria-label="Remove pottery"]`)
	tab.Press("unfinished")
	testdb.Equal(t, saveWorkshop(t, tab, db).Topics, []string{"glazing", "painting", "<b>raku</b>", "unfinished"})
}

func TestPairsAreAddedRemovedAndReordered(t *testing.T) {
	t.Parallel()
	tab, db := workshopTab(t, workshopFields)
	tab.Click("[data-pair-add]")
	tab.Press("floor", testbrowser.Enter, "2", testbrowser.Enter, "seats", testbrowser.TabKey, "twice")
	tab.Click(saveButton)
	tab.WaitText(".tg-error", "Details has the key “seats” more than once.")
	waitForFocus(tab, "tg-pairs input")
	tab.CheckAccessibility()

	tab.Click("tbody tr:last-child [data-pair-remove]")
	waitForFocus(tab, "[value=floor]")
	tab.Press(testbrowser.TabKey, testbrowser.TabKey, testbrowser.ArrowUp, testbrowser.ArrowUp)
	tab.Focus("tbody tr:first-child [data-pair-remove]")
	tab.Press(testbrowser.Enter)
	tab.WaitFor(`Object.keys(document.querySelector("tg-pairs tbody")).some(key => key.startsWith("Sortable"))`)
	tab.DragUntil("tbody tr:last-child [data-pair-move]", "tbody tr:nth-child(2) [data-pair-move]", `document.querySelector("tbody tr:nth-child(2) [value=tools]")`)
	testdb.Equal(t, string(saveWorkshop(t, tab, db).Details), `{"floor":"2","tools":true,"seats":12}`)
}
