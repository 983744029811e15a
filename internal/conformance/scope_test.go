package conformance

import (
	"net/http"
	"net/url"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type project struct {
	ID    uint
	Owner string
	Name  string
}

type task struct {
	ID        uint
	Owner     string
	Name      string
	State     string
	Hours     int
	ProjectID *uint
	Project   *project
}

// owned keeps a user's own rows and the shared ones. Its Or must stay inside it.
func owned(c *panel.Context, q *gorm.DB) *gorm.DB {
	return q.Where("owner = ?", c.User().ID).Or("owner = ?", "everybody")
}

func TestAScopeKeepsTenantsApart(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &project{}, &task{})
		tasks := resource.New[task]().Scope(owned).Table(func(t *table.Table[task], r *task) {
			t.Text(&r.Name).Searchable()
			t.Text(&r.Project).Searchable()
			t.Number(&r.Hours).Summarize(table.Sum)
			t.TabsBy(&r.State)
			t.Tab("either", "Either", func(_ *panel.Context, q *gorm.DB) *gorm.DB { return q.Or("hours = 1").Or("hours = 20") })
			t.SelectFilter(&r.Project)
			t.SelectFilter(&r.State)
		})
		byKey := resource.New[task]().Slug("by-key").Scope(owned).Form(func(f *form.Form[task], r *task) { f.Select(&r.ProjectID) })
		joined := resource.New[task]().Slug("joined").Scope(func(c *panel.Context, q *gorm.DB) *gorm.DB {
			return q.Joins("JOIN projects ON projects.id = tasks.project_id").Where("projects.owner = ?", c.User().ID)
		})
		s := serve(t, db, tasks, byKey, joined, resource.New[project]().Scope(owned))
		other := s.Admin()
		me, them := s.admin.User.ID, other.User.ID
		projects := insert(t, db, []project{{Owner: me, Name: "Apollo"}, {Owner: them, Name: "Zephyr"}})
		insert(t, db, []task{
			{Owner: me, Name: "mine", State: "open", Hours: 1, ProjectID: &projects[0].ID},
			{Owner: them, Name: "secret one", State: "open", Hours: 20, ProjectID: &projects[1].ID},
			{Owner: them, Name: "secret two", State: "classified", Hours: 30},
			{Owner: "everybody", Name: "shared", State: "open", Hours: 400},
		})

		s.run("each sees their own rows and numbers, in turn", func(t *testing.T, admin *client) {
			for range 2 {
				expectRows(t, admin, "tasks", "name", "mine", "shared")
				expectRows(t, other.In(t), "tasks", "name", "secret one", "secret two", "shared")
				testdb.Equal(t, badges(admin.List("tasks")), []string{"all=2", "open=2", "either=1"})
				testdb.Equal(t, badges(other.In(t).List("tasks")), []string{"all=3", "classified=1", "open=2", "either=1"})
				testdb.Equal(t, sums(admin.Get("tasks")), []string{"Sum 401"})
				testdb.Equal(t, sums(other.In(t).Get("tasks")), []string{"Sum 450"})
			}
		})
		s.run("no search, filter, tab or export escapes", func(t *testing.T, admin *client) {
			expectRows(t, admin, "tasks?search=secret", "name")
			expectRows(t, admin, "tasks?search=zephyr", "name")
			expectRows(t, admin, "tasks?filter[project]=2", "name")
			expectRows(t, admin, "tasks?tab=either", "name", "mine")
			testdb.Equal(t, nth(admin.Get("tasks/export.csv").CSV(), 1), []string{"Name", "mine", "shared"})
			testdb.Equal(t, nth(admin.Get("tasks/export.xlsx?tab=either").Cells(), 1), []string{"Name", "mine"})
		})
		s.run("no option or indicator names another's record", func(t *testing.T, admin *client) {
			for _, address := range []string{
				"tasks", "tasks?filter[project]=2", "tasks/create", "tasks/1/edit", "by-key/create",
				"tasks/-/filter-options?name=project", "tasks/-/filter-options?name=state",
			} {
				lacks(t, admin.Get(address).Expect(http.StatusOK).Body, "Zephyr", "classified")
			}
			lacks(t, open(admin, "tasks/create").Ask("project", "e").Expect(http.StatusOK).Body, "Zephyr")
			testdb.Equal(t, options(admin.Get("tasks/create"), "project"), []string{"Apollo"})
		})
		s.run("another's key is refused as a select's value", func(t *testing.T, admin *client) {
			for address, field := range map[string]string{"tasks/create": "project", "tasks/1/edit": "project", "by-key/1/edit": "project_id"} {
				page := submit(admin, address, field, "2")
				expectProblems(t, page, field, "Project must be one of the options offered.")
				lacks(t, page.Body, "Zephyr")
			}
			testdb.Equal(t, count[task](t, db, "project_id = 2"), 1)
		})
		s.run("another's record is not found", func(t *testing.T, admin *client) {
			post := open(admin, "tasks/1/edit", "name", "stolen").Untick("_state").Values
			for _, slug := range []string{"tasks", "joined"} {
				for _, page := range []string{"/2", "/2/edit", "/2/delete"} {
					admin.Get(slug + page).Expect(http.StatusNotFound)
				}
				admin.Post(slug+"/2/edit", post).Expect(http.StatusNotFound)
				admin.Post(slug+"/2/edit", url.Values{"_csrf": post["_csrf"], "_action": {"ask:project"}}).Expect(http.StatusNotFound)
				admin.Post(slug+"/2/delete", post).Expect(http.StatusNotFound)
			}
			testdb.Equal(t, stored[task](t, db, "id = 2").Name, "secret one")
		})
		s.run("a scope may join another table", func(t *testing.T, admin *client) {
			id := insert(t, db, task{Name: "through", ProjectID: &projects[0].ID}).ID
			expectRows(t, admin, "joined?sort=-name&search=apollo", "name", "through", "mine")
			submit(admin, pageOf("joined", id, "edit"), "name", "renamed").Expect(http.StatusSeeOther)
			testdb.Equal(t, nth(admin.Get("joined/export.csv").CSV(), 1), []string{"Name", "mine", "renamed"})
			submit(admin, pageOf("joined", id, "delete")).Expect(http.StatusSeeOther)
			expectRows(t, admin, "joined", "name", "mine")
		})
		s.run("a save that moves a record out of the scope leads to the list", func(t *testing.T, admin *client) {
			id := insert(t, db, task{Owner: me, Name: "given away"}).ID
			list := submit(admin, pageOf("tasks", id, "edit"), "owner", "nobody").Follow().Expect(http.StatusOK)
			testdb.Equal(t, nth(list.Rows(), 0), []string{"mine", "shared"})
		})
	})
}
