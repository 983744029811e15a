package main

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

// sizes are the published numbers of rows, by slug.
var sizes = map[string]int{
	"albums": 347, "artists": 275, "customers": 59, "employees": 8, "genres": 25, "invoices": 412,
	"invoice-lines": 2240, "media-types": 5, "playlists": 18, "playlist-tracks": 8715, "tracks": 3503,
}

// TestChinook loads each edition once, since that takes longer than all the checks.
func TestChinook(t *testing.T) {
	eachChinook(t, func(t *testing.T, db *gorm.DB) {
		schema := describeSchema(t, db)
		admin := serve(t, db).Admin()
		check := func(behaviour string, test func(*testing.T, *testpanel.Client)) {
			t.Run(behaviour, func(t *testing.T) { test(t, admin.In(t)) })
		}
		check("page, JSON and workbook give the known figures", knownFigures)
		check("the dashboard gives the known figures", dashboardFigures)
		check("tracks are tabbed by genre", tracksByGenre)
		check("a postal code stays text in the workbook", postalCodeStaysText)
		check("search ignores accents and has no wildcards", literalSearch)
		check("every resource lists, shows and saves", everyResource)
		check("an edit changes its field and no other", editOneField)
		check("a day is shown and saved without a time", dayWithoutTime)
		check("a composite key can be created, opened and deleted", compositeKey)
		check("a record that others refer to is not deleted", referredRecord)
		check("a playlist's tracks are listed, attached and detached", playlistTracks)
		check("employees are a tree by manager", employeesByManager)
		t.Run("the schema is left as it was", func(t *testing.T) {
			if len(schema) < len(sizes) {
				t.Fatalf("the schema is described by only %q", schema)
			}
			testdb.Equal(t, describeSchema(t, db), schema)
		})
	})
}

func employeesByManager(t *testing.T, admin *testpanel.Client) {
	under := func(key string) []string {
		return admin.Get("employees").Texts("#children-" + key + " > li > .tg-node .tg-row-link")
	}
	testdb.Equal(t, [][]string{under("1"), under("6")}, [][]string{{"Michael Mitchell", "Nancy Edwards"}, {"Laura Callahan", "Robert King"}})
	testdb.Contains(t, admin.Get("employees/1/edit").Form().Set("manager", "7").Submit().Problem("manager"), "own descendants")
}

func knownFigures(t *testing.T, admin *testpanel.Client) {
	for _, known := range []struct {
		query      string
		count      int
		shown, sum string
	}{
		{"", 412, "$2,328.60", "2328.60"},
		{"?filter[billing_country]=Brazil", 35, "$190.10", "190.10"},
		{"?filter[invoice_date][from]=2025-01-01&filter[invoice_date][to]=2025-12-31", 80, "$450.58", "450.58"},
	} {
		testdb.Equal(t, admin.List("invoices"+known.query).Meta.Pagination.Total, known.count)

		page := admin.Get("invoices" + known.query).Expect(http.StatusOK)
		testdb.Equal(t, page.Text("#list-pagination p"), fmt.Sprintf("Showing 1 to 10 of %d results", known.count))
		testdb.Equal(t, page.Text("#list-summary .tg-summary"), "Sum "+known.shown)

		rows, err := page.Click("#export-xlsx").Workbook().GetRows("Invoices", excelize.Options{RawCellValue: true})
		testdb.Must(t, err)
		testdb.Equal(t, rows[0], []string{"Invoice", "Customer", "Date", "City", "Country", "Postal code", "Total"})
		testdb.Equal(t, len(rows)-1, known.count)
		sum := decimal.Zero
		for _, row := range rows[1:] {
			sum = sum.Add(decimal.RequireFromString(row[6]))
		}
		testdb.Equal(t, sum.StringFixed(2), known.sum)
	}
}

func postalCodeStaysText(t *testing.T, admin *testpanel.Client) {
	book := admin.Get("invoices/export.xlsx?filter[billing_country]=Norway").Workbook()
	value, err := book.GetCellValue("Invoices", "F2", excelize.Options{RawCellValue: true})
	testdb.Must(t, err)
	testdb.Equal(t, value, "0171")
	kind, err := book.GetCellType("Invoices", "F2")
	testdb.Must(t, err)
	if kind != excelize.CellTypeInlineString && kind != excelize.CellTypeSharedString {
		t.Errorf("the cell has the type %v, which is not text", kind)
	}
}

func literalSearch(t *testing.T, admin *testpanel.Client) {
	testdb.Equal(t, column(admin.List("customers?search=goncalves"), "last_name"), []string{"Gonçalves"})
	testdb.Equal(t, column(admin.List("tracks?search=%25"), "name"), []string{"100% HardCore", ".07%"})
	testdb.Equal(t, column(admin.List("tracks?search=%5C"), "_key"), []string{"3435", "3448", "3485", "3499"})
	testdb.Equal(t, admin.List("invoices?search=luis+goncalves").Meta.Pagination.Total, 7)
}

func everyResource(t *testing.T, admin *testpanel.Client) {
	testdb.Equal(t, admin.Get("invoices").Find("#tg-sidebar details li").Length(), len(sizes))
	for slug, size := range sizes {
		t.Run(slug, func(t *testing.T) {
			admin := admin.In(t)
			before := admin.List(slug)
			testdb.Equal(t, before.Meta.Pagination.Total, size)
			admin.Get(slug + "/create").Expect(http.StatusOK)

			list := admin.Get(slug).Expect(http.StatusOK)
			for _, heading := range list.Find("thead a").EachIter() {
				sorted := admin.Get(heading.AttrOr("href", "")).Expect(http.StatusOK)
				testdb.Equal(t, len(sorted.Rows()), len(before.Data))
			}

			view := list.Click(".tg-row-link").Expect(http.StatusOK)
			edit := view.Click(`main a[href$="/edit"]`).Expect(http.StatusOK)
			edit.Form().Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, list.Click(".tg-row-link").Texts("dd"), view.Texts("dd"))
		})
	}
}

func editOneField(t *testing.T, admin *testpanel.Client) {
	want := admin.List("invoices").Data
	want[1]["billing_city"] = "Tromsø"
	admin.Get("invoices/2/edit").Form().Set("billing_city", "Tromsø").Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, admin.List("invoices").Data, want)
}

func dayWithoutTime(t *testing.T, admin *testpanel.Client) {
	form := admin.Get("employees/8/edit").Form()
	testdb.Equal(t, form.Values.Get("hire_date"), "2004-03-04")
	form.Set("hire_date", "2005-12-31").Submit().Expect(http.StatusSeeOther)
	hired := admin.List("employees?filter[hire_date][from]=2005-12-31&filter[hire_date][to]=2005-12-31")
	testdb.Equal(t, column(hired, "hire_date"), []string{"2005-12-31"})
}

func compositeKey(t *testing.T, admin *testpanel.Client) {
	// Playlist 2 is empty, and track 1 is on three others.
	const onPlaylist, withTrack = "playlist-tracks?filter[playlist]=2", "playlist-tracks?filter[track]=1"
	create := func() *testpanel.Page {
		return admin.Get("playlist-tracks/create").Form().Set("playlist", "2").Set("track", "1").Submit()
	}
	create().Expect(http.StatusSeeOther)
	testdb.Contains(t, create().Expect(http.StatusUnprocessableEntity).Text("main"), "already taken")
	testdb.Equal(t, admin.List(withTrack).Meta.Pagination.Total, 4)

	view := admin.Get(onPlaylist).Click(".tg-row-link").Expect(http.StatusOK)
	testdb.Equal(t, view.Texts("dd"), []string{"Movies", "For Those About To Rock (We Salute You)"})
	view.Click(`main a[href*="delete"]`).Form().Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, admin.List(onPlaylist).Meta.Pagination.Total, 0)
	testdb.Equal(t, admin.List(withTrack).Meta.Pagination.Total, 3)
}

func referredRecord(t *testing.T, admin *testpanel.Client) {
	refusal := admin.Get("customers/1").Click(`main a[href*="delete"]`).Form().Submit().Expect(http.StatusConflict)
	testdb.Contains(t, refusal.Text("main"), "Other records still refer to this one: 7 invoices (")
	admin.Get("customers/1").Expect(http.StatusOK)
}

func column(list testpanel.List, name string) (values []string) {
	for _, row := range list.Data {
		values = append(values, fmt.Sprint(row[name]))
	}
	return values
}

func TestADatabaseThatIsNotChinookIsRefused(t *testing.T) {
	_, err := prepare(testdb.SQLite(t))
	testdb.Contains(t, fmt.Sprint(err), "it is not Chinook")
}

func playlistTracks(t *testing.T, admin *testpanel.Client) {
	counted := func() string { return admin.Get("playlists/1").Text("#relation-tracks") }
	testdb.Equal(t, counted(), "Tracks 3,290")
	testdb.Equal(t, admin.Get("playlists/1/edit").Text("#list-pagination p"), "Showing 1 to 25 of 3,290 results")

	testdb.Contains(t, admin.Get("playlists/1/tracks/2/detach").Form().Submit().Toast(), "Detached Balls to the Wall")
	testdb.Equal(t, counted(), "Tracks 3,289")
	testdb.Equal(t, admin.List("tracks").Meta.Pagination.Total, sizes["tracks"])

	attach := admin.Get("playlists/1/tracks/-/attach")
	testdb.Contains(t, attach.Form().Ask("records", "balls to the wall").Body, `"value":"2"`)
	attach.Form().Set("records", "1").Submit().Expect(http.StatusUnprocessableEntity) // It is on the playlist already.
	attach.Form().Set("records", "2").Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, counted(), "Tracks 3,290")
}

func tracksByGenre(t *testing.T, admin *testpanel.Client) {
	tabs := admin.Get("tracks").Texts("#list-tabs a")
	testdb.Equal(t, len(tabs), 1+sizes["genres"])
	testdb.Contains(t, "|"+strings.Join(tabs, "|")+"|", "|All 3,503|", "|Rock 1,297|", "|Latin 579|")
	testdb.Equal(t, admin.List("tracks?tab=rock").Meta.Pagination.Total, 1297)
	testdb.Equal(t, admin.List("tracks?tab=r-b-soul").Meta.Pagination.Total, 61)
}
