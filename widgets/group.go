package widgets

import (
	"cmp"
	"slices"
	"strconv"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// group is the rows that have one value of a field. Its Value is "" for those that have none.
type group struct {
	themes.Choice
	amount
}

// stored is the field as the database holds it, which for a relation is its foreign key.
func stored(f *display.Format) *model.Accessor {
	if f.Field.Kind == model.Link {
		return f.Field.Foreign()
	}
	return f.Field
}

// keyOf is NULL for the rows that have no value, in whichever way they say so.
func keyOf(f *display.Format) clause.Expression {
	return dialect.Expr("CASE WHEN ? THEN ? END", dialect.All(f.Field.Filled()), stored(f).Term(stored(f).Exact()))
}

// having matches the rows of a group. It fails for a value that the field cannot hold.
func having(f *display.Format, value string) (clause.Expression, error) {
	if value == "" {
		return dialect.Expr("(?) IS NULL", keyOf(f)), nil
	}
	return stored(f).Among(value)
}

// groups returns the largest, and whether there are more. A field with listed options has those in their own
// order, the empty ones included, unless the groups must be ranked.
func (r *reading) groups(f *display.Format, most int, ranked bool) (groups []group, more bool, err error) {
	count, figure := r.aggregates()
	switch r.metric.kind {
	case counting:
		figure = count
	case averaging:
		figure = "1.0 * " + figure + " / NULLIF(" + count + ", 0)"
	default:
	}
	order := clause.OrderBy{Expression: dialect.Expr("?", dialect.Raw("CASE WHEN "+count+" = 0 THEN 1 ELSE 0 END, "+figure+" DESC, 1"))}
	tallies, err := r.tallies(r.on(r.days).Order(order).Limit(most+1), keyOf(f), nil)
	if err != nil {
		return nil, false, err
	}
	more, field := len(tallies) > most, stored(f)
	values := make([]string, min(len(tallies), most))
	for i := range values {
		values[i] = field.Kind.Format(field.Read(tallies[i].Key))
	}
	choices, err := choicesOf(r.c, f, values)
	if err != nil {
		return nil, false, err
	}
	for i, own := range choices {
		groups = append(groups, group{own, r.add(amount{}, tallies[i])})
	}
	if ranked || more || !f.Choices.Listed() {
		return groups, more, nil
	}
	listed, err := f.Choices.List(r.c, nil)
	all := make([]group, len(listed))
	for i, option := range listed {
		all[i].Choice = option
	}
	for _, g := range groups {
		if at := slices.IndexFunc(listed, func(option themes.Choice) bool { return option.Value == g.Value }); at >= 0 {
			all[at] = g
		} else {
			all = append(all, g)
		}
	}
	return all, false, err
}

// choicesOf names values. One that is no option, or no record that the user may link to, stands for itself.
func choicesOf(c *panel.Context, f *display.Format, values []string) (choices []themes.Choice, err error) {
	var known []themes.Choice
	if filled := slices.DeleteFunc(slices.Clone(values), func(value string) bool { return value == "" }); f.Choices.Listed() || f.Choices.Related() {
		if known, err = f.Choices.Find(c, nil, filled...); err != nil {
			return nil, err
		}
	}
	for _, value := range values {
		own, _ := choice.Pick(known, value)
		own.Value, own.Label = value, cmp.Or(own.Label, value, c.T("table.group.empty"))
		choices = append(choices, own)
	}
	return choices, nil
}

// splitting is the series into which a metric falls. Without a field to split by, that is one.
type splitting struct {
	series []Series
	// values are those of the series. One more series than values holds all the rest.
	values []string
	// place is the number of a row's series, or nil.
	place clause.Expression
}

// mostSplits is how many series can be told apart by their colours.
const mostSplits = 7

func (r *reading) splitting() (s splitting, _ error) {
	if r.split == nil {
		return splitting{series: []Series{r.series()}}, nil
	}
	groups, more, err := r.groups(r.split, mostSplits, false)
	if len(groups) > mostSplits { // An enum has brought all its options.
		groups = slices.DeleteFunc(groups, func(g group) bool { return g.count == 0 })
	}
	if err != nil || len(groups) == 0 {
		return splitting{series: []Series{r.series()}}, err
	}
	sql, conditions := "CASE", make([]any, len(groups))
	for i, g := range groups {
		condition, err := having(r.split, g.Value)
		if err != nil {
			condition = dialect.Any() // SQLite lets a column hold what its Go type cannot.
		}
		sql, conditions[i] = sql+" WHEN ? THEN "+strconv.Itoa(i), dialect.All(condition)
		s.series, s.values = append(s.series, Series{Label: g.Label, Color: g.Color, Format: r.format()}), append(s.values, g.Value)
	}
	if s.place = dialect.Expr(sql+" ELSE "+strconv.Itoa(len(groups))+" END", conditions...); more {
		s.series = append(s.series, Series{Label: r.c.T("widget.other"), Color: otherColor, Format: r.format()})
	}
	return s, nil
}

// otherColor is grey, which as the zero Color would be taken for none.
const otherColor themes.Color = "gray"

// cellKey finds the amount of one point of one series.
type cellKey struct {
	key    string
	series int
}

// fill gives each series a point for each of slots.
func (s splitting) fill(r *reading, slots []slot, amounts map[cellKey]amount, link *link) ([]Series, error) {
	address, err := link.addresses(r.c)
	if err != nil {
		return nil, err
	}
	for i := range s.series {
		for _, place := range slots {
			own := amounts[cellKey{place.key, i}]
			point, rows := r.point(own), place.rows
			point.Label, point.Color, point.key, point.tick = place.Label, place.Color, place.key, place.tick
			point.partial = place.partial && r.metric.kind != averaging
			point.Missing = point.Missing || place.silent && own.count == 0
			if i < len(s.values) {
				rows.split = &s.values[i]
			}
			if own.count > 0 && (s.place == nil || rows.split != nil) {
				point.URL = address(rows)
			}
			s.series[i].Points = append(s.series[i].Points, point)
		}
	}
	return s.series, nil
}

// slot is a place along a chart.
type slot struct {
	Point
	rows subset
	// silent is true where no rows are no news: at a time that is still to come, or outside the metric's own days.
	silent bool
}
