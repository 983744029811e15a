package widgets

import (
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
)

// Chart draws figures, and offers them as a table too.
type Chart struct {
	Base[*Chart]
	chart *chart
}

// Line draws a line for each series. key names the widget on its page.
func Line(key, title string, data ...Data) *Chart { return newChart(line, key, title, data) }

// Area is a [Line] that is filled below.
func Area(key, title string, data ...Data) *Chart { return newChart(area, key, title, data) }

// Bar draws a bar for each point, with those of several series side by side.
func Bar(key, title string, data ...Data) *Chart { return newChart(bar, key, title, data) }

// Pie draws a slice for each point of one series.
func Pie(key, title string, data Data) *Chart { return newChart(pie, key, title, []Data{data}) }

// Doughnut is a [Pie] with a hole.
func Doughnut(key, title string, data Data) *Chart {
	return newChart(doughnut, key, title, []Data{data})
}

// Scatter places each point by its X and its value, as [Points] gives them.
func Scatter(key, title string, data ...Data) *Chart { return newChart(scatter, key, title, data) }

func newChart(shape shape, key, title string, data []Data) *Chart {
	w := &Chart{chart: &chart{shape: shape, data: data}}
	if w.start(w, chartKind, key, title, w.chart); len(data) == 0 || slices.Contains(data, nil) {
		w.widget.mistakes.Add("the chart %q needs data, such as a metric's Trend", key)
		w.chart.data = nil
	}
	return w
}

// Stacked puts the series of a bar or an area chart on top of each other.
func (w *Chart) Stacked() *Chart {
	if w.chart.stacked = true; w.chart.shape != bar && w.chart.shape != area {
		w.widget.mistakes.Add("only a Bar or an Area chart can be Stacked")
	}
	return w
}

// Horizontal lays the bars on their side, which leaves room for long names.
func (w *Chart) Horizontal() *Chart {
	if w.chart.horizontal = true; w.chart.shape != bar {
		w.widget.mistakes.Add("only a Bar chart can be Horizontal")
	}
	return w
}

// shape is a kind of chart, as the script knows it.
type shape string

const (
	line     shape = "line"
	area     shape = "area"
	bar      shape = "bar"
	pie      shape = "pie"
	doughnut shape = "doughnut"
	scatter  shape = "scatter"
)

func (s shape) round() bool { return s == pie || s == doughnut }

type chart struct {
	shape               shape
	data                []Data
	stacked, horizontal bool
}

func (ch *chart) prepare(r *panel.Registry, at *placed) error {
	var mistakes declare.Mistakes
	for nth, data := range ch.data {
		mistakes.Include(data.prepare(r, at, nth))
		_, isCloud := data.(Cloud)
		if _, own := data.(DataFunc); !own && isCloud != (ch.shape == scatter) {
			mistakes.At(at.site, "the chart %q: a Scatter chart draws Points, and no other does", at.key)
		}
	}
	return mistakes.Err()
}

// timed is data over time. Those of one chart share their steps.
type timed interface {
	extent(c *panel.Context) (span, error)
	across(c *panel.Context, all span, link *link) ([]Series, error)
}

func (ch *chart) read(c *panel.Context, at *placed) (all []Series, _ error) {
	var steps span
	for _, data := range ch.data {
		if over, ok := data.(timed); ok {
			own, err := over.extent(c)
			if err != nil {
				return nil, err
			}
			steps = steps.around(own)
		}
	}
	for nth, data := range ch.data {
		var series []Series
		var err error
		if over, ok := data.(timed); ok {
			series, err = over.across(c, steps, at.links[nth])
		} else {
			series, err = data.read(c, at.links[nth])
		}
		if all = append(all, series...); err != nil {
			return nil, err
		}
	}
	return all, nil
}

func (ch *chart) draw(c *panel.Context, at *placed) (templ.Component, error) {
	series, err := ch.read(c, at)
	if err != nil {
		return nil, err
	}
	v, err := ch.view(c, series)
	if err != nil {
		return nil, err
	}
	return card(c, at, chartBody(c, at, v)), nil
}
