package table

import (
	"slices"
	"time"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Period is a range of days that moves with the calendar. An address holds its name, so a
// bookmark, a saved view or a default stays current.
type Period struct {
	Name, Label string
	// Days returns the first day and the last, of which only the dates count. A zero time leaves that
	// side open. today is the date in the user's time zone, given as midnight in UTC.
	Days func(today time.Time) (first, last time.Time)
}

// The periods that a date filter offers unless it is given others. The last 7 and 30 days end with today.
var (
	Today       = Period{"today", "table.period.today", daysAgo(0, 0)}
	Yesterday   = Period{"yesterday", "table.period.yesterday", daysAgo(1, 1)}
	Last7Days   = Period{"last_7_days", "table.period.last_7_days", daysAgo(6, 0)}
	Last30Days  = Period{"last_30_days", "table.period.last_30_days", daysAgo(29, 0)}
	ThisMonth   = Period{"this_month", "table.period.this_month", months(1, 0)}
	LastMonth   = Period{"last_month", "table.period.last_month", months(1, 1)}
	ThisQuarter = Period{"this_quarter", "table.period.this_quarter", months(3, 0)}
	ThisYear    = Period{"this_year", "table.period.this_year", months(12, 0)}
	LastYear    = Period{"last_year", "table.period.last_year", months(12, 1)}
)

// Further periods, for those who ask for them. The last 12 months end with this one.
var (
	Last90Days   = Period{"last_90_days", "table.period.last_90_days", daysAgo(89, 0)}
	Last12Months = Period{"last_12_months", "table.period.last_12_months", func(today time.Time) (time.Time, time.Time) {
		first, last := ThisMonth.Days(today)
		return first.AddDate(0, -11, 0), last
	}}
	AllTime = Period{"all_time", "table.period.all_time", func(time.Time) (first, last time.Time) { return first, last }}
)

type periods []Period

var usualPeriods = periods{Today, Yesterday, Last7Days, Last30Days, ThisMonth, LastMonth, ThisQuarter, ThisYear, LastYear}

func daysAgo(first, last int) func(time.Time) (time.Time, time.Time) {
	return func(today time.Time) (time.Time, time.Time) {
		return today.AddDate(0, 0, -first), today.AddDate(0, 0, -last)
	}
}

// months cuts the years into spans of length months, and goes back so many from the present one.
func months(length, back time.Month) func(time.Time) (time.Time, time.Time) {
	return func(today time.Time) (time.Time, time.Time) {
		first := time.Date(today.Year(), today.Month()-(today.Month()-1)%length-back*length, 1, 0, 0, 0, 0, time.UTC)
		return first, first.AddDate(0, int(length), -1)
	}
}

func (all periods) at(name string) int {
	return slices.IndexFunc(all, func(p Period) bool { return p.Name == name })
}

func (all periods) has(name string) bool { return all.at(name) >= 0 }

func (all periods) choices(c *panel.Context) (choices []themes.Choice) {
	for _, p := range all {
		choices = append(choices, themes.Choice{Value: p.Name, Label: c.T(p.Label)})
	}
	return choices
}

func todayOf(c *panel.Context) time.Time { return dateOf(time.Now().In(c.Locale().Zone())) }

func dateOf(t time.Time) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC)
}

func isDay(text string) bool { return !dayOf(text).IsZero() }

// dayOf returns the zero time for a text that is no day.
func dayOf(text string) time.Time {
	if day, ok := display.ParseTime(time.DateOnly, text); ok {
		return day
	}
	return time.Time{}
}

// onDays matches the times from the first day to the last, in the field's zone. A zero day leaves that side open.
func onDays(c *panel.Context, format *display.Format, first, last time.Time) clause.Expression {
	if !first.IsZero() {
		first = display.StartOfDay(first, format.Zone(c))
	}
	if !last.IsZero() {
		last = display.StartOfDay(dateOf(last).AddDate(0, 0, 1), format.Zone(c))
	}
	return format.Field.Between(first, last)
}
