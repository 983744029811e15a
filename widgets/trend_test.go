package widgets_test

import (
	"fmt"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/widgets"
)

func TestATrendHasEveryStepOfItsUnit(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		fill(t, db, at("2024-12-30 10:00", "0.10"), at("2024-12-31 23:59", "0.20"), at("2025-01-02 00:00", "1000"), at("2025-03-03 12:00", "5"), deal{Amount: decimal.NewFromInt(7)})
		mean := widgets.Average(amount).Money("USD").Over(closed)
		admin := serve(t, db,
			widgets.Line("day", "Days", count.Trend(widgets.Day), revenue.Trend(widgets.Day), mean.Trend(widgets.Day)),
			widgets.Bar("week", "Weeks", revenue.Trend(widgets.Week)),
			widgets.Area("month", "Months", revenue.Trend(widgets.Month)),
			widgets.Bar("year", "Years", mean.Trend(widgets.Year)),
			widgets.Bar("auto", "Auto", count.Trend(widgets.Auto)))

		testdb.Equal(t, admin.Get(between("2024-12-31", "2025-01-02")).Widget("day").Numbers(),
			[]string{"Dec 31, 2024 | 1 | $0.20 | $0.20", "Jan 1, 2025 | 0 | $0.00 | –", "Jan 2, 2025 | 1 | $1,000.00 | $1,000.00"})
		testdb.Equal(t, admin.Get(between("2024-12-31", "2025-01-07")).Widget("week").Numbers(),
			[]string{"Dec 31, 2024 – Jan 5, 2025 | $1,000.20", "Jan 6, 2025 – Jan 7, 2025 | $0.00"})
		always := admin.Get("/admin")
		testdb.Equal(t, always.Widget("month").Numbers(), []string{"December 2024 | $0.30", "January 2025 | $1,000.00", "February 2025 | $0.00", "March 2025 | $5.00"})
		testdb.Equal(t, always.Widget("year").Numbers(), []string{"2024 | $0.15", "2025 | $502.50"})

		for last, steps := range map[string]int{"2025-01-02": 24, "2025-01-31": 30, "2025-04-06": 14, "2025-12-31": 12, "2034-12-31": 10} {
			testdb.Equal(t, len(admin.Get(between("2025-01-02", last)).Widget("auto").Numbers()), steps)
		}
		// Ten years of days give way to weeks.
		testdb.Equal(t, len(admin.Get(between("2025-01-01", "2034-12-31")).Widget("day").Numbers()), 522)
		testdb.Contains(t, admin.Get(between("0002-01-01", "9999-12-31")).Widget("year").Text("[role=alert]"), "at most 1,000 years")
		testdb.Equal(t, admin.Get(between("2030-01-01", "")).Widget("month").Text(".tg-empty h2"), "Nothing to show")
	})
}

func TestATrendFollowsTheUsersClockThroughItsChanges(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		due := func(d *deal) { d.Due = new(time.Date(2025, 3, 30, 0, 0, 0, 0, time.UTC)) }
		fill(t, db, at("2025-03-29 22:59", "1", due), at("2025-03-29 23:00", "2"), at("2025-03-30 01:00", "4"), at("2025-03-30 21:59", "8"), at("2025-03-30 22:00", "16"),
			at("2025-10-26 00:30", "32"), at("2025-10-26 01:30", "64"))
		admin := serve(t, db, widgets.Bar("day", "Days", revenue.Trend(widgets.Day)), widgets.Bar("hour", "Hours", revenue.Trend(widgets.Hour)),
			widgets.Bar("due", "Due", count.Over(func(d *deal) any { return &d.Due }).Trend(widgets.Hour)))

		chooseLocale(admin, "en", "Europe/Berlin")
		testdb.Equal(t, admin.Get(between("2025-03-29", "2025-03-31")).Widget("day").Numbers(), []string{"Mar 29, 2025 | $1.00", "Mar 30, 2025 | $14.00", "Mar 31, 2025 | $16.00"})
		short := admin.Get(between("2025-03-30", "2025-03-30")).Widget("hour").Numbers()
		testdb.Equal(t, len(short), 23)
		testdb.Equal(t, short[:3], []string{"Mar 30, 2025 00:00 | $2.00", "Mar 30, 2025 01:00 | $0.00", "Mar 30, 2025 03:00 | $4.00"})
		long := admin.Get(between("2025-10-26", "2025-10-26")).Widget("hour")
		testdb.Equal(t, len(long.Numbers()), 25)
		testdb.Equal(t, long.Numbers()[2:4], []string{"Oct 26, 2025 02:00 (+02:00) | $32.00", "Oct 26, 2025 02:00 (+01:00) | $64.00"})
		testdb.Equal(t, amountsBehind(admin, long, "tbody tr:nth-child(4) a"), []any{"64.00"})

		// Its hours start a quarter past those of UTC.
		chooseLocale(admin, "en", "Asia/Kathmandu")
		testdb.Equal(t, admin.Get(between("2025-03-30", "2025-03-30")).Widget("hour").Numbers()[4:7],
			[]string{"Mar 30, 2025 04:00 | $3.00", "Mar 30, 2025 05:00 | $0.00", "Mar 30, 2025 06:00 | $4.00"})

		// A calendar date is the same day everywhere, and has no hours.
		chooseLocale(admin, "en", "America/Los_Angeles")
		testdb.Equal(t, admin.Get(between("2025-03-29", "2025-03-30")).Widget("due").Numbers(), []string{"Mar 29, 2025 | 0", "Mar 30, 2025 | 1"})
	})
}

func TestTrendsAgreeWithGoInAnyZone(t *testing.T) {
	t.Parallel()
	random := rand.New(rand.NewPCG(9, 1))
	var records []deal
	for range 300 {
		moment := time.Date(2024, 1, 1, 0, random.IntN(2*365*24*60), 0, 0, time.UTC)
		records = append(records, at(moment.Format("2006-01-02 15:04"), decimal.New(random.Int64N(100_000)-20_000, -2).String()))
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := serve(t, fill(t, db, append([]deal{}, records...)...), widgets.Bar("month", "Months", widgets.Sum(amount).Over(closed).Trend(widgets.Month)))
		for _, name := range []string{"Pacific/Kiritimati", "America/Santiago", "Australia/Lord_Howe", "Pacific/Pago_Pago"} {
			zone, err := time.LoadLocation(name)
			testdb.Must(t, err)
			sums := map[string]decimal.Decimal{}
			for _, d := range records {
				month := d.Closed.In(zone).Format("January 2006")
				sums[month] = sums[month].Add(d.Amount)
			}
			var want []string
			for month := time.Date(2024, 2, 1, 0, 0, 0, 0, time.UTC); len(want) < 22; month = month.AddDate(0, 1, 0) {
				want = append(want, fmt.Sprint(month.Format("January 2006"), " | ", english.Number(sums[month.Format("January 2006")], 2)))
			}
			chooseLocale(admin, "en", name)
			testdb.Equal(t, admin.Get(between("2024-02-01", "2025-11-30")).Widget("month").Numbers(), want)
		}
	})
}

func TestStepsThatAreStillToComeAreGaps(t *testing.T) {
	t.Parallel()
	today := time.Now().UTC()
	around := table.Period{Name: "around", Label: "Around", Days: func(time.Time) (time.Time, time.Time) { return today.AddDate(0, 0, -2), today.AddDate(0, 0, 3) }}
	db := fill(t, testdb.SQLite(t), at(today.AddDate(0, 0, 3).Format("2006-01-02 15:04"), "1"))
	cells := serve(t, db, widgets.Line("days", "Days", count.During(around).Trend(widgets.Day))).Get("/admin").Widget("days").Texts("tbody td")
	testdb.Equal(t, []string{cells[0], cells[4], cells[5]}, []string{"0", "–", "1"})
}

func TestTheTrendsOfOneChartShareTheirStepsAndKeepToTheirPeriods(t *testing.T) {
	t.Parallel()
	day := func(month time.Month, day int) table.Period {
		only := time.Date(2025, month, day, 0, 0, 0, 0, time.UTC)
		return table.Period{Name: "day", Label: "Day", Days: func(time.Time) (time.Time, time.Time) { return only, only }}
	}
	due := func(d *deal) { d.Due = new(time.Date(2025, 3, 1, 0, 0, 0, 0, time.UTC)) }
	db := fill(t, testdb.SQLite(t), at("2025-02-28 00:10", "1"), at("2025-03-01 10:00", "2", due), at("2025-03-02 10:00", "4"))
	admin := serve(t, db,
		widgets.Line("months", "Months", revenue.During(day(2, 28)).Trend(widgets.Month), revenue.During(day(3, 1)).Trend(widgets.Month)),
		widgets.Line("hours", "Hours", revenue.During(day(2, 28)).Trend(widgets.Hour), revenue.During(day(3, 1)).Trend(widgets.Hour)),
		widgets.Line("units", "Units", count.Trend(widgets.Day), revenue.Trend(widgets.Month)),
		widgets.Line("dates", "Dates", revenue.Trend(widgets.Auto), count.Over(func(d *deal) any { return &d.Due }).Trend(widgets.Auto)))

	page := admin.Get(between("2025-03-01", "2025-03-02"))
	testdb.Equal(t, page.Widget("months").Numbers(), []string{"February 2025 | $1.00 | –", "March 2025 | – | $2.00"})
	testdb.Equal(t, page.Widget("hours").Numbers()[23:25], []string{"Feb 28, 2025 23:00 | $0.00 | –", "Mar 1, 2025 00:00 | – | $0.00"})
	testdb.Equal(t, page.Widget("units").Numbers(), []string{"March 2025 | 2 | $6.00"})
	testdb.Equal(t, page.Widget("dates").Numbers(), []string{"Mar 1, 2025 | $2.00 | 1", "Mar 2, 2025 | $4.00 | 0"})
}

type grade string

func (grade) Options() (all []panel.Option) {
	for _, letter := range "ABCDEFGHIJKL" {
		all = append(all, panel.Option{Value: string(letter), Label: string(letter)})
	}
	return all
}

func TestALongEnumSplitsOnlyIntoTheOptionsInUse(t *testing.T) {
	t.Parallel()
	type exam struct {
		ID    uint
		Grade grade
		Taken time.Time
	}
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&exam{}))
	testdb.Must(t, db.Create([]exam{{Grade: "K", Taken: time.Now()}, {Grade: "B", Taken: time.Now()}}).Error)
	taken := widgets.Count[exam]().Over(func(e *exam) any { return &e.Taken })
	chart := widgets.Bar("grades", "Grades", taken.Trend(widgets.Year).Split(func(e *exam) any { return &e.Grade }))
	admin := testpanel.Start(t, db, panel.Config{}, board(chart), resource.New[exam]()).Admin()
	testdb.Equal(t, admin.Get("/admin").Widget("grades").Texts(".tg-legend li"), []string{"B", "K"})
}
