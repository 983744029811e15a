package table_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/table"
)

// openPaged serves members with the keys 1 to count, three on a page.
func openPaged(t *testing.T, db *gorm.DB, paging table.Paging, count int) (*testpanel.Site, *testpanel.Client) {
	t.Helper()
	site, admin := openClub(t, db, members(func(t *memberTable, m *member) {
		t.Text(&m.ID)
		t.Text(&m.Note).Sortable().Searchable()
		t.Paginate(paging)
		t.PerPage(3, 200)
	}))
	all := make([]member, count)
	for i := range all {
		all[i].Note = fmt.Sprint("n", i%2)
	}
	testdb.Must(t, db.CreateInBatches(all, 50).Error)
	return site, admin
}

func TestAJumpLeadsToAPageOfTheSameList(t *testing.T) {
	t.Parallel()
	_, admin := openPaged(t, testdb.SQLite(t), table.Numbered, 60)
	jump := admin.Get("members?search=n1").FormAt("#list-jump")
	testdb.Equal(t, firstCells(jump.Set("page", "4").Submit()), "20 22 24")
	testdb.Equal(t, firstCells(jump.Set("page", "99").Submit()), "56 58 60")
}

func TestSimplePagesCountNothing(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openPaged(t, db, table.Simple, 7)
	statements := testdb.Record(t, db)
	second := admin.Get("members").Click("a[rel=next]")
	testdb.Equal(t, []string{firstCells(second), second.Text("#list-pagination p")}, []string{"4 5 6", "Showing 4 to 6"})
	last := second.Click("a[rel=next]")
	testdb.Equal(t, []any{firstCells(last), last.Find("a[rel=next]").Length()}, []any{"7", 0})
	for _, sql := range statements.Take() {
		if strings.Contains(sql, "COUNT") && strings.Contains(sql, "members") {
			t.Errorf("a simple page ran %s", sql)
		}
	}
	testdb.Equal(t, firstCells(admin.Get("members?page=99999999999999999999")), "7")
	testdb.Must(t, db.Delete(&member{ID: 7}).Error)
	testdb.Equal(t, firstCells(admin.Get("members?page=3")), "4 5 6")
}

func TestACursorSkipsAndRepeatsNothingWhileRowsComeAndGo(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site, admin := openPaged(t, db, table.Cursor, 10)
		first := admin.Get("members?sort=-note")
		testdb.Equal(t, firstCells(first), "10 8 6")
		testdb.Must(t, db.Delete(&member{}, []int{8, 6}).Error)
		enrol(t, db, member{Note: "n2"})

		statements := testdb.Record(t, db)
		second := first.Click("a[rel=next]")
		testdb.Equal(t, firstCells(second), "4 2 9")
		testdb.Equal(t, readsOf(statements.Take(), "OFFSET"), 0)
		testdb.Equal(t, firstCells(second.Click("a[rel=prev]")), "11 10 4")

		third := second.Click("a[rel=next]")
		testdb.Must(t, db.Delete(&member{ID: 1}).Error)
		last := third.Click("a[rel=next]")
		testdb.Equal(t, []any{firstCells(last), last.Find("a[rel=next]").Length()}, []any{"7 5 3", 0})

		// A colleague, or an altered cursor, gets the page with that number.
		next := first.Find("a[rel=next]").AttrOr("href", "")
		testdb.Equal(t, firstCells(site.Admin().Get(next)), "2 9 7")
		testdb.Equal(t, firstCells(admin.Get("members?after=x.y&page=2&sort=-note")), "2 9 7")
		admin.Get(next, "Accept", "application/json").Expect(http.StatusBadRequest)
	})
}

func TestALongValueStaysOutOfACursor(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openPaged(t, db, table.Cursor, 5)
	testdb.Must(t, db.Exec("UPDATE members SET note = ?", strings.Repeat("a", 5000)).Error)
	first := admin.Get("members?sort=note")
	testdb.Equal(t, first.Find("a[rel=next]").AttrOr("href", ""), "/admin/members?page=2&sort=note")
	testdb.Equal(t, firstCells(first.Click("a[rel=next]")), "4 5")
}

func TestAnInfiniteTableGrowsAndThenStartsAfresh(t *testing.T) {
	t.Parallel()
	_, admin := openPaged(t, testdb.SQLite(t), table.Infinite, 650)
	testdb.Equal(t, firstCells(admin.Get("members").Click("tg-more a")), "1 2 3 4 5 6")

	full := admin.Get("members?per_page=200").Click("tg-more a")
	testdb.Equal(t, []int{len(full.Rows()), full.Find("tg-more").Length()}, []int{400, 0})
	rest := full.Click("#list-next").Click("tg-more a")
	testdb.Equal(t, []any{rest.Text("#list-pagination p"), rest.Find("a[rel=next]").Length()}, []any{"Showing 401 to 650", 0})
	testdb.Equal(t, rest.Click("#list-prev").Text("#list-pagination p"), "Showing 1 to 400")
}
