package spelling

import "time"

// Order is the order of day, month and year in a date written in numbers. The
// zero Order is unknown.
type Order string

// The orders.
const (
	DayFirst   Order = "dmy"
	MonthFirst Order = "mdy"
	YearFirst  Order = "ymd"
)

// Moment is a date, with as much of a time as its text gave.
type Moment struct {
	// Time is in UTC where the text has no zone, and then means only that wall clock.
	Time              time.Time
	HasClock, HasZone bool
}

// Date reads a date, and the time and zone that may follow it.
//
// Text that reads only one way is read that way, whatever order is. Text that
// reads both ways, as 03/04/2025 does, is not ok without an order. A two-digit
// year is from 1930 to 2029, and comes first only under [YearFirst].
func Date(text string, order Order) (Moment, bool) {
	date, ok := parseDate(text)
	if !ok {
		return Moment{}, false
	}
	if date.order != "" {
		return date.read(date.order)
	}
	if moment, ok := date.read(order); ok {
		return moment, true
	}
	byDay, dayOK := date.read(DayFirst)
	byMonth, monthOK := date.read(MonthFirst)
	if _, yearOK := date.read(YearFirst); yearOK && order == "" && date.divider == '-' {
		return Moment{}, false
	}
	switch {
	case order == YearFirst && len(date.parts[2]) != 4:
		return Moment{}, false
	case dayOK && (!monthOK || byDay.Time.Equal(byMonth.Time)):
		return byDay, true
	case monthOK && !dayOK:
		return byMonth, true
	default:
		return Moment{}, false
	}
}

// read gives the moment that the date is in the given order, if there is one.
func (d *date) read(order Order) (Moment, bool) {
	var year, month, day string
	switch order {
	case DayFirst:
		day, month, year = d.parts[0], d.parts[1], d.parts[2]
	case MonthFirst:
		month, day, year = d.parts[0], d.parts[1], d.parts[2]
	case YearFirst:
		year, month, day = d.parts[0], d.parts[1], d.parts[2]
	}
	if len(year) != 2 && len(year) != 4 || len(month) > 2 || len(day) > 2 {
		return Moment{}, false
	}
	y, m := value(year), time.Month(max(value(month), d.month))
	if len(year) == 2 {
		// Excel's rule.
		if y += 1900; y < 1930 {
			y += 100
		}
	}
	midnight := time.Date(y, m, value(day), 0, 0, 0, 0, d.zone)
	if y == 0 || midnight.Month() != m || d.weekday != 0 && int(midnight.Weekday())+1 != d.weekday {
		return Moment{}, false
	}
	return Moment{Time: midnight.Add(d.clock), HasClock: d.hasClock, HasZone: d.hasZone}, true
}
