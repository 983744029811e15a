package table

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// QueryBuilder lets the user put rules together, in groups of which all or any must match.
type QueryBuilder struct {
	Filter[*QueryBuilder]
	builder *ruleBuilder
}

// QueryBuilder adds an editor of rules over targets, or with none over the columns that the
// user may see. Its parameters start with filter[rules]:
//
//	filter[rules][1][field]=total&filter[rules][1][op]=gte&filter[rules][1][value]=100
//
// A target that a column shows has that column's label, options and currency, and is offered
// only to those who may see the column.
func (t *Table[T]) QueryBuilder(targets ...any) *QueryBuilder { return t.d.queryBuilder(targets) }

func (t *declaration) queryBuilder(targets []any) *QueryBuilder {
	b := &QueryBuilder{builder: &ruleBuilder{derives: len(targets) == 0}}
	if slices.ContainsFunc(t.filters, func(f filter) bool { return f.common().place == inEditor }) {
		t.mistakes.Add("the table has two query builders")
	}
	b.self, b.base = b, t.addNamedFilter(b.builder, "rules", "")
	b.base.place, b.base.label = inEditor, func(c *panel.Context) string { return c.T("table.rules") }
	for _, target := range targets {
		b.Field(target)
	}
	return b
}

// Field offers one more target, or configures one that is on offer.
func (b *QueryBuilder) Field(target any) *RuleField {
	t := b.base.table
	added := &RuleField{table: t, format: t.chosenFrom(target)}
	field := added.format.Field
	if field == nil || t.leavesOut(field) {
		return added
	}
	if field.Kind == model.Bytes {
		t.mistakes.Add("%s holds bytes, for which there are no rules", field)
	}
	for _, other := range b.builder.fields {
		if other.format.Field.Name() == field.Name() {
			return other
		}
	}
	b.builder.fields = append(b.builder.fields, added)
	return added
}

// RuleField is a target of a [QueryBuilder].
type RuleField struct {
	table   *declaration
	format  *display.Format
	label   func(*panel.Context) string
	visible func(*panel.Context) bool
	// own is whether the format has been configured, and so stands in place of a column's.
	own bool
}

// Label replaces the label.
func (f *RuleField) Label(label string) *RuleField { return f.LabelFunc(spoken(label)) }

// LabelFunc makes the label depend on the request.
func (f *RuleField) LabelFunc(label func(c *panel.Context) string) *RuleField {
	f.label = label
	return f
}

// VisibleFunc neither offers nor accepts the field unless visible returns true.
func (f *RuleField) VisibleFunc(visible func(c *panel.Context) bool) *RuleField {
	f.visible = visible
	return f
}

// Options lets the user choose among values, in place of typing one.
func (f *RuleField) Options(options ...panel.Option) *RuleField {
	f.own = true
	f.table.mistakes.Check(f.format.Choices.Declare(options))
	return f
}

// Values is Options for values that are their own labels.
func (f *RuleField) Values(values ...any) *RuleField { return f.Options(choice.Values(values)...) }

// Money is as [NumberFilter.Money].
func (f *RuleField) Money(currency string) *RuleField {
	f.own = true
	f.table.asMoney(f.format, currency)
	return f
}

// MinorUnits is as [NumberFilter.MinorUnits].
func (f *RuleField) MinorUnits() *RuleField {
	f.table.inMinorUnits(f.format)
	return f
}

type ruleBuilder struct {
	filterBase
	fields []*RuleField
	// derives is whether the columns are on offer too.
	derives bool
}

// ruleSubject is a field that one request's rules can be about.
type ruleSubject struct {
	name, label string
	format      *display.Format
	operators   []*operator
	// offer holds the first options, once a rule has been drawn with them.
	offer *choice.Offer
}

// subjects returns the fields that the user may ask about.
func (b *ruleBuilder) subjects(s *setting) (subjects []*ruleSubject) {
	c := s.c()
	add := func(col *column, declared *RuleField) {
		subject := &ruleSubject{}
		if col != nil {
			subject.format, subject.label = col.format, col.label(c)
		}
		if declared != nil {
			if declared.visible != nil && !declared.visible(c) {
				return
			}
			if col == nil {
				subject.label = c.T(declared.format.Field.Label())
			}
			if col == nil || declared.own || declared.format.Field.Kind == model.Link {
				subject.format = declared.format
			}
			if declared.label != nil {
				subject.label = declared.label(c)
			}
		}
		subject.name, subject.operators = subject.format.Field.Name(), operatorsFor(subject.format)
		subjects = append(subjects, subject)
	}
	rest := slices.Clone(b.fields)
	for _, col := range s.q.columns {
		if field := col.format.Field; b.derives && !col.linked && field.Queryable() && field.Kind != model.Bytes {
			var declared *RuleField
			if at := slices.IndexFunc(rest, func(f *RuleField) bool { return f.format.Field.Name() == col.name }); at >= 0 {
				declared, rest = rest[at], slices.Delete(rest, at, at+1)
			}
			add(col, declared)
		}
	}
	for _, declared := range rest {
		if col := s.q.columnOf(declared.format); col != nil || columnShowing(s.q.table.columns, declared.format) == nil {
			add(col, declared)
		}
	}
	return subjects
}

func subjectNamed(subjects []*ruleSubject, name string) *ruleSubject {
	if at := slices.IndexFunc(subjects, func(subject *ruleSubject) bool { return subject.name == name }); at >= 0 {
		return subjects[at]
	}
	return nil
}
