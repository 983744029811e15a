package widgets

import (
	"cmp"
	"strconv"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

// reading is a metric as one request has it.
type reading struct {
	metric metric
	fields
	c      *panel.Context
	source *panel.AnySource
	// rows are the metric's on all days, and days are those that it is about.
	rows *gorm.DB
	days Days
}

func (m metric) open(c *panel.Context) (_ *reading, err error) {
	r := &reading{metric: m, c: c, source: m.home(c)}
	if r.fields, err = m.resolve(r.source.Shape()); err != nil {
		return nil, err
	}
	switch {
	case m.period != nil:
		r.days = daysOf(c, *m.period)
	case m.time != nil:
		r.days = Range(c)
	}
	r.rows = r.source.Shape().Narrow(rowsOf(c, r.source), func(rows *gorm.DB) *gorm.DB { return panel.Scopes(m.scopes...)(c, rows) }).Session(&gorm.Session{})
	return r, nil
}

func (r *reading) on(days Days) *gorm.DB {
	if days == (Days{}) {
		return r.rows
	}
	return r.between(days.Bounds(r.time.Zone(r.c)))
}

func (r *reading) between(start, end time.Time) *gorm.DB {
	return r.rows.Where(dialect.All(r.time.Field.Between(start, end))).Session(&gorm.Session{})
}

// soFar selects the rows of closed days, and of the last one only those up to the present time of day.
// That is rounded up to a quarter of an hour, so that the figure can be cached.
func (r *reading) soFar(days Days) *gorm.DB {
	if r.time.Field.Kind == model.Date {
		return r.on(days)
	}
	zone := r.time.Zone(r.c)
	start, _ := days.Bounds(zone)
	clock := time.Now().Truncate(quarter).In(zone)
	return r.between(start, time.Date(days.Last.Year(), days.Last.Month(), days.Last.Day(), clock.Hour(), clock.Minute()+int(quarter.Minutes()), 0, 0, zone))
}

// tally is what a figure is worked out from, for the rows that share two keys.
type tally struct {
	Key   model.Scanned `gorm:"column:tungsten_key"`
	Split int           `gorm:"column:tungsten_split"`
	Count int           `gorm:"column:tungsten_count"`
	Sum   model.Scanned `gorm:"column:tungsten_sum"`
}

// amount is tallies that have been added up.
type amount struct {
	count int
	sum   decimal.Decimal
}

func (r *reading) add(a amount, t tally) amount {
	if a.count += t.Count; r.value != nil {
		a.sum = a.sum.Add(r.value.Field.Sum(t.Sum))
	}
	return a
}

// aggregates returns the SQL of the count and of the sum, which is "" for a metric that only counts.
func (r *reading) aggregates() (count, sum string) {
	if r.value == nil {
		return "COUNT(*)", ""
	}
	field := r.value.Field
	_, scale := field.Digits()
	return "COUNT(" + field.SQL() + ")", field.Model.Dialect.Sum(field.SQL(), scale)
}

// tallies reads one for each value of key and split. Either may be nil, but not key alone.
func (r *reading) tallies(rows *gorm.DB, key, split clause.Expression) ([]tally, error) {
	var selected []clause.Expression
	var grouped clause.GroupBy
	if key != nil {
		selected = append(selected, dialect.Expr("? AS tungsten_key", r.source.Shape().Dialect.AsStored(key)))
	}
	if split != nil {
		selected = append(selected, dialect.Expr("? AS tungsten_split", split))
	}
	for i := range selected {
		grouped.Columns = append(grouped.Columns, dialect.Raw(strconv.Itoa(i+1)))
	}
	if key != nil {
		rows = rows.Clauses(grouped)
	}
	count, sum := r.aggregates()
	if selected = append(selected, dialect.Expr("? AS tungsten_count", dialect.Raw(count))); sum != "" {
		selected = append(selected, dialect.Expr("? AS tungsten_sum", dialect.Raw(sum)))
	}
	return aggregated[tally](r, rows.Select("?", clause.CommaExpression{Exprs: selected}))
}

func aggregated[Row any](r *reading, query *gorm.DB) ([]Row, error) {
	result, err := signal.NewAggregate[Row](query, signal.Label("widget: "+r.source.Slug()), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(r.c)
	if err != nil {
		return nil, err
	}
	return result.Data(), nil
}

func (r *reading) amountOf(rows *gorm.DB) (amount, error) {
	tallies, err := r.tallies(rows, nil, nil)
	if err != nil {
		return amount{}, err
	}
	return r.add(amount{}, tallies[0]), nil
}

func (r *reading) total(rows *gorm.DB) (Point, error) {
	all, err := r.amountOf(rows)
	return r.point(all), err
}

// point has the figure for an amount.
func (r *reading) point(a amount) Point {
	places := int32(r.format().Decimals)
	if r.metric.minorUnits {
		a.sum = a.sum.Shift(-places)
	}
	switch {
	case r.metric.kind == counting:
		return Point{Value: decimal.NewFromInt(int64(a.count))}
	case r.metric.kind == summing:
		return Point{Value: a.sum}
	case a.count == 0:
		return Point{Missing: true}
	default:
		// The sum is exact, so dividing here rounds only once.
		return Point{Value: a.sum.DivRound(decimal.NewFromInt(int64(a.count)), places)}
	}
}

func (r *reading) format() Format {
	const usual = 2
	m := r.metric
	switch {
	case m.currency != "":
		var money display.Format
		_ = money.SetCurrency(m.currency) // It has been checked.
		return Format{Currency: m.currency, Decimals: money.Decimals}
	case m.decimals >= 0:
		return Format{Decimals: m.decimals}
	case m.kind == counting || m.kind == summing && r.value.Field.Kind == model.Integer:
		return Format{}
	case r.value.Decimals > 0:
		return Format{Decimals: r.value.Decimals}
	default:
		return Format{Decimals: usual}
	}
}

// series returns the metric's own, without its points.
func (r *reading) series() Series {
	label := model.Capital(r.source.Plural())
	if r.value != nil {
		label = r.value.Field.Label()
	}
	return Series{Label: r.c.T(cmp.Or(r.metric.label, label)), Color: r.metric.color, Format: r.format()}
}
