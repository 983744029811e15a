package conformance

import (
	"net/http"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type coupon struct {
	gorm.Model
	Code  string `gorm:"uniqueIndex;size:20"`
	Name  string
	Kind  string
	Worth int
}

func TestTrashedRecordsAreHiddenButStillCount(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedShop(t, db)
		migrate(t, db, &coupon{})
		insert(t, db, []coupon{{Code: "GONE", Name: "Gone", Kind: "old", Worth: 100}, {Code: "LIVE", Name: "Live", Kind: "new", Worth: 5}})
		coupons := resource.New[coupon]().Table(func(t *table.Table[coupon], c *coupon) {
			t.Text(&c.Code).Searchable()
			t.Number(&c.Worth).Summarize(table.Sum)
			t.TabsBy(&c.Kind)
			t.Tab("either", "Either", func(_ *panel.Context, q *gorm.DB) *gorm.DB { return q.Where("worth = 100").Or("worth = 5") })
			t.SelectFilter(&c.Kind)
		}).Form(func(f *form.Form[coupon], c *coupon) {
			f.Text(&c.Code)
			f.Text(&c.Name).Unique()
		})
		bin := resource.New[coupon]().Slug("bin").Scope(func(_ *panel.Context, q *gorm.DB) *gorm.DB {
			return q.Unscoped().Where("deleted_at IS NOT NULL")
		})
		s := serve(t, db, orders(), resource.New[customer](), coupons, bin)
		stale := open(s.admin, "coupons/1/edit", "name", "Revived")
		submit(s.admin, "coupons/1/delete").Expect(http.StatusSeeOther)
		submit(s.admin, "customers/1/delete").Expect(http.StatusSeeOther)

		s.run("the row stays, marked as deleted", func(t *testing.T, admin *client) {
			testdb.Equal(t, count[coupon](t, db, "id = 1 AND deleted_at IS NOT NULL"), 1)
			testdb.Contains(t, admin.Get("coupons/2/delete").Text("main"), "You can restore it from the trash.")
			testdb.Contains(t, admin.Get("orders/2/delete").Text("main"), "This cannot be undone.")
		})
		s.run("no row, badge, option, sum or export holds it", func(t *testing.T, admin *client) {
			page := admin.Get("coupons?tab=either")
			testdb.Equal(t, page.Rows(), [][]string{{"LIVE", "5"}})
			testdb.Equal(t, sums(page), []string{"Sum 5"})
			testdb.Equal(t, options(page, "filter[kind]"), []string{"new"})
			testdb.Equal(t, page.Click("#export-csv").CSV()[1:], [][]string{{"2", "LIVE", "5"}})
			testdb.Equal(t, badges(admin.List("coupons")), []string{"all=1", "new=1", "either=1"})
			expectRows(t, admin, "coupons?search=gone", "code")
		})
		s.run("a form that was open does not revive it", func(t *testing.T, admin *client) {
			admin.Get("coupons/1/edit").Expect(http.StatusNotFound)
			admin.Post(stale.Action, stale.Values).Expect(http.StatusNotFound)
			testdb.Equal(t, count[coupon](t, db, "name = 'Gone' AND deleted_at IS NOT NULL"), 1)
		})
		s.run("a scope that includes the trash finds it and can change it", func(t *testing.T, admin *client) {
			expectRows(t, admin, "bin", "code", "GONE")
			testdb.Equal(t, admin.Get("bin/1").Expect(http.StatusOK).Text("h1"), "Gone")
			submit(admin, "bin/1/edit", "kind", "older").Expect(http.StatusSeeOther)
			testdb.Equal(t, count[coupon](t, db, "kind = 'older' AND deleted_at IS NOT NULL"), 1)
		})
		s.run("its unique values are said to belong to a deleted record", func(t *testing.T, admin *client) {
			for _, address := range []string{"coupons/create", "coupons/2/edit"} {
				expectProblems(t, submit(admin, address, "code", "GONE"), "code", "Code is already taken by a deleted record.")
				expectProblems(t, submit(admin, address, "name", "Gone"), "name", "Name is already taken by a deleted record.")
			}
			expectProblems(t, submit(admin, "coupons/create", "code", "LIVE"), "code", "Code is already taken.")
		})
		s.run("a record that points at it still opens and keeps the link", func(t *testing.T, admin *client) {
			expectRows(t, admin, "orders?search=goncalves", "customer.name", "Luís Gonçalves", "Luís Gonçalves")
			view := admin.Get("orders/1").Expect(http.StatusOK)
			testdb.Equal(t, entries(view)["Customer"], "Luís Gonçalves")
			testdb.Equal(t, view.Find(".tg-entries a").Length(), 0)

			edit := admin.Get("orders/1/edit").Expect(http.StatusOK)
			testdb.Equal(t, edit.Text("select[name=customer] [selected]"), "Luís Gonçalves")
			edit.Form().Set("note", "still theirs").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, count[order](t, db, "id = 1 AND note = 'still theirs' AND customer_id = 1"), 1)
		})
		s.run("no other record can be pointed at it", func(t *testing.T, admin *client) {
			page := admin.Get("orders/2/edit")
			testdb.Equal(t, options(page, "customer"), []string{"Ada Stone", "Bjørn Hansen"})
			expectProblems(t, page.Form().Set("customer", "1").Submit(), "customer", "Customer must be one of the options offered.")
		})
	})
}
