package widgets

import (
	"cmp"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
)

// Breakdown is a metric for each value of a field. Each method returns a changed copy.
type Breakdown[T any] struct{ breakdown }

// By gives the figure for each value of a field, which may be a relation or lie behind one. The options of
// an enum stay in their order. Other values come largest first, and at most 20 unless [Breakdown.Top] says otherwise.
func (m Metric[T]) By(field func(record *T) any) Breakdown[T] {
	m.m.by = erase.Pure(field)
	return Breakdown[T]{breakdown{metric: m.m}}
}

// Top keeps the n largest, up to 1,000. A pie adds one slice for all the rest.
func (b Breakdown[T]) Top(n int) Breakdown[T] {
	b.top, b.ranked = n, true
	return b
}

// Split makes a series for each value of a second field, as [Trend.Split] does.
func (b Breakdown[T]) Split(field func(record *T) any) Breakdown[T] {
	b.metric.split = erase.Pure(field)
	return b
}

// Read returns the figures, as a widget in the place of c would have them.
func (b Breakdown[T]) Read(c *panel.Context) ([]Series, error) { return b.read(c, nil) }

type breakdown struct {
	metric metric
	top    int
	ranked bool
}

const usualTop = 20

func (b breakdown) prepare(r *panel.Registry, at *placed, nth int) error {
	if b.metric.by == nil || b.ranked && (b.top < 1 || b.top > mostPoints) {
		return at.site.Errorf("the breakdown of the widget %q needs a field, and a Top from 1 to %d or none", at.key, mostPoints)
	}
	return b.metric.prepare(r, at, nth)
}

func (b breakdown) read(c *panel.Context, link *link) ([]Series, error) {
	r, err := b.metric.open(c)
	if err != nil {
		return nil, err
	}
	groups, more, err := r.groups(r.by, cmp.Or(b.top, usualTop), b.ranked)
	if err != nil {
		return nil, err
	}
	s, err := r.splitting()
	if err != nil {
		return nil, err
	}
	slots, amounts := make([]slot, len(groups)), map[cellKey]amount{}
	for i, g := range groups {
		slots[i] = slot{Point: Point{Label: g.Label, Color: g.Color, key: "=" + g.Value}, rows: subset{days: r.days, by: &g.Value}}
		amounts[cellKey{slots[i].key, 0}] = g.amount
	}
	if s.place != nil && groups != nil {
		if amounts, err = r.splitGroups(groups, s); err != nil {
			return nil, err
		}
	}
	series, err := s.fill(r, slots, amounts, link)
	if err != nil || !more {
		return series, err
	}
	if !b.ranked {
		series[0].note = c.T("widget.largest", "Count", len(groups))
	}
	rest, err := r.amountOf(r.on(r.days))
	for _, g := range groups {
		rest = amount{rest.count - g.count, rest.sum.Sub(g.sum)}
	}
	series[0].rest = new(r.point(rest))
	return series, err
}

func (r *reading) splitGroups(groups []group, s splitting) (map[cellKey]amount, error) {
	var wanted []clause.Expression
	for _, g := range groups {
		if condition, err := having(r.by, g.Value); err == nil {
			wanted = append(wanted, condition)
		}
	}
	tallies, err := r.tallies(r.on(r.days).Where(dialect.All(dialect.Any(wanted...))), keyOf(r.by), s.place)
	amounts, field := map[cellKey]amount{}, stored(r.by)
	for _, t := range tallies {
		at := cellKey{"=" + field.Kind.Format(field.Read(t.Key)), t.Split}
		amounts[at] = r.add(amounts[at], t)
	}
	return amounts, err
}
