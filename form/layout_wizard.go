package form

import (
	"net/http"
	"slices"
	"strconv"

	"github.com/tungsten-panel/tungsten/themes"
)

// Wizard is a card that leads through one [Step] after another.
type Wizard[T any] struct {
	Element[T, *Wizard[T]]
	layout *wizardLayout
}

// Wizard adds a card whose children are each a Step. Next validates the open step, and
// only the last can be saved. On an edit page the user can go to any step and save there.
// A view page shows the steps as sections. A form can have one wizard.
func (f *Form[T]) Wizard(children func()) *Wizard[T] {
	if f.wizard != nil || f.owner != nil {
		f.mistakes.Add("a form can have one wizard, and not in a repeater")
	}
	wizard := &Wizard[T]{layout: &wizardLayout{}}
	wizard.self, wizard.node = wizard, f.nest(wizard.layout, children)
	f.wizard = wizard.node
	return wizard
}

// Skippable lets the user go to any step and save there on the create page too.
func (w *Wizard[T]) Skippable() *Wizard[T] {
	w.layout.skippable = true
	return w
}

// Step is one page of a [Wizard].
type Step[T any] struct {
	Layout[T, *Step[T]]
	layout *stepLayout
}

// Step adds a page to the Wizard around it. One with no visible field is passed over.
func (f *Form[T]) Step(label string, children func()) *Step[T] {
	step := &Step[T]{layout: &stepLayout{sectionLayout{themes.Panel{Title: label}}}}
	return step.bind(step, f.nest(step.layout, children))
}

// Description stands below the label.
func (s *Step[T]) Description(text string) *Step[T] {
	s.layout.Description = text
	return s
}

// Icon replaces the step's number. It is a name in the Heroicons outline set.
func (s *Step[T]) Icon(name string) *Step[T] {
	s.layout.Icon = s.node.checkIcon(name)
	return s
}

type wizardLayout struct{ skippable bool }

type stepLayout struct{ sectionLayout }

// stepOf returns the place of the step that holds an input, or -1.
func (s *sheet) stepOf(in *input) int {
	for in.part.list != nil {
		in = in.part.list
	}
	if s.wizard == nil {
		return -1
	}
	return slices.IndexFunc(s.wizard.children, in.within)
}

// steps returns the places of the steps that show something, and which of them is open.
func (s *sheet) steps() (places []int, open int) {
	for _, in := range s.root.inputs {
		if in != nil && !in.hidden && !in.traits.unseen && s.stepOf(in) >= 0 {
			places = append(places, s.stepOf(in))
		}
	}
	places = slices.Compact(places)
	open, _ = slices.BinarySearch(places, s.step)
	return places, min(open, len(places)-1)
}

// roams reports whether the user may go to any step, and save from any.
func (s *sheet) roams() bool {
	wizard, _ := s.wizard.layout.(*wizardLayout)
	return wizard.skippable || !s.creating
}

// next returns the argument of the Next button, or "" on the last step or without a wizard.
func (s *sheet) next() string {
	if places, open := s.steps(); open+1 < len(places) {
		return strconv.Itoa(places[open+1]) + "!"
	}
	return ""
}

func (s *sheet) openStepOf(in *input) {
	if step := s.stepOf(in); step >= 0 {
		s.step = step
	}
}

// goToStep takes a step's place. Next adds a "!", and so validates even where the user roams.
func (s *sheet) goToStep(argument string) error {
	insists := len(argument) > 0 && argument[len(argument)-1] == '!'
	if insists {
		argument = argument[:len(argument)-1]
	}
	target, _ := strconv.Atoi(argument)
	if s.wizard == nil {
		return nil
	}
	if target > s.step && (insists || !s.roams()) {
		problems, err := s.validate(func(in *input) bool { return s.stepOf(in) >= 0 && s.stepOf(in) < target })
		if problems != nil || err != nil {
			s.c.Status(http.StatusUnprocessableEntity)
			s.report(problems)
			s.reveal()
			return err
		}
	}
	s.step = target
	s.focus = s.root.firstInput(func(in *input) bool { return s.stepOf(in) == target })
	return nil
}

func (*wizardLayout) draw(n *node, p *part, inCard bool) (all cell, err error) {
	s := p.sheet
	if s.viewing {
		return p.drawChildren(n, inCard)
	}
	places, open := s.steps()
	if places == nil {
		return cell{}, nil
	}
	w := themes.WizardSteps{ID: p.nodeID(n), Current: open, Ticks: !s.roams()}
	for i, place := range places {
		child := n.children[place]
		inner, err := p.drawChildren(child, true)
		if err != nil {
			return cell{}, err
		}
		all.count(inner)
		layout, _ := child.layout.(*stepLayout)
		step := themes.Step{Panel: inner.fill(layout.Panel, p.nodeID(child))}
		if i <= open || s.roams() {
			step.Go = press(verbStep, strconv.Itoa(place))
		}
		w.Steps = append(w.Steps, step)
	}
	if open > 0 {
		w.Back = press(verbStep, strconv.Itoa(places[open-1]))
	}
	if next := s.next(); next != "" {
		w.Next = press(verbStep, next)
	}
	all.content = themes.Wizard(w)
	return all, nil
}
