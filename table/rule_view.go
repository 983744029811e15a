package table

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// ruleView is a rule or a group, ready to be drawn.
type ruleView struct {
	id string
	// controls are a rule's field, operator and values, or a group's one select.
	controls []templ.Component
	rules    []ruleView
	// joint is the word that ties it to the rule before it.
	joint string
	// remove is unset for the outermost group, and adders for a rule.
	remove themes.Action
	adders []themes.Action
}

// mostRuleIndicators bounds the links that each repeat all the other rules.
const mostRuleIndicators = 6

// draw returns nil while the editor is closed.
func (e *ruleEditor) draw() (templ.Component, error) {
	c, inForce := e.q.c, e.root.inForce()
	shown := inForce.rules
	if count := len(inForce.conditions()); len(shown) > mostRuleIndicators {
		e.indicators, shown = []indicator{{text: c.T("table.rules.count", "Count", count)}}, nil
	} else if inForce.either && len(shown) > 1 {
		shown = []*rule{inForce}
	}
	for _, r := range shown {
		words, err := e.sentence(r)
		if err != nil {
			return nil, err
		}
		chip := indicator{text: cut(words, 120)}
		if r != inForce {
			chip.rest = inForce.without(r).params()
		}
		e.indicators = append(e.indicators, chip)
	}
	if !e.open {
		return nil, nil
	}
	root, err := e.view("", e.root)
	if err != nil {
		return nil, err
	}
	var stamps []string
	for _, r := range e.root.conditions() {
		stamps = append(stamps, r.stamp())
	}
	var note string
	if limit := c.Limits().Rules; len(stamps) >= limit {
		note = c.T("table.rules.full", "Limit", limit)
	}
	edit := e.field(editPart)
	edit.Value = cmp.Or(strings.Join(stamps, "."), freshEditor)
	return ruleList(c, root, edit, note), nil
}

// addEditor gives the view the builder's button, and its form if editor is not nil.
func (s *setting) addEditor(v *view, editor templ.Component) {
	c, label := s.q.c, s.label(s.c())
	toggle := v.link(func(next *state) {
		if editor == nil {
			next.filters.Set(s.param()+editPart, freshEditor)
		}
		if editor == nil && len(s.values) == 0 {
			next.filters.Set(s.param()+doPart, addRule)
		}
	})
	count := 0
	for part := range s.values {
		if strings.HasSuffix(part, fieldPart) {
			count++
		}
	}
	if v.filters.opener = ruleOpener(c, v, label, toggle, count, editor != nil); editor != nil {
		cleared := v.link(func(next *state) { next.filters = s.changedTo(nil) })
		v.filters.editor = ruleForm(c, v, label, toggle, cleared, editor)
	}
}

// sentence says a rule that is in force in words.
func (e *ruleEditor) sentence(r *rule) (string, error) {
	c := e.q.c
	var words []string
	if r.isGroup() {
		// No indicator has room for more.
		for _, child := range r.rules[:min(len(r.rules), 12)] {
			text, err := e.sentence(child)
			if err != nil {
				return "", err
			}
			if len(child.rules) > 1 {
				text = "(" + text + ")"
			}
			words = append(words, text)
		}
		return strings.Join(words, " "+e.joint(r)+" "), nil
	}
	words, separator := slices.Clone(r.values), " "+c.T("table.rules.and")+" "
	for i, value := range r.values {
		words[i] = e.valueText(r, value)
	}
	if r.operator.operand == choicesOperand {
		chosen, err := optionPicker{field: themes.Field{Values: r.values}, set: r.subject.format.Choices}.chosen(e.c())
		if separator = ", "; err != nil {
			return "", err
		}
		for i, picked := range chosen {
			words[i] = picked.Label
		}
	}
	return strings.TrimSpace(c.T("table.rule", "Field", r.subject.label, "Operator", c.T(r.operator.label), "Value", strings.Join(words, separator))), nil
}

func (e *ruleEditor) valueText(r *rule, value string) string {
	switch c := e.q.c; r.operator.operand {
	case textOperand:
		return c.T("table.rule.text", "Text", value)
	case numberOperand:
		return boundText(c, r.subject.format, value)
	case daysOperand:
		return c.T("table.rule.days", "Count", wholeOf(value))
	case dayOperand:
		return c.Locale().Date(dayOf(value))
	case periodOperand:
		return inSentence(c, c.T(usualPeriods[usualPeriods.at(value)].Label))
	default:
		return value
	}
}

func (e *ruleEditor) joint(group *rule) string {
	if group.either {
		return e.q.c.T("table.rules.or")
	}
	return e.q.c.T("table.rules.and")
}

// input returns one of a rule's controls. Its label is for screen readers.
func (e *ruleEditor) input(path rulePath, part, label, value string) themes.Field {
	field := e.field(path.part(part))
	field.ID = strings.ReplaceAll(field.ID, ".", "_")
	field.Label, field.Value, field.Values = e.q.c.T(label, "Path", string(path)), value, nil
	return field
}

func (e *ruleEditor) button(verb string, path rulePath, label, icon string) themes.Action {
	field := e.input(path, doPart, label, verb+":"+string(path))
	return themes.Action{ID: field.ID + "-" + verb, Label: field.Label, Icon: icon, Attributes: templ.Attributes{"name": e.field(doPart).Name, "value": field.Value}}
}

func (e *ruleEditor) view(path rulePath, r *rule) (v ruleView, err error) {
	c, focused := e.q.c, e.focus != nil && *e.focus == path
	v.id = e.input(path, "[row]", "table.rule.field", "").ID
	if !r.isGroup() {
		v.remove = e.button(removeRule, path, "table.rule.remove", "x-mark")
		v.controls, err = e.controls(path, r, focused)
		return v, err
	}
	match := e.input(path, matchPart, "table.rules.match", "all")
	if match.Attributes["data-default"] = "all"; r.either {
		match.Value = "any"
	}
	if path != "" {
		match.Label, v.remove = c.T("table.rules.match_group", "Path", string(path)), e.button(removeRule, path, "table.rules.remove", "x-mark")
	}
	v.controls = []templ.Component{ruleSelect(match, []themes.Choice{{Value: "all", Label: c.T("table.rules.all")}, {Value: "any", Label: c.T("table.rules.any")}})}
	if len(e.root.conditions()) < c.Limits().Rules && len(e.subjects) > 0 {
		v.adders = []themes.Action{e.button(addRule, path, "table.rules.add", "plus")}
		if v.adders[0].Attributes["autofocus"] = focused; path.level() < c.Limits().RuleDepth {
			v.adders = append(v.adders, e.button(addGroup, path, "table.rules.add_group", "plus"))
		}
	}
	for i, child := range r.rules {
		drawn, err := e.view(path.child(i), child)
		if err != nil {
			return v, err
		}
		if drawn.joint = e.joint(r); i == 0 {
			drawn.joint = c.T("table.rules.where")
		}
		v.rules = append(v.rules, drawn)
	}
	return v, nil
}

func (e *ruleEditor) controls(path rulePath, r *rule, focused bool) ([]templ.Component, error) {
	var subjects, operators []themes.Choice
	for _, subject := range e.subjects {
		subjects = append(subjects, themes.Choice{Value: subject.name, Label: subject.label})
	}
	for _, o := range r.subject.operators {
		operators = append(operators, themes.Choice{Value: o.name, Label: e.q.c.T(o.label)})
	}
	field := e.input(path, fieldPart, "table.rule.field", r.subject.name)
	field.Attributes["autofocus"] = focused
	controls := []templ.Component{ruleSelect(field, subjects), ruleSelect(e.input(path, operatorPart, "table.rule.operator", r.operator.name), operators)}
	var values []templ.Component
	for i, part := range r.operator.parts() {
		value := e.input(path, part, []string{"table.rule.value", "table.rule.to"}[i], append(slices.Clone(r.values), "", "")[i])
		// The browser keeps an input only while it is for the same kind of value.
		if value.ID += "-" + r.stamp(); slices.Contains(r.wrong, i) {
			value.Error = e.q.c.T("table.rule.malformed")
		}
		control, err := e.operand(path, r, value)
		if err != nil {
			return nil, err
		}
		if control != nil {
			values = append(values, control)
		}
	}
	if len(values) == 2 {
		return append(controls, ruleRange(values[0], e.q.c.T("table.rules.and"), values[1])), nil
	}
	return append(controls, values...), nil
}

func (e *ruleEditor) operand(path rulePath, r *rule, field themes.Field) (templ.Component, error) {
	switch c := e.q.c; r.operator.operand {
	case noOperand:
		return nil, nil
	case textOperand:
		field.Attributes["maxlength"] = c.Limits().SearchLength
		return themes.Input(field, "text"), nil
	case numberOperand:
		return numberInput(field, r.subject.format), nil
	case countOperand:
		field.Attributes["min"] = "0"
		return themes.Input(field, "number"), nil
	case daysOperand:
		maps.Copy(field.Attributes, templ.Attributes{"min": "1", "max": strconv.Itoa(mostDays)})
		field.Suffix = c.T("table.rule.days_unit")
		return themes.Input(field, "number"), nil
	case dayOperand:
		return dateInput(field), nil
	case periodOperand:
		field.Placeholder = c.T("table.rule.choose")
		return themes.Select(field, usualPeriods.choices(c)), nil
	default:
		return e.choices(path, r, field)
	}
}

func (e *ruleEditor) sendOptions(field, search string) error {
	subject := subjectNamed(e.subjects, field)
	if subject == nil || subject.operator("any_of") == nil {
		return panel.ErrNotFound
	}
	return e.sendOffer(subject.format.Choices.Offer(e.c(), nil, e.q.visible(), search))
}

func (e *ruleEditor) choices(path rulePath, r *rule, field themes.Field) (_ templ.Component, err error) {
	field.Values, field.Placeholder = r.values, e.q.c.T("table.rule.choose")
	p := optionPicker{field: field, find: e.input(path, findPart, "table.rule.value", r.find), set: r.subject.format.Choices, multiple: true, source: e.optionsURL(r.subject.name)}
	if r.subject.offer != nil && r.find == "" {
		p.offer = *r.subject.offer
	} else if p.offer, err = p.set.Offer(e.c(), nil, e.q.visible(), r.find); err != nil {
		return nil, err
	}
	if r.find == "" {
		r.subject.offer = &p.offer
	}
	control, _, err := p.draw(e.c())
	return control, err
}
