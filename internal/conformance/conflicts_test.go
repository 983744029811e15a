package conformance

import (
	"net/http"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/resource"
)

func TestTwoPeopleEditOneRecord(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedShop(t, db)
		s := serve(t, db, resource.New[order]())
		colleague := s.Admin()
		// both opens the same new order for two users.
		both := func(t *testing.T, admin *client) (mine, theirs *testpanel.Form, now func() order) {
			id := insert(t, db, order{Number: "B1", Note: "first", Total: amount("1"), CustomerID: new(uint(1))}).ID
			address := pageOf("orders", id, "edit")
			return open(admin, address), open(colleague.In(t), address), func() order { return stored[order](t, db, "id = ?", id) }
		}

		s.run("changes to different fields both stand", func(t *testing.T, admin *client) {
			mine, theirs, now := both(t, admin)
			theirs.Set("note", "theirs").Set("gift", "true").Set("customer", "2").Submit().Expect(http.StatusSeeOther)
			mine.Set("number", "mine").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, []any{now().Number, now().Note, now().Gift, *now().CustomerID}, []any{"mine", "theirs", true, uint(2)})
		})
		s.run("the same change twice is no conflict", func(t *testing.T, admin *client) {
			mine, theirs, _ := both(t, admin)
			theirs.Set("total", "2.5").Set("placed_at", "2026-01-01T10:00").Submit().Expect(http.StatusSeeOther)
			mine.Set("total", "2.50").Set("placed_at", "2026-01-01T10:00:00").Submit().Expect(http.StatusSeeOther)
		})
		s.run("the second sees both values, and can keep their own", func(t *testing.T, admin *client) {
			mine, theirs, now := both(t, admin)
			theirs.Set("note", "theirs").Set("customer", "2").Set("total", "7").Submit().Expect(http.StatusSeeOther)
			page := mine.Set("note", "mine").Set("customer", "3").Set("number", "B2").Submit().Expect(http.StatusConflict)
			testdb.Equal(t, []string{page.Problem("note"), page.Problem("customer"), page.Problem("number"), page.Problem("total")},
				[]string{"Somebody else changed this to: theirs", "Somebody else changed this to: Bjørn Hansen", "", ""})
			testdb.Equal(t, []string{now().Number, now().Note}, []string{"B1", "theirs"})

			page.Form().Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, []any{now().Number, now().Note, *now().CustomerID, now().Total}, []any{"B2", "mine", uint(3), amount("7")})
		})
		s.run("the second can use the other's value for one field", func(t *testing.T, admin *client) {
			mine, theirs, now := both(t, admin)
			theirs.Set("note", "").Set("number", "theirs").Submit().Expect(http.StatusSeeOther)
			page := mine.Set("note", "mine").Set("number", "mine").Submit().Expect(http.StatusConflict)
			testdb.Equal(t, page.Problem("note"), "Somebody else cleared this.")

			button := page.Find(`.tg-field:has([name=number]) button:contains("Use their value")`)
			page = page.Form().Set(button.AttrOr("name", ""), button.AttrOr("value", "")).Submit().Expect(http.StatusOK)
			testdb.Equal(t, []string{page.Problem("number"), page.Problem("note"), now().Note}, []string{"", "Somebody else cleared this.", ""})

			page.Form().Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, []string{now().Number, now().Note}, []string{"theirs", "mine"})
		})
		s.run("a conflict is still found after a validation error", func(t *testing.T, admin *client) {
			mine, theirs, now := both(t, admin)
			theirs.Set("note", "theirs").Set("number", "theirs").Submit().Expect(http.StatusSeeOther)
			invalid := mine.Set("note", "mine").Set("total", "lots").Submit().Expect(http.StatusUnprocessableEntity)
			invalid.Form().Set("total", "2").Submit().Expect(http.StatusConflict).Form().Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, []string{now().Number, now().Note}, []string{"theirs", "mine"})
		})
		s.run("a further change makes a further conflict", func(t *testing.T, admin *client) {
			mine, theirs, now := both(t, admin)
			again := theirs.Set("note", "second").Submit().Follow().Form()
			page := mine.Set("note", "mine").Submit().Expect(http.StatusConflict)
			again.Set("note", "third").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, page.Form().Submit().Expect(http.StatusConflict).Problem("note"), "Somebody else changed this to: third")
			testdb.Equal(t, now().Note, "third")
		})
		s.run("a deleted record does not come back", func(t *testing.T, admin *client) {
			mine, _, now := both(t, admin)
			id := now().ID
			submit(colleague.In(t), pageOf("orders", id, "delete")).Expect(http.StatusSeeOther)
			mine.Set("note", "mine").Submit().Expect(http.StatusNotFound)
			testdb.Equal(t, count[order](t, db, "id = ?", id), 0)
		})
	})
}
