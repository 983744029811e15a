package table

import (
	"net/url"
	"slices"
	"strconv"

	"github.com/a-h/templ"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// SelectFilter keeps the rows that have a chosen value.
type SelectFilter struct {
	Filter[*SelectFilter]
	filter   *selectFilter
	specimen *model.Specimen
	mistakes *declare.Mistakes
}

// SelectFilter adds a filter with the parameter filter[NAME], which can be
// repeated to match any of several values. A belongs-to relation offers its
// records, a [panel.Enum] its options, and any other field the values that it holds.
func (t *Table[T]) SelectFilter(target any) *SelectFilter {
	format := t.d.resolve(target, display.Text)
	if format.Field != nil && !format.Choices.Declared() {
		format.Bind(&t.d.mistakes, format.Field.AsLink())
	}
	f := &SelectFilter{filter: &selectFilter{filterBase: filterBase{format: format}}, specimen: t.d.specimen, mistakes: &t.d.mistakes}
	f.self, f.base = f, t.d.addFilter(f.filter)
	return f
}

// Values offers values that are their own labels.
func (f *SelectFilter) Values(values ...any) *SelectFilter {
	return f.Options(choice.Values(values)...)
}

// Options offers values with labels.
func (f *SelectFilter) Options(options ...panel.Option) *SelectFilter {
	f.mistakes.Check(f.filter.format.Choices.Declare(options))
	return f
}

// OptionsFunc makes the options depend on the request.
func (f *SelectFilter) OptionsFunc(options func(c *panel.Context) []panel.Option) *SelectFilter {
	f.filter.format.Choices.DeclareFunc(func(c *panel.Context, _ any) []panel.Option { return options(c) })
	return f
}

// OptionLabel names, sorts and searches a relation's records by some of their
// fields, as in OptionLabel(&o.Customer.Email). The default is their title.
func (f *SelectFilter) OptionLabel(fields ...any) *SelectFilter {
	f.mistakes.Check(f.filter.format.Choices.LabelBy(f.specimen, fields))
	return f
}

// Searchable lets the user type to find an option. With more than 100 options
// from the database, a filter is searchable by itself.
func (f *SelectFilter) Searchable() *SelectFilter {
	f.filter.searchable = true
	return f
}

type selectFilter struct {
	filterBase
	searchable bool
}

func (f *selectFilter) params() []param { return []param{{f.param(), true}} }

// accept takes any value that the field can hold, unless the options are listed.
// One that no row has matches nothing, which is the right answer.
func (f *selectFilter) accept(c *panel.Context, _, value string) (string, bool, error) {
	text, malformed := f.format.Choices.Text(value)
	if malformed != nil || !f.format.Choices.Listed() {
		return text, malformed == nil, nil
	}
	found, err := f.format.Choices.Find(c, nil, text)
	return text, len(found) > 0, err
}

func (f *selectFilter) condition(c *panel.Context, values url.Values) (_ clause.Expression, err error) {
	field := f.format.Field
	matches := make([]clause.Expression, len(values[f.param()]))
	for i, value := range values[f.param()] {
		if matches[i], err = field.Among(value); err != nil {
			return nil, err
		}
	}
	possible, err := field.Model.Possible(c.DB(), field.Columns(), matches)
	if len(possible) == len(matches) {
		// All values together need only one subquery on a related table.
		return field.Among(values[f.param()]...)
	}
	return dialect.Any(possible...), err
}

func (f *selectFilter) render(c *panel.Context, values url.Values, contents *gorm.DB, optionsURL string) (templ.Component, []indicator, error) {
	offer, err := f.format.Choices.Offer(c, nil, contents, "")
	if err != nil {
		return nil, nil, err
	}
	chosen := values[f.param()]
	choices, err := f.withChosen(c, offer.Choices, chosen)
	if err != nil {
		return nil, nil, err
	}
	var indicators []indicator
	for _, value := range chosen {
		picked, _ := choice.Pick(choices, value)
		indicators = append(indicators, indicator{f.param(), value, c.T("table.indicator", "Label", f.label(c), "Value", picked.Label)})
	}
	if !offer.More {
		optionsURL = ""
	}
	// An address with several values gets a select for each, so that none is lost.
	selects := make([]templ.Component, max(len(chosen), 1))
	for i := range selects {
		field := themes.Field{ID: f.id(), Name: f.param(), Label: f.label(c), Placeholder: c.T("select.any")}
		if i > 0 {
			field.ID += "-" + strconv.Itoa(i)
		}
		if i < len(chosen) {
			field.Value = chosen[i]
		}
		if selects[i] = themes.Select(field, choices); f.searchable || offer.More {
			selects[i] = themes.SearchableSelect(field, choices, optionsURL)
		}
	}
	return templ.Join(selects...), indicators, nil
}

// withChosen adds the chosen values that are not on offer.
func (f *selectFilter) withChosen(c *panel.Context, choices []themes.Choice, chosen []string) (_ []themes.Choice, err error) {
	missing := slices.DeleteFunc(slices.Clone(chosen), func(value string) bool {
		_, offered := choice.Pick(choices, value)
		return offered
	})
	var found []themes.Choice
	if f.format.Choices.Related() {
		if found, err = f.format.Choices.Find(c, nil, missing...); err != nil {
			return nil, err
		}
	}
	for _, value := range missing {
		if _, ok := choice.Pick(found, value); !ok {
			found = append(found, themes.Choice{Value: value, Label: value})
		}
	}
	return append(found, choices...), nil
}
