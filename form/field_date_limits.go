package form

import (
	"fmt"
	"slices"
	"time"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
)

// Min refuses a day, or a time, before earliest.
func (f *DateField) Min(earliest time.Time) *DateField {
	f.control.least, f.control.fixed[0] = fixedLimit(earliest), earliest
	return f
}

// MinFunc makes the minimum depend on the request and the record, as today does.
// The zero time is no minimum.
func (f *DateField) MinFunc(earliest func(c *panel.Context) time.Time) *DateField {
	f.control.least = askedLimit(earliest)
	return f
}

// Max refuses a day, or a time, after latest.
func (f *DateField) Max(latest time.Time) *DateField {
	f.control.most, f.control.fixed[1] = fixedLimit(latest), latest
	return f
}

// MaxFunc makes the maximum depend on the request and the record. The zero time is no maximum.
func (f *DateField) MaxFunc(latest func(c *panel.Context) time.Time) *DateField {
	f.control.most = askedLimit(latest)
	return f
}

// DisabledDates refuses the days.
func (f *DateField) DisabledDates(days ...time.Time) *DateField {
	f.control.days = append(f.control.days, days...)
	return f
}

// DisabledWeekdays refuses those days of every week.
func (f *DateField) DisabledWeekdays(days ...time.Weekday) *DateField {
	for _, day := range days {
		if f.checkWeekday(day); !slices.Contains(f.control.weekdays, day) {
			f.control.weekdays = append(f.control.weekdays, day)
		}
	}
	return f
}

// DisabledDatesFunc refuses the days for which disabled is true. It gets each day's
// start as the field would store it, and runs for every day that the calendar shows.
func (f *DateField) DisabledDatesFunc(disabled func(c *panel.Context, day time.Time) bool) *DateField {
	f.control.tests = append(f.control.tests, disabled)
	return f
}

type dateLimits struct {
	least, most limit[time.Time]
	// fixed holds the bounds that are constants.
	fixed    [2]time.Time
	days     []time.Time
	weekdays []time.Weekday
	tests    []func(c *panel.Context, day time.Time) bool
}

func (d *dateControl) check() error {
	if least, most := d.fixed[0], d.fixed[1]; !most.IsZero() && least.After(most) {
		return fmt.Errorf("the Min of %s, %s, is after its Max, %s", d.format.Field, least.Format(time.DateTime), most.Format(time.DateTime))
	}
	if len(d.weekdays) == 7 {
		return fmt.Errorf("%s has every day of the week disabled", d.format.Field)
	}
	return nil
}

// day returns the start of the day that a programmer's time stands for.
func (d *dateControl) day(c *panel.Context, t time.Time) time.Time {
	if !t.Equal(display.StartOfDay(t, t.Location())) {
		t = t.In(c.Locale().Zone())
	}
	return display.StartOfDay(t, d.format.Zone(c))
}

func (d *dateControl) earliest(in *input, stored bool) (time.Time, bool) {
	return d.bound(in, d.least, stored)
}

func (d *dateControl) latest(in *input, stored bool) (time.Time, bool) {
	return d.bound(in, d.most, stored)
}

func (d *dateControl) bound(in *input, bound limit[time.Time], stored bool) (time.Time, bool) {
	if bound == nil {
		return time.Time{}, false
	}
	t := bound(in.part, stored)
	if t.IsZero() || d.withTime() {
		return t, !t.IsZero()
	}
	return d.day(in.c(), t), true
}

// shown returns a bound as the nearest time within it that the user can enter.
func (d *dateControl) shown(c *panel.Context, bound time.Time, isLeast bool) time.Time {
	unit := time.Minute
	if d.seconds || !d.withTime() {
		unit = time.Second
	}
	if isLeast {
		bound = bound.Add(unit - 1)
	}
	return bound.Truncate(unit).In(d.format.Zone(c))
}

// listed returns the days that DisabledDates was given, as the calendar takes them.
func (d *dateControl) listed(c *panel.Context) []string {
	days := make([]string, len(d.days))
	for i, day := range d.days {
		days[i] = d.day(c, day).Format(time.DateOnly)
	}
	return days
}

// tested reports whether one of the programmer's functions disables a day.
func (d *dateControl) tested(in *input, day time.Time, stored bool) bool {
	return slices.ContainsFunc(d.tests, func(test func(*panel.Context, time.Time) bool) bool { return test(in.part.context(stored), day) })
}

// apply returns the refusal of the field's value by its limits.
func (d *dateControl) apply(in *input, stored bool) error {
	c := in.c()
	value, ok := in.accessor().Get(in.part.draft).(time.Time)
	if !ok {
		return nil
	}
	day := display.StartOfDay(d.format.Local(c, value), d.format.Zone(c))
	if !d.withTime() {
		value = day
	}
	if least, ok := d.earliest(in, stored); ok && value.Before(least) {
		return Refuse("invalid.earliest", "Limit", d.format.Write(c, d.shown(c, least, true)))
	}
	if most, ok := d.latest(in, stored); ok && value.After(most) {
		return Refuse("invalid.latest", "Limit", d.format.Write(c, d.shown(c, most, false)))
	}
	if slices.Contains(d.weekdays, day.Weekday()) || slices.Contains(d.listed(c), day.Format(time.DateOnly)) || d.tested(in, day, stored) {
		return Refuse("invalid.disabled_date", "Day", c.Locale().Date(day))
	}
	return nil
}

// answer lists the days that a function disables on the calendar's page for a
// month such as "2026-03", which also shows up to six days of the months around it.
func (d *dateControl) answer(in *input, month string) error {
	first, ok := display.ParseTime("2006-01", month)
	if !ok {
		return panel.ErrNotFound
	}
	days := []string{}
	for day, end := first.AddDate(0, 0, -6), first.AddDate(0, 1, 6); day.Before(end); day = day.AddDate(0, 0, 1) {
		if d.tested(in, display.StartOfDay(day, d.format.Zone(in.c())), false) {
			days = append(days, day.Format(time.DateOnly))
		}
	}
	return in.c().JSON(days)
}
