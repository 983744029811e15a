package choice

import (
	"net/http"
	"slices"
	"unicode/utf8"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// Shown is how many choices from the database are offered at once. A search
// reaches the rest.
const Shown = 100

// Offer is the choices to put before a user.
type Offer struct {
	Choices []themes.Choice `json:"choices"`
	// More is whether there are others, which a search would find.
	More bool `json:"more"`
}

// Offer returns the choices that match search. A set that is neither Listed nor
// Related offers the values found in the rows of contents.
func (s *Set) Offer(c *panel.Context, record any, contents *gorm.DB, search string) (offer Offer, err error) {
	if limit := c.Limits().SearchLength; utf8.RuneCountInString(search) > limit || !model.Storable(search) {
		return offer, &panel.Error{Status: http.StatusBadRequest, Message: "table.problem.too_long", Params: []any{"Name", "search", "Limit", limit}}
	}
	switch {
	case s.Listed():
		offer.Choices, err = s.List(c, record)
		return offer, err
	case s.Related():
		var matches []Match
		matches, err = s.records(c, model.Search(s.Labels(), search), Shown+1)
		offer.Choices = choicesOf(matches)
	default:
		field, holders := s.Field.Holders(c, contents)
		matching := holders.Where(dialect.All(model.Search([]*model.Accessor{field}, search)))
		// NULL and the empty text may each take a row.
		var groups []Group
		groups, err = (&Set{Field: field}).Groups(c, matching.Limit(Shown+3))
		offer.Choices = Choices(groups)
	}
	if offer.More = len(offer.Choices) > Shown; offer.More {
		offer.Choices = offer.Choices[:Shown]
	}
	return offer, err
}

// Held returns the set with only those of its fixed choices or related records that one of rows has.
func (s *Set) Held(c *panel.Context, rows *gorm.DB) (*Set, error) {
	held := *s
	switch {
	case s.Related():
		held.within = s.Records(c).Where(dialect.All(s.Field.LinkedFrom(c, rows))).Session(&gorm.Session{})
	case s.fixed != nil && s.dynamic == nil && s.Field.Kind != model.Link:
		field, holders := s.Field.Holders(c, rows)
		groups, err := (&Set{Field: field}).Groups(c, holders)
		held.fixed = slices.DeleteFunc(slices.Clone(s.fixed), func(choice themes.Choice) bool {
			return !slices.ContainsFunc(groups, func(group Group) bool { return group.Value == choice.Value })
		})
		return &held, err
	}
	return &held, nil
}

// Match is a choice, and the record behind it if the set is Related.
type Match struct {
	themes.Choice
	Record any
}

func choicesOf(matches []Match) []themes.Choice {
	choices := make([]themes.Choice, len(matches))
	for i, match := range matches {
		choices[i] = match.Choice
	}
	return choices
}

// Find returns the choices of a Listed or Related set that have one of values.
func (s *Set) Find(c *panel.Context, record any, values ...string) ([]themes.Choice, error) {
	matches, err := s.Match(c, record, values)
	return choicesOf(matches), err
}

// Match is Find with the records.
func (s *Set) Match(c *panel.Context, record any, values []string) (found []Match, err error) {
	if s.Listed() {
		choices, err := s.List(c, record)
		for _, value := range values {
			if choice, ok := Pick(choices, value); ok {
				found = append(found, Match{Choice: choice})
			}
		}
		return found, err
	}
	relation := s.Field.Relation
	for batch := range slices.Chunk(values, model.Batch) {
		conditions, err := relation.Target.Possible(c.DB(), relation.References, relation.Target.Each(relation.References, batch))
		if err != nil {
			return nil, err
		}
		if len(conditions) > 0 {
			matches, err := s.records(c, dialect.Any(conditions...), len(conditions))
			if found = append(found, matches...); err != nil {
				return nil, err
			}
		}
	}
	return found, nil
}

// Labels are the fields of the related model by which a relation's records are
// sorted and searched.
func (s *Set) Labels() []*model.Accessor {
	if s.labels != nil {
		return s.labels
	}
	return s.Field.Relation.Target.Searchable()
}

// Label names a record of the relation.
func (s *Set) Label(c *panel.Context, related any) string {
	if label := model.Join(related, s.labels); label != "" {
		return label
	}
	return c.RecordTitle(related)
}

// Records selects the related records that may be chosen.
func (s *Set) Records(c *panel.Context) *gorm.DB {
	if s.within != nil {
		return s.within
	}
	return c.Related(s.Field.Relation.Target.New())
}

// records reads with GORM itself, since a Signal needs its type at compile time.
func (s *Set) records(c *panel.Context, where clause.Expression, limit int) ([]Match, error) {
	target, query := s.Field.Relation.Target, s.Records(c).Where(where).Limit(limit)
	var relations []string
	if s.group != nil {
		if query = query.Order(s.group.Order(false)); s.group.Needs() != "" {
			relations = append(relations, s.group.Needs())
		}
	}
	for _, field := range s.Labels() {
		query = query.Order(field.Order(false))
	}
	records, err := target.Load(query.Order(clause.OrderBy{Columns: target.KeyOrder(false)}), relations...)
	if err != nil {
		return nil, err
	}
	groups, _ := New(s.group) // The enum's own field reports its mistakes.
	matches := make([]Match, len(records))
	for i, related := range records {
		matches[i] = Match{themes.Choice{Value: s.Field.Relation.References.Of(related), Label: s.Label(c, related)}, related}
		if s.group != nil {
			matches[i].Group = groups.Of(c, related).Label
		}
	}
	return matches, nil
}

// Group is a value of the field, and how many rows have it.
type Group struct {
	// Value is "" for NULL too.
	Value string
	Rows  int
}

// Groups counts the rows of contents by the field's value, in one query.
func (s *Set) Groups(c *panel.Context, contents *gorm.DB) ([]Group, error) {
	type row struct {
		Value model.Scanned `gorm:"column:tungsten_value"`
		Rows  int           `gorm:"column:tungsten_rows"`
	}
	first := []clause.Column{dialect.Raw("1")}
	query := contents.Select("? AS tungsten_value, COUNT(*) AS tungsten_rows", s.Field.Term(s.Field.Exact())).
		Clauses(clause.GroupBy{Columns: first}).Order(clause.OrderByColumn{Column: first[0]})
	result, err := signal.NewAggregate[row](query, signal.Label("counts by "+s.Field.String())).Get(c)
	if err != nil {
		return nil, err
	}
	return signal.Pluck(result, func(r *row) Group { return Group{s.Field.Kind.Format(s.Field.Read(r.Value)), r.Rows} }), nil
}

// Choices returns the values of groups, each as its own label.
func Choices(groups []Group) []themes.Choice {
	choices, seen := []themes.Choice{}, map[string]bool{"": true}
	for _, group := range groups {
		if !seen[group.Value] {
			choices, seen[group.Value] = append(choices, themes.Choice{Value: group.Value, Label: group.Value}), true
		}
	}
	return choices
}
