package conformance

import (
	"net/http"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

// chore has fields that cannot be nil, for which an empty input stores NULL.
type chore struct {
	ID        uint
	Name      string
	DueAt     time.Time
	CountryID uint
	Country   country
}

func TestSortIsTheSameEverywhere(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedShop(t, db)
		migrate(t, db, &chore{})
		newest := resource.New[order]().Slug("newest").Table(func(t *table.Table[order], o *order) {
			t.Text(&o.Number).Sortable()
			t.DefaultSort(&o.Gift, table.Descending)
			t.DefaultSort(&o.Total, table.Ascending)
		})
		chores := resource.New[chore]().Table(func(t *table.Table[chore], c *chore) {
			t.Text(&c.Name)
			t.DateTime(&c.DueAt).Sortable()
			t.Text(&c.CountryID).Sortable()
		}).Form(func(f *form.Form[chore], c *chore) {
			f.Text(&c.Name)
			f.DateTime(&c.DueAt)
			f.Select(&c.Country)
		})
		s := serve(t, db, orders(), newest, chores)

		s.run("numbers, money, booleans and times sort by value", func(t *testing.T, admin *client) {
			expectRows(t, admin, "orders?sort=total", "number", "A5", "A1", "A3", "A6", "A4", "A2")
			expectRows(t, admin, "orders?sort=-total", "number", "A2", "A4", "A6", "A3", "A1", "A5")
			expectRows(t, admin, "orders?sort=gift", "number", "A1", "A2", "A4", "A6", "A3", "A5")
			expectRows(t, admin, "orders?sort=placed_at", "number", "A5", "A4", "A1", "A6", "A2", "A3")
		})
		s.run("NULL is the smallest value", func(t *testing.T, admin *client) {
			expectRows(t, admin, "orders?sort=quantity", "number", "A3", "A5", "A2", "A6", "A1", "A4")
			expectRows(t, admin, "orders?sort=-quantity", "number", "A4", "A1", "A6", "A2", "A5", "A3")
			expectRows(t, admin, "orders?sort=customer.name", "number", "A5", "A4", "A2", "A6", "A1", "A3")
		})
		s.run("a NULL that a form stored is the smallest value too", func(t *testing.T, admin *client) {
			submit(admin, "chores/create", "name", "filled", "due_at", "2026-01-01T10:00", "country", "1").Expect(http.StatusSeeOther)
			submit(admin, "chores/create", "name", "empty").Expect(http.StatusSeeOther)
			testdb.Equal(t, count[chore](t, db, "due_at IS NULL AND country_id IS NULL"), 1)
			expectRows(t, admin, "chores?sort=due_at", "name", "empty", "filled")
			expectRows(t, admin, "chores?sort=-country_id", "name", "filled", "empty")
		})
		s.run("later keys break the ties of earlier ones", func(t *testing.T, admin *client) {
			expectRows(t, admin, "orders?sort=-status,total", "number", "A3", "A6", "A2", "A5", "A1", "A4")
			expectRows(t, admin, "orders?sort=customer.name,-gift,number", "number", "A5", "A4", "A2", "A6", "A3", "A1")
		})
		s.run("the default order holds until the user sorts", func(t *testing.T, admin *client) {
			expectRows(t, admin, "newest", "number", "A5", "A3", "A1", "A6", "A4", "A2")
			expectRows(t, admin, "newest?sort=-number", "number", "A6", "A5", "A4", "A3", "A2", "A1")
		})
		s.run("a heading steps through ascending, descending and unsorted", func(t *testing.T, admin *client) {
			page := admin.Get("orders?tab=paid")
			for _, step := range []struct {
				sorted string
				rows   []string
			}{{"ascending", []string{"A3", "A6", "A2"}}, {"descending", []string{"A2", "A6", "A3"}}, {"", []string{"A2", "A3", "A6"}}} {
				page = page.Click("#sort-total")
				testdb.Equal(t, page.Find("th:has(#sort-total)").AttrOr("aria-sort", ""), step.sorted)
				testdb.Equal(t, nth(page.Rows(), 0), step.rows)
			}
		})
	})
}
