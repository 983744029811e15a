package widgets

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/a-h/templ"
	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// StatWidget is one large figure.
type StatWidget struct {
	Base[*StatWidget]
	stat *stat
}

// Figure is what a stat shows.
type Figure struct {
	Value  decimal.Decimal
	Format Format
	// Text, if it is not "", is shown in place of the value.
	Text string
	// Previous, if it is not nil, is the value that the change is shown against.
	Previous *decimal.Decimal
	// Trend is drawn as a sparkline, if it has two values or more.
	Trend []decimal.Decimal
	// Description and Color, unless they are zero, replace the stat's own.
	Description string
	Color       themes.Color
	// URL is where the stat leads, or "".
	URL string
}

// Stat shows a metric. If that has a time, the stat has a sparkline, and for a closed range of days
// the change against the period before. key names the widget on its page.
func Stat[T any](key, title string, of Metric[T]) *StatWidget {
	w := newStat(key, title, &stat{metric: &of.m})
	w.widget.trended = of.m.time != nil
	return w
}

// StatFunc shows a figure of your own. Read it through Signals, and the stat stays current.
func StatFunc(key, title string, figure func(c *panel.Context) (Figure, error)) *StatWidget {
	return newStat(key, title, &stat{figure: figure})
}

func newStat(key, title string, own *stat) *StatWidget {
	w := &StatWidget{stat: own}
	return w.start(w, statKind, key, title, own).Span(gridColumns / 4)
}

// Icon stands across from the title.
func (w *StatWidget) Icon(icon string) *StatWidget {
	if w.stat.icon = icon; !themes.HasIcon(icon) {
		w.widget.mistakes.Add("the icon %q is not a name in the Heroicons outline set, such as \"banknotes\"", icon)
	}
	return w
}

// Color is that of the icon and the sparkline. The default is the primary one.
func (w *StatWidget) Color(color themes.Color) *StatWidget {
	w.stat.color = &color
	return w
}

// LowerIsBetter shows a fall in green, and a rise in red.
func (w *StatWidget) LowerIsBetter() *StatWidget {
	w.stat.lowerIsBetter = true
	return w
}

// Plain leaves out the change and the sparkline of a metric, and spares their queries.
func (w *StatWidget) Plain() *StatWidget {
	w.stat.plain, w.widget.trended = true, false
	return w
}

type stat struct {
	// One of metric and figure is nil.
	metric *metric
	figure func(c *panel.Context) (Figure, error)

	icon                 string
	color                *themes.Color
	lowerIsBetter, plain bool
}

func (s *stat) prepare(r *panel.Registry, at *placed) error {
	switch {
	case s.metric != nil:
		return s.metric.prepare(r, at, 0)
	case s.figure == nil:
		return at.site.Errorf("the stat %q needs a function", at.key)
	default:
		return nil
	}
}

func (s *stat) draw(c *panel.Context, at *placed) (_ templ.Component, err error) {
	v := statView{title: c.T(at.title), icon: s.icon}
	if s.metric == nil {
		if v.Figure, err = s.figure(c); v.Previous != nil {
			v.comparison = comparison{now: v.Value, before: *v.Previous}
		}
	} else {
		v.Figure, v.comparison, err = s.read(c, at.links[0])
	}
	if err != nil {
		return nil, err
	}
	v.Text, v.Description = cmp.Or(v.Text, v.Format.Write(c, v.Value)), cmp.Or(v.Description, c.T(at.description))
	v.Color = cmp.Or(v.Color, *cmp.Or(s.color, new(themes.Primary)))
	v.change, v.line = s.change(c, v.comparison), sparkline(v.Trend)
	return statCard(c, v), nil
}

// comparison is the two values of a change. against are the days of the earlier one, if it is a metric's.
type comparison struct {
	now, before decimal.Decimal
	against     Days
}

// compare holds the closed days against those before. If they are not over, both count only as far as they have come.
func (r *reading) compare() (comparison, error) {
	today := todayOf(r.c)
	against := r.days.previous(today)
	own, earlier := r.on(r.days), r.on(against)
	if r.days.holds(today) {
		own, earlier = r.soFar(Days{r.days.First, today}), r.soFar(against)
	}
	now, err := r.total(own)
	if err != nil || now.Missing {
		return comparison{}, err
	}
	before, err := r.total(earlier)
	return comparison{now.Value, before.Value, against}, err
}

func (s *stat) read(c *panel.Context, link *link) (f Figure, against comparison, _ error) {
	r, err := s.metric.open(c)
	if err != nil {
		return f, against, err
	}
	total, err := r.total(r.on(r.days))
	if err != nil {
		return f, against, err
	}
	address, err := link.addresses(c)
	if err != nil {
		return f, against, err
	}
	if f = (Figure{Value: total.Value, Format: r.format(), URL: address(subset{days: r.days})}); total.Missing {
		f.Text = "–"
	}
	if r.time == nil || s.plain || total.Missing {
		return f, against, nil
	}
	if r.days.closed() {
		if against, err = r.compare(); err != nil {
			return f, against, err
		}
	}
	series, err := trend{metric: *s.metric}.read(c, nil)
	if err != nil {
		return f, against, err
	}
	for _, point := range series[0].Points {
		// A week that has just begun would look like a slump.
		if !point.Missing && !point.partial {
			f.Trend = append(f.Trend, point.Value)
		}
	}
	return f, against, nil
}

type statView struct {
	Figure
	comparison
	title, icon string
	// change has no label if there is none. Its Description is for a screen reader.
	change themes.Choice
	line   string
}

func (s *stat) change(c *panel.Context, of comparison) themes.Choice {
	if of.before.IsZero() {
		return themes.Choice{}
	}
	percent := of.now.Sub(of.before).Shift(2).DivRound(of.before.Abs(), 1)
	change := themes.Choice{Label: c.Locale().Percent(percent.Abs(), -1), Color: themes.Danger}
	if percent.IsPositive() != s.lowerIsBetter {
		change.Color = themes.Success
	}
	switch percent.Sign() {
	case 1:
		change.Icon, change.Description = "arrow-trending-up", c.T("widget.change.up")
	case -1:
		change.Icon, change.Description = "arrow-trending-down", c.T("widget.change.down")
	default:
		change.Icon, change.Color = "minus", themes.Gray
	}
	return change
}

// sparkline returns the points of a line in a box of 100 by 30, or "". Its foot is 0, so that a small change looks small.
func sparkline(values []decimal.Decimal) string {
	if len(values) < 2 || !slices.ContainsFunc(values, func(value decimal.Decimal) bool { return !value.IsZero() }) {
		return ""
	}
	low, high := decimal.Min(decimal.Zero, values...), decimal.Max(decimal.Zero, values...)
	points := make([]string, len(values))
	for i, value := range values {
		height := value.Sub(low).Div(high.Sub(low)).InexactFloat64()
		points[i] = fmt.Sprintf("%.1f,%.1f", 100*float64(i)/float64(len(values)-1), 28-26*height)
	}
	return strings.Join(points, " ")
}
