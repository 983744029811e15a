package widgets

import (
	"errors"
	"fmt"
	"reflect"
	"slices"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

// Metric is a figure over the records of T, which needs a resource. Each method returns a changed copy, so one
// metric can be the start of many. A field is named by a function that returns its address in the record it is given.
type Metric[T any] struct{ m metric }

// Count counts the records.
func Count[T any]() Metric[T] { return newMetric[T](counting, nil) }

// Sum adds up a number, exactly for a decimal column.
func Sum[T any](field func(record *T) any) Metric[T] { return newMetric(summing, field) }

// Average is the mean of a number, over the records that have one.
func Average[T any](field func(record *T) any) Metric[T] { return newMetric(averaging, field) }

func newMetric[T any](kind aggregate, field func(*T) any) Metric[T] {
	return Metric[T]{metric{origin: originOf[T](), kind: kind, value: erase.Pure(field), decimals: -1}}
}

// Where narrows the records further.
func (m Metric[T]) Where(scope panel.Scope) Metric[T] {
	m.m.scopes = append(slices.Clip(m.m.scopes), scope)
	return m
}

// Over names the time at which a record counts. The metric then follows its dashboard's range of days, and can have a [Metric.Trend].
func (m Metric[T]) Over(field func(record *T) any) Metric[T] {
	m.m.time = erase.Pure(field)
	return m
}

// During gives the metric a period of its own, whatever its dashboard's range is.
func (m Metric[T]) During(period table.Period) Metric[T] {
	m.m.period = &period
	return m
}

// Money writes the figure in a currency, by its ISO 4217 code.
func (m Metric[T]) Money(currency string) Metric[T] {
	m.m.currency = currency
	return m
}

// MinorUnits says that the money is stored in cents or the like.
func (m Metric[T]) MinorUnits() Metric[T] {
	m.m.minorUnits = true
	return m
}

// Decimals fixes how many decimals a figure that is not money shows.
func (m Metric[T]) Decimals(n int) Metric[T] {
	m.m.decimals = max(n, 0)
	return m
}

// Label names the figure in a chart's legend and its table. The default comes from the field, or for a count from the resource.
func (m Metric[T]) Label(label string) Metric[T] {
	m.m.label = label
	return m
}

// Color is that of the figure's line or bars.
func (m Metric[T]) Color(color themes.Color) Metric[T] {
	m.m.color = color
	return m
}

// Linked makes a stat, and each bar, point and slice, lead to the list of exactly its records.
func (m Metric[T]) Linked() Metric[T] {
	m.m.linked = true
	return m
}

// Value reads the figure, as a widget in the place of c would.
func (m Metric[T]) Value(c *panel.Context) (decimal.Decimal, error) {
	r, err := m.m.open(c)
	if err != nil {
		return decimal.Zero, err
	}
	total, err := r.total(r.on(r.days))
	return total.Value, err
}

type aggregate int

const (
	counting aggregate = iota
	summing
	averaging
)

// origin is the model that data comes from.
type origin struct {
	site  declare.Site
	model reflect.Type
	home  func(c *panel.Context) *panel.AnySource
}

func originOf[T any]() origin {
	return origin{declare.Here(), reflect.TypeFor[T](), func(c *panel.Context) *panel.AnySource { return panel.SourceOf[T](c).Any() }}
}

// settle returns the model's home, and makes the widget depend on the ability to view that.
func (o origin) settle(r *panel.Registry, at *placed) (*panel.AnySource, error) {
	if o.model == nil {
		return nil, at.site.Errorf("the widget %q has a zero metric; widgets.Count, Sum and Average make one", at.key)
	}
	home := r.Source(o.model)
	if home == nil {
		return nil, o.site.Errorf("the widget %q reads %s, which has no resource; give resource.New[%[2]s]() to panel.New, Unlisted if you like", at.key, o.model.Name())
	}
	at.needs = append(at.needs, func(c *panel.Context) bool { return home.Can(c, access.View) })
	return home, nil
}

// metric is a Metric without its model's type, with what a [Trend] or a [Breakdown] adds.
type metric struct {
	origin
	kind                   aggregate
	value, time, by, split func(record any) any
	scopes                 []panel.Scope
	period                 *table.Period

	label, currency    string
	decimals           int
	minorUnits, linked bool
	color              themes.Color
}

// fields are those of a metric, each nil if it has none.
type fields struct{ value, time, by, split *display.Format }

func (m metric) resolve(shape *model.Model) (f fields, _ error) {
	var mistakes declare.Mistakes
	specimen := shape.Specimen()
	find := func(field func(any) any, style display.Style) (format *display.Format) {
		if field == nil {
			return nil
		}
		var own declare.Mistakes
		own.Run(func() { format = display.Declare(specimen, &own, field(specimen.Record), style) })
		if err := own.Err(); err != nil {
			mistakes.At(m.site, "%w", errors.Unwrap(firstOf(err)))
			return nil
		}
		if problem := unfit(format); problem != "" {
			mistakes.At(m.site, "%s %s", format.Field, problem)
		}
		if style == display.Text {
			format.Bind(&mistakes, format.Field.AsLink())
		}
		return format
	}
	f = fields{find(m.value, display.Number), find(m.time, display.Date), find(m.by, display.Text), find(m.split, display.Text)}
	switch {
	case m.kind != counting && m.value == nil:
		mistakes.At(m.site, "a sum or an average needs a function that names its field")
	case m.period != nil && (m.time == nil || m.period.Days == nil):
		mistakes.At(m.site, "During needs a period with its Days, and a time from Over")
	case m.minorUnits && m.currency == "":
		mistakes.At(m.site, "MinorUnits needs Money")
	case m.currency != "":
		if err := new(display.Format).SetCurrency(m.currency); err != nil {
			mistakes.At(m.site, "%w", err)
		}
	}
	return f, mistakes.Err()
}

func firstOf(joined error) error {
	if several, ok := joined.(interface{ Unwrap() []error }); ok {
		return several.Unwrap()[0]
	}
	return joined
}

// unfit says why a field cannot serve a metric, or returns "".
func unfit(f *display.Format) string {
	switch field := f.Field; {
	case field.Across != nil:
		return "belongs to several records; start the metric from their model"
	case f.Style != display.Text:
		return ""
	case field.Kind.Temporal():
		return "is a time; name it in Over, and make a Trend"
	case field.Kind == model.JSON || field.Kind == model.Bytes || field.Kind == model.Link && len(field.Columns()) > 1:
		return "cannot tell records into groups"
	default:
		return ""
	}
}

func (m metric) prepare(r *panel.Registry, at *placed, nth int) error {
	home, err := m.settle(r, at)
	if err != nil {
		return err
	}
	if _, err := m.resolve(home.Shape()); err != nil || !m.linked {
		return err
	}
	if at.board.config.OnRecord {
		return m.site.Errorf("the widget %q cannot be Linked on a record's page, since the list would not know the record", at.key)
	}
	own := &link{name: fmt.Sprintf("%s.%s.%d", at.board.config.Name, at.key, nth), list: at.board.listOf(m.model), at: at, metric: m}
	if own.here = own.list != nil; !own.here {
		own.list = table.ListOf(r, home)
	}
	if own.list != nil {
		own.list.AddSubset(own.name, own.subset)
		at.links[nth] = own
	}
	return nil
}
