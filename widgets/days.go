package widgets

import (
	"time"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// Days is a range of calendar days, of which both ends are included. Each is given as midnight in UTC,
// and the zero time leaves that side open.
type Days struct{ First, Last time.Time }

// Bounds returns the first moment of the days in a zone, and the first moment after them. An open side is the zero time.
func (d Days) Bounds(zone *time.Location) (start, end time.Time) {
	if !d.First.IsZero() {
		start = display.StartOfDay(d.First, zone)
	}
	if !d.Last.IsZero() {
		end = display.StartOfDay(d.Last.AddDate(0, 0, 1), zone)
	}
	return start, end
}

func dayOf(t time.Time) time.Time {
	return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC)
}

func todayOf(c *panel.Context) time.Time { return dayOf(time.Now().In(c.Locale().Zone())) }

func daysOf(c *panel.Context, period table.Period) Days {
	first, last := period.Days(todayOf(c))
	return Days{dayOf(first), dayOf(last)}
}

func (d Days) closed() bool { return !d.First.IsZero() && !d.Last.IsZero() }

func (d Days) count() int { return int((d.Last.Unix()-d.First.Unix())/(24*60*60)) + 1 }

func (d Days) holds(day time.Time) bool { return !day.Before(d.First) && !day.After(d.Last) }

// within returns those of the days that lie in other too.
func (d Days) within(other Days) Days {
	if other.First.After(d.First) {
		d.First = other.First
	}
	if !other.Last.IsZero() && (d.Last.IsZero() || other.Last.Before(d.Last)) {
		d.Last = other.Last
	}
	return d
}

// around returns the shortest closed range that holds both. One that is not closed counts as none.
func (d Days) around(other Days) Days {
	if !d.closed() || !other.closed() {
		return map[bool]Days{true: d, false: other}[d.closed()]
	}
	if other.First.Before(d.First) {
		d.First = other.First
	}
	if other.Last.After(d.Last) {
		d.Last = other.Last
	}
	return d
}

// previous returns the days to compare closed ones with: as many whole months, or else as many days, just before.
// If the range is not over, they end as far in as today is, so that half a month is not held against a whole one.
func (d Days) previous(today time.Time) Days {
	next := d.Last.AddDate(0, 0, 1)
	before := Days{d.First.AddDate(0, 0, -d.count()), d.First.AddDate(0, 0, -1)}
	running := d.holds(today)
	if d.First.Day() != 1 || next.Day() != 1 {
		if running {
			before.Last = today.AddDate(0, 0, -d.count())
		}
		return before
	}
	months := (next.Year()-d.First.Year())*12 + int(next.Month()-d.First.Month())
	if before.First = d.First.AddDate(0, -months, 0); running {
		month := today.AddDate(0, 0, 1-today.Day()).AddDate(0, -months, 0)
		before.Last = month.AddDate(0, 0, min(today.Day(), month.AddDate(0, 1, -1).Day())-1)
	}
	return before
}

// words returns the days as the user reads them, or "" if both sides are open.
func (d Days) words(c *panel.Context) string {
	switch l := c.Locale(); {
	case d == Days{}:
		return ""
	case d.First.IsZero():
		return c.T("widget.days.until", "Day", l.Date(d.Last))
	case d.Last.IsZero():
		return c.T("widget.days.from", "Day", l.Date(d.First))
	case d.First.Equal(d.Last):
		return l.Date(d.First)
	default:
		return c.T("table.range.between", "From", l.Date(d.First), "To", l.Date(d.Last))
	}
}

// parseDays reads two days, of which an empty one is an open side.
func parseDays(first, last string) (d Days, ok bool) {
	read := func(text string) (time.Time, bool) {
		if text == "" {
			return time.Time{}, true
		}
		return display.ParseTime(time.DateOnly, text)
	}
	d.First, ok = read(first)
	var alsoOK bool
	d.Last, alsoOK = read(last)
	return d, ok && alsoOK && (!d.closed() || !d.Last.Before(d.First))
}

func dayText(day time.Time) string {
	if day.IsZero() {
		return ""
	}
	return day.Format(time.DateOnly)
}
