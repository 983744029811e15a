package spelling

import "cmp"

// Dates works out the order of a column's dates. The zero value is ready to use.
type Dates struct {
	// Each is the first cell of its kind.
	provesDay, provesMonth, provesYear string
	// twoWays is a different day under DayFirst and MonthFirst. dashed is like
	// 25-04-03, which may well be ISO with its century left out.
	twoWays, dashed string
	// notYear is set by a cell that cannot start with its year.
	notYear bool
}

// See takes a cell into account. Text that is no date proves nothing, and nor
// does a date whose form gives its order: 2025-04-03, 03.04.2025 or 3 Apr 2025.
func (d *Dates) See(text string) {
	date, ok := parseDate(text)
	if !ok || date.order != "" {
		return
	}
	byDay, dayOK := date.read(DayFirst)
	byMonth, monthOK := date.read(MonthFirst)
	_, yearOK := date.read(YearFirst)
	switch {
	case dayOK && monthOK:
		if !byDay.Time.Equal(byMonth.Time) {
			remember(&d.twoWays, text)
		}
	case dayOK:
		remember(&d.provesDay, text)
	case monthOK:
		remember(&d.provesMonth, text)
	case yearOK && (value(date.parts[0]) > 31 || value(date.parts[0]) == 0):
		remember(&d.provesYear, text)
	default:
		return
	}
	if !yearOK {
		d.notYear = true
	} else if date.divider == '-' {
		remember(&d.dashed, text)
	}
}

// Order is the order that the cells prove, with a cell that proves it.
//
// If they prove none or several, order is "", and example is a cell that reads
// differently under two of them. With no such cell, the order makes no
// difference and example is "" too.
func (d *Dates) Order() (order Order, example string) {
	switch {
	case d.provesYear != "" && !d.notYear:
		// With slashes, a year comes first more rarely than a day is mistyped.
		if other := cmp.Or(d.twoWays, d.provesDay, d.provesMonth); other != "" && d.dashed == "" {
			return "", other
		}
		return YearFirst, d.provesYear
	case d.dashed != "" && !d.notYear:
		return "", cmp.Or(d.twoWays, d.dashed)
	case d.provesDay != "" && d.provesMonth == "":
		return DayFirst, d.provesDay
	case d.provesMonth != "" && d.provesDay == "":
		return MonthFirst, d.provesMonth
	default:
		return "", cmp.Or(d.twoWays, d.dashed)
	}
}

// Mixed reports whether the cells point to more than one order, so that no other column can speak for this one.
func (d *Dates) Mixed() bool {
	return d.provesDay != "" && d.provesMonth != "" || d.provesYear != "" || d.dashed != "" && !d.notYear
}
