package conformance

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type event struct {
	ID       uint
	Name     string
	StartsAt *time.Time
	Day      *time.Time `gorm:"type:date"`
	EndsOn   *time.Time
}

func events() *resource.Resource[event] {
	return resource.New[event]().Table(func(t *table.Table[event], e *event) {
		t.Text(&e.Name).Searchable()
		t.DateTime(&e.StartsAt).Sortable()
		t.Date(&e.Day)
		t.DateFilter(&e.StartsAt)
		t.DateFilter(&e.Day)
	}).Form(func(f *form.Form[event], e *event) {
		f.Text(&e.Name)
		f.DateTime(&e.StartsAt)
		f.Date(&e.Day)
		f.Date(&e.EndsOn)
	})
}

func between(field, from, to string) string {
	return fmt.Sprintf("events?filter[%s][from]=%s&filter[%[1]s][to]=%[3]s", field, from, to)
}

// addEvents stores an event for each time in UTC, which is also its name.
func addEvents(t *testing.T, db *gorm.DB, times ...string) {
	t.Helper()
	for _, at := range times {
		insert(t, db, event{Name: at, StartsAt: new(instant(at))})
	}
}

func TestTimesAreInThePanelsZone(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &event{})
		// New York is 5 hours behind UTC, and 4 from 8 March to 1 November 2026.
		addEvents(t, db,
			"2026-03-01 04:59:59", "2026-03-01 05:00:00", "2026-03-08 05:00:00", "2026-03-09 03:59:59", "2026-03-09 04:00:00",
			"2026-04-01 03:30:00", "2026-04-01 03:59:59.999", "2026-04-01 04:00:00",
			"2026-11-01 03:59:59", "2026-11-01 04:00:00", "2026-11-02 04:59:59", "2026-11-02 05:00:00")
		insert(t, db, event{Name: "shown", StartsAt: new(instant("2025-07-01 02:30:00")), Day: new(instant("2025-07-01 00:00:00"))})
		s := serveIn(t, db, "America/New_York", events())

		s.run("a range holds the zone's whole days", func(t *testing.T, admin *client) {
			expectRows(t, admin, between("starts_at", "2026-03-01", "2026-03-31"), "name", "2026-03-01 05:00:00",
				"2026-03-08 05:00:00", "2026-03-09 03:59:59", "2026-03-09 04:00:00", "2026-04-01 03:30:00", "2026-04-01 03:59:59.999")
		})
		s.run("a day has 23 or 25 hours when the clocks change", func(t *testing.T, admin *client) {
			expectRows(t, admin, between("starts_at", "2026-03-08", "2026-03-08"), "name", "2026-03-08 05:00:00", "2026-03-09 03:59:59")
			expectRows(t, admin, between("starts_at", "2026-11-01", "2026-11-01"), "name", "2026-11-01 04:00:00", "2026-11-02 04:59:59")
		})
		s.run("page, JSON, form and exports show the same clock", func(t *testing.T, admin *client) {
			page := admin.Get("events?search=shown")
			testdb.Equal(t, page.Rows(), [][]string{{"shown", "Jun 30, 2025 22:30", "Jul 1, 2025"}})
			expectRows(t, admin, "events?search=shown", "starts_at", "2025-06-30T22:30:00-04:00")
			expectRows(t, admin, "events?search=shown", "day", "2025-07-01")
			testdb.Equal(t, page.Click("#export-csv").CSV()[1][2:], []string{"2025-06-30 22:30:00", "2025-07-01"})
			testdb.Equal(t, page.Click("#export-xlsx").Cells()[1][2:], []string{"2025-06-30 22:30:00", "2025-07-01"})
			testdb.Equal(t, entries(page.Click(".tg-row-link"))["Starts at"], "Jun 30, 2025 22:30")
			shown := page.Click(`.tg-row-actions a[href$="/edit"]`).Form().Values
			testdb.Equal(t, []string{shown.Get("starts_at"), shown.Get("day")}, []string{"2025-06-30T22:30", "2025-07-01"})
		})
		s.run("a calendar date is the same day in any zone", func(t *testing.T, admin *client) {
			expectRows(t, admin, between("day", "2025-07-01", "2025-07-01"), "name", "shown")
			expectRows(t, admin, between("day", "2025-06-30", "2025-06-30"), "name")
		})
		s.run("typed times are read in the zone", func(t *testing.T, admin *client) {
			key := lastKey(submit(admin, "events/create", "starts_at", "2024-07-01T22:30", "day", "2024-02-29", "ends_on", "2024-12-24"))
			saved := stored[event](t, db, "id = ?", key)
			testdb.Equal(t, []time.Time{*saved.StartsAt, *saved.Day, *saved.EndsOn},
				[]time.Time{instant("2024-07-02 02:30:00"), instant("2024-02-29 00:00:00"), instant("2024-12-24 05:00:00")})
		})
		s.run("a time that the clocks skip is refused", func(t *testing.T, admin *client) {
			expectProblems(t, submit(admin, "events/create", "starts_at", "2026-03-08T02:30"),
				"starts_at", "Starts at is a time that the clocks skip in America/New_York.")
		})
		s.run("an untouched time in the repeated hour stays as it is", func(t *testing.T, admin *client) {
			second := instant("2024-11-03 06:30:15.250")
			id := insert(t, db, event{StartsAt: &second, EndsOn: &second}).ID
			submit(admin, pageOf("events", id, "edit"), "name", "renamed").Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[event](t, db, "id = ?", id), event{ID: id, Name: "renamed", StartsAt: &second, EndsOn: &second})
		})
		t.Run("a day whose midnight is skipped starts at one", func(t *testing.T) {
			addEvents(t, db, "2018-11-04 02:59:59", "2018-11-04 03:00:00")
			admin := serveIn(t, db, "America/Sao_Paulo", events()).admin
			expectRows(t, admin, between("starts_at", "2018-11-03", "2018-11-03"), "name", "2018-11-04 02:59:59")
			expectRows(t, admin, between("starts_at", "2018-11-04", "2018-11-04"), "name", "2018-11-04 03:00:00")
		})
	})
}

func TestSQLiteTimesOfAnyShapeCompareAsTimes(t *testing.T) {
	t.Parallel()
	// In order of time. The first and the last are outside 1 January in UTC.
	shapes := []string{
		"2021-01-01T00:30:00+01:00",
		"2021-01-01",
		"2021-01-01 00:00:00",
		"2020-12-31T20:00:00-05:00",
		"2021-01-01T02:00:00Z",
		"2021-01-01 03:00",
		"2021-01-01 06:00:00.5 +0200 EET",
		"2021-01-01T05:00:00",
		"2021-01-01 06:00:00 +0000 UTC",
		"2021-01-01 07:00:00.123456+00:00",
		"2021-01-02 08:00:00+14:00",
		"2021-01-01 23:59:59.999999",
		"2021-01-01 19:00:00-05:00",
	}
	db := testdb.SQLite(t)
	migrate(t, db, &event{})
	for i, shape := range shapes {
		exec(t, db, "INSERT INTO events (id, name, starts_at) VALUES (?, ?, ?)", i+1, shape, shape)
	}
	s := serve(t, db, events())

	s.run("a range holds", func(t *testing.T, admin *client) {
		expectRows(t, admin, between("starts_at", "2021-01-01", "2021-01-01")+"&per_page=25", "name", shapes[1:len(shapes)-1]...)
	})
	s.run("a sort holds from page to page", func(t *testing.T, admin *client) {
		page := admin.Get("events?sort=starts_at&per_page=2")
		names := nth(page.Rows(), 0)
		for page.Find("a[rel=next]").Length() > 0 && len(names) <= len(shapes) {
			page = page.Click("a[rel=next]")
			names = append(names, nth(page.Rows(), 0)...)
		}
		testdb.Equal(t, names, shapes)
	})
	s.run("a save leaves the text of an untouched time alone", func(t *testing.T, admin *client) {
		submit(admin, "events/2/edit", "day", "2021-05-05").Expect(http.StatusSeeOther)
		testdb.Equal(t, count[event](t, db, "id = 2 AND starts_at = '2021-01-01' AND day IS NOT NULL"), 1)
	})
}
