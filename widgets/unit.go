package widgets

import (
	"time"

	"github.com/tungsten-panel/tungsten/panel"
)

// Unit is the length of the steps of a [Trend].
type Unit int

// The units. Auto suits the range of days, and gives some dozens of steps. A week starts on Monday.
const (
	Auto Unit = iota
	Hour
	Day
	Week
	Month
	Year
)

// mostPoints bounds a series.
const mostPoints = 1000

// fitting returns the unit for closed days. One that would take too many steps gives way to the next.
func (u Unit) fitting(days Days, hasHours bool) Unit {
	lengths, most := map[Unit]float64{Hour: 1.0 / 24, Day: 1, Week: 7, Month: 30.4}, float64(mostPoints-2)
	if u == Auto {
		if u, most = Hour, 48; days.count() > 2 {
			u, most = Day, 62
		}
		lengths[Week] = 3 // A year reads better in months than in 52 weeks.
	}
	if u == Hour && !hasHours {
		u = Day
	}
	for u < Year && float64(days.count())/lengths[u] > most {
		u++
	}
	return u
}

// step returns the days of the step that holds a day. The unit is not Hour.
func (u Unit) step(day time.Time) Days {
	switch u {
	case Week:
		monday := day.AddDate(0, 0, -(int(day.Weekday())+6)%7)
		return Days{monday, monday.AddDate(0, 0, 6)}
	case Month:
		first := day.AddDate(0, 0, 1-day.Day())
		return Days{first, first.AddDate(0, 1, -1)}
	case Year:
		first := day.AddDate(0, 0, 1-day.YearDay())
		return Days{first, first.AddDate(1, 0, -1)}
	default:
		return Days{day, day}
	}
}

// words returns the label of a step of which these days are in the range, and the shorter one for an axis.
func (u Unit) words(c *panel.Context, days Days) (label, tick string) {
	switch l := c.Locale(); u {
	case Month:
		return l.Month(days.First), l.Time(days.First, c.T("format.short_month"))
	case Year:
		return days.First.Format("2006"), ""
	default:
		return days.words(c), l.Time(days.First, c.T("format.day"))
	}
}
