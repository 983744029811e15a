package widgets_test

import (
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/widgets"
)

func TestAStatShowsItsChangeAgainstThePeriodBefore(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		fill(t, db, at("2025-01-31 12:00", "999"), at("2025-02-01 00:00", "80"), at("2025-03-01 00:00", "30"), at("2025-03-31 23:59", "70"), at("2025-04-01 00:00", "5"))
		admin := serve(t, db, widgets.Stat("sum", "Sum", revenue).Description("Before tax."), widgets.Stat("cost", "Cost", revenue).LowerIsBetter(),
			widgets.Stat("plain", "Plain", revenue).Plain(), widgets.Stat("mean", "Mean", widgets.Average(amount).Over(closed)))

		march := admin.Get(between("2025-03-01", "2025-03-31"))
		sum := march.Widget("sum")
		testdb.Equal(t, sum.Texts("strong, .tg-change.tg-success, p:last-of-type"), []string{"$100.00", "Up by 25%", "Before tax."})
		testdb.Equal(t, sum.Find("p[title]").AttrOr("title", ""), "Feb 1, 2025 – Feb 28, 2025")
		testdb.Equal(t, sum.Find(".tg-sparkline").Length(), 1)
		testdb.Equal(t, march.Widget("cost").Text(".tg-change.tg-danger"), "Up by 25%")
		testdb.Equal(t, march.Widget("plain").Find(".tg-change, .tg-sparkline").Length(), 0)

		testdb.Equal(t, admin.Get(between("2025-04-01", "2025-04-02")).Widget("sum").Text(".tg-change.tg-danger"), "Down by 92.9%")
		// There is no percentage of nothing, and no period before all time.
		testdb.Equal(t, admin.Get(between("2025-01-01", "2025-01-31")).Widget("sum").Texts("strong, .tg-change"), []string{"$999.00"})
		testdb.Equal(t, admin.Get("/admin").Widget("sum").Texts("strong, .tg-change"), []string{"$1,184.00"})
		testdb.Equal(t, admin.Get(between("2030-01-01", "2030-01-31")).Widget("mean").Text("strong"), "–")

		chooseLocale(admin, "de", "")
		testdb.Equal(t, admin.Get("/admin").Widget("sum").Text("strong"), "1.184,00 $")
	})
}

func TestARangeThatIsNotOverIsComparedOnlyAsFarAsItHasCome(t *testing.T) {
	t.Parallel()
	var now time.Time
	for _, name := range []string{"Asia/Tokyo", "America/Lima"} { // In one of them it is far from midnight.
		zone, err := time.LoadLocation(name)
		if testdb.Must(t, err); now.Hour() < 2 || now.Hour() > 21 {
			now = time.Now().In(zone)
		}
	}
	on := func(day, hour int, value string) deal {
		return at(time.Date(now.Year(), now.Month(), now.Day()+day, hour, 0, 0, 0, now.Location()).UTC().Format("2006-01-02 15:04"), value)
	}
	ahead := table.Period{Name: "ahead", Label: "Ahead", Days: func(today time.Time) (time.Time, time.Time) { return today, today.AddDate(0, 0, 2) }}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		fill(t, db, on(-3, 0, "40"), on(-2, 0, "500"), on(-1, 0, "10"), on(-1, 23, "1000"), on(0, 0, "20"), on(2, 0, "300"))
		admin := serve(t, db, widgets.Stat("today", "Today", revenue.During(table.Today)), widgets.Stat("ahead", "Ahead", revenue.During(ahead)))
		chooseLocale(admin, "en", now.Location().String())
		page := admin.Get("/admin")
		testdb.Equal(t, page.Widget("today").Texts("strong, .tg-change"), []string{"$20.00", "Up by 100%"})
		testdb.Equal(t, page.Widget("ahead").Texts("strong, .tg-change"), []string{"$320.00", "Down by 50%"})
	})
}
