package widgets

import (
	"strings"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Series is one line, one colour of bars, or the slices of a pie.
type Series struct {
	Label string
	// Color may be left to the chart.
	Color  themes.Color
	Format Format
	Points []Point
	// XLabel and XFormat describe the X of a scatter chart's points.
	XLabel  string
	XFormat Format

	// rest is the sum of what a limit has left out, and note says that in words.
	rest *Point
	note string
}

// Point is one value. Those of several series stand together if they have the same label.
type Point struct {
	Label string
	Value decimal.Decimal
	// Missing leaves a gap, as for the average of no rows.
	Missing bool
	// X is its place along a scatter chart.
	X decimal.Decimal
	// URL is where a click on it leads, or "".
	URL string
	// Color is that of a slice, and may be left to the chart.
	Color themes.Color

	// key tells apart points with one label, and tick is the label on an axis.
	key, tick string
	// partial is true of a count or a sum for a step that is not over, or that the range cuts.
	partial bool
}

// Format is how a number is written. The zero Format writes whole numbers.
type Format struct {
	// Currency is an ISO 4217 code such as "USD", which also decides the decimals.
	Currency string
	Decimals int
	// Percent is for a number of hundredths.
	Percent bool
}

// Write returns a number in the user's language. An unknown currency stands as its code.
func (f Format) Write(c *panel.Context, n decimal.Decimal) string {
	switch money := (display.Format{Symbol: f.Currency + "\u00a0", Decimals: f.Decimals}); {
	case f.Currency != "":
		_ = money.SetCurrency(f.Currency)
		return c.Locale().Money(n, money.Symbol, money.Decimals)
	case f.Percent:
		return c.Locale().Percent(n, f.Decimals)
	default:
		return c.Locale().Number(n, f.Decimals)
	}
}

// affixes returns what stands before and after the digits.
func (f Format) affixes(c *panel.Context) (prefix, suffix string) {
	prefix, rest, _ := strings.Cut(f.Write(c, decimal.NewFromInt(1)), "1")
	return prefix, rest[strings.LastIndex(rest, "0")+1:]
}

// Data is what a chart draws: a [Trend], a [Breakdown], a [Cloud] or a [DataFunc].
type Data interface {
	// prepare is that of [content], for the nth data of a widget.
	prepare(r *panel.Registry, at *placed, nth int) error
	read(c *panel.Context, link *link) ([]Series, error)
}

// DataFunc gives a chart figures of your own. Read them through Signals, and the chart stays current.
type DataFunc func(c *panel.Context) ([]Series, error)

func (f DataFunc) prepare(_ *panel.Registry, at *placed, _ int) error {
	if f == nil {
		return at.site.Errorf("the chart %q has a nil DataFunc", at.key)
	}
	return nil
}

func (f DataFunc) read(c *panel.Context, _ *link) ([]Series, error) { return f(c) }
