package conformance

import (
	"net/http"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel/access"
)

func TestTrashedRecordsAreFoundRestoredAndDeletedForGood(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedTeams(t, db, 6)
		testdb.Must(t, db.Delete(&player{}, []int{2, 3, 4, 5}).Error)
		s := serve(t, db, playersInBulk(actions.New[player]("score").Run(score)))
		const trash = "players?filter[trashed]=only"

		s.run("the filter lists them without, with or alone", func(t *testing.T, admin *client) {
			expectRows(t, admin, "players?filter[trashed]=without", "_key", "1", "6")
			expectRows(t, admin, "players?filter[trashed]=with&filter[team]=1", "_key", "1", "3", "5")
			testdb.Equal(t, badges(admin.List(trash)), []string{"all=4", "either=0"})
			testdb.Equal(t, len(admin.Get(trash).Click("#export-csv").CSV()), 5)
			admin.Get("players?filter[trashed]=some", "Accept", "application/json").Expect(http.StatusBadRequest)

			both := admin.Get("players?filter[trashed]=with")
			testdb.Equal(t, rowButtons(both, 1), []string{"Edit", "Delete"})
			testdb.Equal(t, rowButtons(both, 2), []string{"Restore", "Delete for good"})
			testdb.Equal(t, admin.Get(trash).Texts("tg-selection .tg-actions > *"), []string{"Restore", "Delete for good", "Export"})
			testdb.Equal(t, admin.Get("players").Texts("tg-selection .tg-actions > *"), []string{"Score", "Delete", "Export"})
		})
		s.run("one is viewed, but neither edited nor acted on", func(t *testing.T, admin *client) {
			page := admin.Get("players/2").Expect(http.StatusOK)
			testdb.Contains(t, page.Text(".tg-alert"), "This player is in the trash")
			testdb.Equal(t, page.Texts(".tg-heading .tg-actions > *"), []string{"Restore", "Delete for good"})
			admin.Get("players/2/edit").Expect(http.StatusNotFound)
			force(admin, "players/2/delete").Expect(http.StatusForbidden)
			force(admin, "players/1/force-delete").Expect(http.StatusForbidden)
			testdb.Contains(t, force(admin, "players/-/selection/score", "_keys", "1 2").Toast(), "1 skipped (P0002): It is in the trash.")
		})
		s.run("each takes an ability of its own", func(t *testing.T, _ *client) {
			clerk := s.as(t, map[string][]access.Ability{"players": {access.View, access.Update, access.Delete}})
			for _, address := range []string{"2/restore", "2/force-delete", "-/selection/restore", "-/selection/force-delete"} {
				force(clerk, "players/"+address, "_keys", "2").Expect(http.StatusForbidden)
			}
			testdb.Equal(t, submit(clerk, "players/6/delete").Follow().Texts(".tg-toast [formaction]"), nil)
		})
		s.run("singly and in bulk", func(t *testing.T, admin *client) {
			testdb.Equal(t, admin.Get("players/2").Press(".tg-heading [formaction]").Header.Get("Location"), "/admin/players/2")
			testdb.Equal(t, submit(admin, "players/3/force-delete").Toast(), "Deleted P0003")
			testdb.Equal(t, onSelection(admin, trash, "restore", ticked("4")).Toast(), "Restored 1 player")
			toast := onSelection(admin, "players?filter[trashed]=with", "force-delete", everything).Form().Submit().Toast()
			testdb.Contains(t, toast, "Deleted 2 players 2 done, 3 skipped, 0 failed. 3 skipped (P0001, P0002, P0004): It is not in the trash.")
			expectRows(t, admin, "players?filter[trashed]=with", "_key", "1", "2", "4")
		})
		s.run("the toast undoes a deletion", func(t *testing.T, admin *client) {
			list := submit(admin, "players/1/delete").Follow()
			testdb.Equal(t, list.Texts(".tg-toast [formaction]"), []string{"Undo"})
			testdb.Equal(t, list.Press(".tg-toast [formaction]").Toast(), "Restored P0001")
			testdb.Equal(t, count[player](t, db, "deleted_at IS NULL"), 3)
		})
	})
}
