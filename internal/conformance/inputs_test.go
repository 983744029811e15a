package conformance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/resource"
)

// venue has a column for each typed field, and for each way in which one can be stored.
type venue struct {
	ID       uint
	Note     string
	Name     *string
	Email    string
	Site     string
	Phone    string
	Postcode string
	Card     string
	Secret   *string
	Story    *string
	Area     *float64
	Rent     decimal.NullDecimal `gorm:"type:decimal(12,4)"`
	Rating   *int
	Opened   *time.Time `gorm:"type:date"`
	Visited  *time.Time `gorm:"precision:6"`
	Checked  *time.Time `gorm:"precision:6"`
	Opens    *string    `gorm:"type:time(6)"`
	Closes   string     `gorm:"type:time(0)"`
	Lunch    string     `gorm:"size:5"`
	Paint    *string
	Glaze    string
	Labels   []string       `gorm:"serializer:json"`
	Floors   []int          `gorm:"serializer:json"`
	Keywords *string        `gorm:"size:30"`
	Facts    *string        `gorm:"type:json"`
	Seats    map[string]int `gorm:"serializer:json"`
}

func venues() *resource.Resource[venue] {
	return resource.New[venue]().Form(func(f *form.Form[venue], v *venue) {
		f.Text(&v.Note)
		f.Text(&v.Name).Suggestions("Sample Hall").Prefix("The").PrefixIcon("home")
		f.Text(&v.Email).Email()
		f.Text(&v.Site).URL()
		f.Text(&v.Phone).Phone()
		f.Text(&v.Postcode).Mask("a9 9aa")
		f.Text(&v.Card).Mask("9999-9999").Unmasked()
		f.Password(&v.Secret)
		f.Textarea(&v.Story)
		f.Number(&v.Area).Min(0.1).Step(0.2).Suffix("m²").Calculator()
		f.Money(&v.Rent, "EUR").Calculator(form.Calculator{Before: true})
		f.Slider(&v.Rating).Min(10).Max(52).Step(5).Suffix("%")
		f.Date(&v.Opened)
		f.Date(&v.Visited)
		f.DateTime(&v.Checked)
		f.Time(&v.Opens).Seconds()
		f.Time(&v.Closes)
		f.Time(&v.Lunch)
		f.Color(&v.Paint)
		f.Color(&v.Glaze).RGB().Alpha()
		f.Tags(&v.Labels).MaxTags(4).MaxTagLength(8)
		f.Tags(&v.Floors).MinTags(2)
		f.Tags(&v.Keywords).Separator("; ")
		f.KeyValue(&v.Facts)
		f.KeyValue(&v.Seats)
	})
}

// withList gives a form's input several values.
func withList(f *testpanel.Form, name string, texts ...string) *testpanel.Form {
	f.Values[name] = texts
	return f
}

func serveVenues(t *testing.T, db *gorm.DB) *scene {
	t.Helper()
	migrate(t, db, &venue{})
	return serveIn(t, db, "America/New_York", venues())
}

func filledVenue(admin *client) *testpanel.Form {
	f := open(admin, "venues/create",
		"name", "<b>Hall</b>", "email", " a?b@example.com ", "site", "https://example.com/?a=1&b=2", "phone", "+1 (202) 555-0100",
		"postcode", "n19gu", "card", "0012-3400", "secret", " pass word ", "story", "one\r\ntwo", "area", "0.3", "rent", "1,234.5678", "rating", "45",
		"opened", "2024-02-29", "visited", "2026-03-08", "checked", "2026-07-01 09:30:15", "opens", "08:15:30", "closes", "00:00", "lunch", "9:05",
		"paint", "#F0A", "glaze", "#33669933", "labels", " go, <i> ,go,, ünï", "floors", "3,-1", "keywords", "a, b;c")
	withList(f, "facts", "z", "1", " a ", `"<x>"`, "", "", "empty", "")
	return withList(f, "seats", "stalls", "120", "circle", " 40 ")
}

func TestTypedFieldsMakeTheRoundTrip(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := serveVenues(t, db).admin
		saved := filledVenue(admin).Submit()
		got := stored[venue](t, db, "id = ?", lastKey(saved))
		// A time column pads its fraction in MariaDB.
		got.Opens = new(strings.TrimSuffix(*got.Opens, ".000000"))
		testdb.Equal(t, got, venue{
			ID: got.ID, Name: new("<b>Hall</b>"), Email: "a?b@example.com", Site: "https://example.com/?a=1&b=2", Phone: "+1 (202) 555-0100",
			Postcode: "n1 9gu", Card: "00123400", Secret: new(" pass word "), Story: new("one\ntwo"), Area: new(0.3),
			Rent: decimal.NewNullDecimal(amount("1234.5678")), Rating: new(45), Opened: new(instant("2024-02-29 00:00:00")),
			Visited: new(instant("2026-03-08 05:00:00")), Checked: new(instant("2026-07-01 13:30:15")), Opens: new("08:15:30"), Closes: "00:00:00", Lunch: "09:05",
			Paint: new("#ff00aa"), Glaze: "rgba(51, 102, 153, 0.2)", Labels: []string{"go", "<i>", "ünï"}, Floors: []int{3, -1}, Keywords: new("a, b; c"),
			Facts: new(`{"z":"1","a":"\"<x>\"","empty":""}`), Seats: map[string]int{"stalls": 120, "circle": 40},
		})

		view := saved.Follow()
		var links, fills []string
		for _, link := range view.Find(".tg-entries a").EachIter() {
			links = append(links, link.AttrOr("href", ""))
		}
		for _, sample := range view.Find(".tg-color-chip rect").EachIter() {
			fills = append(fills, sample.AttrOr("fill", ""))
		}
		testdb.Equal(t, links, []string{"mailto:a%3Fb@example.com", "https://example.com/?a=1&b=2", "tel:+12025550100"})
		testdb.Equal(t, fills, []string{"#ff00aa", "#33669933"})
		testdb.Equal(t, view.Texts(".tg-tag-list li"), []string{"go", "<i>", "ünï", "3", "-1", "a, b", "c"})
		testdb.Equal(t, view.Texts(".tg-pairs tbody tr > *"), []string{"z", "1", "a", `"<x>"`, "empty", "", "circle", "40", "stalls", "120"})
		shown := entries(view)
		for label, want := range map[string]string{
			"Name": "The <b>Hall</b>", "Card": "0012-3400", "Area": "0.3 m²", "Rent": "€1,234.57", "Rating": "45%", "Opened": "Feb 29, 2024",
			"Visited": "Mar 8, 2026", "Checked": "Jul 1, 2026 09:30", "Opens": "08:15:30", "Closes": "00:00", "Paint": "#ff00aa",
		} {
			testdb.Equal(t, shown[label], want)
		}

		edit := open(admin, pageOf("venues", got.ID, "edit"))
		for name, want := range map[string]string{
			"card": "0012-3400", "secret": "", "rent": "1234.5678", "visited": "2026-03-08", "checked": "2026-07-01T09:30:15", "opens": "08:15:30",
			"closes": "00:00", "labels": "go|<i>|ünï|", "keywords": "a, b|c|", "facts": `z|1|a|"<x>"|empty|||`,
		} {
			testdb.Equal(t, strings.Join(edit.Values[name], "|"), want)
		}

		for name := range edit.Values {
			if !strings.HasPrefix(name, "_") {
				edit.Set(name, "")
			}
		}
		edit.Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, stored[venue](t, db, "id = ?", got.ID), venue{ID: got.ID, Secret: new(" pass word "), Facts: new("{}")})
		testdb.Equal(t, testdb.Row(t, db, "venues", got.ID)["closes"], "<NULL>")
	})
}

func TestTypedFieldsThatAreLeftAloneChangeNoByte(t *testing.T) {
	t.Parallel()
	odd := map[string]any{
		"name": " two\r\nlines ", "email": " not an address ", "site": "javascript:void(0)", "phone": "ask\n", "postcode": "too long for it", "card": "12-34",
		"secret": "a\nhash", "story": "\r\ncr\rlf\ncrlf\r\n", "area": 0.1 + 0.2000001, "rent": "0.0001", "rating": 999, "opened": "1999-12-31",
		"visited": "2026-03-08 17:45:10.123456", "checked": "2026-11-01 06:30:00.999999", "opens": "08:15:00.250000", "closes": "23:59:59", "lunch": "noon",
		"paint": " Red\n", "glaze": "#ABC", "labels": `[ "a,b", " padded ", "a,b", "", "two\r\nlines", "far too long a tag", "\u00e9" ]`, "floors": "[ 1 ]",
		"keywords": " a;;b ;a;\r\n", "facts": `{ "z": 1.50, "a": [1, {"b": null}], "": "", "t": "x\r\ny", "n": null, "k\ney": true }`, "seats": `{"b": 1, "a": 2}`,
	}
	empty := map[string]any{"name": "", "secret": "", "story": "", "paint": "", "keywords": "", "labels": "null", "floors": "[]", "facts": "[1, 2]", "seats": "{}"}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := serveVenues(t, db)
		for i, c := range []struct {
			name string
			row  map[string]any
		}{{"odd values", odd}, {"empty values", empty}, {"NULLs", nil}} {
			s.run(c.name, func(t *testing.T, admin *client) {
				id := i + 1
				exec(t, db, "INSERT INTO venues (id) VALUES (?)", id)
				for column, value := range c.row {
					exec(t, db, "UPDATE venues SET "+column+" = ? WHERE id = ?", value, id)
				}
				want := testdb.Row(t, db, "venues", id)
				submit(admin, pageOf("venues", id, "edit")).Expect(http.StatusSeeOther)
				testdb.Equal(t, testdb.Row(t, db, "venues", id), want)

				// They also survive a refused save, and then a change to another field.
				refused := submit(admin, pageOf("venues", id, "edit"), "note", "\x00").Expect(http.StatusUnprocessableEntity)
				refused.Form().Set("note", "changed").Submit().Expect(http.StatusSeeOther)
				want["note"] = "changed"
				testdb.Equal(t, testdb.Row(t, db, "venues", id), want)
				testdb.Equal(t, admin.Get(pageOf("venues", id)).Expect(http.StatusOK).Find(".tg-entries a").Length(), 0)
			})
		}
	})
}

func TestTypedFieldsRefuseWithTheCauseAndKeepTheInput(t *testing.T) {
	t.Parallel()
	refusals := []struct{ field, texts, problem string }{
		{"email", "kim@example", "Email must be an email address such as name@example.com."},
		{"site", "example.com", "Site must be an address such as https://example.com."},
		{"site", "javascript://example.com/", "Site must be an address such as https://example.com."},
		{"phone", "call me", "Phone must be a phone number such as +1 202 555 0100."},
		{"postcode", "n1 9g", "Postcode must look like A1 2BC."},
		{"card", "1234-56789", "Card must look like 1234-5678."},
		{"area", "0.45", "Area goes in steps of 0.2. The nearest is 0.5."},
		{"rent", "0.00001", "Rent can have at most 4 decimal places."},
		{"rating", "53", "Rating must be at most 52."},
		{"rating", "5", "Rating must be at least 10."},
		{"rating", "52", "Rating goes in steps of 5. The nearest is 50."},
		{"opened", "next week", "Opened must be a date such as 2026-03-31."},
		{"checked", "2026-03-08T02:30", "Checked is a time that the clocks skip in America/New_York."},
		{"opens", "24:00", "Opens must be a time such as 14:30."},
		{"opens", "10:00:00.5", "Opens must be a time such as 14:30."},
		{"lunch", "12:30:15", "Lunch must be a time such as 14:30."},
		{"paint", "red", "Paint must be a colour such as #336699."},
		{"paint", "#00000080", "Paint cannot be transparent."},
		{"glaze", "rgb(300, 0, 0)", "Glaze must be a colour such as rgb(51, 102, 153)."},
		{"labels", "a|b|c|d|e|", "Labels can have at most 4 tags."},
		{"labels", "ninechars|", "The tag “ninechars” in Labels has more than 8 characters."},
		{"floors", "1|", "Floors must have at least 2 tags."},
		{"floors", "1|top|", "Floors cannot hold “top”, which is not of the type that it stores."},
		{"keywords", strings.Repeat("a", 15) + "|" + strings.Repeat("b", 14) + "|", "Keywords can have at most 30 characters."},
		{"facts", "a|1|b|2|a |3||", "Facts has the key “a” more than once."},
		{"facts", " |lost||", "Facts needs a key for the value “lost”."},
		{"seats", "box|many||", "Seats cannot hold the value of “box”, which is not of the type that it stores."},
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := serveVenues(t, db)
		s.run("each rule", func(t *testing.T, admin *client) {
			for _, r := range refusals {
				page := withList(open(admin, "venues/create", "note", "kept"), r.field, strings.Split(r.texts, "|")...).Submit()
				expectProblems(t, page, r.field, r.problem)
				again := page.Form().Values
				testdb.Equal(t, []string{again.Get("note"), strings.Join(again[r.field], "|")}, []string{"kept", r.texts})
			}
			testdb.Equal(t, count[venue](t, db, "1 = 1"), 0)
		})
		s.run("a date that is half typed does not clear the field", func(t *testing.T, admin *client) {
			expectProblems(t, submit(admin, "venues/create", "opened", "incomplete", "opens", "incomplete"),
				"opened", "Opened must be a date such as 2026-03-31.", "opens", "Opens must be a time such as 14:30.")
		})
		s.run("a flood of tags comes back whole, mostly as text", func(t *testing.T, admin *client) {
			var flood []string
			for i := range 5000 {
				flood = append(flood, fmt.Sprint(i))
			}
			page := submit(admin, "venues/create", "floors", strings.Join(flood, ","))
			testdb.Equal(t, page.Problem("floors"), "Floors can have at most 1,000 tags.")
			testdb.Equal(t, page.Find(".tg-tag").Length(), 2000)
			testdb.Equal(t, strings.Join(page.Form().Values["floors"], ","), strings.Join(flood, ","))
		})
	})
}

func TestAnEditOfPairsOrTagsKeepsTheRest(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := serveVenues(t, db)
		s.run("order, types and spelling", func(t *testing.T, admin *client) {
			old := insert(t, db, venue{Closes: "10:00:00", Labels: []string{"a,b", "far too long a tag", "gone"}})
			exec(t, db, "UPDATE venues SET facts = ?", `{"z": 1.50, "gone": 1, "a": [1, 2], "n": null, "id": 9007199254740993, "on": true, "t": "x\r\ny"}`)
			f := open(admin, pageOf("venues", old.ID, "edit"))
			withList(f, "facts", "id", "9007199254740993", "z", "1.50", "a", "[1,2]", "n", "", "on", "false", "t", "x\r\ny", "new", "7")
			withList(f, "labels", "far too long a tag", "a,b", "c, d").Submit().Expect(http.StatusSeeOther)
			got := stored[venue](t, db, "id = ?", old.ID)
			testdb.Equal(t, *got.Facts, `{"id":9007199254740993,"z":1.50,"a":[1, 2],"n":null,"on":false,"t":"x\r\ny","new":"7"}`)
			testdb.Equal(t, got.Labels, []string{"far too long a tag", "a,b", "c", "d"})
		})
		s.run("a document that is no object is not overwritten", func(t *testing.T, admin *client) {
			old := insert(t, db, venue{Closes: "10:00:00"})
			exec(t, db, "UPDATE venues SET facts = '[1]' WHERE id = ?", old.ID)
			expectProblems(t, withList(open(admin, pageOf("venues", old.ID, "edit")), "facts", "a", "b").Submit(),
				"facts", "Facts stores something other than keys and values, which these rows would overwrite. Remove them to keep it.")
		})
		s.run("a conflict words the other value", func(t *testing.T, admin *client) {
			address := pageOf("venues", lastKey(submit(admin, "venues/create")), "edit")
			mine := withList(open(admin, address, "labels", "mine", "opens", "09:00"), "facts", "a", "mine")
			withList(open(admin, address, "labels", "x,y", "opens", "10:00"), "facts", "a", "1", "b", "2").Submit().Expect(http.StatusSeeOther)
			page := mine.Submit().Expect(http.StatusConflict)
			const said = "Somebody else changed this to: "
			testdb.Equal(t, []string{page.Problem("labels"), page.Problem("opens"), page.Problem("facts")}, []string{said + "x, y", said + "10:00", said + "a: 1 b: 2"})
		})
	})
}
