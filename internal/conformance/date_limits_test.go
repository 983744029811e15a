package conformance

import (
	"net/http"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

type stay struct {
	ID      uint
	Guest   string
	Arrives time.Time `gorm:"type:date"`
	Leaves  time.Time
	Call    *time.Time
	Wakes   string
	Eats    string
}

func stays() *resource.Resource[stay] {
	midnight := func(day string) time.Time { return instant(day + " 00:00:00") }
	return resource.New[stay]().Form(func(f *form.Form[stay], s *stay) {
		f.Text(&s.Guest)
		f.Date(&s.Arrives).Min(midnight("2026-03-02")).Max(instant("2026-04-01 02:00:00")).
			DisabledWeekdays(time.Sunday).DisabledDates(midnight("2026-03-17")).
			DisabledDatesFunc(func(c *panel.Context, day time.Time) bool { return f.Draft(c).Guest == "Wary" && day.Day() == 13 })
		f.Date(&s.Leaves).MinFunc(func(c *panel.Context) time.Time { return f.Draft(c).Arrives })
		f.DateTime(&s.Call).DisabledWeekdays(time.Saturday).Min(instant("2026-03-02 14:00:30")).
			MaxFunc(func(c *panel.Context) time.Time {
				return time.Date(2026, 3, 31, 17, 0, 0, 0, c.Locale().Zone())
			})
		f.Time(&s.Wakes).Min("06:00").Max("10:30")
		f.Time(&s.Eats).MinFunc(func(c *panel.Context) string { return f.Draft(c).Wakes })
	})
}

func TestDatesAndTimesStayWithinTheirLimits(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &stay{})
		s := serveIn(t, db, "America/New_York", stays())
		s.run("each limit refuses, in the panel's zone", func(t *testing.T, admin *client) {
			for _, r := range []struct{ field, text, problem string }{
				{"arrives", "2026-02-28", "Arrives must be Mar 2, 2026 or later."},
				{"arrives", "2026-04-01", "Arrives must be Mar 31, 2026 or earlier."},
				{"arrives", "2026-03-08", "Arrives cannot be on Mar 8, 2026, which is not available."},
				{"arrives", "2026-03-17", "Arrives cannot be on Mar 17, 2026, which is not available."},
				{"arrives", "2026-03-13", "Arrives cannot be on Mar 13, 2026, which is not available."},
				{"leaves", "2026-03-09", "Leaves must be Mar 10, 2026 or later."},
				{"call", "2026-03-02T09:00", "Call must be Mar 2, 2026 09:01 or later."},
				{"call", "2026-03-31T17:01", "Call must be Mar 31, 2026 17:00 or earlier."},
				{"call", "2026-03-14T23:30", "Call cannot be on Mar 14, 2026, which is not available."},
				{"wakes", "05:59:59", "Wakes must be 06:00 or later."},
				{"wakes", "10:31", "Wakes must be 10:30 or earlier."},
				{"eats", "07:59", "Eats must be 08:00 or later."},
			} {
				expectProblems(t, submit(admin, "stays/create", "guest", "Wary", "arrives", "2026-03-10", "wakes", "08:00", r.field, r.text), r.field, r.problem)
			}
		})
		s.run("the limits themselves are allowed", func(t *testing.T, admin *client) {
			before := count[stay](t, db, "1 = 1")
			submit(admin, "stays/create", "arrives", "2026-03-02", "leaves", "2026-03-02", "call", "2026-03-02T09:01", "wakes", "06:00", "eats", "06:00").Expect(http.StatusSeeOther)
			submit(admin, "stays/create", "arrives", "2026-03-31", "call", "2026-03-31T17:00", "wakes", "10:30").Expect(http.StatusSeeOther)
			submit(admin, "stays/create", "arrives", "2026-03-13", "call", "2026-03-13T23:30").Expect(http.StatusSeeOther)
			testdb.Equal(t, count[stay](t, db, "1 = 1"), before+3)
		})
		s.run("a limit that moves past an untouched value refuses it", func(t *testing.T, admin *client) {
			id := lastKey(submit(admin, "stays/create", "arrives", "2026-03-10", "leaves", "2026-03-12"))
			page := submit(admin, pageOf("stays", id, "edit"), "arrives", "2026-03-16")
			expectProblems(t, page, "leaves", "Leaves must be Mar 16, 2026 or later.")
			testdb.Equal(t, page.Find("[name=leaves]").AttrOr("min", ""), "2026-03-16")
		})
		s.run("an old record outside the limits can still be saved", func(t *testing.T, admin *client) {
			old := insert(t, db, stay{Arrives: instant("2020-01-05 00:00:00"), Leaves: instant("2019-01-01 12:00:00"), Wakes: "04:00"})
			submit(admin, pageOf("stays", old.ID, "edit"), "guest", "Kim").Expect(http.StatusSeeOther)
			old.Guest = "Kim"
			testdb.Equal(t, stored[stay](t, db, "id = ?", old.ID), old)
		})
	})
}
