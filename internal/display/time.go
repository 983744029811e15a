package display

import (
	"time"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Zone is the zone in which the field's times are read. A calendar date is the
// same day everywhere, so it stays in the UTC that it is stored in.
func (f *Format) Zone(c *panel.Context) *time.Location {
	if f.Field.Kind == model.Date {
		return time.UTC
	}
	return c.Locale().Zone()
}

// Local returns a stored time as the user's clock shows it.
func (f *Format) Local(c *panel.Context, stored time.Time) time.Time {
	if f.Field.Kind == model.Date {
		return stored
	}
	return stored.In(f.Zone(c))
}

// StartOfDay returns the first moment of day's date in zone. Where the clocks
// skip midnight, that is the moment at which they do.
func StartOfDay(day time.Time, zone *time.Location) time.Time {
	start := time.Date(day.Year(), day.Month(), day.Day(), 0, 0, 0, 0, zone)
	if start.Day() != day.Day() {
		_, start = start.ZoneBounds()
	}
	return start
}

// ParseTime reads a time that a user typed. It refuses the years 0 and 1, which
// Go takes for no time at all and MySQL cannot store.
func ParseTime(layout, text string) (time.Time, bool) {
	t, err := time.Parse(layout, text)
	return t, err == nil && t.Year() > 1
}
