package themes

import "time"

// Since writes how far t is from now in its largest unit, as in "3 days ago" or "in 2 months".
func (l *Locale) Since(t, now time.Time) string {
	const day = 24 * time.Hour
	distance := now.Sub(t).Abs()
	if distance < time.Minute {
		return l.T("ago.now")
	}
	units := []struct {
		length       time.Duration
		past, future string
	}{
		{365 * day, "ago.years", "ahead.years"}, {30 * day, "ago.months", "ahead.months"}, {day, "ago.days", "ahead.days"},
		{time.Hour, "ago.hours", "ahead.hours"}, {time.Minute, "ago.minutes", "ahead.minutes"},
	}
	for distance < units[0].length {
		units = units[1:]
	}
	count, message := int(distance/units[0].length), units[0].past
	if t.After(now) {
		message = units[0].future
	}
	// A Duration ends at 292 years.
	if years := now.Year() - t.Year(); count > 250 {
		count = max(years, -years)
	}
	return l.T(message, "Count", count)
}

// SinceDay is Since for a calendar day, which it compares with today's in the locale's zone.
func (l *Locale) SinceDay(day, now time.Time) string {
	midnight := func(t time.Time) time.Time { return time.Date(t.Year(), t.Month(), t.Day(), 0, 0, 0, 0, time.UTC) }
	if day, now = midnight(day), midnight(now.In(l.zone)); day.Equal(now) {
		return l.T("ago.today")
	}
	return l.Since(day, now)
}
