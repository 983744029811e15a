package form

import (
	"regexp"
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// DateField is a day, or a day and a time.
//
// Where one of its methods takes a time for a day, a midnight stands for its own
// day in any zone. Any other time stands for the day that it is in the panel's zone.
type DateField struct {
	Field[*DateField]
	control *dateControl
}

// Date adds an input for a day, with a calendar. A column tagged gorm:"type:date" holds
// that day in every time zone. Any other holds the day's start in the panel's zone.
func (f *Form[T]) Date(target any) *DateField { return f.date(target, display.Date) }

// DateTime adds an input for a day and a time, in the user's time zone.
func (f *Form[T]) DateTime(target any) *DateField { return f.date(target, display.DateTime) }

func (f *Form[T]) date(target any, style display.Style) *DateField {
	control := &dateControl{format: f.scope.resolve(target, style), firstDay: time.Monday}
	field := &DateField{control: control}
	field.bind(field, f.scope.add(control.format, control))
	field.field.rules = append(field.field.rules, limited(control.apply))
	return field
}

// Seconds asks for seconds as well. Without it, only a value that has some shows them.
func (f *DateField) Seconds() *DateField {
	if !f.control.withTime() {
		f.field.scope.mistakes.Add("a Date has no seconds; use DateTime")
	}
	f.control.seconds = true
	return f
}

// WeekStartsOn sets the calendar's first column. The default is Monday.
func (f *DateField) WeekStartsOn(day time.Weekday) *DateField {
	f.checkWeekday(day)
	f.control.firstDay = day
	return f
}

func (f *DateField) checkWeekday(day time.Weekday) {
	if day < time.Sunday || day > time.Saturday {
		f.field.scope.mistakes.Add("%d is not a day of the week; use one such as time.Sunday", day)
	}
}

const (
	toTheMinute = "2006-01-02T15:04"
	toTheSecond = "2006-01-02T15:04:05"
)

type dateControl struct {
	format   *display.Format
	seconds  bool
	firstDay time.Weekday
	dateLimits
}

func (d *dateControl) withTime() bool { return d.format.Style == display.DateTime }

func (d *dateControl) texts(c *panel.Context, value any) []string {
	t, ok := value.(time.Time)
	switch {
	case !ok:
		return []string{d.format.Field.Kind.Format(value)} // JSON can hold anything.
	case d.withTime():
		return []string{d.format.Local(c, t).Format(toTheSecond)}
	default:
		return []string{d.format.Local(c, t).Format(time.DateOnly)}
	}
}

var dayAndClock = regexp.MustCompile(`^(\d{4}-\d\d-\d\d)[T ](\d\d:\d\d)(?::00|(:.+))?$`)

// normal drops zero seconds, as a browser does.
func (*dateControl) normal(texts []string) []string {
	text := strings.TrimSpace(lineBreaks.Replace(last(texts)))
	if len(text) > len(time.DateOnly) {
		text = dayAndClock.ReplaceAllString(text, "${1}T${2}${3}")
	}
	return []string{text}
}

// layout is that of a normal text.
func (d *dateControl) layout(text string) string {
	switch {
	case !d.withTime():
		return time.DateOnly
	case len(text) > len(toTheMinute):
		return toTheSecond
	default:
		return toTheMinute
	}
}

func (d *dateControl) parse(in *input) (any, error) {
	zone := d.format.Zone(in.c())
	clock, ok := display.ParseTime(d.layout(in.text()), in.text())
	switch {
	case !ok && d.withTime():
		return nil, Refuse("invalid.date_time")
	case !ok:
		return nil, Refuse("invalid.date")
	case !d.withTime():
		return display.StartOfDay(clock, zone).UTC(), nil
	}
	t := time.Date(clock.Year(), clock.Month(), clock.Day(), clock.Hour(), clock.Minute(), clock.Second(), clock.Nanosecond(), zone)
	if t.Format(toTheSecond) != clock.Format(toTheSecond) {
		return nil, Refuse("invalid.skipped_time", "Zone", zone.String())
	}
	return t.UTC(), nil
}

func (d *dateControl) render(in *input) (templ.Component, error) {
	f := in.view()
	layout := d.layout(f.Value)
	// A date input would drop text that it cannot show.
	if t, err := time.Parse(layout, f.Value); f.Value == themes.Incomplete {
		f.Value, layout = "", d.layout("")
	} else if f.Value != "" && (err != nil || t.Year() == 0 || t.Format(layout) != f.Value) {
		in.variant += "text"
		return themes.Input(f, "text"), nil
	}
	if d.seconds || layout == toTheSecond {
		f.Attributes["step"], layout = "1", toTheSecond
	}
	// Without a maximum, a browser waits for a year of six digits.
	least, most := "", time.Date(9999, time.December, 31, 23, 59, 59, 0, time.UTC).Format(layout)
	if t, ok := d.earliest(in, false); ok {
		least = d.shown(in.c(), t, true).Format(layout)
		f.Attributes["min"] = least
	}
	if t, ok := d.latest(in, false); ok {
		most = d.shown(in.c(), t, false).Format(layout)
	}
	f.Attributes["max"] = most
	in.variant += least + " " + most
	return themes.DateInput(f, themes.Calendar{
		WithTime: d.withTime(), FirstDay: d.firstDay, ClosedWeekdays: d.weekdays, ClosedDays: d.listed(in.c()), Asks: len(d.tests) > 0 && in.part.sheet.options == nil,
	}), nil
}
