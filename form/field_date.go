package form

import (
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// DateField is a day, or a day and a time.
type DateField struct{ Field[*DateField] }

// Date adds an input for a day. A column tagged gorm:"type:date" holds that day
// in every time zone. Any other holds the day's start in the panel's zone.
func (f *Form[T]) Date(target any) *DateField { return f.date(target, display.Date) }

// DateTime adds an input for a day and a time, in the panel's time zone.
func (f *Form[T]) DateTime(target any) *DateField { return f.date(target, display.DateTime) }

func (f *Form[T]) date(target any, style display.Style) *DateField {
	field, format := &DateField{}, f.resolve(target, style)
	return field.bind(field, f.add(format, dateControl{format}))
}

const (
	toTheMinute = "2006-01-02T15:04"
	toTheSecond = "2006-01-02T15:04:05"
)

type dateControl struct{ format *display.Format }

func (d dateControl) texts(c *panel.Context, value any) []string {
	t, ok := value.(time.Time)
	switch {
	case !ok:
		return nil
	case d.format.Style == display.Date:
		return []string{d.format.Local(c, t).Format(time.DateOnly)}
	default:
		return []string{d.format.Local(c, t).Format(toTheSecond)}
	}
}

// normal drops zero seconds, as a browser does.
func (dateControl) normal(texts []string) []string {
	text := strings.Replace(strings.TrimSpace(last(texts)), " ", "T", 1)
	if len(text) == len(toTheSecond) {
		text = strings.TrimSuffix(text, ":00")
	}
	return []string{text}
}

func (d dateControl) parse(in *input) (any, error) {
	c, text := in.c(), in.text()
	zone := d.format.Zone(c)
	if d.format.Style == display.Date {
		day, ok := display.ParseTime(time.DateOnly, text)
		if !ok {
			return nil, Refuse("invalid.date")
		}
		return display.StartOfDay(day, zone).UTC(), nil
	}
	clock, ok := display.ParseTime(toTheMinute, text)
	if !ok {
		if clock, ok = display.ParseTime(toTheSecond, text); !ok {
			return nil, Refuse("invalid.date_time")
		}
	}
	t := time.Date(clock.Year(), clock.Month(), clock.Day(), clock.Hour(), clock.Minute(), clock.Second(), clock.Nanosecond(), zone)
	if t.Format(toTheSecond) != clock.Format(toTheSecond) {
		return nil, Refuse("invalid.skipped_time", "Zone", zone.String())
	}
	return t.UTC(), nil
}

func (d dateControl) render(in *input) (templ.Component, error) {
	view := in.view()
	if d.format.Style == display.Date {
		view.Attributes["max"] = "9999-12-31"
		return themes.Input(view, "date"), nil
	}
	view.Attributes["max"] = "9999-12-31T23:59"
	if len(view.Value) > len(toTheMinute) {
		view.Attributes["step"] = "1"
	}
	return themes.Input(view, "datetime-local"), nil
}
