package choice

import (
	"errors"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Fold is a name without what its case and spacing add.
func Fold(name string) string {
	return strings.ToLower(norm.NFKC.String(strings.Join(strings.Fields(name), " ")))
}

// Called returns the values of the choices that a person means by a name: a label, or else
// a value, or else either in another case. More than one means that the name does not tell.
func Called(choices []themes.Choice, name string) (values []string) {
	folded := ""
	for _, means := range []func(themes.Choice) bool{
		func(c themes.Choice) bool { return c.Label == name },
		func(c themes.Choice) bool { return c.Value == name },
		func(c themes.Choice) bool {
			if folded == "" {
				folded = Fold(name)
			}
			return Fold(c.Label) == folded || Fold(c.Value) == folded
		},
	} {
		for _, choice := range choices {
			if means(choice) {
				values = append(values, choice.Value)
			}
		}
		if values != nil {
			break
		}
	}
	return values
}

// Names returns what a record of the relation goes by: its label, its title, and what it is searched by.
func (s *Set) Names(c *panel.Context, related any) []string {
	return slices.Compact([]string{s.Label(c, related), c.RecordTitle(related), model.Join(related, s.Field.Relation.Target.Titles)})
}

// mostKnown is how many records a Directory holds.
const mostKnown = 50_000

// Directory finds the records of a Related set by their names. A title is worked out in Go, so it reads
// them all once. Of a larger table it asks for the names that are wanted, by the fields of their labels.
type Directory struct {
	set *Set
	// growing is true if records may be added while it is in use.
	growing     bool
	read, whole bool
	// known holds the keys and the names, as values and labels, under each folded name.
	known map[string][]themes.Choice
	asked map[string]bool
}

// Directory returns an empty directory of the set.
func (s *Set) Directory(growing bool) *Directory {
	return &Directory{set: s, growing: growing, known: map[string][]themes.Choice{}, asked: map[string]bool{}}
}

var errTooMany = errors.New("more records than a directory holds")

// Learn reads what Find needs for names.
func (d *Directory) Learn(c *panel.Context, names ...string) (err error) {
	if !d.read {
		d.read = true
		if err := d.scan(c, dialect.All()); !errors.Is(err, errTooMany) {
			d.whole = err == nil
			return err
		}
		clear(d.known)
	}
	if !d.whole && len(d.asked) > mostKnown {
		clear(d.known)
		clear(d.asked)
	}
	var wanted []any
	for _, name := range names {
		missing := d.growing && d.known[Fold(name)] == nil
		if model.Storable(name) && (missing || !d.whole && !d.asked[name]) {
			wanted, d.asked[name] = append(wanted, name), true
		}
	}
	if wanted == nil {
		return nil
	}
	labels, searches := d.set.Labels(), []clause.Expression{}
	if len(labels) == 1 && labels[0].Direct() && labels[0].Column.FreeText() {
		searches = append(searches, labels[0].AnyOf(wanted))
	} else {
		for _, name := range wanted {
			searches = append(searches, model.Search(labels, model.Text.Format(name)))
		}
	}
	for _, search := range searches {
		if err := d.scan(c, search); err != nil && !errors.Is(err, errTooMany) {
			return err
		}
	}
	return nil
}

func (d *Directory) scan(c *panel.Context, where clause.Expression) error {
	relation, count := d.set.Field.Relation, 0
	others := slices.DeleteFunc(slices.Clone(relation.Target.Columns), func(column *model.Column) bool { return column.PrimaryKey || column.Kind == model.Bytes })
	_, err := relation.Target.Dialect.Try(c.DB(), func() error {
		return relation.Target.Scan(d.set.Records(c).WithContext(c).Where(where).Limit(mostKnown+1), others, func(record any) error {
			for _, name := range d.set.Names(c, record) {
				entry, folded := themes.Choice{Value: relation.References.Of(record), Label: name}, Fold(name)
				if len(d.known[folded]) < mostNamesakes && !slices.Contains(d.known[folded], entry) {
					d.known[folded] = append(d.known[folded], entry)
				}
			}
			count++
			return nil
		})
	})
	if err == nil && count > mostKnown {
		return errTooMany
	}
	return err
}

// mostNamesakes is more than it takes to know that a name does not tell.
const mostNamesakes = 20

// Find returns the keys of the records with a name. Those spelled exactly so go before all others.
func (d *Directory) Find(c *panel.Context, name string) (keys []string, _ error) {
	if err := d.Learn(c, name); err != nil {
		return nil, err
	}
	namesakes := d.known[Fold(name)]
	exact := slices.ContainsFunc(namesakes, func(entry themes.Choice) bool { return entry.Label == name })
	for _, entry := range namesakes {
		if (!exact || entry.Label == name) && !slices.Contains(keys, entry.Value) {
			keys = append(keys, entry.Value)
		}
	}
	return keys, nil
}
