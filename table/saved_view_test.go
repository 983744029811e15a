package table_test

import (
	"net/http"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
)

// viewForm opens the dialog that saves the list at an address.
func viewForm(c *testpanel.Client, address, name string) *testpanel.Form {
	return c.Get(address).Click(`#list-views [href*="views/edit"]`).FormAt(".tg-view-form").Set("name", name)
}

func viewNames(page *testpanel.Page) []string { return page.Texts("#list-views .tg-menu-choice") }

func TestASavedViewKeepsTheTabFiltersSortAndColumns(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		_, admin := openClub(t, db, arrangeable(nil))
		enrolThree(t, db)
		enrol(t, db, member{Name: "Di", Visits: new(5), Standing: new(standing("left")), Active: true})
		view := viewForm(admin, "members?tab=left&filter[active]=true&sort=visits&columns=visits,name,-note", "<Mine> 😀").Submit().Follow()
		testdb.Equal(t, view.Rows(), [][]string{{"1", "Cy"}, {"5", "Di"}})
		testdb.Equal(t, view.Text("#list-views-button"), "<Mine> 😀")
		testdb.Equal(t, listed(admin, "members?view=1", "name"), "Cy Di")
		testdb.Equal(t, len(admin.Get("members").Rows()[0]), 2)

		changed := view.Click("#sort-visits")
		testdb.Contains(t, changed.Text("#list-views-button"), "Changed")
		testdb.Equal(t, firstCells(admin.Get("members?view=1")), "1 5")
		testdb.Equal(t, firstCells(changed.Press(`[formaction*="views/update"]`).Follow()), "5 1")

		renamed := admin.Get("members?view=1").Click(`#list-views [href*="views/edit?id"]`).FormAt(".tg-view-form").Set("name", "Regulars").Submit().Follow()
		testdb.Equal(t, []any{viewNames(renamed), firstCells(renamed)}, []any{[]string{"Standard view", "Regulars"}, "5 1"})
		gone := renamed.Click(`[href*="views/delete"]`).FormAt("[data-confirms]").Submit().Follow()
		testdb.Equal(t, viewNames(gone), []string{"Standard view"})
		testdb.Contains(t, admin.Get("members?view=1").Text(".tg-alert"), "has been deleted")
		admin.Get("members/export.csv?view=1").Expect(http.StatusBadRequest)
	})
}

func TestADefaultViewOpensTheListAndCanBeLeft(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, arrangeable(nil))
	enrolThree(t, db)
	viewForm(admin, "members?search=cy", "Cy").Set("default", "true").Submit().Expect(http.StatusSeeOther)

	page := admin.Get("members")
	testdb.Equal(t, firstCells(page), "Cy")
	testdb.Equal(t, listed(admin, "members", "name"), "Al Bo")
	standard := page.Click("#list-views a")
	testdb.Equal(t, firstCells(standard), "Al Bo")
	testdb.Equal(t, firstCells(standard.Click("#list-tabs a")), "Al Bo")
	testdb.Equal(t, firstCells(page.FormAt("#list-form").Set("search", "").Submit()), "Al Bo")

	page.Press(`[formaction*="views/default"]`).Expect(http.StatusSeeOther)
	testdb.Equal(t, firstCells(admin.Get("members")), "Al Bo")
}

func TestOnlyASharedViewReachesOthersAndOnlyItsOwnerChangesIt(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	var owner string
	site, admin := openClub(t, db, arrangeable(func(t *memberTable, m *member) {
		t.Boolean(&m.Active).Sortable().VisibleFunc(func(c *panel.Context) bool { return c.User().ID == owner })
		t.ShareViewsFunc(func(c *panel.Context) bool { return c.User().ID == owner })
	}))
	enrolThree(t, db)
	account := site.Account("administrator")
	other := admin
	owner = account.ID
	admin = site.Stranger()
	admin.SignIn(account.Email, testpanel.Password)
	viewForm(admin, "members?search=al", "Private").Submit().Expect(http.StatusSeeOther)
	viewForm(admin, "members?search=cy&sort=active", "Ours").Set("shared", "true").Submit().Expect(http.StatusSeeOther)
	viewForm(other, "members", "Not shared").Set("shared", "true").Submit().Expect(http.StatusSeeOther)

	testdb.Equal(t, viewNames(admin.Get("members")), []string{"Standard view", "Ours Shared", "Private"})
	testdb.Equal(t, viewNames(other.Get("members")), []string{"Standard view", "Not shared", "Ours"})
	// A column that the other user lacks is left out with a notice, and the rest holds.
	ours := other.Get("members?view=2")
	testdb.Equal(t, []any{firstCells(ours), headingsOf(ours)}, []any{"Cy", []string{"Name", "Note"}})
	testdb.Contains(t, ours.Text(".tg-alert"), "sort")
	testdb.Equal(t, firstCells(other.Get("members?view=1")), "Al Bo")
	for address, want := range map[string]int{"delete?id=2": 403, "update?id=2": 403, "edit?id=2": 403, "delete?id=1": 404, "default?id=1&on=true": 404, "default?id=2&on=true": 303} {
		post := ours.FormAt("#tg-post")
		post.Action = "/admin/members/-/views/" + address
		post.Set("name", "Taken over").Submit().Expect(want)
	}
	testdb.Equal(t, firstCells(other.Get("members")), "Cy")
}

func TestAViewNeedsAFitName(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, arrangeable(nil))
	enrolThree(t, db)
	viewForm(admin, "members", "Mine").Submit().Expect(http.StatusSeeOther)
	for name, want := range map[string]string{" ": "Name is required.", "MINE": "of this name already", strings.Repeat("é", 81): "at most 80"} {
		refused := viewForm(admin, "members", name).Set("default", "true").Submit().Expect(http.StatusUnprocessableEntity)
		testdb.Contains(t, refused.Text(".tg-error"), want)
		testdb.Equal(t, []any{refused.Find("#view-name").AttrOr("value", ""), refused.Find("#view-default[checked]").Length()}, []any{strings.TrimSpace(name), 1})
	}
}

func TestAChangeWithinAViewLeavesTheUsersOwnColumnsAlone(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, arrangeable(nil))
	enrolThree(t, db)
	view := viewForm(admin, "members?columns=name,-note", "Bare").Submit().Follow()
	changed := view.FormAt("#list-columns").Set("shown", "visits").Submit().Follow()
	testdb.Equal(t, []any{headingsOf(changed), changed.Text("#list-views-button .tg-badge")}, []any{[]string{"Name", "Visits"}, "Changed"})
	testdb.Equal(t, headingsOf(admin.Get("members")), []string{"Name", "Note"})
}

func TestAViewWhoseTabHasGoneSaysSoAndCanBeMended(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, membersByGrade())
	enrol(t, db, grade{Name: "Gold"})
	enrolThree(t, db)
	viewForm(admin, "members?tab=gold&search=bo", "Gold").Submit().Expect(http.StatusSeeOther)
	testdb.Must(t, db.Delete(&grade{ID: 1}).Error)
	outdated := admin.Get("members?view=1")
	testdb.Contains(t, outdated.Text(".tg-alert"), "This view names something")
	mended := outdated.Press(`[formaction*="views/update"]`).Follow()
	testdb.Equal(t, []string{mended.Text(".tg-alert"), firstCells(mended)}, []string{"", "Bo"})
}
