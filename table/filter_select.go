package table

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// SelectFilter keeps the rows that have a chosen value.
type SelectFilter struct {
	Filter[*SelectFilter]
	filter *selectFilter
}

// SelectFilter adds a filter with the parameter filter[NAME], which can be repeated to match
// any of several values. A relation offers its records, be it to one or to many, a
// [panel.Enum] its options, and any other field the values that it holds.
func (t *Table[T]) SelectFilter(target any) *SelectFilter { return t.d.selectFilter(target) }

func (t *declaration) selectFilter(target any) *SelectFilter {
	f := &SelectFilter{filter: &selectFilter{}}
	f.self, f.base = f, t.addFilter(f.filter, t.chosenFrom(target))
	return f
}

// chosenFrom takes a foreign key for its relation.
func (t *declaration) chosenFrom(target any) *display.Format {
	format := t.queried(target, display.Text)
	if format.Field != nil && !format.Choices.Declared() {
		format.Bind(&t.mistakes, format.Field.AsLink())
	}
	return format
}

// Values offers values that are their own labels.
func (f *SelectFilter) Values(values ...any) *SelectFilter {
	return f.Options(choice.Values(values)...)
}

// Options offers values with labels.
func (f *SelectFilter) Options(options ...panel.Option) *SelectFilter {
	f.base.table.mistakes.Check(f.base.format.Choices.Declare(options))
	return f
}

// OptionsFunc makes the options depend on the request, and on what other filters have [Filter.Chosen].
func (f *SelectFilter) OptionsFunc(options func(c *panel.Context) []panel.Option) *SelectFilter {
	f.base.format.Choices.DeclareFunc(func(c *panel.Context, _ any) []panel.Option { return options(c) })
	return f
}

// OptionLabel names, sorts and searches a belongs-to relation's records by some of their
// fields, as in OptionLabel(&o.Customer.Email). The default is their title.
func (f *SelectFilter) OptionLabel(fields ...any) *SelectFilter {
	f.base.table.mistakes.Check(f.base.format.Choices.LabelBy(f.base.table.specimen, fields))
	return f
}

// OptionScope offers only those of a relation's records that are within scope. It replaces the
// narrowing of [Filter.DependsOn], and can read what the parents have [Filter.Chosen].
func (f *SelectFilter) OptionScope(scope panel.Scope) *SelectFilter {
	if f.filter.scope = scope; f.base.format.Field != nil && !f.base.format.Choices.Related() {
		f.base.table.mistakes.Add("%s does not offer the records of a relation, so it takes no OptionScope", f.base.format.Field)
	}
	return f
}

// Searchable lets the user type to find an option. With more than 100 options
// from the database, a filter is searchable by itself.
func (f *SelectFilter) Searchable() *SelectFilter {
	f.filter.searchable = true
	return f
}

// Multiple lets the user choose several options. A row needs any one of them.
func (f *SelectFilter) Multiple() *SelectFilter {
	f.filter.multiple = true
	return f
}

// Default chooses values, or the keys of related records, unless the address names the filter.
func (f *SelectFilter) Default(values ...any) *SelectFilter {
	for _, value := range values {
		if format := f.base.format; format.Field != nil {
			if _, err := format.Choices.Text(value); err != nil {
				f.base.table.mistakes.Add("%s cannot hold the default %#v: %w", format.Field, value, err)
			}
		}
	}
	return f.DefaultFunc(always(values))
}

// DefaultFunc makes the default depend on the request.
func (f *SelectFilter) DefaultFunc(values func(c *panel.Context) []any) *SelectFilter {
	f.base.defaults = func(c *panel.Context) url.Values {
		texts := url.Values{}
		for _, value := range values(c) {
			texts.Add(whole, f.base.format.Field.Kind.Format(model.Plain(value)))
		}
		return texts
	}
	return f
}

type selectFilter struct {
	filterBase
	searchable, multiple bool
	scope                panel.Scope
}

// findPart holds the search by which a browser without scripts reaches further options.
const findPart = "[find]"

func (*selectFilter) takes(part string) bool { return part == whole || part == findPart }

func (f *selectFilter) read(s *setting) error {
	chosen, err := s.choose(whole, f.format.Choices)
	if err != nil {
		return err
	}
	find := s.phrase(findPart)
	s.draw = func() (templ.Component, error) { return f.draw(s, find) }
	s.sendOptions = func(_, search string) error { return s.sendOffer(f.offer(s, search)) }
	if chosen == nil {
		return nil
	}
	condition, err := f.format.Field.OneOf(s.q.c.DB(), chosen...)
	s.values[whole] = chosen
	s.where(condition)
	return err
}

// choose returns the values of a part. It takes any that the field can hold, unless the options
// are listed. One that no row has matches nothing, which is the right answer.
func (s *setting) choose(part string, choices *choice.Set) (chosen []string, err error) {
	texts := s.texts(part)
	if len(texts) > mostValues {
		s.complain("table.problem.too_many", part, "Limit", mostValues)
		texts = texts[:mostValues]
	}
	var listed []themes.Choice
	if len(texts) > 0 && choices.Listed() {
		listed, err = choices.List(s.c(), nil)
	}
	for _, text := range texts {
		value, malformed := choices.Text(text)
		if _, offered := choice.Pick(listed, value); malformed != nil || choices.Listed() && !offered {
			s.complain("table.problem.malformed", part, "Value", brief(text))
		} else if !slices.Contains(chosen, value) {
			chosen = append(chosen, value)
		}
	}
	return chosen, err
}

func (f *selectFilter) offer(s *setting, search string) (_ choice.Offer, err error) {
	c, set, contents, narrowed := s.c(), f.format.Choices, s.q.visible(), false
	for parent := range s.parents {
		if parent.narrow != nil {
			contents, narrowed = parent.narrow(contents).Session(&gorm.Session{}), true
		}
	}
	if f.scope != nil {
		set, _, err = set.Pin(c, nil, func(records *gorm.DB) *gorm.DB { return f.scope(c, records) })
	} else if narrowed {
		set, err = set.Held(c, contents)
	}
	if err != nil {
		return choice.Offer{}, err
	}
	return set.Offer(c, nil, contents, search)
}

func (f *selectFilter) draw(s *setting, find string) (templ.Component, error) {
	offer, err := f.offer(s, find)
	if err != nil {
		return nil, err
	}
	field := s.field(whole)
	field.Placeholder = s.q.c.T("select.any")
	p := optionPicker{field: field, set: f.format.Choices, offer: offer, find: s.field(findPart), searchable: f.searchable, multiple: f.multiple}
	p.find.Value, p.source = find, s.optionsURL("")
	control, chosen, err := p.draw(s.c())
	for _, picked := range chosen {
		s.indicate(whole, picked.Value, s.labelled(field.Label, picked.Label))
	}
	return control, err
}

// mostShipped is how many options from the database a searchable select brings. It asks for the rest when it opens.
const mostShipped = 10

// optionPicker is a select for a field's values.
type optionPicker struct {
	// field holds the chosen Values. find is the input of a search without scripts.
	field, find          themes.Field
	set                  *choice.Set
	offer                choice.Offer
	source               string
	searchable, multiple bool
}

// draw returns the control, and the chosen values with their labels.
func (p optionPicker) draw(c *panel.Context) (_ templ.Component, chosen []themes.Choice, err error) {
	if chosen, err = p.chosen(c); err != nil {
		return nil, nil, err
	}
	choices, searches := p.offer.Choices, p.searchable || p.multiple || p.offer.More
	partial := p.offer.More || p.find.Value != "" || searches && !p.set.Listed() && len(choices) > 2*mostShipped
	if !partial {
		p.source = ""
	} else if p.find.Value == "" {
		choices = choices[:mostShipped]
	}
	missing := slices.DeleteFunc(slices.Clone(chosen), func(picked themes.Choice) bool {
		_, offered := choice.Pick(choices, picked.Value)
		return offered
	})
	choices = append(missing, choices...)
	field := p.field
	if partial {
		field.Footer = findOptions(c, p.find, cmp.Or(field.Label, p.find.Label))
	}
	if field.Attributes["data-partial"] = partial; p.multiple {
		field.Value = ""
		return themes.MultiSelect(field, choices, p.source), chosen, nil
	}
	// An address with several values gets a select for each, so that none is lost.
	selects := make([]templ.Component, max(len(chosen), 1))
	for i := range selects {
		if field.Values = nil; i > 0 {
			field.ID, field.Value, field.Footer = p.field.ID+"-"+strconv.Itoa(i), chosen[i].Value, nil
		}
		if selects[i] = themes.Select(field, choices); searches {
			selects[i] = themes.SearchableSelect(field, choices, p.source)
		}
	}
	return templ.Join(selects...), chosen, nil
}

func (p optionPicker) chosen(c *panel.Context) (chosen []themes.Choice, err error) {
	known := p.offer.Choices
	missing := slices.DeleteFunc(slices.Clone(p.field.Values), func(value string) bool {
		_, offered := choice.Pick(known, value)
		return offered
	})
	if len(missing) > 0 && (p.set.Related() || p.set.Listed()) {
		found, err := p.set.Find(c, nil, missing...)
		if known = append(found, known...); err != nil {
			return nil, err
		}
	}
	for _, value := range p.field.Values {
		picked, ok := choice.Pick(known, value)
		if !ok {
			picked = themes.Choice{Value: value, Label: value}
		}
		chosen = append(chosen, picked)
	}
	return chosen, nil
}
