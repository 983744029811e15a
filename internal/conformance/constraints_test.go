package conformance

import (
	"cmp"
	"fmt"
	"net/http"
	"slices"
	"testing"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/resource"
)

// part says nothing of the constraints that its table has.
type part struct {
	ID        uint
	Code      string
	Maker     string
	Model     string
	Label     *string
	Price     int
	UnitPrice int
	Low       int
	High      int
	Stock     int
	Short     string
	Serial    *string
	CounterID *int64
	Spare     *int64
}

const partsTable = `CREATE TABLE parts (
	id %s PRIMARY KEY,
	code varchar(20) UNIQUE,
	maker varchar(20),
	model varchar(20),
	label varchar(20) NOT NULL,
	price integer CHECK (price >= 0),
	unit_price integer CHECK (unit_price >= 0),
	low integer,
	high integer,
	stock smallint,
	short varchar(3),
	serial uuid,
	counter_id bigint,
	spare bigint,
	CONSTRAINT one_of_a_kind UNIQUE (maker, model),
	CONSTRAINT sensible CHECK (low <= high),
	CHECK (short <> 'low'),
	FOREIGN KEY (counter_id) REFERENCES counters (id),
	FOREIGN KEY (spare) REFERENCES counters (id)
)`

type member struct {
	ID     uint
	Email  string `gorm:"uniqueIndex;size:50"`
	Age    int    `gorm:"check:adult,age >= 18"`
	Height int
	Badge  *int `gorm:"not null"`
}

func TestViolatedConstraintsAreFieldErrors(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &counter{}, &member{})
		exec(t, db, fmt.Sprintf(partsTable, map[string]string{"sqlite": "integer", "postgres": "serial", "mysql": "integer AUTO_INCREMENT"}[db.Name()]))
		// MariaDB has no index on an expression, and its collation ignores case.
		exec(t, db, "CREATE UNIQUE INDEX any_case ON parts "+cmp.Or(map[string]string{"mysql": "(label)"}[db.Name()], "(lower(label))"))
		insert(t, db, []counter{{1, "used"}, {2, "unused"}})
		insert(t, db, part{Code: "taken", Maker: "Acme", Model: "One", Label: new("first"), CounterID: new(int64(1))})
		edited := insert(t, db, part{Code: "edited", Label: new("second")})
		partial := resource.New[member]().Slug("partial").Form(func(f *form.Form[member], m *member) {
			f.Text(&m.Email)
			f.Number(&m.Age)
		})
		unique := resource.New[part]().Slug("unique").Form(func(f *form.Form[part], p *part) {
			f.Text(&p.Serial).Unique()
			f.Text(&p.Code).Unique()
		})
		s := serve(t, db, resource.New[part](), resource.New[member](), partial, unique, resource.New[counter]())

		valid := []string{
			"code", "fresh", "maker", "Bolt", "model", "Two", "label", "kept", "price", "1", "unit_price", "1", "low", "1", "high", "2",
			"stock", "1", "short", "abc", "serial", uuid.NewString(), "counter_id", "1", "spare", "1",
		}
		refuses := func(behaviour string, input []string, problems ...string) {
			s.run(behaviour, func(t *testing.T, admin *client) {
				for _, address := range []string{"parts/create", pageOf("parts", edited.ID, "edit")} {
					page := submit(admin, address, slices.Concat(valid, input)...)
					expectProblems(t, page, problems...)
					testdb.Equal(t, page.Form().Values.Get(input[0]), input[1])
				}
				testdb.Equal(t, count[part](t, db, "1 = 1"), 2)
				testdb.Equal(t, stored[part](t, db, "id = ?", edited.ID), edited)
			})
		}
		const disallowed, dangling = " has a value that the database does not allow.",
			" does not fit a related record. It may have been deleted, or others may refer to this one."
		refuses("unique", []string{"code", "taken"}, "code", "Code is already taken.")
		refuses("unique over two columns", []string{"maker", "Acme", "model", "One"}, "maker", "Maker is already taken.", "model", "Model is already taken.")
		refuses("unique in any case", []string{"label", "FIRST"}, "label", "Label is already taken.")
		refuses("not null", []string{"label", ""}, "label", "Label is required.")
		refuses("a check on a column", []string{"price", "-1"}, "price", "Price"+disallowed)
		refuses("a check on a column whose name holds another's", []string{"unit_price", "-1"}, "unit_price", "Unit price"+disallowed)
		refuses("a named check over two columns", []string{"low", "3"}, "low", "Low"+disallowed, "high", "High"+disallowed)
		refuses("a check that quotes another column's name", []string{"short", "low"}, "short", "Short"+disallowed)
		refuses("a foreign key that the model does not know", []string{"spare", "99"}, "spare", "Spare"+dangling)
		// SQLite's column types refuse nothing.
		if db.Name() != "sqlite" {
			refuses("text that is too long", []string{"short", "abcd"}, "short", "Short is too long to be stored.")
			refuses("a number that is too large", []string{"stock", "40000"}, "stock", "Stock is too large or too small to be stored.")
			refuses("text that is not of the column's type", []string{"serial", "x"}, "serial", "Serial has a value that cannot be stored.")
		}

		s.run("a unique rule copes with text that the column cannot hold", func(t *testing.T, admin *client) {
			page := submit(admin, pageOf("unique", edited.ID, "edit"), "serial", "x", "code", "taken").Expect(http.StatusUnprocessableEntity)
			testdb.Equal(t, page.Problem("code"), "Code is already taken.")
		})
		s.run("constraints from GORM's tags", func(t *testing.T, admin *client) {
			submit(admin, "members/create", "email", "a@example.com", "age", "18", "badge", "1").Expect(http.StatusSeeOther)
			expectProblems(t, submit(admin, "members/create", "email", "a@example.com", "age", "18", "badge", "1"), "email", "Email is already taken.")
			expectProblems(t, submit(admin, "members/create", "email", "b@example.com", "age", "17", "height", "1", "badge", "1"), "age", "Age"+disallowed)
		})
		s.run("a column outside the form is named above it", func(t *testing.T, admin *client) {
			page := submit(admin, "partial/create", "email", "c@example.com", "age", "30")
			expectProblems(t, page)
			testdb.Contains(t, page.Text(".tg-alert"), "Badge is required.")
		})
		s.run("a record that others refer to is not deleted", func(t *testing.T, admin *client) {
			refusal := submit(admin, "counters/1/delete").Expect(http.StatusConflict)
			testdb.Contains(t, refusal.Text("main"), "used was not deleted", "Other records still refer to this one: 1 part (first).")
			submit(admin, "counters/2/delete").Expect(http.StatusSeeOther)
			expectRows(t, admin, "counters", "name", "used")
		})
	})
}
