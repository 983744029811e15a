package table

import (
	"net/url"
	"slices"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// DateFilter keeps the rows within a range of days.
type DateFilter struct {
	Filter[*DateFilter]
	filter *dateFilter
}

// DateFilter adds a filter with the parameters filter[NAME][from] and filter[NAME][to]. Both
// are days such as 2026-03-31 in the user's time zone, and both days are included.
// filter[NAME] takes the name of a [Period].
func (t *Table[T]) DateFilter(target any) *DateFilter { return t.d.dateFilter(target) }

func (t *declaration) dateFilter(target any) *DateFilter {
	f := &DateFilter{filter: &dateFilter{presets: usualPeriods}}
	f.self, f.base = f, t.addFilter(f.filter, t.queried(target, display.Date))
	return f
}

// Presets replaces the periods on offer. With none, the filter has only its two days.
func (f *DateFilter) Presets(presets ...Period) *DateFilter {
	f.filter.presets = slices.Clone(presets)
	for i, p := range presets {
		if f.filter.check(p); f.filter.presets.at(p.Name) < i {
			f.base.table.mistakes.Add("the filter has two periods named %q", p.Name)
		}
	}
	return f
}

// Default is the period that applies unless the address names the filter. It is on offer too.
func (f *DateFilter) Default(period Period) *DateFilter {
	f.filter.check(period)
	f.filter.usual, f.base.defaults = period, always(url.Values{whole: {period.Name}})
	return f
}

// Range returns the first day and the last to a function of a filter that is declared after
// this one. They are midnights in UTC, and an open side is the zero time.
func (f *DateFilter) Range(c *panel.Context) (first, last time.Time) {
	return f.filter.days(c, f.base.current(c))
}

type dateFilter struct {
	filterBase
	presets periods
	usual   Period
}

func (f *dateFilter) check(p Period) {
	if p.Name == "" || p.Label == "" || p.Days == nil {
		f.table.mistakes.Add("a period needs its Name, its Label and its Days")
	}
}

func (f *dateFilter) offered() periods {
	if f.usual.Name == "" || f.presets.has(f.usual.Name) {
		return f.presets
	}
	return append(slices.Clip(f.presets), f.usual)
}

func (*dateFilter) takes(part string) bool {
	return part == whole || part == fromPart || part == toPart
}

// days returns those that are both in the period and between the two ends.
func (f *dateFilter) days(c *panel.Context, values url.Values) (first, last time.Time) {
	first, last = dayOf(values.Get(fromPart)), dayOf(values.Get(toPart))
	if at := f.offered().at(values.Get(whole)); at >= 0 {
		from, to := f.offered()[at].Days(todayOf(c))
		if from = dateOf(from); from.After(first) {
			first = from
		}
		if to = dateOf(to); !to.IsZero() && (last.IsZero() || to.Before(last)) {
			last = to
		}
	}
	return first, last
}

func (f *dateFilter) read(s *setting) error {
	s.accept(whole, f.offered().has)
	s.accept(fromPart, isDay)
	if s.accept(toPart, isDay); len(s.values) > 0 {
		first, last := f.days(s.q.c, s.values)
		s.where(onDays(s.q.c, f.format, first, last))
	}
	s.draw = func() (templ.Component, error) { return f.draw(s), nil }
	return nil
}

func (f *dateFilter) draw(s *setting) templ.Component {
	c, field, offered := s.q.c, s.field(whole), f.offered()
	var presets templ.Component
	if field.Bare, field.Placeholder = true, c.T("table.filter.any_time"); len(offered) > 0 {
		if s.values.Has(fromPart) || s.values.Has(toPart) {
			field.Placeholder = c.T("table.filter.own_days")
		}
		presets = themes.Select(field, offered.choices(c))
	}
	if field.Value != "" {
		s.indicate(whole, field.Value, s.labelled(field.Label, c.T(offered[offered.at(field.Value)].Label)))
	}
	var inputs []templ.Component
	for _, end := range []struct{ part, label string }{{fromPart, "table.filter.from"}, {toPart, "table.filter.to"}} {
		day := s.end(end.part, end.label)
		if day.Value != "" {
			s.indicate(end.part, day.Value, s.labelled(day.Label, c.Locale().Date(dayOf(day.Value))))
		}
		inputs = append(inputs, dateInput(day))
	}
	return rangeField(field, presets, inputs)
}

func dateInput(field themes.Field) templ.Component {
	field.Attributes["max"] = "9999-12-31"
	return themes.Input(field, "date")
}

func (t *declaration) firstDateFilter() *dateFilter {
	for _, f := range t.filters {
		if dates, ok := f.(*dateFilter); ok {
			return dates
		}
	}
	return nil
}

// withDays gives days to the first date filter, unless the query names that. They are then part of the
// table's state like any other, so its exports and bulk actions keep to them.
func (t *declaration) withDays(rawQuery string, first, last time.Time) string {
	if first.IsZero() && last.IsZero() {
		return rawQuery
	}
	param := t.firstDateFilter().param()
	if asked, _ := url.ParseQuery(rawQuery); asked.Has(param) || asked.Has(param+fromPart) || asked.Has(param+toPart) {
		return rawQuery
	}
	days := url.Values{}
	for part, day := range map[string]time.Time{fromPart: first, toPart: last} {
		if !day.IsZero() {
			days.Set(param+part, day.Format(time.DateOnly))
		}
	}
	return rawQuery + "&" + days.Encode()
}
