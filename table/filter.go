package table

import (
	"net/url"
	"slices"

	"github.com/a-h/templ"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
)

// Filter is what all filters can do. Self is the filter's own type, so that a
// chain of calls keeps that type's methods.
type Filter[Self any] struct {
	self Self
	base *filterBase
}

// Label replaces the label, which is derived from the field's Go name.
func (f *Filter[Self]) Label(label string) Self {
	return f.LabelFunc(func(*panel.Context) string { return label })
}

// LabelFunc makes the label depend on the request.
func (f *Filter[Self]) LabelFunc(label func(c *panel.Context) string) Self {
	f.base.label = label
	return f.self
}

// VisibleFunc leaves the filter out, and makes its parameter an unknown one,
// unless visible returns true.
func (f *Filter[Self]) VisibleFunc(visible func(c *panel.Context) bool) Self {
	f.base.visible = visible
	return f.self
}

// filter is a declared filter of any type.
type filter interface {
	common() *filterBase
	// params are the parameters of the address that belong to the filter.
	params() []param
	// accept reads one value of a parameter, and reports false if it is malformed.
	accept(c *panel.Context, param, value string) (_ string, ok bool, _ error)
	// condition is called only if one of the parameters has a value.
	condition(c *panel.Context, values url.Values) (clause.Expression, error)
	// render returns the controls and the indicators. contents are all the rows
	// that the user may see.
	render(c *panel.Context, values url.Values, contents *gorm.DB, optionsURL string) (templ.Component, []indicator, error)
}

type param struct {
	name       string
	repeatable bool
}

// indicator shows one value of an active filter.
type indicator struct{ param, value, text string }

type filterBase struct {
	name    string
	format  *display.Format
	label   func(*panel.Context) string
	visible func(*panel.Context) bool
}

func (f *filterBase) common() *filterBase { return f }

func (f *filterBase) param() string { return "filter[" + f.name + "]" }

func (f *filterBase) id() string { return "filter-" + url.QueryEscape(f.name) }

// addFilter keeps a filter whose declaration is wrong out of the table.
func (t *declaration) addFilter(added filter) *filterBase {
	base := added.common()
	field := base.format.Field
	if field == nil || t.leavesOut(field) {
		return base
	}
	label := field.Label()
	base.name, base.label = field.Name(), func(*panel.Context) string { return label }
	if slices.ContainsFunc(t.filters, func(other filter) bool { return other.common().name == base.name }) {
		t.mistakes.Add("the table has two filters for %s", field)
	} else {
		t.filters = append(t.filters, added)
	}
	return base
}

// filtering is the part of a table's declaration that is about its filters.
type filtering struct {
	filters []filter
	trashed *trashedFilter
}
