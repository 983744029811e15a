package widgets

import (
	"slices"

	"github.com/shopspring/decimal"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

// Cloud is a point for each record, for a scatter chart.
type Cloud struct{ x, y metric }

// Points places each record by the numbers that two metrics name, with their labels and formats. It takes
// the records that y has, up to the 1,000 with the highest keys. Each point leads to its record's page.
func Points[T any](x, y Metric[T]) Cloud { return Cloud{x.m, y.m} }

func (d Cloud) prepare(r *panel.Registry, at *placed, nth int) error {
	if d.x.value == nil || d.y.value == nil {
		return at.site.Errorf("the points of the widget %q need two metrics with a field, as from widgets.Sum", at.key)
	}
	d.x.linked, d.y.linked = false, false
	if err := d.x.prepare(r, at, nth); err != nil {
		return err
	}
	return d.y.prepare(r, at, nth)
}

func (d Cloud) read(c *panel.Context, _ *link) ([]Series, error) {
	x, err := d.x.open(c)
	if err != nil {
		return nil, err
	}
	y, err := d.y.open(c)
	if err != nil {
		return nil, err
	}
	rows := y.on(y.days).Where(dialect.All(x.value.Field.Filled(), y.value.Field.Filled())).Order(clause.OrderBy{Columns: y.source.Shape().KeyOrder(true)})
	relations := slices.DeleteFunc([]string{x.value.Field.Needs(), y.value.Field.Needs()}, func(path string) bool { return path == "" })
	result, err := signal.NewQuery[any](rows.Limit(mostPoints+1), signal.With(relations...), signal.Label("widget: "+y.source.Slug()), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(c)
	if err != nil {
		return nil, err
	}
	series, records := y.series(), result.Data()
	if series.XLabel, series.XFormat = x.series().Label, x.format(); len(records) > mostPoints {
		records, series.note = records[:mostPoints], c.T("widget.latest", "Count", mostPoints)
	}
	for _, record := range records {
		point := Point{Label: y.source.Title(c, record), X: x.of(record), Value: y.of(record), URL: c.RecordURL(record)}
		series.Points = append(series.Points, point)
	}
	return []Series{series}, nil
}

// of is the metric's figure for one record.
func (r *reading) of(record any) decimal.Decimal {
	number, _ := model.Number(r.value.Field.Get(record))
	return r.point(amount{1, number}).Value
}
