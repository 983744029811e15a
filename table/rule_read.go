package table

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

var rulePart = regexp.MustCompile(`^\[([1-9]\d{0,3}(?:\.[1-9]\d{0,3})*)\]\[(?:field|op|value|to|find|match)\]$`)

func (*ruleBuilder) takes(part string) bool {
	return part == matchPart || part == editPart || part == doPart || rulePart.MatchString(part)
}

// ruleEditor is the query builder as one request has it.
type ruleEditor struct {
	*setting
	subjects []*ruleSubject
	// root holds the incomplete rules too.
	root *rule
	open bool
	// drawn holds the stamps of the rules that have not been read yet, if the editor has sent them.
	drawn []string
	// focus is the rule that a button has added, or the group from which it has removed one.
	focus *rulePath
}

func (b *ruleBuilder) read(s *setting) error {
	stamps := s.one(editPart)
	e := &ruleEditor{setting: s, subjects: b.subjects(s), root: &rule{}, open: stamps != ""}
	s.draw, s.sendOptions = e.draw, e.sendOptions
	outline, rules := e.outline()
	if outline == nil {
		return nil
	}
	if drawn := strings.Split(stamps, "."); len(drawn) == rules && stamps != freshEditor {
		e.drawn = drawn
	}
	root, err := e.readGroup("", outline)
	if err != nil {
		return err
	}
	e.root = root
	e.press(s.one(doPart))
	inForce := e.root.inForce()
	if s.values = inForce.params(); len(inForce.rules) == 0 {
		return nil
	}
	condition, err := inForce.condition(s.c(), rules > dialect.MostTogether, false)
	s.where(condition)
	return err
}

// ruleOutline holds the numbers of a group's rules, each with its own if it is a group too.
type ruleOutline map[int]ruleOutline

// outline returns the shape that the parameters' names give, and how many of its places have
// nothing within them. Past a limit it returns nil.
func (e *ruleEditor) outline() (root ruleOutline, rules int) {
	limits := e.q.c.Limits()
	root = ruleOutline{}
	for part := range e.given {
		found := rulePart.FindStringSubmatch(part)
		if found == nil {
			continue
		}
		steps, within := strings.Split(found[1], "."), root
		if len(steps) > limits.RuleDepth {
			e.complain("table.problem.rules_too_deep", whole, "Limit", limits.RuleDepth)
			return nil, 0
		}
		for depth, step := range steps {
			number, _ := strconv.Atoi(step)
			if within[number] == nil {
				if len(within) > 0 || depth == 0 {
					rules++
				}
				within[number] = ruleOutline{}
			}
			within = within[number]
		}
	}
	if rules > limits.Rules {
		e.complain("table.problem.too_many_rules", whole, "Limit", limits.Rules)
		return nil, 0
	}
	return root, rules
}

// readGroup leaves out the rules that cannot be shown, and the groups that hold none.
func (e *ruleEditor) readGroup(path rulePath, outline ruleOutline) (*rule, error) {
	match := e.one(path.part(matchPart))
	if match != "" && match != "all" && match != "any" {
		e.complain("table.problem.malformed", path.part(matchPart), "Value", brief(match))
		return &rule{}, nil
	}
	if path != "" {
		e.refuse(path, fieldPart, operatorPart, valuePart, toPart)
	}
	group := &rule{either: match == "any"}
	for _, number := range slices.Sorted(maps.Keys(outline)) {
		at, read := path.child(number-1), e.readRule
		if len(outline[number]) > 0 || len(e.texts(at.part(matchPart))) > 0 {
			read = func(at rulePath) (*rule, error) { return e.readGroup(at, outline[number]) }
		}
		child, err := read(at)
		if err != nil {
			return nil, err
		}
		if child != nil && (!child.isGroup() || len(child.rules) > 0) {
			group.rules = append(group.rules, child)
		}
	}
	return group, nil
}

// refuse complains of those of a rule's parts that have a value.
func (e *ruleEditor) refuse(path rulePath, parts ...string) {
	for _, part := range parts {
		if len(e.texts(path.part(part))) > 0 {
			e.complain("table.problem.unknown", path.part(part))
		}
	}
}

// freshEditor is the value of editPart that only opens the editor.
const freshEditor = "true"

// stamp says what a rule's inputs were drawn for. When the user changes the field or the
// operator, the form still sends the inputs of the old one, and this is how to tell.
func (r *rule) stamp() string { return r.subject.stamp() + strconv.Itoa(int(r.operator.operand)) }

func (s *ruleSubject) stamp() string { return checksum(s.name) }

func (e *ruleEditor) readRule(path rulePath) (_ *rule, err error) {
	var drawn string
	if len(e.drawn) > 0 {
		drawn, e.drawn = e.drawn[0], e.drawn[1:]
	}
	field, operator := e.one(path.part(fieldPart)), e.one(path.part(operatorPart))
	r := &rule{subject: subjectNamed(e.subjects, field), find: e.phrase(path.part(findPart))}
	valued := len(e.texts(path.part(valuePart)))+len(e.texts(path.part(toPart))) > 0
	switch {
	case field == "" && operator == "" && !valued:
		return nil, nil
	case r.isGroup():
		e.complain("table.problem.malformed", path.part(fieldPart), "Value", brief(field))
		return nil, nil
	case operator == "" && !valued, drawn != "" && drawn[:len(drawn)-1] != r.subject.stamp():
		r.start()
		r.complete = r.complete && drawn != ""
		return r, nil
	}
	if r.operator = r.subject.operator(operator); r.operator == nil {
		e.complain("table.problem.malformed", path.part(operatorPart), "Value", brief(operator))
		return nil, nil
	}
	if drawn != "" && drawn != r.stamp() {
		r.complete = r.operator.operand == noOperand
		return r, nil
	}
	if drawn == "" && !r.operator.ranged {
		e.refuse(path, toPart)
	}
	return r, e.readValues(path, r)
}

// start gives a rule its field's first operator.
func (r *rule) start() {
	r.operator, r.values, r.find = r.subject.operators[0], nil, ""
	r.complete = r.operator.operand == noOperand
}

func (e *ruleEditor) readValues(path rulePath, r *rule) (err error) {
	switch part := path.part(valuePart); r.operator.operand {
	case noOperand:
		e.refuse(path, valuePart)
		r.complete = true
	case choicesOperand:
		r.values, err = e.choose(part, r.subject.format.Choices)
		r.complete = len(r.values) > 0
	case textOperand:
		r.values = []string{e.phrase(part)}
		r.complete = r.values[0] != ""
	default:
		for i, part := range r.operator.parts() {
			text := e.one(path.part(part))
			if r.values = append(r.values, text); text != "" && !r.operator.operand.wellFormed(text) {
				e.complain("table.problem.malformed", path.part(part), "Value", brief(text))
				r.wrong = append(r.wrong, i)
			}
		}
		r.complete = r.wrong == nil && !slices.Contains(r.values, "")
	}
	return err
}

// parts are those that hold the operator's values.
func (o *operator) parts() []string {
	if o.ranged {
		return []string{valuePart, toPart}
	}
	return []string{valuePart}
}

// The editor's buttons. Each is followed by a colon and a path.
const (
	addRule    = "rule"
	addGroup   = "group"
	removeRule = "remove"
)

// press does what a button of the editor asks.
func (e *ruleEditor) press(button string) {
	if button == "" {
		return
	}
	verb, argument, _ := strings.Cut(button, ":")
	path, limits := rulePath(argument), e.q.c.Limits()
	target := maps.Collect(e.root.all(""))[path]
	switch {
	case verb == removeRule && target != nil && path != "":
		e.root = e.root.without(target)
		e.focus = new(rulePath(""))
	case verb != addRule && verb != addGroup, target == nil, !target.isGroup(), len(e.subjects) == 0:
		e.complain("table.problem.malformed", doPart, "Value", brief(button))
	case len(e.root.conditions()) >= limits.Rules:
		e.complain("table.problem.too_many_rules", whole, "Limit", limits.Rules)
	case verb == addGroup && path.level() >= limits.RuleDepth:
		e.complain("table.problem.rules_too_deep", whole, "Limit", limits.RuleDepth)
	default:
		added := &rule{subject: e.subjects[0]}
		added.start()
		if path = path.child(len(target.rules)); verb == addGroup {
			added, path = &rule{either: !target.either, rules: []*rule{added}}, path.child(0)
		}
		target.rules, e.focus = append(target.rules, added), &path
	}
}

// level is that of the rules in the group at the path. The outermost group's is 1.
func (p rulePath) level() int {
	if p == "" {
		return 1
	}
	return strings.Count(string(p), ".") + 2
}
