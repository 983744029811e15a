package table_test

import (
	"net/http"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

func arrangeable(more func(t *memberTable, m *member)) panel.Plugin {
	return members(func(t *memberTable, m *member) {
		t.Text(&m.Name).Sortable().Searchable().AlwaysShown()
		t.Text(&m.Note).Sortable()
		t.Number(&m.Visits).Sortable().Hidden()
		t.TabsBy(&m.Standing).Tab("left").DefaultSort(&m.Name, table.Descending)
		t.SelectFilter(&m.Active)
		t.PerPage(2, 5)
		if more != nil {
			more(t, m)
		}
	})
}

func enrolThree(t *testing.T, db *gorm.DB) {
	t.Helper()
	left := new(standing("left"))
	enrol(t, db, member{Name: "Al", Note: "b", Visits: new(2), Standing: left}, member{Name: "Bo", Note: "a", Active: true}, member{Name: "Cy", Note: "b", Visits: new(1), Standing: left, Active: true})
}

// remember posts what the script does after a click on a heading, or a choice of rows per page.
func remember(c *testpanel.Client, pairs ...string) *testpanel.Page {
	post := c.Get("members").FormAt("#tg-post")
	post.Action = "/admin/members/-/remember"
	for i := 0; i < len(pairs); i += 2 {
		post.Set(pairs[i], pairs[i+1])
	}
	return post.Submit("Tungsten-Refresh", "-")
}

func TestColumnsAreHiddenShownAndMovedForOneUser(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site, admin := openClub(t, db, arrangeable(nil))
		enrolThree(t, db)
		page := admin.Get("members?search=o").FormAt("#list-columns").Set("shown", "visits").Set("up", "visits").Submit().Follow()
		testdb.Equal(t, []any{headingsOf(page), firstCells(page)}, []any{[]string{"Name", "Visits"}, "Bo"})
		page = page.FormAt("#list-columns").Set("down", "name").Submit().Follow()
		testdb.Equal(t, headingsOf(admin.Get("members")), []string{"Visits", "Name"})
		testdb.Equal(t, page.Click("#export-csv").CSV(), [][]string{{"ID", "Visits", "Name"}, {"2", "", "Bo"}})

		testdb.Equal(t, admin.Get("members/export.csv").CSV()[0], []string{"ID", "Name", "Note"})
		testdb.Equal(t, headingsOf(site.Admin().Get("members")), []string{"Name", "Note"})
		testdb.Equal(t, headingsOf(admin.Get("members?columns=gone,note,-name")), []string{"Note", "Name"})
		testdb.Equal(t, headingsOf(page.FormAt("#list-columns").Set("reset", "true").Submit().Follow()), []string{"Name", "Note"})
	})
}

func TestASortAndAPageSizeAreRememberedOnlyWhenChosen(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	site, admin := openClub(t, db, arrangeable(nil))
	enrolThree(t, db)
	admin.Get("members?sort=-name&per_page=5")
	testdb.Equal(t, firstCells(admin.Get("members")), "Al Bo")

	remember(admin, "sort", "-note,visits").Expect(http.StatusOK)
	remember(admin, "per_page", "5").Expect(http.StatusOK)
	page := admin.Get("members")
	testdb.Equal(t, firstCells(page), "Cy Al Bo")
	testdb.Equal(t, cellsAt(page.Click("#export-csv").CSV()[1:], 1), []string{"Cy", "Al", "Bo"})
	testdb.Equal(t, firstCells(page.Click("#sort-note")), "Al Bo Cy")
	testdb.Equal(t, listed(admin, "members", "name"), "Al Bo")
	testdb.Equal(t, firstCells(site.Admin().Get("members")), "Al Bo")

	// A tab with a sort of its own keeps a memory of its own.
	remember(admin, "sort", "name").Expect(http.StatusOK)
	testdb.Equal(t, firstCells(admin.Get("members?tab=left")), "Cy Al")
	remember(admin, "tab", "left", "sort", "-visits").Expect(http.StatusOK)
	testdb.Equal(t, firstCells(admin.Get("members?tab=left")), "Al Cy")
	remember(admin, "sort", "balance").Expect(http.StatusBadRequest)
}

func TestTheSortMenuAddsTurnsAndDropsColumns(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, arrangeable(nil))
	enrolThree(t, db)
	page := admin.Get("members?per_page=5").Click("#then-note").Click("#then-name")
	testdb.Equal(t, firstCells(page), "Bo Al Cy")
	page = page.Click("#then-name")
	testdb.Equal(t, []any{firstCells(page), page.Find("#sort-name").AttrOr("data-rank", "")}, []any{"Bo Cy Al", "2"})
	testdb.Equal(t, firstCells(page.Click("#then-note + a")), "Cy Bo Al")
}

func TestNullsSortFirstWhateverTheGoType(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		_, admin := openClub(t, db, arrangeable(nil))
		enrolThree(t, db)
		testdb.Must(t, db.Exec("UPDATE members SET note = NULL WHERE name = 'Cy'").Error)
		for sort, want := range map[string]string{"note": "Cy Bo Al", "-note": "Al Bo Cy", "visits": "Bo Cy Al", "-visits": "Al Cy Bo"} {
			testdb.Equal(t, listed(admin, "members?per_page=5&sort="+sort, "name"), want)
		}
	})
}

func TestATableThatIsReorderedRemembersNoSort(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, arrangeable(func(t *memberTable, m *member) { t.Reorder(&m.Visits) }))
	enrolThree(t, db)
	remember(admin, "sort", "name").Expect(http.StatusOK)
	testdb.Equal(t, admin.Get("members").Find("tr[data-move]").Length(), 2)
}
