package conformance

import (
	"net/http"
	"net/url"
	"runtime"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

func playersInBulk(bulk ...*actions.Action[player]) *resource.Resource[player] {
	return resource.New[player]().Table(func(t *table.Table[player], p *player) {
		playerColumns(t, p)
		t.Tab("either", "Either", func(_ *panel.Context, q *gorm.DB) *gorm.DB { return q.Where("id = 1").Or("id = 12") })
		t.BulkActions(append(bulk, actions.Delete[player]())...)
	})
}

func TestASelectionReachesItsRowsAndNoOthers(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 40)
		s := serve(t, db, playersInBulk(actions.New[player]("score").Run(score)), resource.New[team]().
			Relations(func(r *resource.Relations[team], x *team) { resource.Relation[player](r, &x.Players) }))
		scored := func(t *testing.T, where string, want int) {
			t.Helper()
			testdb.Equal(t, []int{count[player](t, db, "points = 1 AND "+where), count[player](t, db, "points > 0")}, []int{want, want})
			exec(t, db, "UPDATE players SET points = 0")
		}

		s.run("ticked rows run at once, each once however their keys are written", func(t *testing.T, admin *client) {
			toast := onSelection(admin, "players", "score", ticked("1", "2 3", "1", "01", "x", "999")).Toast()
			testdb.Equal(t, toast, "Score: done for 3 players 3 done, 3 skipped, 0 failed. 3 skipped: Deleted or changed since it was selected.")
			scored(t, "id <= 3", 3)
			testdb.Contains(t, onSelection(admin, "players", "score").Expect(http.StatusUnprocessableEntity).Text("main"), "Select some records first.")
		})
		s.run("all but two leaves those two untouched", func(t *testing.T, admin *client) {
			question := onSelection(admin, "players?page=2", "score", everything, url.Values{"_except": {"5 33"}})
			testdb.Equal(t, question.Text("main h2"), "Score: 38 players")
			question.Form().Submit().Expect(http.StatusSeeOther)
			question.Form().Submit().Expect(http.StatusSeeOther)
			scored(t, "id NOT IN (5, 33)", 38)
		})
		s.run("a tab's Or stays within the search", func(t *testing.T, admin *client) {
			onSelection(admin, "players?tab=either&search=P001", "score", everything).Form().Submit()
			scored(t, "id = 12", 1)
		})
		s.run("all of one team's players are none of the other's", func(t *testing.T, admin *client) {
			onSelection(admin, "teams/2", "score", everything).Form().Submit()
			scored(t, "team_id = 2", 20)
			onSelection(admin, "teams/2/edit", "score", ticked("1", "2"))
			scored(t, "id = 2", 1)
		})
		s.run("a query that cannot be read whole selects nothing", func(t *testing.T, admin *client) {
			refused := force(admin, "players/-/selection/score", "_all", "true", "_list", "filter[colour]=red").Expect(http.StatusBadRequest)
			testdb.Contains(t, refused.Text("main"), "filter[colour]")
			force(s.as(t, map[string][]access.Ability{"players": {access.View}}), "players/-/selection/score", "_all", "true").Expect(http.StatusForbidden)
			scored(t, "1 = 1", 0)
		})
		s.run("search, select all and delete takes only the matches, and Undo brings back only those", func(t *testing.T, admin *client) {
			exec(t, db, "UPDATE players SET deleted_at = ? WHERE id = 25", instant("2020-01-01 00:00:00"))
			question := onSelection(admin, "players?search=P002", "delete", everything)
			testdb.Equal(t, question.Text("main h2"), "Delete 9 players?")
			list := question.Form().Submit().Follow()
			testdb.Equal(t, list.Text(".tg-toast p"), "Deleted 9 players")
			testdb.Equal(t, count[player](t, db, "deleted_at IS NOT NULL"), count[player](t, db, "name LIKE 'P002%'"))
			testdb.Equal(t, list.Press(".tg-toast [formaction]").Toast(), "Restored 9 players")
			testdb.Equal(t, stored[player](t, db, "deleted_at IS NOT NULL").ID, 25)
		})
	})
}

func TestABulkActionTellsWhatBecameOfEachRecord(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 10)
		risky := actions.New[player]("risky").DisabledFunc(func(_ *panel.Context, p *player) bool { return p.ID == 1 }).Tooltip("Resting.").
			Run(func(c *panel.Context, p *player) error {
				testdb.Must(t, c.DB().Create(&skill{Name: p.Name}).Error)
				switch p.ID {
				case 2:
					return panel.Halt("Too young.")
				case 3:
					p.Name = "P0001"
				case 4, 5:
					panic("a secret detail")
				}
				return score(c, p)
			})
		s := serve(t, db, playersInBulk(risky).Policy(access.Delete, func(_ *panel.Context, p *player) bool { return p.ID%3 != 0 }))

		toast := onSelection(s.admin, "players", "risky", everything).Form().Submit().Toast()
		for _, part := range []string{
			"5 done, 1 skipped, 4 failed.", "1 skipped (P0001): Resting.", "1 failed (P0002): Too young.",
			"1 failed (P0003): Name is already taken.", "2 failed (P0004, P0005): Try again.",
		} {
			testdb.Contains(t, toast, part)
		}
		lacks(t, toast, "secret")
		testdb.Equal(t, []int{count[player](t, db, "points = 1 AND id > 5"), count[player](t, db, "points > 0"), count[skill](t, db, "1 = 1")}, []int{5, 5, 5})

		toast = onSelection(s.admin, "players", "delete", ticked(strings.Fields("1 2 3 4 5 6 7 8 9 10")...)).Form().Submit().Toast()
		testdb.Equal(t, toast, "Deleted 7 players 7 done, 3 skipped, 0 failed. 3 skipped (P0003, P0006, P0009): You do not have permission.")
		expectRows(t, s.admin, "players", "name", "P0003", "P0006", "P0009")
	})
}

func TestABulkEditChangesThePickedFields(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 2510)
		exec(t, db, "UPDATE players SET status = 'old' WHERE id > 2500")
		gift := actions.Ask("gift", func(f *form.Form[award], a *award) { f.Number(&a.Points).Required() }, func(_ *panel.Context, p *player, a *award) error {
			p.Points += a.Points
			return nil
		})
		s := serve(t, db, playersInBulk(actions.Edit[player](), gift).Form(func(f *form.Form[player], p *player) {
			f.Text(&p.Name).Required().Unique()
			f.Select(&p.Status).Values("new", "paid", "old").Required()
			f.Number(&p.Points).DisabledFunc(func(c *panel.Context) bool { return f.Stored(c).ID == 2 })
			f.Toggle(&p.Starter)
			f.Password(&p.Password)
			f.Select(&p.Team).OnlyOnCreate()
		}))

		s.run("all 2,500 that match change, though the change takes them out of the filter", func(t *testing.T, admin *client) {
			modal := onSelection(admin, "players?filter[status]=new", "edit", everything)
			testdb.Equal(t, modal.Texts("main .tg-option"), []string{"Name", "Status", "Points", "Starter"})
			testdb.Contains(t, modal.Form().Submit().Text(".tg-alert"), "Choose at least one field")
			picked := modal.Form().Set("_fields", "status").Press("refresh")
			expectProblems(t, picked.Form().Set("status", "lost").Submit(), "status", "Status must be one of the options offered.")
			testdb.Equal(t, picked.Form().Set("status", "paid").Set("points", "9").Submit().Toast(), "Saved 2,500 players")
			testdb.Equal(t, count[player](t, db, "status = 'paid' AND points = 0 AND starter = ?", true), 2500)
			testdb.Equal(t, count[player](t, db, "status = 'old'"), 10)
		})
		s.run("each record's own rules hold", func(t *testing.T, admin *client) {
			edit := func(fields ...string) string {
				f := onSelection(admin, "players", "edit", ticked("1", "2", "3")).Form().Set("_fields", fields...).Press("refresh").Form()
				return f.Set("points", "4").Set("name", "Same").Set("team", "2").Untick("starter").Submit().Toast()
			}
			testdb.Contains(t, edit("points", "starter", "team"), "1 skipped (P0002): Points cannot be changed here.")
			testdb.Equal(t, count[player](t, db, "points = 4 AND starter = ? AND team_id = 1", false), 2)
			testdb.Contains(t, edit("name"), "2 failed (P0002, P0003): Name is already taken.")
		})
		s.run("a form is asked once for the whole selection", func(t *testing.T, admin *client) {
			f := onSelection(admin, "players", "gift", ticked("7", "8")).Form().Submit().Expect(http.StatusUnprocessableEntity).Form().Set("points", "6")
			testdb.Equal(t, f.Submit().Toast(), "Gift: done for 2 players")
			f.Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, count[player](t, db, "points = 6"), 2)
		})
	})
}

func liveHeap() int {
	var stats runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&stats)
	return int(stats.HeapAlloc)
}

// It measures the heap, so no other test runs beside it.
func TestABulkActionTouchesEachOf100000RowsOnceInFlatMemory(t *testing.T) {
	db := testdb.SQLite(t)
	seedTeams(t, db, 1)
	exec(t, db, `WITH RECURSIVE n (i) AS (SELECT 2 UNION ALL SELECT i + 1 FROM n WHERE i < 100000)
		INSERT INTO players (name, status, points) SELECT 'Q' || i, 'new', 0 FROM n`)
	heap, seen, measured := map[int]int{}, 0, make(chan struct{})
	s := serve(t, db, playersInBulk(actions.New[player]("promote").Run(func(c *panel.Context, p *player) error {
		if seen++; seen == 5_000 || seen == 100_000 {
			heap[seen] = liveHeap()
		}
		if seen == 100_000 {
			close(measured)
		}
		if p.Status = "promoted"; seen%10_000 == 0 {
			// A new row that matches was not selected.
			testdb.Must(t, c.DB().Create(&player{Name: "Late " + p.Name, Status: "new"}).Error)
		}
		return score(c, p)
	})))
	question := onSelection(s.admin, "players?filter[status]=new&sort=points", "promote", everything).Form()
	before := liveHeap()
	testdb.Contains(t, question.Submit().Toast(), "Promote: 100,000 players", "in the background")
	// Asking for pages meanwhile would add to the heap.
	select {
	case <-measured:
	case <-time.After(5 * time.Minute):
	}
	testdb.Equal(t, s.admin.Jobs("done").Text(".tg-job-outcome"), "Promote: done for 100,000 players")
	testdb.Equal(t, []int{seen, count[player](t, db, "points = 1"), count[player](t, db, "points = 0 AND status = 'new'")}, []int{100_000, 100_000, 10})
	for at, size := range heap {
		if size-before > 1<<20 {
			t.Errorf("at row %d the heap had grown by %d bytes, which is more than a batch needs", at, size-before)
		}
	}
}
