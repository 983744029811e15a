package table

import (
	"net/url"
	"strconv"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// ToggleFilter is a switch. While it is off, it keeps all rows.
type ToggleFilter struct{ Filter[*ToggleFilter] }

// ToggleFilter adds a switch with the parameter filter[NAME]=true, which keeps the
// rows that a [Table.TernaryFilter] keeps for "yes".
func (t *Table[T]) ToggleFilter(target any) *ToggleFilter { return t.d.toggle(t.d.yesNo(target)) }

// ToggleFilterBy adds a switch that keeps the rows within a scope.
func (t *Table[T]) ToggleFilterBy(name, label string, scope panel.Scope) *ToggleFilter {
	return t.d.toggle(t.d.yesNoBy(name, label, scope, scope))
}

func (*declaration) toggle(kind *yesNoFilter) *ToggleFilter {
	f := &ToggleFilter{}
	f.self, f.base, kind.toggles = f, &kind.filterBase, true
	return f
}

// Default switches the filter on, unless the address names it.
func (f *ToggleFilter) Default() *ToggleFilter {
	f.base.defaults = always(url.Values{whole: {"true"}})
	return f
}

// TernaryFilter offers yes, no and any.
type TernaryFilter struct {
	Filter[*TernaryFilter]
	filter *yesNoFilter
}

// TernaryFilter adds a filter with the parameter filter[NAME], which is true or false. Of a
// boolean or an integer it asks whether that is true, and NULL is neither. Of any other target,
// such as a time or a relation, it asks whether that has a value.
func (t *Table[T]) TernaryFilter(target any) *TernaryFilter { return t.d.yesNo(target).ternary() }

// TernaryFilterBy adds a filter whose yes and no are scopes.
func (t *Table[T]) TernaryFilterBy(name, label string, yes, no panel.Scope) *TernaryFilter {
	return t.d.yesNoBy(name, label, yes, no).ternary()
}

// Nullable asks of a boolean, an integer or a value in JSON whether it has a value at all.
func (f *TernaryFilter) Nullable() *TernaryFilter {
	f.filter.presence = true
	return f
}

// Labels replaces "Yes" and "No".
func (f *TernaryFilter) Labels(yes, no string) *TernaryFilter {
	f.filter.labels = [2]string{yes, no}
	return f
}

// Default is the answer that applies unless the address names the filter.
func (f *TernaryFilter) Default(yes bool) *TernaryFilter {
	f.base.defaults = always(url.Values{whole: {strconv.FormatBool(yes)}})
	return f
}

type yesNoFilter struct {
	filterBase
	toggles, presence bool
	yes, no           panel.Scope
	labels            [2]string
}

var yesAndNo = [2]string{"value.yes", "value.no"}

func (t *declaration) yesNo(target any) *yesNoFilter {
	f, format := &yesNoFilter{labels: yesAndNo}, t.queried(target, display.Text)
	if field := format.Field; field != nil {
		f.presence = field.Kind != model.Bool && (field.Kind != model.Integer || field.AsLink() != field) && (field.Kind != model.Text || field.Direct())
		format.Field = field.AsLink()
	}
	t.addFilter(f, format)
	return f
}

func (t *declaration) yesNoBy(name, label string, yes, no panel.Scope) *yesNoFilter {
	f := &yesNoFilter{yes: yes, no: no, labels: yesAndNo}
	if t.addNamedFilter(f, name, label); yes == nil || no == nil {
		t.mistakes.Add("the filter %q has a scope that is nil", name)
	}
	return f
}

func (f *yesNoFilter) ternary() *TernaryFilter {
	public := &TernaryFilter{filter: f}
	public.self, public.base = public, &f.filterBase
	return public
}

func (*yesNoFilter) takes(part string) bool { return part == whole }

func (f *yesNoFilter) read(s *setting) error {
	value := s.accept(whole, func(text string) bool { return text == "true" || text == "false" })
	switch yes := value == "true"; {
	case value == "", f.toggles && !yes:
		s.values.Del(whole)
	case f.yes != nil && yes:
		s.scoped(f.yes)
	case f.no != nil:
		s.scoped(f.no)
	case !f.presence:
		s.where(f.format.Field.Truth(yes))
	case yes:
		s.where(f.format.Field.Filled())
	default:
		s.where(dialect.Not(f.format.Field.Filled()))
	}
	s.draw = func() (templ.Component, error) { return f.draw(s), nil }
	return nil
}

func (f *yesNoFilter) draw(s *setting) templ.Component {
	c, field := s.q.c, s.field(whole)
	if f.toggles {
		if field.Value != "" {
			s.indicate(whole, field.Value, field.Label)
		}
		return themes.Toggle(field)
	}
	choices := []themes.Choice{{Value: "true", Label: c.T(f.labels[0])}, {Value: "false", Label: c.T(f.labels[1])}}
	if picked, ok := choice.Pick(choices, field.Value); ok {
		s.indicate(whole, field.Value, s.labelled(field.Label, picked.Label))
	}
	field.Placeholder = c.T("select.any")
	return themes.Select(field, choices)
}
