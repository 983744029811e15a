package conformance

import (
	"net/http"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

func teamsWith(declare func(r *resource.Relations[team], x *team)) *resource.Resource[team] {
	return resource.New[team]().Relations(declare)
}

func TestAHasManyManagerKeepsToItsParentAndToTheResourcesRules(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 8)
		teams := teamsWith(func(r *resource.Relations[team], x *team) {
			resource.Relation[player](r, &x.Players)
			resource.Relation[memo](r, &x.Memos)
		}).Policy(access.Update, func(_ *panel.Context, x *team) bool { return x.Name != "Blue" })
		players := resource.New[player]().Table(playerColumns).Form(func(f *form.Form[player], p *player) {
			f.Text(&p.Name).Required()
			f.Select(&p.Team).Required()
			f.Placeholder("Plays for", func(c *panel.Context) string { return f.Draft(c).Team.Name })
		}).Scope(func(_ *panel.Context, q *gorm.DB) *gorm.DB { return q.Where("id NOT IN (7, 8)") }).
			Policy(access.Update, func(_ *panel.Context, p *player) bool { return p.ID != 3 && p.ID != 4 })
		s := serve(t, db, teams, players)

		s.run("both pages have the resource's own table, without the parent's column", func(t *testing.T, admin *client) {
			for _, address := range []string{"teams/1", "teams/1/edit"} {
				page := admin.Get(address + "?relation=players&sort=-name").Expect(http.StatusOK)
				testdb.Equal(t, page.Texts("#relation-tabs a > span"), []string{"Players", "3", "Memos", "0"})
				testdb.Equal(t, headings(page), []string{"Name", "Status", "Points"})
				testdb.Equal(t, nth(page.Rows(), 0), []string{"P0005", "P0003", "P0001"})
				testdb.Equal(t, page.Find("#sort-points").AttrOr("href", ""), "/admin/"+address+"?relation=players&sort=points")
				testdb.Equal(t, rowButtons(page, 1), []string{"Edit", "Dissociate", "Delete"})
				testdb.Equal(t, rowButtons(page, 3), []string{"Delete"})
			}
			expectRows(t, admin, "teams/2/players?search=6", "name", "P0006")
		})
		s.run("nothing outside the parent, the scope or the policy is reached", func(t *testing.T, admin *client) {
			for address, status := range map[string]int{
				"1/players/2/edit": 404, "1/players/7/edit": 404, "9/players/1/edit": 404, "9/players/create": 404,
				"1/players/3/edit": 403, "1/players/3/detach": 403, "2/players/2/detach": 403, "2/players/-/attach": 403, "2/memos/create": 403,
			} {
				admin.Get("teams/" + address).Expect(status)
				force(admin, "teams/"+address, "name", "Forced", "text", "Forced", "records", "1").Expect(status)
			}
			admin.Get("teams/9/players").Expect(http.StatusNotFound)

			coach := s.as(t, map[string][]access.Ability{"teams": {access.View, access.Update}})
			testdb.Equal(t, coach.Get("teams/1?relation=players").Texts("#relation-tabs a > span"), []string{"Memos", "0"})
			coach.Get("teams/1/players").Expect(http.StatusForbidden)
			s.as(t, map[string][]access.Ability{"players": {access.View}}).Get("teams/1/players").Expect(http.StatusForbidden)
			viewer := s.as(t, map[string][]access.Ability{"teams": {access.View}, "players": {access.View}})
			testdb.Equal(t, viewer.Get("teams/1").Find("#relations [data-action], #relations [name=_keys]").Length(), 0)
			force(viewer, "teams/1/memos/create", "text", "Forced").Expect(http.StatusForbidden)
			testdb.Equal(t, count[player](t, db, "name = 'Forced' OR team_id IS NULL")+count[memo](t, db, "1 = 1"), 0)
		})
		s.run("a new record gets the parent, which no post can change", func(t *testing.T, admin *client) {
			modal := admin.Get("teams/1/players/create")
			testdb.Equal(t, inputs(modal), []string{"name"})
			testdb.Equal(t, modal.Text("output"), "Red")
			created := modal.Form().Set("name", "Kim").Set("team", "2").Submit()
			testdb.Equal(t, created.Header.Get("Location"), "/admin/teams/1?relation=players")
			submit(admin, "teams/1/players/9/edit", "name", "Kimberly", "team", "2", "team_id", "2").Expect(http.StatusSeeOther)
			testdb.Equal(t, count[player](t, db, "name = 'Kimberly' AND team_id = 1"), 1)
		})
		s.run("records are associated and dissociated", func(t *testing.T, admin *client) {
			testdb.Equal(t, submit(admin, "teams/1/players/1/detach").Toast(), "Dissociated P0001")
			modal := admin.Get("teams/1/players/-/attach")
			testdb.Equal(t, options(modal, "records"), []string{"P0001", "P0002", "P0004", "P0006"})
			modal.Form().Set("records", "1", "8").Submit().Expect(http.StatusUnprocessableEntity)
			modal.Form().Set("records", "1", "4").Submit().Expect(http.StatusForbidden)
			testdb.Equal(t, count[player](t, db, "id = 1 AND team_id IS NULL"), 1)
			testdb.Equal(t, modal.Form().Set("records", "1", "2").Submit().Toast(), "Associated 2 players")
			testdb.Equal(t, count[player](t, db, "id IN (1, 2) AND team_id = 1"), 2)
		})
	})
}

func TestHasOneAndPolymorphicManagers(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 1)
		insert(t, db, memo{Text: "Of a league", OwnerID: 1, OwnerType: "leagues"})
		s := serve(t, db, teamsWith(func(r *resource.Relations[team], x *team) {
			resource.Relation[anthem](r, &x.Anthem)
			resource.Relation[memo](r, &x.Memos).Pages().Table(func(t *table.Table[memo], m *memo) {
				t.Text(&m.Text).Searchable()
				t.Reorder(&m.Place)
				t.PerPage(3)
			})
		}))

		s.run("a has-one relation takes one record", func(t *testing.T, admin *client) {
			first, second := open(admin, "teams/1/anthem/create", "title", "First"), open(admin, "teams/1/anthem/create", "title", "Second")
			first.Submit().Expect(http.StatusSeeOther)
			testdb.Contains(t, second.Submit().Expect(http.StatusConflict).Text(".tg-alert"), "Red already has its anthem.")
			testdb.Equal(t, admin.Get("teams/1").Texts("#relations [href$='/create'], #relations [href$='/attach']"), nil)
			submit(admin, "teams/2/anthem/-/attach", "records", "1").Expect(http.StatusSeeOther)
			testdb.Equal(t, *stored[anthem](t, db, "1 = 1").TeamID, 2)
		})
		s.run("a nested resource has pages under its parent's address", func(t *testing.T, admin *client) {
			for _, text := range []string{"a1", "b", "c1", "d1"} {
				submit(admin, "teams/1/memos/create", "text", text, "owner_type", "leagues").Expect(http.StatusSeeOther)
			}
			testdb.Equal(t, count[memo](t, db, "owner_type = 'teams' AND owner_id = 1"), 4)
			page := admin.Get("teams/1?relation=memos").Click(".tg-row-link")
			testdb.Equal(t, page.Texts(".tg-breadcrumbs li"), []string{"Teams", "Red", "Memos", "Memo 2", "View"})
			testdb.Equal(t, page.Click(".tg-heading [href$='/edit']").Form().Submit().Header.Get("Location"), "/admin/teams/1/memos/2/edit")
			testdb.Equal(t, len(admin.Get("teams/1/memos/export.csv").CSV()), 5)
			admin.Get("teams/1/memos/1").Expect(http.StatusNotFound)
			admin.Get("teams/2/memos/2").Expect(http.StatusNotFound)
		})
		s.run("rows are moved, past those that a search hides and over the page's edge", func(t *testing.T, admin *client) {
			order := func(want ...string) {
				t.Helper()
				testdb.Equal(t, append(values(admin.List("teams/1/memos"), "text"), values(admin.List("teams/1/memos?page=2"), "text")...), want)
			}
			admin.Get("teams/1/memos?search=1").Press("#row-4 [title='Move up']").Expect(http.StatusSeeOther)
			order("c1", "a1", "b", "d1")
			admin.Get("teams/1/memos").Press("#row-3 [title='Move down']").Expect(http.StatusSeeOther)
			order("c1", "a1", "d1", "b")
			exec(t, db, "UPDATE memos SET place = 0")
			force(admin, "teams/1/memos/2/-/move?to=5").Expect(http.StatusSeeOther)
			order("b", "c1", "d1", "a1")
			force(admin, "teams/1/memos/2/-/move?to=1").Expect(http.StatusNotFound)
			force(s.as(t, map[string][]access.Ability{"teams": {access.View}}), "teams/1/memos/2/-/move?steps=-1").Expect(http.StatusForbidden)
			testdb.Equal(t, stored[memo](t, db, "id = 1").Place, 0)
		})
	})
}

func TestAManyToManyManagerEditsItsLinks(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 1)
		insert(t, db, []skill{{Name: "Speed"}, {Name: "Luck"}, {Name: "Grit"}, {Name: "Secret"}})
		insert(t, db, teamSkill{TeamID: 2, SkillID: 1, Level: 99, Place: 7})
		skills := resource.New[skill]().Scope(func(_ *panel.Context, q *gorm.DB) *gorm.DB { return q.Where("name <> 'Secret'") })
		s := serve(t, db, skills, teamsWith(func(r *resource.Relations[team], x *team) {
			resource.Pivot[teamSkill](resource.Relation[skill](r, &x.Skills)).
				Table(func(t *table.Table[teamSkill], link *teamSkill) {
					t.Number(&link.Level).Sortable()
					t.Reorder(&link.Place)
				}).
				Form(func(f *form.Form[teamSkill], link *teamSkill) { f.Number(&link.Level).Required().Max(10) })
		}), teamsWith(func(r *resource.Relations[team], x *team) { resource.Relation[skill](r, &x.Skills) }).Slug("plain"))

		s.run("attaching asks for the pivot's fields", func(t *testing.T, admin *client) {
			expectProblems(t, submit(admin, "teams/1/skills/-/attach", "skill_id", "4", "level", "11"),
				"skill_id", "Skill must be one of the options offered.", "level", "Level must be at most 10.")
			late := open(admin, "teams/1/skills/-/attach", "skill_id", "1", "level", "1")
			testdb.Equal(t, submit(admin, "teams/1/skills/-/attach", "skill_id", "2", "level", "5").Toast(), "Attached Luck")
			submit(admin, "teams/1/skills/-/attach", "skill_id", "1", "level", "3", "team_id", "2").Expect(http.StatusSeeOther)
			late.Submit().Expect(http.StatusUnprocessableEntity)
			testdb.Equal(t, options(admin.Get("teams/1/skills/-/attach"), "skill_id"), []string{"Grit"})
			submit(admin, "teams/1/skills/create", "name", "Flair").Expect(http.StatusSeeOther)
			testdb.Equal(t, admin.Get("teams/1").Rows(), [][]string{{"Luck", "5"}, {"Speed", "3"}, {"Flair", "0"}})
		})
		s.run("its fields are edited, sorted by and ordered for this parent alone", func(t *testing.T, admin *client) {
			submit(admin, "teams/1/skills/1/edit-link", "level", "8", "skill_id", "3").Expect(http.StatusSeeOther)
			expectRows(t, admin, "teams/1/skills?sort=-pivot.level", "pivot.level", "8", "5", "0")
			admin.Get("teams/1").Press("#row-5 [title='Move up']").Expect(http.StatusSeeOther)
			expectRows(t, admin, "teams/1/skills", "name", "Luck", "Flair", "Speed")
			testdb.Equal(t, stored[teamSkill](t, db, "team_id = 2"), teamSkill{2, 1, 99, 7})
			admin.Get("teams/2/skills/2/edit-link").Expect(http.StatusNotFound)
		})
		s.run("links need the right to update the parent, not the records", func(t *testing.T, _ *client) {
			librarian := s.as(t, map[string][]access.Ability{"teams": {access.View}, "skills": {access.View, access.Create, access.Update}})
			for _, address := range []string{"-/attach", "1/edit-link", "1/detach", "create", "1/-/move?steps=-1"} {
				force(librarian, "teams/1/skills/"+address, "name", "Forced", "skill_id", "3", "level", "1").Expect(http.StatusForbidden)
			}
			coach := s.as(t, map[string][]access.Ability{"teams": {access.View, access.Update}, "skills": {access.View}})
			testdb.Equal(t, rowButtons(coach.Get("teams/1"), 1), []string{"Edit link", "Detach"})
			testdb.Equal(t, onSelection(coach, "teams/1", "detach", everything).Form().Submit().Toast(), "Detached 3 skills")
			testdb.Equal(t, []int{count[teamSkill](t, db, "1 = 1"), count[skill](t, db, "1 = 1")}, []int{1, 5})
		})
		s.run("without pivot fields, several are attached at once", func(t *testing.T, admin *client) {
			testdb.Equal(t, open(admin, "plain/2/skills/-/attach").Set("records", "2", "3").Submit().Toast(), "Attached 2 skills")
			expectRows(t, admin, "plain/2/skills", "name", "Speed", "Luck", "Grit")
		})
	})
}

func TestDeletingSaysWhichRecordsAreInTheWay(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 9)
		insert(t, db, []team{{Name: "Green"}})
		insert(t, db, skill{Name: "Speed"})
		insert(t, db, []teamSkill{{TeamID: 1, SkillID: 1}, {TeamID: 3, SkillID: 1}})
		insert(t, db, anthem{TeamID: new(uint(1))})
		testdb.Must(t, db.Delete(&player{}, 3).Error)
		s := serve(t, db, resource.New[team](), resource.New[player](), resource.New[skill]())

		refused := submit(s.admin, "teams/1/delete").Expect(http.StatusConflict)
		testdb.Contains(t, refused.Text("main"), "refer to this one: 1 anthem; 5 players (P0001, P0003 in the trash, P0005 and 2 more). Delete")
		testdb.Contains(t, submit(s.admin, "skills/1/delete").Text("main"), "refer to this one: 2 team skills.")
		manager := s.as(t, map[string][]access.Ability{"teams": {access.View, access.Delete}})
		testdb.Contains(t, submit(manager, "teams/2/delete").Text("main"), "refer to this one: 4 players. Delete")

		// A record's own links go with it.
		toast := onSelection(s.admin, "teams", "delete", everything).Form().Submit().Toast()
		testdb.Contains(t, toast, "1 done, 0 skipped, 2 failed. 1 failed (Red): Other records still refer to this one: anthems; players.")
		testdb.Equal(t, stored[teamSkill](t, db, "1 = 1").TeamID, 1)
	})
}
