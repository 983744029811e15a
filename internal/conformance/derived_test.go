package conformance

import (
	"database/sql"
	"fmt"
	"net/http"
	"slices"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type address struct{ Street, City string }

// Audit is exported because GORM skips an embedded struct that is not.
type Audit struct{ Reviewer string }

type supplierProfile struct {
	gorm.Model
	Name     string `gorm:"not null"`
	Email    string
	Tier     tier
	Approved bool
	Office   address  `gorm:"embedded;embeddedPrefix:office_"`
	Depot    *address `gorm:"embedded;embeddedPrefix:depot_"`
	*Audit
	Notes     string
	Logo      []byte
	CountryID *uint
	Country   *country
}

type optional struct {
	ID      uint
	Text    *string
	Count   *int64
	At      *time.Time
	Word    sql.NullString
	Number  sql.NullInt32
	Ratio   sql.NullFloat64
	Flag    sql.NullBool
	Moment  sql.NullTime
	Generic sql.Null[int64]
	Price   decimal.NullDecimal `gorm:"type:decimal(8,2)"`
}

type optionalLink struct {
	ID         uint
	OptionalID sql.NullInt64
	Optional   optional
}

type employee struct {
	ID        uint
	FirstName string
	LastName  string
	ManagerID *uint
	Manager   *employee
}

// group has a table and columns whose names are SQL keywords.
type group struct {
	ID    uint
	Order int
	Key   string
	Desc  string `gorm:"column:Select"`
}

func TestResourcesNeedNoDeclaration(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &country{}, &supplierProfile{}, &optional{}, &optionalLink{}, &employee{}, &group{})
		insert(t, db, country{Name: "Norway"})
		links := resource.New[optionalLink]().Table(func(t *table.Table[optionalLink], l *optionalLink) {
			o := &l.Optional
			for _, field := range []any{&o.Text, &o.Count, &o.At, &o.Word, &o.Number, &o.Ratio, &o.Flag, &o.Moment, &o.Generic, &o.Price} {
				t.Text(field).Sortable()
			}
		})
		s := serve(t, db, resource.New[supplierProfile](), resource.New[optional](), links, resource.New[employee](), resource.New[group]())

		s.run("the form has the fields that a user fills in", func(t *testing.T, admin *client) {
			page := admin.Get("supplier-profiles/create").Expect(http.StatusOK)
			testdb.Equal(t, page.Text("h1"), "Create supplier profile")
			testdb.Equal(t, inputs(page), []string{
				"name", "email", "tier", "approved", "office.street", "office.city", "depot.street", "depot.city", "reviewer", "notes", "country",
			})
			testdb.Equal(t, page.Find("textarea[name=notes], select[name=tier], select[name=country], [name=approved][type=checkbox]").Length(), 4)
			expectProblems(t, page.Form().Set("email", "nobody").Submit(),
				"name", "Name is required.", "email", "Email must be an email address such as name@example.com.")
		})
		s.run("a record with embedded structs is created, listed, edited and deleted", func(t *testing.T, admin *client) {
			view := submit(admin, "supplier-profiles/create",
				"name", "Fjord", "tier", "gold", "approved", "true", "office.city", "Oslo", "depot.city", "Bergen", "reviewer", "Kim", "country", "1").Follow()
			shown, saved := entries(view), stored[supplierProfile](t, db, "name = 'Fjord'")
			testdb.Equal(t, view.Text("h1"), "Fjord")
			testdb.Equal(t, []string{shown["Tier"], shown["Office city"], shown["Country"], shown["Created at"]},
				[]string{"Gold member", "Oslo", "Norway", saved.CreatedAt.UTC().Format("Jan 2, 2006 15:04")})
			testdb.Equal(t, []string{saved.Office.City, saved.Depot.City, saved.Reviewer}, []string{"Oslo", "Bergen", "Kim"})

			const search = "supplier-profiles?search=bergen+fjord&filter[tier]=gold&filter[approved]=true&sort=office.city"
			expectRows(t, admin, search, "depot.city", "Bergen")

			old := instant("2020-01-01 00:00:00")
			exec(t, db, "UPDATE supplier_profiles SET created_at = ?, updated_at = ?, logo = ? WHERE id = ?", old, old, []byte{0, 1}, saved.ID)
			submit(admin, pageOf("supplier-profiles", saved.ID, "edit"), "office.street", "Storgata 1").Expect(http.StatusSeeOther)
			saved = stored[supplierProfile](t, db, "id = ?", saved.ID)
			testdb.Equal(t, []any{saved.Office, saved.Logo, saved.CreatedAt, saved.UpdatedAt.After(old)},
				[]any{address{"Storgata 1", "Oslo"}, []byte{0, 1}, old, true})

			submit(admin, pageOf("supplier-profiles", saved.ID, "delete")).Expect(http.StatusSeeOther)
			expectRows(t, admin, search, "name")
		})
		s.run("a nil embedded struct reads as empty and can be filled", func(t *testing.T, admin *client) {
			id := insert(t, db, supplierProfile{Name: "Bare"}).ID
			testdb.Equal(t, entries(admin.Get(pageOf("supplier-profiles", id)).Expect(http.StatusOK))["Depot city"], "")
			submit(admin, pageOf("supplier-profiles", id, "edit"), "depot.city", "Tromsø").Expect(http.StatusSeeOther)
			testdb.Equal(t, count[supplierProfile](t, db, "depot_city = ? AND depot_street IS NULL AND reviewer IS NULL", "Tromsø"), 1)
		})
		s.run("pointers and sql.Null types keep NULL apart from zero", func(t *testing.T, admin *client) {
			empty := lastKey(submit(admin, "optionals/create"))
			const allNull = "id = ? AND text IS NULL AND count IS NULL AND at IS NULL AND word IS NULL AND number IS NULL AND ratio IS NULL " +
				"AND moment IS NULL AND generic IS NULL AND price IS NULL"
			testdb.Equal(t, count[optional](t, db, allNull, empty), 1)

			typed := []string{
				"text", "a", "count", "0", "at", "2026-01-02T03:04", "word", "b", "number", "0", "ratio", "0.5", "flag", "true",
				"moment", "2026-05-06T07:08", "generic", "0", "price", "0",
			}
			filled := lastKey(submit(admin, "optionals/create", typed...))
			submit(admin, "optional-links/create", "optional", filled).Expect(http.StatusSeeOther)
			submit(admin, "optional-links/create", "optional", empty).Expect(http.StatusSeeOther)
			submit(admin, "optional-links/create").Expect(http.StatusSeeOther)
			testdb.Equal(t, admin.Get("optional-links?sort=-optional.moment,-optional.flag").Rows(), [][]string{
				{"a", "0", "Jan 2, 2026 03:04", "b", "0", "0.5", "Yes", "May 6, 2026 07:08", "0", "0"},
				{"", "", "", "", "", "", "No", "", "", ""},
				{"", "", "", "", "", "", "", "", "", ""},
			})

			edit := open(admin, pageOf("optionals", filled, "edit"))
			for pair := range slices.Chunk(typed, 2) {
				edit.Set(pair[0], "")
			}
			edit.Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, count[optional](t, db, allNull, filled), 1)
		})
		s.run("a relation to the same model works", func(t *testing.T, admin *client) {
			boss := lastKey(submit(admin, "employees/create", "first_name", "Nancy", "last_name", "Edwards"))
			view := submit(admin, "employees/create", "first_name", "Jane", "last_name", "Peacock", "manager", boss).Follow()
			testdb.Equal(t, view.Click(".tg-entries a").Text("h1"), "Nancy Edwards")
			testdb.Equal(t, admin.Get("employees?search=edwards&sort=-manager").Rows(), [][]string{{"Jane", "Peacock", "Nancy Edwards"}, {"Nancy", "Edwards", ""}})
			expectRows(t, admin, "employees?filter[manager]="+boss, "first_name", "Jane")
		})
		s.run("names that are SQL keywords work", func(t *testing.T, admin *client) {
			key := lastKey(submit(admin, "groups/create", "order", "2", "key", "k", "desc", "first"))
			submit(admin, pageOf("groups", key, "edit"), "desc", "second").Expect(http.StatusSeeOther)
			testdb.Equal(t, admin.Get("groups?search=second&sort=order,-key,desc").Rows(), [][]string{{key, "2", "k", "second"}})
			testdb.Equal(t, admin.Get(pageOf("groups", key)).Text("h1"), "Group "+key)
		})
	})
}

type vault struct {
	ID            uint
	Place         string
	Password      string
	PasswordHash  string
	APIToken      string
	APIKey        string
	ClientSecret  string
	Salt          string
	EncryptionKey string
	SessionKey    string
	JWT           string
	Login         string  `gorm:"column:passwd"`
	Credentials   address `gorm:"embedded"`
}

type vaultVisit struct {
	ID      uint
	VaultID uint
	Vault   vault
}

func TestDerivedPagesHideSecrets(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		const x = "hush-hush"
		migrate(t, db, &vault{}, &vaultVisit{})
		before := insert(t, db, vault{0, "cellar", x, x, x, x, x, x, x, x, x, x, address{x, x}})
		insert(t, db, vaultVisit{VaultID: before.ID})
		s := serve(t, db, resource.New[vault](), resource.New[vaultVisit]())

		s.run("no page, JSON or export shows one", func(t *testing.T, admin *client) {
			for _, slug := range []string{"vaults", "vault-visits"} {
				for _, page := range []string{"", "/1", "/1/edit", "/1/delete", "/create", "/export.csv"} {
					lacks(t, admin.Get(slug+page).Expect(http.StatusOK).Body, x)
				}
				lacks(t, fmt.Sprint(admin.List(slug), admin.Get(slug+"/export.xlsx").Cells()), x)
			}
			testdb.Equal(t, inputs(admin.Get("vaults/create")), []string{"place"})
		})
		s.run("no search, sort or filter gives one away", func(t *testing.T, admin *client) {
			expectRows(t, admin, "vault-visits?search=cellar", "_key", "1")
			expectRows(t, admin, "vault-visits?search=hush", "_key")
			expectRows(t, admin, "vaults?search=hush", "_key")
			testdb.Equal(t, offered(t, open(admin, "vault-visits/create").Ask("vault", "hush")), nil)
			admin.Get("vaults/export.csv?sort=password").Expect(http.StatusBadRequest)
			admin.Get("vaults/export.csv?filter[password]=" + x).Expect(http.StatusBadRequest)
		})
		s.run("a save neither takes nor loses one", func(t *testing.T, admin *client) {
			submit(admin, "vaults/1/edit", "place", "cellar two", "password", "mine", "api_key", "mine").Expect(http.StatusSeeOther)
			before.Place = "cellar two"
			testdb.Equal(t, stored[vault](t, db, "id = 1"), before)
		})
	})
}
