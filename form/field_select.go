package form

import (
	"cmp"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/themes"
)

// SelectField is a drop-down list for one option.
type SelectField struct{ Choice[*SelectField] }

// Select adds a drop-down list. A belongs-to relation may be named by its foreign key.
func (f *Form[T]) Select(target any) *SelectField {
	field := &SelectField{}
	return field.declare(field, f.scope, target, false, nil)
}

// Searchable lets the user type to find an option. A relation with more than 100
// records is searchable by itself, and is searched on the server.
func (f *SelectField) Searchable() *SelectField {
	f.control.searchable = true
	return f
}

// Placeholder is shown while nothing is chosen.
func (f *SelectField) Placeholder(text string) *SelectField {
	f.control.placeholder = text
	return f
}

// MultiSelectField is a searchable list for several options.
type MultiSelectField struct {
	Choices[*MultiSelectField]
}

// MultiSelect adds a searchable list whose choices stand side by side.
func (f *Form[T]) MultiSelect(target any) *MultiSelectField {
	field := &MultiSelectField{}
	return field.declare(field, f.scope, target, true, nil)
}

// Placeholder is shown while nothing is chosen.
func (f *MultiSelectField) Placeholder(text string) *MultiSelectField {
	f.control.placeholder = text
	return f
}

// searchPrefix names the input with which a browser without scripts searches.
const searchPrefix = "_search."

func (s *shelf) offer(in *input, search string) (offer choice.Offer, err error) {
	offer, known := s.offers[search]
	if !known {
		if offer, err = s.set.Offer(in.c(), nil, nil, search); err == nil {
			s.offers[search] = offer
		}
	}
	return offer, err
}

func (s *choiceControl) answer(in *input, search string) error {
	if s.tree != nil {
		return s.tree.picker(in).Answer(search)
	}
	offer, err := shelfOf(in).offer(in, search)
	if err != nil {
		return err
	}
	return in.c().JSON(offer)
}

// render draws a select in place of any other look once the options need searching.
func (s *choiceControl) render(in *input) (_ templ.Component, err error) {
	c, view := in.c(), in.view()
	var offer choice.Offer
	search := c.Form().Get(searchPrefix + in.name)
	if !in.locked() || s.look != nil {
		if offer, err = shelfOf(in).offer(in, search); err != nil {
			return nil, err
		}
	}
	choices, partial := s.withChosen(in, offer.Choices), offer.More || search != "" && shelfOf(in).set.Related()
	if s.look != nil && !partial {
		return s.look(view, choices), nil
	}
	source, options := "", in.part.sheet.options
	if asks := partial || s.tree != nil; asks && options != nil {
		source = options(in.field.name)
	} else if asks {
		source = themes.AskForm
	}
	if s.tree != nil {
		return s.renderTree(in, offer, partial, source)
	}
	view.Placeholder = c.T(cmp.Or(s.placeholder, "select.choose"))
	control := themes.SearchableSelect(view, choices, source)
	switch {
	case s.many:
		view.Placeholder = c.T(cmp.Or(s.placeholder, "select.choose_many"))
		control = themes.MultiSelect(view, choices, source)
	case in.locked() || !s.searchable && !partial:
		control = themes.Select(view, choices)
	}
	if source == themes.AskForm && !in.locked() {
		return withSearch(c, control, view, search), nil
	}
	return control, nil
}

// withChosen adds the input's values that are not among choices, as a trashed record
// or one beyond the first hundred is not. Those that were refused stay out.
func (s *choiceControl) withChosen(in *input, choices []themes.Choice) []themes.Choice {
	listed := map[string]bool{}
	for _, text := range in.unfit {
		listed[text] = true
	}
	for _, choice := range choices {
		listed[choice.Value] = true
	}
	var missing []themes.Choice
	for _, match := range s.chosen(in, in.texts) {
		if !listed[match.Value] {
			missing = append(missing, match.Choice)
		}
	}
	return slices.Concat(missing, choices)
}
