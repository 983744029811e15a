package widgets

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// drawing is what the script is given. themes/assets/scripts/chart/drawing.ts describes it.
type drawing struct {
	Kind       shape         `json:"kind"`
	Stacked    bool          `json:"stacked,omitempty"`
	Horizontal bool          `json:"horizontal,omitempty"`
	Ticks      []string      `json:"ticks"`
	Labels     []string      `json:"labels"`
	Series     []drawnSeries `json:"series"`
	X          axis          `json:"x"`
	Y          axis          `json:"y"`
}

type drawnSeries struct {
	Label  string       `json:"label"`
	Points []drawnPoint `json:"points"`
}

type drawnPoint struct {
	X       float64  `json:"x,omitempty"`
	Y       *float64 `json:"y"`
	Name    string   `json:"name,omitempty"`
	Text    string   `json:"text"`
	URL     string   `json:"url,omitempty"`
	Partial bool     `json:"partial,omitempty"`
}

type axis struct {
	Title  string `json:"title,omitempty"`
	Prefix string `json:"prefix,omitempty"`
	Suffix string `json:"suffix,omitempty"`
	Whole  bool   `json:"whole,omitempty"`
}

func axisOf(c *panel.Context, f Format) (a axis) {
	a.Prefix, a.Suffix = f.affixes(c)
	a.Whole = f == Format{}
	return a
}

// chartView is a chart as its card shows it. It has no rows if there is nothing to draw.
type chartView struct {
	drawing string
	legend  []themes.Choice
	notes   []string
	// headings and rows are the same figures as a table.
	headings []string
	rows     [][]themes.Link
}

// colorIn gives each key without a colour the next one that no other has.
func colorIn(legend []themes.Choice, usual []themes.Color) {
	free := slices.DeleteFunc(slices.Clone(usual), func(color themes.Color) bool {
		return slices.ContainsFunc(legend, func(key themes.Choice) bool { return key.Color == color })
	})
	for i := range legend {
		if len(free) == 0 {
			free = usual
		}
		if legend[i].Color == "" {
			legend[i].Color, free = free[0], free[1:]
		}
	}
}

// aligned gives all series the same points in the same order, with a gap where one has none.
func aligned(all []Series) []Series {
	var places []Point
	found := make([]map[string]Point, len(all))
	known := map[string]bool{}
	for i, series := range all {
		found[i] = map[string]Point{}
		for _, point := range series.Points {
			// Two points of one series may have one label.
			point.key = cmp.Or(point.key, point.Label)
			for _, taken := found[i][point.key]; taken; _, taken = found[i][point.key] {
				point.key += "\x00"
			}
			if found[i][point.key] = point; !known[point.key] {
				known[point.key], places = true, append(places, Point{Label: point.Label, Missing: true, key: point.key, tick: point.tick})
			}
		}
	}
	all = slices.Clone(all)
	for i := range all {
		all[i].Points = slices.Clone(places)
		for at, place := range places {
			if point, has := found[i][place.key]; has {
				all[i].Points[at] = point
			}
		}
	}
	return all
}

func (ch *chart) view(c *panel.Context, all []Series) (v chartView, _ error) {
	empty := func(p Point) bool { return p.Missing || p.Value.IsZero() && ch.shape != scatter }
	if !slices.ContainsFunc(all, func(s Series) bool { return slices.ContainsFunc(s.Points, func(p Point) bool { return !empty(p) }) }) {
		return v, nil
	}
	switch {
	case ch.shape.round() && len(all) > 1:
		return v, fmt.Errorf("a pie draws one series, not %d", len(all))
	case ch.shape.round():
		all = []Series{withRest(c, all[0])}
	case ch.shape != scatter:
		all = aligned(all)
	}
	d := drawing{Kind: ch.shape, Stacked: ch.stacked, Horizontal: ch.horizontal, Ticks: []string{}, Labels: []string{}, Y: axisOf(c, all[0].Format)}
	for _, series := range all {
		if series.note != "" && !slices.Contains(v.notes, series.note) {
			v.notes = append(v.notes, series.note)
		}
		if series.Format != all[0].Format {
			d.Y = axis{} // One axis cannot be in two units.
		}
		v.legend, d.Series = append(v.legend, themes.Choice{Label: series.Label, Color: series.Color}), append(d.Series, ch.drawn(c, series, len(all) > 1))
	}
	if ch.shape == scatter {
		d.X = axisOf(c, all[0].XFormat)
		d.X.Title, d.Y.Title = all[0].XLabel, all[0].Label
		v.listPoints(c, all)
	} else {
		for _, point := range all[0].Points {
			d.Labels, d.Ticks = append(d.Labels, point.Label), append(d.Ticks, cmp.Or(point.tick, point.Label))
		}
		v.tabulate(c, all)
	}
	if ch.shape.round() {
		v.legend = nil
		for _, point := range all[0].Points {
			v.legend = append(v.legend, themes.Choice{Label: point.Label, Color: point.Color})
		}
	}
	colorIn(v.legend, c.Theme().Colors())
	encoded, err := json.Marshal(d)
	v.drawing = string(encoded)
	return v, err
}

// withRest adds the slice without which a pie's shares would be wrong.
func withRest(c *panel.Context, series Series) Series {
	if series.rest != nil {
		rest := *series.rest
		rest.Label, rest.Color = c.T("widget.other"), otherColor
		series.Points, series.note = append(slices.Clip(series.Points), rest), ""
	}
	return series
}

func (s Series) text(c *panel.Context, p Point) string {
	if p.Missing {
		return "–"
	}
	return s.Format.Write(c, p.Value)
}

func (ch *chart) drawn(c *panel.Context, series Series, named bool) drawnSeries {
	drawn := drawnSeries{Label: series.Label, Points: make([]drawnPoint, len(series.Points))}
	labelled := func(label, text string) string { return c.T("table.indicator", "Label", label, "Value", text) }
	for i, point := range series.Points {
		own := drawnPoint{X: point.X.InexactFloat64(), Text: series.text(c, point), URL: string(templ.URL(point.URL)), Partial: point.partial}
		if !point.Missing {
			own.Y = new(point.Value.InexactFloat64())
		}
		if named || ch.shape == scatter {
			own.Text = labelled(series.Label, own.Text)
		}
		if ch.shape == scatter {
			own.Name, own.Text = point.Label, labelled(series.XLabel, series.XFormat.Write(c, point.X))+" · "+own.Text
		}
		drawn.Points[i] = own
	}
	return drawn
}

// tabulate has a column for each of some aligned series.
func (v *chartView) tabulate(c *panel.Context, all []Series) {
	for _, point := range all[0].Points {
		v.rows = append(v.rows, []themes.Link{{Label: point.Label}})
	}
	for _, series := range all {
		v.headings = append(v.headings, series.Label)
		for i, point := range series.Points {
			v.rows[i] = append(v.rows[i], themes.Link{Label: series.text(c, point), URL: point.URL})
		}
	}
}

// listPoints has a row for each point of a scatter chart.
func (v *chartView) listPoints(c *panel.Context, all []Series) {
	v.headings = []string{all[0].XLabel, all[0].Label}
	for _, series := range all {
		for _, point := range series.Points {
			name := themes.Link{Label: point.Label, URL: point.URL}
			if len(all) > 1 {
				name.Label = c.T("table.indicator", "Label", series.Label, "Value", point.Label)
			}
			v.rows = append(v.rows, []themes.Link{name, {Label: series.XFormat.Write(c, point.X)}, {Label: series.text(c, point)}})
		}
	}
}
