package widgets

import (
	"errors"
	"net/http"
	"sort"
	"strconv"
	"time"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Trend is a metric over time. Each method returns a changed copy.
type Trend[T any] struct{ trend }

// Trend gives the figure for each step of the metric's days, in the user's time zone. It needs [Metric.Over].
// An open side reaches as far as the records do. A step without records is 0, or a gap in an average
// and in the future. If the steps would be more than 1,000, they are of the next longer unit.
func (m Metric[T]) Trend(unit Unit) Trend[T] { return Trend[T]{trend{m.m, unit}} }

// Split makes a series for each value of a field, as for stacked bars: the seven largest, and one for the rest.
func (t Trend[T]) Split(field func(record *T) any) Trend[T] {
	t.metric.split = erase.Pure(field)
	return t
}

// Read returns the figures, as a widget in the place of c would have them.
func (t Trend[T]) Read(c *panel.Context) ([]Series, error) { return t.read(c, nil) }

type trend struct {
	metric metric
	unit   Unit
}

var errTimeless = errors.New("a trend needs a time from Over, and one of the units such as widgets.Month")

func (t trend) wrong() bool { return t.metric.time == nil || t.unit < Auto || t.unit > Year }

func (t trend) prepare(r *panel.Registry, at *placed, nth int) error {
	if t.wrong() {
		return at.site.Errorf("the widget %q: %w", at.key, errTimeless)
	}
	return t.metric.prepare(r, at, nth)
}

func (t trend) read(c *panel.Context, link *link) ([]Series, error) {
	own, err := t.extent(c)
	if err != nil {
		return nil, err
	}
	return t.across(c, own, link)
}

// span is what decides the steps of trends.
type span struct {
	days Days
	unit Unit
	// dated is whether one of them goes by calendar dates, which have no hours.
	dated bool
}

// around returns the span that suits both, with the longer of their units.
func (s span) around(other span) span {
	return span{s.days.around(other.days), max(s.unit, other.unit), s.dated || other.dated}
}

func (t trend) extent(c *panel.Context) (span, error) {
	if t.wrong() {
		return span{}, errTimeless
	}
	r, err := t.metric.open(c)
	if err != nil {
		return span{}, err
	}
	days, err := r.extent()
	return span{days, t.unit, r.time.Field.Kind == model.Date}, err
}

// extent returns the metric's days, with each open side closed at its records. It stays open if there are none.
func (r *reading) extent() (Days, error) {
	if r.days.closed() {
		return r.days, nil
	}
	type ends struct {
		First model.Scanned `gorm:"column:tungsten_first"`
		Last  model.Scanned `gorm:"column:tungsten_last"`
	}
	day := r.localDay()
	found, err := aggregated[ends](r, r.on(r.days).Select("MIN(?) AS tungsten_first, MAX(?) AS tungsten_last", dialect.Raw(day), dialect.Raw(day)))
	if err != nil {
		return Days{}, err
	}
	days, _ := parseDays(found[0].First.Text(), found[0].Last.Text())
	if !r.days.First.IsZero() {
		days.First = r.days.First
	}
	if !r.days.Last.IsZero() {
		days.Last = r.days.Last
	}
	return days, nil
}

func (r *reading) localDay() string {
	return r.time.Field.Model.Dialect.LocalDay(r.time.Field.Present(), r.time.Zone(r.c))
}

// across reads the trend with a step for all of a span, which may be more than its own.
func (t trend) across(c *panel.Context, all span, link *link) ([]Series, error) {
	days := all.days
	r, err := t.metric.open(c)
	if err != nil {
		return nil, err
	}
	if !days.closed() {
		return []Series{r.series()}, nil
	}
	if days.Last.Year()-days.First.Year() >= mostPoints {
		return nil, &panel.Error{Status: http.StatusBadRequest, Message: "widget.too_long", Params: []any{"Limit", mostPoints}}
	}
	s, err := r.splitting()
	if err != nil {
		return nil, err
	}
	var line timeline
	if unit := all.unit.fitting(days, !all.dated); unit == Hour {
		line = r.hours(days)
	} else {
		line = r.steps(days, unit)
	}
	tallies, err := r.tallies(r.on(r.days), dialect.Expr("?", dialect.Raw(line.sql)), s.place)
	if err != nil {
		return nil, err
	}
	amounts := map[cellKey]amount{}
	for _, own := range tallies {
		at := cellKey{line.keyOf(own.Key), own.Split}
		amounts[at] = r.add(amounts[at], own)
	}
	return s.fill(r, line.slots, amounts, link)
}

// timeline is the steps of a trend. The database groups the rows by sql, which is finer, and keyOf finds the step of such a group.
type timeline struct {
	slots []slot
	sql   string
	keyOf func(model.Scanned) string
}

func (r *reading) steps(days Days, unit Unit) timeline {
	line := timeline{sql: r.localDay(), keyOf: func(key model.Scanned) string {
		day, _ := time.Parse(time.DateOnly, key.Text()) // A row without a time is in no step.
		return dayText(unit.step(day).First)
	}}
	today := todayOf(r.c)
	for step := unit.step(days.First); !step.First.After(days.Last); step = unit.step(step.Last.AddDate(0, 0, 1)) {
		own := slot{Point: Point{key: dayText(step.First)}, rows: subset{days: step.within(r.days)}}
		own.silent = step.First.After(today) || own.rows.days.Last.Before(own.rows.days.First)
		own.partial = own.rows.days != step || step.holds(today)
		own.Label, own.tick = unit.words(r.c, step.within(days))
		line.slots = append(line.slots, own)
	}
	return line
}

// quarter is the step by which the hours of all time zones are told apart.
const quarter = 15 * time.Minute

// hours follows the clock, so the day on which that changes has 23 or 25.
func (r *reading) hours(days Days) timeline {
	var starts []time.Time
	zone, l := r.time.Zone(r.c), r.c.Locale()
	start, end := days.Bounds(zone)
	for at := start; at.Before(end); at = at.Add(quarter) {
		if at.Equal(start) || at.Minute() == 0 {
			starts = append(starts, at)
		}
	}
	key := func(at time.Time) string { return strconv.FormatInt(at.Unix(), 10) }
	line := timeline{sql: r.time.Field.Model.Dialect.UnixSteps(r.time.Field.Present(), quarter), keyOf: func(group model.Scanned) string {
		at := time.Unix(group.Sum().IntPart()*int64(quarter.Seconds()), 0)
		if next := sort.Search(len(starts), func(i int) bool { return starts[i].After(at) }); next > 0 && at.Before(end) {
			return key(starts[next-1])
		}
		return ""
	}}
	for i, at := range starts {
		own := slot{Point: Point{key: key(at), Label: l.DateTime(at), tick: at.Format("15:04")}, rows: subset{start: at, end: end}}
		if i+1 < len(starts) {
			own.rows.end = starts[i+1]
		}
		day := Days{dayOf(at), dayOf(at)}
		own.silent = at.After(time.Now()) || day.within(r.days) != day
		own.partial = !own.silent && own.rows.end.After(time.Now())
		if twin := at.Add(-time.Hour); twin.Hour() == at.Hour() || at.Add(time.Hour).Hour() == at.Hour() {
			own.Label += at.Format(" (-07:00)")
		}
		if days.count() > 1 {
			own.tick = l.Time(at, r.c.T("format.day")) + " " + own.tick
		}
		line.slots = append(line.slots, own)
	}
	return line
}
