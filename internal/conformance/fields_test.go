package conformance

import (
	"fmt"
	"math"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

type product struct {
	ID        uint
	Name      string `gorm:"size:12"`
	Code      string
	Contact   string
	Story     string
	Stock     int
	Small     int8
	Views     uint64
	Weight    float64
	Price     decimal.Decimal `gorm:"type:decimal(8,2)"`
	Cents     int64
	Size      string
	Grade     int
	Tier      tier
	Listed    bool
	Legacy    int
	Launch    *time.Time `gorm:"type:date"`
	CheckedAt *time.Time
	CountryID *uint
	Country   *country
}

func products() *resource.Resource[product] {
	return resource.New[product]().Form(func(f *form.Form[product], p *product) {
		f.Text(&p.Name).Required().MinLength(2)
		f.Text(&p.Code).Unique().MaxLength(5)
		f.Text(&p.Contact).Email()
		f.Textarea(&p.Story).MaxLength(20)
		f.Number(&p.Stock).Min(0).Max(5000)
		f.Number(&p.Small)
		f.Number(&p.Views)
		f.Number(&p.Weight).Decimals(3)
		f.Money(&p.Price, "USD")
		f.Money(&p.Cents, "EUR").MinorUnits().Min(0.5)
		f.Select(&p.Size).Values("S", "M")
		f.Select(&p.Grade).Options(panel.Option{Value: 1, Label: "First"}, panel.Option{Value: 2, Label: "Second"})
		f.Select(&p.Tier)
		f.Toggle(&p.Listed)
		f.Toggle(&p.Legacy)
		f.Date(&p.Launch)
		f.DateTime(&p.CheckedAt)
		f.Select(&p.Country).Searchable()
	})
}

func TestFieldsStoreWhatWasTyped(t *testing.T) {
	t.Parallel()
	typed := []string{
		"name", "Çay 🙂 <b>", "code", "007", "contact", "kim@example.com", "story", "\r\none\r\ntwo", "stock", "1,200", "small", "-128",
		"views", "9007199254740993", "weight", "0.125", "price", "999999.99", "cents", "19.99", "size", "M", "grade", "2", "tier", "gold",
		"listed", "true", "legacy", "true", "launch", "2024-02-29", "checked_at", "2026-03-31T14:30:15", "country", "1",
	}
	refusals := []struct{ field, text, problem string }{
		{"name", "", "Name is required."},
		{"name", " \t ", "Name is required."},
		{"name", "é", "Name must have at least 2 characters."},
		{"name", "thirteen long", "Name can have at most 12 characters."},
		{"name", "a\x00b", "Name holds characters that cannot be stored."},
		{"name", "a\xffb", "Name holds characters that cannot be stored."},
		{"code", "123456", "Code can have at most 5 characters."},
		{"code", "taken", "Code is already taken."},
		{"contact", "kim@", "Contact must be an email address such as name@example.com."},
		{"contact", "Kim <kim@example.com>", "Contact must be an email address such as name@example.com."},
		{"story", strings.Repeat("a", 21), "Story can have at most 20 characters."},
		{"stock", "-1", "Stock must be at least 0."},
		{"stock", "5001", "Stock must be at most 5,000."},
		{"stock", "1.5", "Stock must be a whole number."},
		{"small", "128", "Small is too large or too small to be stored."},
		{"views", "-1", "Views is too large or too small to be stored."},
		{"views", "18446744073709551616", "Views is too large or too small to be stored."},
		{"weight", "0.0001", "Weight can have at most 3 decimal places."},
		{"weight", "NaN", "Weight must be a number such as 1234.5."},
		{"weight", "1e399", "Weight is too large or too small to be stored."},
		{"price", "12,50", "Price must be a number such as 1234.5."},
		{"price", "1.005", "Price can have at most 2 decimal places."},
		{"price", "1000000", "Price is too large or too small to be stored."},
		{"cents", "0.49", "Cents must be at least 0.5."},
		{"cents", "1.001", "Cents can have at most 2 decimal places."},
		{"size", "m", "Size must be one of the options offered."},
		{"grade", "3", "Grade must be one of the options offered."},
		{"tier", "silver", "Tier must be one of the options offered."},
		{"listed", "perhaps", "Listed has a value that cannot be stored."},
		{"launch", "2026-02-30", "Launch must be a date such as 2026-03-31."},
		{"launch", "0000-01-01", "Launch must be a date such as 2026-03-31."},
		{"checked_at", "2026-03-31", "Checked at must be a date and time such as 2026-03-31 14:30."},
		{"country", "9999", "Country must be one of the options offered."},
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &country{}, &product{})
		countries := []country{{Name: "Norway"}}
		for i := range 120 {
			countries = append(countries, country{Name: fmt.Sprintf("Island %03d", i)})
		}
		insert(t, db, countries)
		taken := insert(t, db, product{Name: "Taken", Code: "taken"})
		s := serve(t, db, products())

		s.run("every type goes to the database and back", func(t *testing.T, admin *client) {
			saved := submit(admin, "products/create", typed...)
			got := stored[product](t, db, "id = ?", lastKey(saved))
			testdb.Equal(t, got, product{
				ID: got.ID, Name: "Çay 🙂 <b>", Code: "007", Contact: "kim@example.com", Story: "\none\ntwo", Stock: 1200, Small: -128,
				Views: 1<<53 + 1, Weight: 0.125, Price: amount("999999.99"), Cents: 1999, Size: "M", Grade: 2, Tier: "gold", Listed: true, Legacy: 1,
				Launch: new(instant("2024-02-29 00:00:00")), CheckedAt: new(instant("2026-03-31 14:30:15")), CountryID: new(uint(1)),
			})
			view := saved.Follow()
			testdb.Contains(t, view.Text("#tg-toasts"), "Created Çay 🙂 <b>")
			testdb.Equal(t, entries(view), map[string]string{
				"Name": "Çay 🙂 <b>", "Code": "007", "Contact": "kim@example.com", "Story": "one two", "Stock": "1,200", "Small": "-128",
				"Views": "9,007,199,254,740,993", "Weight": "0.125", "Price": "$999,999.99", "Cents": "€19.99", "Size": "M", "Grade": "Second",
				"Tier": "Gold member", "Listed": "Yes", "Legacy": "Yes", "Launch": "Feb 29, 2024", "Checked at": "Mar 31, 2026 14:30", "Country": "Norway",
			})
			edit := open(admin, pageOf("products", got.ID, "edit"))
			for pair := range slices.Chunk(typed, 2) {
				testdb.Equal(t, edit.Values.Get(pair[0]), strings.Replace(pair[1], "1,200", "1200", 1))
			}
			edit.Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[product](t, db, "id = ?", got.ID), got)
		})
		s.run("each rule refuses its input on create and on edit", func(t *testing.T, admin *client) {
			edited := insert(t, db, product{Name: "Edited"})
			for _, address := range []string{"products/create", pageOf("products", edited.ID, "edit")} {
				for _, r := range refusals {
					expectProblems(t, submit(admin, address, "name", "Refused", r.field, r.text), r.field, r.problem)
				}
			}
			testdb.Equal(t, count[product](t, db, "name = 'Refused'"), 0)
			testdb.Equal(t, stored[product](t, db, "id = ?", edited.ID), edited)
		})
		s.run("the limits themselves are allowed, counted in characters", func(t *testing.T, admin *client) {
			view := submit(admin, "products/create", "name", strings.Repeat("🙂", 12), "code", "ééééé", "stock", "5000", "cents", "0.50",
				"story", strings.Repeat("a\r\n", 10), "launch", "9999-12-31", "checked_at", "1000-01-01T00:00").Follow().Expect(http.StatusOK)
			shown := entries(view)
			testdb.Equal(t, []string{shown["Name"], shown["Cents"], shown["Launch"], shown["Checked at"]},
				[]string{strings.Repeat("🙂", 12), "€0.50", "Dec 31, 9999", "Jan 1, 1000 00:00"})
		})
		s.run("a number that only some databases hold is stored exactly or refused", func(t *testing.T, admin *client) {
			page := submit(admin, "products/create", "name", "Huge", "stock", "1", "views", "18446744073709551615")
			if db.Name() == "mysql" {
				testdb.Equal(t, stored[product](t, db, "id = ?", lastKey(page)).Views, math.MaxUint64)
			} else {
				expectProblems(t, page, "views", "Views is too large or too small to be stored.")
			}
		})
		s.run("all errors show at once and all input is kept", func(t *testing.T, admin *client) {
			sent := open(admin, "products/create", typed...).Set("code", "taken").Set("stock", "many").Set("name", "")
			page := sent.Submit()
			expectProblems(t, page, "name", "Name is required.", "code", "Code is already taken.", "stock", "Stock must be a number such as 1234.5.")
			testdb.Contains(t, page.Text(".tg-alert"), "3 marked fields")
			again := page.Form()
			for _, name := range inputs(page) {
				testdb.Equal(t, again.Values.Get(name), sent.Values.Get(name))
			}
			again.Set("code", "free").Set("stock", "1").Set("name", "Mended").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[product](t, db, "code = 'free'").Cents, 1999)
		})
		s.run("a record's own value is not taken", func(t *testing.T, admin *client) {
			submit(admin, pageOf("products", taken.ID, "edit"), "stock", "3").Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[product](t, db, "code = 'taken'").Stock, 3)
		})
		s.run("old values that break a rule survive a change to another field", func(t *testing.T, admin *client) {
			old := insert(t, db, product{Name: "x", Contact: "a\nb", Story: "cr\r\nlf\r", Stock: -4, Weight: 0.123456, Size: "XXL", Tier: "retired", Legacy: 7})
			submit(admin, pageOf("products", old.ID, "edit"), "small", "1").Expect(http.StatusSeeOther)
			old.Small = 1
			testdb.Equal(t, stored[product](t, db, "id = ?", old.ID), old)
		})
		s.run("a long relation is searched on the server", func(t *testing.T, admin *client) {
			page := admin.Get("products/create")
			testdb.Equal(t, len(options(page, "country")), 100)
			lacks(t, page.Body, "Norway")
			testdb.Equal(t, offered(t, page.Form().Ask("country", "NOR")), []string{"Norway"})

			page = page.Form().Set("name", "Unsaved").Set("_search.country", "nor").Press("refresh").Expect(http.StatusOK)
			testdb.Equal(t, options(page, "country"), []string{"Norway"})
			testdb.Equal(t, page.Form().Values.Get("name"), "Unsaved")
			testdb.Equal(t, count[product](t, db, "name = 'Unsaved'"), 0)
		})
	})
}
