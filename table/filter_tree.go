package table

import (
	"slices"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/treeselect"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// TreeFilter keeps the rows that belong to a chosen node of a tree, or to any node under it.
type TreeFilter struct {
	Filter[*TreeFilter]
	// options shares the filter's base, and so declares its choices and its default.
	options SelectFilter
	filter  *treeFilter
}

// TreeFilter adds a filter with the parameter filter[NAME], which can be repeated. target is a relation,
// to one or to many, whose records are a tree: that of their resource, or else by their model's one
// relation to itself. Any other field needs Options with Children.
func (t *Table[T]) TreeFilter(target any) *TreeFilter { return t.d.treeFilter(target) }

func (t *declaration) treeFilter(target any) *TreeFilter {
	f := &TreeFilter{filter: &treeFilter{settings: treeselect.Settings{Ticking: treeselect.Heads}}}
	f.self, f.base = f, t.addFilter(f.filter, t.chosenFrom(target))
	f.options.base, f.options.filter = f.base, &f.filter.selectFilter
	site := declare.Here()
	t.checks = append(t.checks, func(t *declaration) {
		if f.base.format.Field == nil {
			return
		}
		if err := f.filter.settings.Check(t.registry, site, f.base.format.Choices); err != nil {
			t.mistakes.At(site, "%w", err)
		}
	})
	return f
}

// Options offers values with labels, and with Children.
func (f *TreeFilter) Options(options ...panel.Option) *TreeFilter {
	f.options.Options(options...)
	return f
}

// OptionLabel is [SelectFilter.OptionLabel].
func (f *TreeFilter) OptionLabel(fields ...any) *TreeFilter {
	f.options.OptionLabel(fields...)
	return f
}

// OptionScope offers only those of a relation's records that are within scope.
func (f *TreeFilter) OptionScope(scope panel.Scope) *TreeFilter {
	f.options.OptionScope(scope)
	return f
}

// Default is [SelectFilter.Default].
func (f *TreeFilter) Default(values ...any) *TreeFilter {
	f.options.Default(values...)
	return f
}

// Parent names the column by which a belongs-to relation's records point at their parents, as in Parent(&p.Category.ParentID).
func (f *TreeFilter) Parent(field any) *TreeFilter {
	t, link := f.base.table, f.base.format.Field
	column, err := t.specimen.Resolve(field, model.Text)
	if t.mistakes.Check(err); err == nil && link != nil {
		if f.filter.settings.Parent = link.Beyond(column); f.filter.settings.Parent == nil {
			t.mistakes.Add("%s is not a column of the record that %s points at", column, link)
		}
	}
	return f
}

// WithoutDescendants keeps only the rows of the chosen nodes themselves.
func (f *TreeFilter) WithoutDescendants() *TreeFilter {
	f.filter.settings.Ticking = treeselect.Each
	return f
}

type treeFilter struct {
	selectFilter
	settings treeselect.Settings
}

func (f *treeFilter) read(s *setting) (err error) {
	c, set := s.c(), f.format.Choices
	chosen, err := s.choose(whole, set)
	if err == nil && f.scope != nil {
		set, _, err = set.Pin(c, nil, func(records *gorm.DB) *gorm.DB { return f.scope(c, records) })
	}
	if err != nil {
		return err
	}
	picker, find := f.settings.Open(c, set), s.phrase(findPart)
	s.draw = func() (templ.Component, error) { return f.drawTree(s, picker, set, find) }
	s.sendOptions = func(_, question string) error { return picker.Answer(question) }
	if chosen == nil {
		return nil
	}
	s.values[whole] = chosen
	condition, err := f.format.Field.OneOf(c.DB(), chosen...)
	if err == nil && f.settings.Ticking == treeselect.Heads {
		condition, err = picker.Matching(f.format.Field, chosen)
	}
	s.where(condition)
	return err
}

func (f *treeFilter) drawTree(s *setting, picker *treeselect.Picker, set *choice.Set, find string) (_ templ.Component, err error) {
	c, control := s.c(), treeselect.Control{Field: s.field(whole), Source: s.optionsURL("")}
	offer, err := set.Offer(c, nil, nil, find)
	if err != nil {
		return nil, err
	}
	partial := offer.More || find != ""
	if control.Choices, err = picker.Indented(offer, partial); err != nil {
		return nil, err
	}
	if control.Chosen, err = (optionPicker{field: control.Field, set: set, offer: offer}).chosen(c); err != nil {
		return nil, err
	}
	for _, picked := range control.Chosen {
		s.indicate(whole, picked.Value, s.labelled(control.Field.Label, picked.Label))
		if _, offered := choice.Pick(control.Choices, picked.Value); !offered {
			control.Choices = slices.Concat([]themes.Choice{picked}, control.Choices)
		}
	}
	if control.Field.Placeholder = c.T("select.any"); partial {
		search := s.field(findPart)
		search.Value = find
		control.Field.Footer = findOptions(c, search, control.Field.Label)
	}
	return picker.Draw(control), nil
}
