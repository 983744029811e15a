package table

import (
	"iter"
	"net/url"
	"slices"
	"strconv"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/panel"
)

// The parts of the query builder. Those of a rule or an inner group follow its path, as in [2.1][op].
const (
	fieldPart    = "[field]"
	operatorPart = "[op]"
	valuePart    = "[value]"
	matchPart    = "[match]"
	// editPart opens the editor, and doPart is the button that was pressed in it. Neither stays in links.
	editPart = "[edit]"
	doPart   = "[do]"
)

// rule is one condition, or a group of rules if it has no subject.
type rule struct {
	subject  *ruleSubject
	operator *operator
	// values may lack some, or hold what the user has mistyped, unless the rule is complete.
	values   []string
	complete bool
	// wrong holds the places of the values that are malformed. find is a search among the options.
	wrong []int
	find  string

	// either is whether one of the group's rules is enough.
	either bool
	rules  []*rule
}

func (r *rule) isGroup() bool { return r.subject == nil }

// rulePath is where a rule stands, such as "2.1" for the first in the second. The outermost group's is empty.
type rulePath string

func (p rulePath) child(at int) rulePath {
	if p != "" {
		p += "."
	}
	return p + rulePath(strconv.Itoa(at+1))
}

func (p rulePath) part(part string) string {
	if p == "" {
		return part
	}
	return "[" + string(p) + "]" + part
}

// all yields the rule and all within it, in the order of the editor.
func (r *rule) all(at rulePath) iter.Seq2[rulePath, *rule] {
	return func(yield func(rulePath, *rule) bool) {
		if !yield(at, r) {
			return
		}
		for i, child := range r.rules {
			for path, each := range child.all(at.child(i)) {
				if !yield(path, each) {
					return
				}
			}
		}
	}
}

// conditions returns the rules that are no groups.
func (r *rule) conditions() (conditions []*rule) {
	for _, each := range r.all("") {
		if !each.isGroup() {
			conditions = append(conditions, each)
		}
	}
	return conditions
}

// keeping returns a copy of a group with the rules that keep picks, and without the groups that this leaves empty.
func (r *rule) keeping(keep func(*rule) bool) *rule {
	kept := &rule{either: r.either}
	for _, child := range r.rules {
		if !keep(child) {
			continue
		}
		if child.isGroup() {
			child = child.keeping(keep)
		}
		if !child.isGroup() || len(child.rules) > 0 {
			kept.rules = append(kept.rules, child)
		}
	}
	return kept
}

func (r *rule) inForce() *rule {
	return r.keeping(func(each *rule) bool { return each.isGroup() || each.complete })
}

func (r *rule) without(removed *rule) *rule {
	return r.keeping(func(each *rule) bool { return each != removed })
}

// params returns the values, by their parts, of a group whose rules are all complete.
func (r *rule) params() url.Values {
	params := url.Values{}
	for path, each := range r.all("") {
		if each.isGroup() {
			if each.either && len(each.rules) > 0 {
				params.Set(path.part(matchPart), "any")
			}
			continue
		}
		params.Set(path.part(fieldPart), each.subject.name)
		params.Set(path.part(operatorPart), each.operator.name)
		values := slices.Clone(each.values)
		if each.operator.ranged {
			params[path.part(toPart)], values = values[1:], values[:1]
		}
		if len(values) > 0 {
			params[path.part(valuePart)] = values
		}
	}
	return params
}

// condition is that of a rule in force. apart says that the whole has too many for the database
// to plan them together, and optional that a row may do without this one.
func (r *rule) condition(c *panel.Context, apart, optional bool) (_ clause.Expression, err error) {
	if !r.isGroup() {
		condition, err := r.operator.condition(c, r.subject.format, r.values)
		switch field := r.subject.format.Field; {
		case r.operator.negated && apart:
			return dialect.Not(dialect.Apart(condition)), err
		case r.operator.negated:
			return dialect.Not(condition), err
		case (apart || optional) && (field.Via != nil || field.Across != nil):
			return dialect.Apart(condition), err
		default:
			return condition, err
		}
	}
	conditions := make([]clause.Expression, len(r.rules))
	for i, child := range r.rules {
		if conditions[i], err = child.condition(c, apart, optional || r.either && len(r.rules) > 1); err != nil {
			return nil, err
		}
	}
	if r.either {
		return dialect.Any(conditions...), nil
	}
	return dialect.All(conditions...), nil
}
