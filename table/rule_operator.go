package table

import (
	"slices"
	"strconv"
	"time"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// operand is what a rule's user types or chooses.
type operand int

const (
	noOperand operand = iota
	textOperand
	numberOperand
	// countOperand is a number of records, and daysOperand one of days.
	countOperand
	daysOperand
	dayOperand
	periodOperand
	choicesOperand
)

// operator is what a rule says of its field.
type operator struct {
	name, label string
	operand     operand
	// ranged is true of one that takes a second value.
	ranged bool
	// negated is true of one that matches exactly the rows that its condition does not, NULLs included.
	negated   bool
	condition ruleCondition
}

// ruleCondition gets values that are well formed.
type ruleCondition func(c *panel.Context, format *display.Format, values []string) (clause.Expression, error)

// opposite returns an operator and its negation.
func (o operator) opposite(name, label string) []*operator {
	not := o
	not.name, not.label, not.negated = name, label, !o.negated
	return []*operator{&o, &not}
}

var (
	emptiness = operator{name: "empty", label: "table.rule.empty", negated: true, condition: isFilled}.opposite("not_empty", "table.rule.not_empty")

	textOperators = slices.Concat(
		textOperator("contains", "table.rule.contains", dialect.Anywhere).opposite("not_contains", "table.rule.not_contains"),
		textOperator("equals", "table.rule.equals", dialect.Whole).opposite("not_equals", "table.rule.not_equals"),
		textOperator("starts", "table.rule.starts", dialect.AtStart).opposite("not_starts", "table.rule.not_starts"),
		textOperator("ends", "table.rule.ends", dialect.AtEnd).opposite("not_ends", "table.rule.not_ends"),
		emptiness)

	numberOperators = slices.Concat(
		operator{name: "equals", label: "table.rule.equals", operand: numberOperand, condition: keepsBounds(">=", "<=")}.opposite("not_equals", "table.rule.not_equals"),
		[]*operator{
			{name: "gt", label: "table.rule.gt", operand: numberOperand, condition: keepsBounds(">")},
			{name: "gte", label: "table.rule.gte", operand: numberOperand, condition: keepsBounds(">=")},
			{name: "lt", label: "table.rule.lt", operand: numberOperand, condition: keepsBounds("<")},
			{name: "lte", label: "table.rule.lte", operand: numberOperand, condition: keepsBounds("<=")},
		},
		operator{name: "between", label: "table.rule.between", operand: numberOperand, ranged: true, condition: keepsBounds(">=", "<=")}.opposite("not_between", "table.rule.not_between"),
		emptiness)

	dateOperators = slices.Concat(
		operator{name: "on", label: "table.rule.on", operand: dayOperand, condition: fallsOn(givenDays)}.opposite("not_on", "table.rule.not_on"),
		[]*operator{
			{name: "before", label: "table.rule.before", operand: dayOperand, condition: fallsOn(daysBefore)},
			{name: "after", label: "table.rule.after", operand: dayOperand, condition: fallsOn(daysAfter)},
		},
		operator{name: "between", label: "table.rule.between", operand: dayOperand, ranged: true, condition: fallsOn(givenDays)}.opposite("not_between", "table.rule.not_between"),
		operator{name: "during", label: "table.rule.during", operand: periodOperand, condition: fallsOn(periodDays)}.opposite("not_during", "table.rule.not_during"),
		operator{name: "in_last", label: "table.rule.in_last", operand: daysOperand, condition: fallsOn(lastDays)}.opposite("not_in_last", "table.rule.not_in_last"),
		[]*operator{
			{name: "in_next", label: "table.rule.in_next", operand: daysOperand, condition: fallsOn(nextDays)},
			{name: "older_than", label: "table.rule.older_than", operand: daysOperand, condition: fallsOn(olderDays)},
		},
		emptiness)

	booleanOperators = slices.Concat(
		operator{name: "true", label: "table.rule.true", condition: hasTruth(true)}.opposite("not_true", "table.rule.not_true"),
		[]*operator{{name: "false", label: "table.rule.false", condition: hasTruth(false)}},
		emptiness)

	choiceOperators = slices.Concat(
		operator{name: "any_of", label: "table.rule.any_of", operand: choicesOperand, condition: isOneOf}.opposite("none_of", "table.rule.none_of"),
		emptiness)

	manyOperators = slices.Concat(
		operator{name: "any_of", label: "table.rule.has_any_of", operand: choicesOperand, condition: isOneOf}.opposite("none_of", "table.rule.has_none_of"),
		[]*operator{{name: "all_of", label: "table.rule.has_all_of", operand: choicesOperand, condition: hasAllOf}},
		operator{name: "not_empty", label: "table.rule.has_any", condition: isFilled}.opposite("empty", "table.rule.has_none"),
		[]*operator{
			{name: "count_equals", label: "table.rule.count_equals", operand: countOperand, condition: hasCount(">=", "<=")},
			{name: "count_gte", label: "table.rule.count_gte", operand: countOperand, condition: hasCount(">=")},
			{name: "count_lte", label: "table.rule.count_lte", operand: countOperand, condition: hasCount("<=")},
		})
)

func operatorsFor(format *display.Format) []*operator {
	switch field := format.Field; {
	case field.IsItem() && !field.Across.Collection.Single:
		return manyOperators
	case format.Choices.Declared(), field.Kind == model.Link:
		return choiceOperators
	case field.Kind == model.Bool, format.Style == display.Boolean:
		return booleanOperators
	case field.Kind.Numeric():
		return numberOperators
	case field.Kind.Temporal():
		return dateOperators
	default:
		return textOperators
	}
}

func (s *ruleSubject) operator(name string) *operator {
	if at := slices.IndexFunc(s.operators, func(o *operator) bool { return o.name == name }); at >= 0 {
		return s.operators[at]
	}
	return nil
}

func isFilled(_ *panel.Context, format *display.Format, _ []string) (clause.Expression, error) {
	return format.Field.Filled(), nil
}

func hasTruth(yes bool) ruleCondition {
	return func(_ *panel.Context, format *display.Format, _ []string) (clause.Expression, error) {
		return format.Field.Truth(yes), nil
	}
}

func textOperator(name, label string, at dialect.Anchor) operator {
	holds := func(_ *panel.Context, format *display.Format, values []string) (clause.Expression, error) {
		return format.Field.Holding(values[0], at), nil
	}
	return operator{name: name, label: label, operand: textOperand, condition: holds}
}

// keepsBounds compares with the first value, and by a second operator with the last.
func keepsBounds(operators ...string) ruleCondition {
	return func(_ *panel.Context, format *display.Format, values []string) (clause.Expression, error) {
		bounds := make([]model.Bound, len(operators))
		for i, operator := range operators {
			bounds[i] = boundOf(format, operator, values[min(i, len(values)-1)])
		}
		return format.Field.Within(bounds...), nil
	}
}

func hasCount(operators ...string) ruleCondition {
	return func(c *panel.Context, format *display.Format, values []string) (clause.Expression, error) {
		count, err := counted(format.Field.Across, nil)
		if err != nil {
			return nil, err
		}
		return keepsBounds(operators...)(c, &display.Format{Field: count}, values)
	}
}

func isOneOf(c *panel.Context, format *display.Format, values []string) (clause.Expression, error) {
	return format.Field.OneOf(c.DB(), values...)
}

func hasAllOf(c *panel.Context, format *display.Format, values []string) (_ clause.Expression, err error) {
	each := make([]clause.Expression, len(values))
	for i, value := range values {
		if each[i], err = format.Field.OneOf(c.DB(), value); err != nil {
			return nil, err
		}
	}
	return dialect.Every(each...), nil
}

func fallsOn(days func(today time.Time, values []string) (first, last time.Time)) ruleCondition {
	return func(c *panel.Context, format *display.Format, values []string) (clause.Expression, error) {
		first, last := days(todayOf(c), values)
		if first.Year() > 9999 {
			return dialect.Any(), nil
		}
		return onDays(c, format, first, last), nil
	}
}

func givenDays(_ time.Time, values []string) (first, last time.Time) {
	return dayOf(values[0]), dayOf(values[len(values)-1])
}

func daysBefore(_ time.Time, values []string) (first, last time.Time) {
	return time.Time{}, dayOf(values[0]).AddDate(0, 0, -1)
}

func daysAfter(_ time.Time, values []string) (first, last time.Time) {
	return dayOf(values[0]).AddDate(0, 0, 1), time.Time{}
}

func periodDays(today time.Time, values []string) (first, last time.Time) {
	return usualPeriods[usualPeriods.at(values[0])].Days(today)
}

func lastDays(today time.Time, values []string) (first, last time.Time) {
	return today.AddDate(0, 0, 1-wholeOf(values[0])), today
}

func nextDays(today time.Time, values []string) (first, last time.Time) {
	return today, today.AddDate(0, 0, wholeOf(values[0])-1)
}

func olderDays(today time.Time, values []string) (first, last time.Time) {
	return time.Time{}, today.AddDate(0, 0, -wholeOf(values[0])-1)
}

// mostDays is about a century.
const mostDays = 36500

// wholeOf returns -1 for a text that is no whole number.
func wholeOf(text string) int {
	if n, err := strconv.Atoi(text); err == nil {
		return n
	}
	return -1
}

// wellFormed checks a value of any operand but a text or a choice.
func (o operand) wellFormed(text string) bool {
	switch o {
	case numberOperand:
		return isBound(text)
	case countOperand:
		return wholeOf(text) >= 0
	case daysOperand:
		return wholeOf(text) >= 1 && wholeOf(text) <= mostDays
	case dayOperand:
		return isDay(text)
	default:
		return usualPeriods.has(text)
	}
}
