package form

import (
	"net/http"
	"slices"
	"strconv"

	"github.com/tungsten-panel/tungsten/themes"
)

// Wizard is a card that leads through one [Step] after another.
type Wizard struct {
	Element[*Wizard]
	layout *wizardLayout
}

// Wizard adds a card whose children are each a Step. Next validates the open step, and
// only the last can be saved. On an edit page the user can go to any step and save there.
// A view page shows the steps as sections. A form can have one wizard.
func (f *Form[T]) Wizard(children func()) *Wizard {
	if f.scope.wizard != nil || f.scope.owner != nil {
		f.scope.mistakes.Add("a form can have one wizard, and not in a repeater")
	}
	wizard := &Wizard{layout: &wizardLayout{}}
	wizard.self, wizard.node = wizard, f.scope.nest(wizard.layout, children)
	f.scope.wizard = wizard.node
	return wizard
}

// Skippable lets the user go to any step and save there on the create page too.
func (w *Wizard) Skippable() *Wizard {
	w.layout.skippable = true
	return w
}

// SectionsOnEdit shows the steps as sections on the edit page, all at once.
func (w *Wizard) SectionsOnEdit() *Wizard {
	w.layout.sectionsOnEdit = true
	return w
}

// Step is one page of a [Wizard].
type Step struct {
	Layout[*Step]
	layout *stepLayout
}

// Step adds a page to the Wizard around it. One with no visible field is passed over.
func (f *Form[T]) Step(label string, children func()) *Step {
	step := &Step{layout: &stepLayout{sectionLayout{themes.Panel{Title: label}}}}
	return step.bind(step, f.scope.nest(step.layout, children))
}

// Description stands below the label.
func (s *Step) Description(text string) *Step {
	s.layout.Description = text
	return s
}

// Icon replaces the step's number. It is a name in the Heroicons outline set.
func (s *Step) Icon(name string) *Step {
	s.layout.Icon = s.node.checkIcon(name)
	return s
}

type wizardLayout struct{ skippable, sectionsOnEdit bool }

type stepLayout struct{ sectionLayout }

// stepping returns the wizard's settings, or nil if the page has none or shows it as sections.
func (s *sheet) stepping() *wizardLayout {
	if s.wizard == nil || s.viewing {
		return nil
	}
	if wizard, _ := s.wizard.layout.(*wizardLayout); s.creating || !wizard.sectionsOnEdit {
		return wizard
	}
	return nil
}

// stepOf returns the place of the step that holds an input, or -1.
func (s *sheet) stepOf(in *input) int {
	for in.part.list != nil {
		in = in.part.list
	}
	if s.stepping() == nil {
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
func (s *sheet) roams() bool { return s.stepping().skippable || !s.creating }

// The arguments of a wizard's buttons, besides a step's place. Next and Back cannot
// name their step, since the same post may reveal or hide one.
const (
	stepNext = "next"
	stepBack = "back"
)

// midway reports whether a wizard has steps after the open one.
func (s *sheet) midway() bool {
	places, open := s.steps()
	return open+1 < len(places)
}

func (s *sheet) openStepOf(in *input) {
	if step := s.stepOf(in); step >= 0 {
		s.step = step
	}
}

// goToStep validates the steps before the target, if it lies ahead. A user who roams is held up only by Next.
func (s *sheet) goToStep(argument string) error {
	places, open := s.steps()
	if places == nil {
		return nil
	}
	target, _ := strconv.Atoi(argument)
	switch argument {
	case stepNext:
		target = places[min(open+1, len(places)-1)]
	case stepBack:
		target = places[max(open-1, 0)]
	}
	if target > places[open] && (argument == stepNext || !s.roams()) {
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
	if s.stepping() == nil {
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
		step := themes.Step{Panel: inner.fill(p.spokenPanel(layout.Panel), p.nodeID(child))}
		if i <= open || s.roams() {
			step.Go = press(verbStep, strconv.Itoa(place))
		}
		w.Steps = append(w.Steps, step)
	}
	if open > 0 {
		w.Back = press(verbStep, stepBack)
	}
	if s.midway() {
		w.Next = press(verbStep, stepNext)
	}
	all.content = themes.Wizard(w)
	return all, nil
}
