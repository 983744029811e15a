package conformance

import (
	"net/http"
	"testing"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/resource"
)

// A haven has a text key, neighbours of its own kind, and jetties with a composite key.
type haven struct {
	Code       string `gorm:"primaryKey;size:20"`
	Name       string
	Neighbours []*haven `gorm:"many2many:haven_neighbours"`
	Jetties    []jetty
}

type jetty struct {
	Pier      string `gorm:"primaryKey;size:20"`
	Place     int    `gorm:"primaryKey;autoIncrement:false"`
	Name      string
	HavenCode *string `gorm:"size:20"`
	Cranes    []crane `gorm:"foreignKey:Pier,Place;references:Pier,Place"`
}

type crane struct {
	ID    uuid.UUID `gorm:"primaryKey;size:36"`
	Name  string
	Pier  string `gorm:"size:20"`
	Place int
}

func TestRelationsAndSelectionsWorkWithEveryKindOfKey(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &haven{}, &jetty{}, &crane{})
		insert(t, db, []haven{{Code: "a/b c", Name: "Slash"}, {Code: "create", Name: "Reserved"}, {Code: "Ø", Name: "Letter"}})
		insert(t, db, []jetty{{Pier: "x,y", Place: 0, Name: "Comma"}, {Pier: "x,y", Place: 1, Name: "Next"}})
		s := serve(t, db, resource.New[haven]().Relations(func(r *resource.Relations[haven], h *haven) {
			resource.Relation[haven](r, &h.Neighbours)
			resource.Relation[jetty](r, &h.Jetties).Pages().Relations(func(r *resource.Relations[jetty], b *jetty) {
				resource.Relation[crane](r, &b.Cranes)
			})
		}))
		const slash, comma = "havens/a~2Fb~20c", "havens/a~2Fb~20c/jetties/x~2Cy,0"

		s.run("a model is related to itself", func(t *testing.T, admin *client) {
			open(admin, slash+"/neighbours/-/attach").Set("records", "~63reate", "~C3~98").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, admin.Get(slash).Click(`#list-body [href$="~63reate/detach"]`).Form().Submit().Toast(), "Detached Reserved")
			expectRows(t, admin, slash+"/neighbours", "name", "Letter")
			expectRows(t, admin, "havens/~C3~98/neighbours", "name")
		})
		s.run("records with composite keys are associated, and have relations of their own", func(t *testing.T, admin *client) {
			open(admin, slash+"/jetties/-/attach").Set("records", "x~2Cy,0", "x~2Cy,1").Submit().Expect(http.StatusSeeOther)
			for _, name := range []string{"Tall", "Short"} {
				submit(admin, comma+"/cranes/create", "name", name).Expect(http.StatusSeeOther)
			}
			testdb.Equal(t, count[crane](t, db, "pier = 'x,y' AND place = 0"), 2)
			testdb.Equal(t, admin.Get(comma).Texts(".tg-breadcrumbs li"), []string{"Havens", "Slash", "Jetties", "Comma", "View"})
			admin.Get("havens/~C3~98/jetties/x~2Cy,0/cranes").Expect(http.StatusNotFound)
		})
		s.run("they are selected, and say what depends on them", func(t *testing.T, admin *client) {
			toast := onSelection(admin, slash+"/jetties", "delete", ticked("x~2Cy,0", "x~2Cy,1")).Form().Submit().Toast()
			testdb.Contains(t, toast, "1 done, 0 skipped, 1 failed. 1 failed (Comma): Other records still refer to this one: cranes.")
			tall := stored[crane](t, db, "name = 'Tall'").ID.String()
			testdb.Contains(t, onSelection(admin, comma, "delete", ticked(tall, "not-a-uuid")).Form().Submit().Toast(), "1 done, 1 skipped")
			testdb.Contains(t, submit(admin, comma+"/delete").Text("main"), "refer to this one: 1 crane.")
		})
	})
}
