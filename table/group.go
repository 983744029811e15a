package table

import (
	"cmp"
	"slices"
	"time"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Group is a way to gather a table's rows under headings.
type Group struct {
	table *declaration
	group *group
}

// GroupBy lets the user group the rows by a field, with the parameter group=NAME. An enum's
// groups are in the order of its options, and a relation's in the order that its own list declares, or else by name. Times are
// grouped by their day in the user's time zone. Each heading has the count and the summaries
// of the whole group, also where the page shows only a part of it.
func (t *Table[T]) GroupBy(target any) *Group { return t.d.groupBy(target) }

func (t *declaration) groupBy(target any) *Group {
	g := &group{format: t.ranked(target, "grouped by"), period: time.DateOnly}
	switch field := g.format.Field; {
	case field == nil || t.leavesOut(field) || !t.keyed("GroupBy"):
	case field.Kind == model.Link && len(field.Columns()) > 1:
		t.mistakes.Add("%s has a foreign key of several columns; group by one of its record's fields", field)
	case field.Kind.Temporal() && !field.Direct():
		t.mistakes.Add("%s is a time inside JSON, which cannot be grouped by day", field)
	case t.group(field.Name()) != nil:
		t.mistakes.Add("the table groups by %s twice", field)
	default:
		g.name, g.label = field.Name(), spoken(field.Label())
		t.groups = append(t.groups, g)
	}
	return &Group{t, g}
}

// Label replaces the name in the menu, which is derived from the field's Go name.
func (g *Group) Label(label string) *Group {
	return g.LabelFunc(spoken(label))
}

// LabelFunc makes that name depend on the request.
func (g *Group) LabelFunc(label func(c *panel.Context) string) *Group {
	g.group.label = label
	return g
}

// VisibleFunc leaves the grouping out, and makes its name an unknown one, unless visible returns true.
func (g *Group) VisibleFunc(visible func(c *panel.Context) bool) *Group {
	g.group.visible = visible
	return g
}

// Default groups the rows for an address that does not say otherwise, as with group=none.
func (g *Group) Default() *Group {
	if slices.ContainsFunc(g.table.groups, func(other *group) bool { return other.usual }) {
		g.table.mistakes.Add("the table has a default grouping already")
	}
	g.group.usual = true
	return g
}

// Descending reverses the order of the groups.
func (g *Group) Descending() *Group {
	g.group.descending = true
	return g
}

// Collapsed shows only the headings, until the user opens one.
func (g *Group) Collapsed() *Group {
	g.group.collapsed = true
	return g
}

// ByMonth groups times by their month.
func (g *Group) ByMonth() *Group { return g.by(monthLayout) }

// ByYear groups times by their year.
func (g *Group) ByYear() *Group { return g.by(yearLayout) }

const (
	monthLayout = "2006-01"
	yearLayout  = "2006"
)

func (g *Group) by(period string) *Group {
	if field := g.group.format.Field; field != nil && !field.Kind.Temporal() {
		g.table.mistakes.Add("%s is not a time", field)
	}
	g.group.period = period
	return g
}

type group struct {
	name                         string
	format                       *display.Format
	label                        func(*panel.Context) string
	visible                      func(*panel.Context) bool
	usual, descending, collapsed bool
	// period is the layout of a time's group, which is the start of that of a day.
	period string
}

func (t *declaration) group(name string) *group {
	if at := slices.IndexFunc(t.groups, func(g *group) bool { return g.name == name }); at >= 0 {
		return t.groups[at]
	}
	return nil
}

// groupings are those that the user has. One by a column that is kept from them is not.
func (q *query) groupings() []*group {
	return slices.DeleteFunc(slices.Clone(q.table.groups), func(g *group) bool {
		return g.visible != nil && !g.visible(q.c) || q.table.column(g.name) != nil && named(q.columns, g.name) == nil
	})
}

// grouping is the one in force, or nil.
func (q *query) grouping() *group {
	for _, g := range q.groupings() {
		if g.name == q.state.group || g.usual && q.state.group == "" {
			return g
		}
	}
	return nil
}

func (q *query) readGroup(value string) bool {
	known := value == none || slices.ContainsFunc(q.groupings(), func(g *group) bool { return g.name == value })
	if known {
		q.state.group = value
	}
	return known
}

// field is the one whose values tell the groups apart.
func (g *group) field() *model.Accessor {
	if field := g.format.Field; field.Kind == model.Link {
		return field.Foreign()
	}
	return g.format.Field
}

// value is a row's group in SQL. The database works it out for headings, counts and order alike, so they agree.
func (g *group) value(c *panel.Context) clause.Expression {
	switch field := g.field(); {
	case field.Kind.Temporal():
		return field.Term("SUBSTR(" + field.Model.Dialect.LocalDay(field.Present(), g.format.Zone(c)) + ", 1, " + number(len(g.period), 1) + ")")
	case field.Kind == model.Text && (!field.Direct() || field.Column.FreeText()):
		return field.Term("NULLIF(" + field.Exact() + ", '')")
	default:
		return field.Term(field.SQL())
	}
}

// key is the text of such a value, which is "" for none.
func (g *group) key(value model.Scanned) string {
	if field := g.field(); !field.Kind.Temporal() {
		return field.Kind.Format(field.Read(value))
	}
	return value.Text()
}

// terms keep each group's rows together.
func (g *group) terms(c *panel.Context) (terms []model.Term) {
	switch field, choices := g.format.Field, g.format.Choices; {
	case field.Kind.Temporal():
	case choices.Related():
		order, _ := orderOf(c, choices)
		for _, key := range append(slices.Clip(order), sortKey{fields: choices.Labels()}) {
			for _, own := range key.fields {
				if own.Derived == nil {
					terms = append(terms, field.Follow(own).Sort(key.descending != g.descending))
				}
			}
		}
	case choices.Declared():
		options, _ := choices.List(c, nil) // Those that could be read are enough for an order.
		rank := dialect.Expr(number(len(options), 0))
		for i, option := range slices.Backward(options) {
			if is, err := field.Among(option.Value); err == nil {
				rank = dialect.Expr("CASE WHEN ? THEN "+number(i, 0)+" ELSE ? END", is, rank)
			}
		}
		terms = append(terms, model.Computed(rank, g.descending))
	case field.Kind == model.Text:
		terms = append(terms, field.Sort(g.descending)) // The value itself may sort by its bytes.
	}
	return append(terms, model.Computed(g.value(c), g.descending))
}

// heading names the group of a row, in the words of the field's column if it has one.
func (g *group) heading(r *row, col *column) display.Value {
	key, format := g.key(r.group), g.format
	if col != nil && !col.splits && format.Field.Kind != model.Link {
		format = col.format
	}
	var value display.Value
	switch day, err := time.Parse(g.period, key); {
	case key == "":
	case !g.format.Field.Kind.Temporal() && format.Field.Derived != nil:
		value = format.Value(r.c, model.Values{format.Field.Derived: format.Field.Read(r.group)})
	case !g.format.Field.Kind.Temporal():
		value = format.Value(r.c, r.record)
	case err != nil || g.period == yearLayout:
		value.Label = key
	case g.period == monthLayout:
		value.Label = r.c.Locale().Month(day)
	default:
		value.Label = r.c.Locale().Date(day)
	}
	value.Label = cut(cmp.Or(value.Label, r.c.T("table.group.empty")), longestCell)
	return value
}
