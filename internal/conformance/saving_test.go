package conformance

import (
	"fmt"
	"net/http"
	"testing"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
)

type preference struct {
	ID      uint
	Name    string `gorm:"default:unnamed"`
	Enabled bool   `gorm:"default:true"`
	Retries int    `gorm:"default:3"`
	Notify  *bool  `gorm:"default:true"`
	Limit   *int   `gorm:"default:5"`
	// GORM leaves a default in brackets to the database.
	Workers int             `gorm:"default:(2+2)"`
	Fee     decimal.Decimal `gorm:"type:decimal(6,2);default:1.50"`
	Region  string          `gorm:"default:north"`
}

type account struct {
	ID      uint
	Name    string
	Plan    string
	Role    string
	Balance int
	Origin  string `gorm:"<-:create"`
	Frozen  bool
	Agreed  bool
}

func accounts() *resource.Resource[account] {
	return resource.New[account]().Form(func(f *form.Form[account], a *account) {
		f.Text(&a.Name).DisabledFunc(func(c *panel.Context) bool { return f.Stored(c).Frozen })
		f.Text(&a.Plan).Default("free").Disabled()
		f.Text(&a.Role).VisibleFunc(func(*panel.Context) bool { return false })
		f.Text(&a.Origin)
		f.Toggle(&a.Agreed).Required()
	})
}

func TestASaveWritesExactlyTheFormsFields(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &preference{}, &account{}, &label{})
		preferences := resource.New[preference]().Form(func(f *form.Form[preference], p *preference) {
			f.Text(&p.Name)
			f.Toggle(&p.Enabled)
			f.Number(&p.Retries)
			f.Toggle(&p.Notify)
			f.Number(&p.Limit)
			f.Number(&p.Workers)
			f.Money(&p.Fee, "USD")
		})
		renamable := resource.New[label]().Slug("renamable").Form(func(f *form.Form[label], l *label) { f.Text(&l.Code) })
		s := serve(t, db, preferences, accounts(), resource.New[label](), renamable)
		zero := func(f *testpanel.Form) *testpanel.Page {
			return f.Set("name", "").Untick("enabled").Set("retries", "0").Untick("notify").Set("limit", "").Set("workers", "0").Set("fee", "0").Submit()
		}
		expect := func(t *testing.T, saved *testpanel.Page, want preference) {
			t.Helper()
			got := stored[preference](t, db, "id = ?", lastKey(saved))
			want.ID = got.ID
			testdb.Equal(t, got, want)
		}

		s.run("an untouched create stores the columns' defaults", func(t *testing.T, admin *client) {
			expect(t, submit(admin, "preferences/create"),
				preference{Name: "unnamed", Enabled: true, Retries: 3, Notify: new(true), Limit: new(5), Workers: 4, Fee: amount("1.5"), Region: "north"})
		})
		s.run("empty, false and 0 beat the defaults on create", func(t *testing.T, admin *client) {
			expect(t, zero(open(admin, "preferences/create")), preference{Notify: new(false), Region: "north"})
		})
		s.run("empty, false and 0 beat the defaults on edit", func(t *testing.T, admin *client) {
			key := lastKey(submit(admin, "preferences/create"))
			expect(t, zero(open(admin, pageOf("preferences", key, "edit"))), preference{Notify: new(false), Region: "north"})
		})
		s.run("a NULL toggle stays NULL until it is switched", func(t *testing.T, admin *client) {
			key := lastKey(submit(admin, "preferences/create"))
			exec(t, db, "UPDATE preferences SET notify = NULL, name = NULL WHERE id = ?", key)
			submit(admin, pageOf("preferences", key, "edit"), "retries", "9").Expect(http.StatusSeeOther)
			testdb.Equal(t, count[preference](t, db, "id = ? AND notify IS NULL AND name IS NULL AND retries = 9", key), 1)
		})
		s.run("disabled, hidden and undeclared fields are not stored", func(t *testing.T, admin *client) {
			forged := []string{"plan", "gold", "role", "owner", "balance", "99", "id", "999", "frozen", "true", "agreed", "true"}
			key := lastKey(submit(admin, "accounts/create", append(forged, "name", "Kim", "origin", "web")...))
			want := stored[account](t, db, "id = ? AND id <> 999", key)
			testdb.Equal(t, want, account{ID: want.ID, Name: "Kim", Plan: "free", Origin: "web", Agreed: true})

			submit(admin, pageOf("accounts", key, "edit"), append(forged, "name", "Kimi", "origin", "shop")...).Expect(http.StatusSeeOther)
			want.Name = "Kimi"
			testdb.Equal(t, stored[account](t, db, "id = ?", key), want)
			lacks(t, admin.Get(pageOf("accounts", key)).Text("main"), "Role")
		})
		s.run("a field that was disabled after the form opened is not stored", func(t *testing.T, admin *client) {
			id := insert(t, db, account{Name: "Lee", Agreed: true}).ID
			edit := open(admin, pageOf("accounts", id, "edit"), "name", "Changed")
			exec(t, db, "UPDATE accounts SET frozen = ? WHERE id = ?", true, id)
			edit.Submit()
			testdb.Equal(t, stored[account](t, db, "id = ?", id).Name, "Lee")
		})
		s.run("a required toggle must be on", func(t *testing.T, admin *client) {
			expectProblems(t, submit(admin, "accounts/create"), "agreed", "Agreed is required.")
		})
		s.run("a key changes only where the form declares it", func(t *testing.T, admin *client) {
			insert(t, db, []label{{"old", "mine"}, {"other", "theirs"}})
			testdb.Equal(t, lastKey(submit(admin, "labels/old/edit", "code", "new")), "old")
			expectProblems(t, submit(admin, "renamable/old/edit", "code", "other"), "code", "Code is already taken.")
			testdb.Equal(t, lastKey(submit(admin, "renamable/old/edit", "code", "new")), "new")
			testdb.Equal(t, stored[label](t, db, "name = 'mine'").Code, "new")
		})
		s.run("a repeated create makes one record", func(t *testing.T, admin *client) {
			create := open(admin, "preferences/create", "name", "twice")
			testdb.Equal(t, lastKey(create.Submit()), lastKey(create.Submit()))
			testdb.Equal(t, count[preference](t, db, "name = 'twice'"), 1)

			submit(admin, "preferences/create", "name", "twice").Expect(http.StatusSeeOther)
			testdb.Equal(t, count[preference](t, db, "name = 'twice'"), 2)
		})
		s.run("a repeated edit is not a conflict with itself", func(t *testing.T, admin *client) {
			edit := open(admin, pageOf("preferences", lastKey(submit(admin, "preferences/create")), "edit"), "name", "again", "fee", "2.50")
			testdb.Equal(t, lastKey(edit.Submit()), lastKey(edit.Submit()))
			testdb.Equal(t, stored[preference](t, db, "name = 'again'").Fee, amount("2.5"))
		})
		s.run("input outlives the session", func(t *testing.T, _ *client) {
			key := lastKey(submit(s.admin.In(t), "preferences/create"))
			user := s.User(access.Administrator).In(t)
			for i, address := range []string{"preferences/create", pageOf("preferences", key, "edit")} {
				name := fmt.Sprint("late & <kept> ", i)
				unsent := open(user, address, "name", name).Untick("enabled")
				exec(t, db, "UPDATE tungsten_sessions SET expires = 1 WHERE user_id = ?", user.User.ID)

				login := unsent.Submit().Expect(http.StatusUnauthorized).Form().Set("email", user.User.Email)
				retry := login.Set("password", "mistyped").Submit().Expect(http.StatusUnprocessableEntity).Form()
				resumed := retry.Set("password", testpanel.Password).Submit().Expect(http.StatusOK).Form()
				testdb.Equal(t, resumed.Values.Get("name"), name)
				testdb.Equal(t, count[preference](t, db, "name = ?", name), 0)

				testdb.Equal(t, stored[preference](t, db, "id = ? AND name = ?", lastKey(resumed.Submit()), name).Enabled, false)
			}
		})
	})
}
