package table

import (
	"net/url"
	"time"

	"github.com/a-h/templ"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// DateFilter keeps the rows within a range of days.
type DateFilter struct{ Filter[*DateFilter] }

// DateFilter adds a filter with the parameters filter[NAME][from] and
// filter[NAME][to]. Both are days such as 2026-03-31 in the panel's time zone,
// and both days are included.
func (t *Table[T]) DateFilter(target any) *DateFilter {
	f := &DateFilter{}
	f.self, f.base = f, t.d.addFilter(&dateFilter{filterBase{format: t.d.resolve(target, display.Date)}})
	return f
}

type dateFilter struct{ filterBase }

var dateEnds = []struct{ name, label string }{{"from", "table.filter.from"}, {"to", "table.filter.to"}}

func (f *dateFilter) end(name string) string { return f.param() + "[" + name + "]" }

func (f *dateFilter) params() []param { return []param{{name: f.end("from")}, {name: f.end("to")}} }

func (*dateFilter) accept(_ *panel.Context, _, value string) (string, bool, error) {
	_, ok := display.ParseTime(time.DateOnly, value)
	return value, ok, nil
}

func (f *dateFilter) condition(c *panel.Context, values url.Values) (clause.Expression, error) {
	var start, end time.Time
	if day, ok := display.ParseTime(time.DateOnly, values.Get(f.end("from"))); ok {
		start = display.StartOfDay(day, f.format.Zone(c))
	}
	if day, ok := display.ParseTime(time.DateOnly, values.Get(f.end("to"))); ok {
		end = display.StartOfDay(day.AddDate(0, 0, 1), f.format.Zone(c))
	}
	return f.format.Field.During(start, end), nil
}

func (f *dateFilter) render(c *panel.Context, values url.Values, _ *gorm.DB, _ string) (templ.Component, []indicator, error) {
	var inputs []templ.Component
	var indicators []indicator
	for _, end := range dateEnds {
		name, label := f.end(end.name), c.T(end.label, "Label", f.label(c))
		value := values.Get(name)
		field := themes.Field{ID: f.id() + "-" + end.name, Name: name, Label: label, Value: value, Attributes: templ.Attributes{"max": "9999-12-31"}}
		inputs = append(inputs, themes.Input(field, "date"))
		if day, ok := display.ParseTime(time.DateOnly, value); ok {
			indicators = append(indicators, indicator{name, value, c.T("table.indicator", "Label", label, "Value", c.Locale().Date(day))})
		}
	}
	return templ.Join(inputs...), indicators, nil
}
