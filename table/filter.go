package table

import (
	"context"
	"net/url"
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Filter is what all filters can do. Self is the filter's own type, so that a
// chain of calls keeps that type's methods.
type Filter[Self any] struct {
	self Self
	base *filterBase
}

// AnyFilter is a filter of any type.
type AnyFilter interface{ declared() *filterBase }

func (f *Filter[Self]) declared() *filterBase { return f.base }

// Name replaces the name in filter[NAME], which lets a field have a second filter.
func (f *Filter[Self]) Name(name string) Self {
	f.base.rename(name)
	return f.self
}

// Label replaces the label, which is derived from the field's Go name.
func (f *Filter[Self]) Label(label string) Self { return f.LabelFunc(spoken(label)) }

// LabelFunc makes the label depend on the request.
func (f *Filter[Self]) LabelFunc(label func(c *panel.Context) string) Self {
	f.base.label = label
	return f.self
}

// VisibleFunc leaves the filter out, and makes its parameter an unknown one,
// unless visible returns true.
func (f *Filter[Self]) VisibleFunc(visible func(c *panel.Context) bool) Self {
	f.base.showIf(visible)
	return f.self
}

// DependsOn clears the filter when the user changes one of parents, which are declared before it.
// A select then offers only the values of the rows that those keep, unless it has an OptionsFunc.
func (f *Filter[Self]) DependsOn(parents ...AnyFilter) Self {
	f.base.dependOn(parents)
	return f.self
}

// Chosen returns the values of filter[NAME] to a function of a filter that is declared after this one.
func (f *Filter[Self]) Chosen(c *panel.Context) []string { return f.base.current(c)[whole] }

// Active tells a function of a filter that is declared after this one whether this one has any value.
func (f *Filter[Self]) Active(c *panel.Context) bool { return len(f.base.current(c)) > 0 }

// filter is a declared filter of any type. Its parameters are known by their parts, which is
// what follows filter[NAME] in their names.
type filter interface {
	common() *filterBase
	takes(part string) bool
	// read works out the rest of s from what it was given.
	read(s *setting) error
}

// The parts that several filters have.
const (
	whole    = ""
	fromPart = "[from]"
	toPart   = "[to]"
)

type filterBase struct {
	table  *declaration
	name   string
	format *display.Format
	label  func(*panel.Context) string
	// visible is asked before the address is read, and shown after.
	visible, shown func(*panel.Context) bool
	// defaults returns values by their parts. It is nil for a filter that has none.
	defaults func(*panel.Context) url.Values
	// ancestors are the filters that it depends on, directly or not.
	ancestors []*filterBase
	place     filterPlace
}

// filterPlace is where a filter's controls stand.
type filterPlace int

const (
	inPanel filterPlace = iota
	inColumn
	inEditor
	onlyAsChip
)

func (f *filterBase) common() *filterBase { return f }

func (f *filterBase) param() string { return "filter[" + f.name + "]" }

func always[V any](value V) func(*panel.Context) V { return func(*panel.Context) V { return value } }

// spoken is a declared text in the user's language.
func spoken(text string) func(*panel.Context) string {
	return func(c *panel.Context) string { return c.T(text) }
}

// inSentence is a label as it stands after other words.
func inSentence(c *panel.Context, label string) string {
	if c.T("format.nouns") == "capital" {
		return label
	}
	return model.Noun(label)
}

// addFilter keeps a filter whose declaration is wrong out of the table.
func (t *declaration) addFilter(added filter, format *display.Format) *filterBase {
	base := added.common()
	base.table, base.format = t, format
	if field := format.Field; field != nil && !t.leavesOut(field) {
		base.name, base.label = field.Name(), spoken(field.Label())
		t.listFilter(added, " for "+field.String())
	}
	return base
}

// addNamedFilter adds a filter that has no field.
func (t *declaration) addNamedFilter(added filter, name, label string) *filterBase {
	base := added.common()
	base.table, base.label = t, spoken(label)
	base.rename(name)
	t.listFilter(added, "")
	return base
}

// listFilter checks the filter's name at the end, since Name may yet change it.
func (t *declaration) listFilter(added filter, what string) {
	site, earlier := declare.Here(), slices.Clip(t.filters)
	t.filters = append(t.filters, added)
	t.checks = append(t.checks, func(t *declaration) {
		if name := added.common().name; slices.ContainsFunc(earlier, func(f filter) bool { return f.common().name == name }) {
			t.mistakes.At(site, "the table has two filters%s with the name %q; give one another Name", what, name)
		}
	})
}

func (t *declaration) filterAt(name string) int {
	return slices.IndexFunc(t.filters, func(f filter) bool { return f.common().name == name })
}

func (f *filterBase) rename(name string) {
	if f.name = name; name == "" || strings.ContainsAny(name, "[]") {
		f.table.mistakes.Add("a filter cannot be named %q; its name needs a character, and no square bracket", name)
	}
}

func (f *filterBase) dependOn(parents []AnyFilter) {
	at := func(base *filterBase) int {
		return slices.IndexFunc(f.table.filters, func(other filter) bool { return other.common() == base })
	}
	for _, each := range parents {
		// One that the table has left out is nowhere, and narrows nothing.
		if parent := each.declared(); at(f) >= 0 && at(parent) >= at(f) {
			f.table.mistakes.Add("the filter %q can depend only on one that is declared before it, and %q is not", f.name, parent.name)
		} else {
			f.ancestors = slices.Concat(f.ancestors, parent.ancestors, []*filterBase{parent})
		}
	}
}

// filterStandpoint is how a programmer's function learns the values of other filters.
type filterStandpoint struct {
	settings []filter
	// asked is whether the function has wanted any.
	asked bool
}

type filterStandpointKey struct{}

func (p *filterStandpoint) in(c *panel.Context) *panel.Context {
	return c.With(context.WithValue(c, filterStandpointKey{}, p))
}

// current returns the filter's values by their parts.
func (f *filterBase) current(c *panel.Context) url.Values {
	if p, ok := c.Value(filterStandpointKey{}).(*filterStandpoint); ok {
		p.asked = true
		for s := range settingsOf(p.settings) {
			if s.filterBase == f {
				return s.values
			}
		}
	}
	return nil
}

// showIf puts the decision off until the address has been read, if it depends on another filter.
func (f *filterBase) showIf(visible func(c *panel.Context) bool) {
	f.shown, f.visible = visible, func(c *panel.Context) bool {
		probe := &filterStandpoint{}
		return visible(probe.in(c)) || probe.asked
	}
}

// FilterLayout is where a table's filters stand.
type FilterLayout int

// The layouts. The default is a drop-down under the toolbar's button.
const (
	FiltersInDropdown FilterLayout = iota
	FiltersAbove
	FiltersInSlideOver
)

// FilterLayout says where the filters stand.
func (t *Table[T]) FilterLayout(layout FilterLayout) { t.d.filterLayout = layout }

// DeferFilters makes the filters wait for their button. By default each change applies at once.
func (t *Table[T]) DeferFilters() { t.d.defersFilters = true }

// filtering is the part of a table's declaration that is about its filters.
type filtering struct {
	filters       []filter
	trashed       *trashedFilter
	subsets       *subsetFilter
	filterLayout  FilterLayout
	defersFilters bool
	// registry is for the forms of custom filters.
	registry *panel.Registry
}
