package themes

import "time"

// Ago writes how long before now t was, as in "5 minutes ago". From a week on it
// writes the date, in the locale's zone. A time after now counts as just now, since
// the clocks of two machines differ.
func (l *Locale) Ago(t, now time.Time) string {
	const day = 24 * time.Hour
	switch age := now.Sub(t); {
	case age < time.Minute:
		return l.T("ago.now")
	case age < time.Hour:
		return l.T("ago.minutes", "Count", int(age/time.Minute))
	case age < day:
		return l.T("ago.hours", "Count", int(age/time.Hour))
	case age < 7*day:
		return l.T("ago.days", "Count", int(age/day))
	default:
		return l.Date(t.In(l.zone))
	}
}
