package form

import (
	"cmp"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/treeselect"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// TreeChoice is what the fields whose options are a tree can do. Those are [panel.Option] values with
// Children, or the records of a relation, in the shape of their resource's tree or else by their
// model's one relation to itself.
type TreeChoice[Self any] struct{ of *Choice[Self] }

func (t *TreeChoice[Self]) grow(of *Choice[Self], ticking treeselect.Ticking) Self {
	t.of, of.control.tree = of, &treeChoice{Settings: treeselect.Settings{Ticking: ticking}, field: of.field}
	return of.self
}

// Placeholder is shown while nothing is chosen.
func (t *TreeChoice[Self]) Placeholder(text string) Self {
	t.of.control.placeholder = text
	return t.of.self
}

// Parent names the column by which the related records point at their parents, as in Parent(&p.Category.ParentID).
func (t *TreeChoice[Self]) Parent(field any) Self {
	t.of.control.tree.Parent = t.of.related(field, false)
	return t.of.self
}

// Disable shows the nodes with these values, or keys, but does not let them be chosen. Their children still can be.
func (t *TreeChoice[Self]) Disable(values ...any) Self {
	for _, value := range values {
		if choices := t.of.control.format.Choices; choices.Field != nil {
			text, err := choices.Text(value)
			if t.of.control.tree.Disabled = append(t.of.control.tree.Disabled, text); err != nil {
				t.of.field.scope.mistakes.Add("%s cannot hold the value %#v: %w", choices.Field, value, err)
			}
		}
	}
	return t.of.self
}

// DisableWhere is [TreeChoice.Disable] for the related records that scope keeps.
func (t *TreeChoice[Self]) DisableWhere(scope panel.Scope) Self {
	t.of.control.tree.DisabledScope = scope
	return t.of.self
}

// TreeSelectField chooses one node of a tree.
type TreeSelectField struct {
	Choice[*TreeSelectField]
	TreeChoice[*TreeSelectField]
}

// TreeSelect adds a picker for one node of a tree. For a record's own parent, it rules out the record and all under it.
func (f *Form[T]) TreeSelect(target any) *TreeSelectField {
	field := &TreeSelectField{}
	field.declare(field, f.scope, target, false, nil)
	return field.grow(&field.Choice, treeselect.One)
}

// LeavesOnly lets only a node without children be chosen.
func (f *TreeSelectField) LeavesOnly() *TreeSelectField {
	f.control.tree.LeavesOnly = true
	return f
}

// TreeMultiSelectField chooses several nodes of a tree.
type TreeMultiSelectField struct {
	Choices[*TreeMultiSelectField]
	TreeChoice[*TreeMultiSelectField]
}

// TreeMultiSelect adds a picker for several nodes of a tree. Ticking a parent ticks its children, and
// a branch that is wholly ticked is stored as its parent alone.
func (f *Form[T]) TreeMultiSelect(target any) *TreeMultiSelectField {
	field := &TreeMultiSelectField{}
	field.declare(field, f.scope, target, true, nil)
	return field.grow(&field.Choice, treeselect.Parents)
}

// StoreLeaves stores a ticked branch as the nodes at its ends, in place of its parent.
func (f *TreeMultiSelectField) StoreLeaves() *TreeMultiSelectField {
	f.control.tree.Ticking = treeselect.Leaves
	return f
}

// Independent makes a tick choose that node alone, whatever is above or below it.
func (f *TreeMultiSelectField) Independent() *TreeMultiSelectField {
	f.control.tree.Ticking = treeselect.Each
	return f
}

// treeChoice is the part of a choiceControl whose options are a tree.
type treeChoice struct {
	treeselect.Settings
	field *field
}

func (t *treeChoice) check(set *choice.Set) error {
	return t.Check(t.field.scope.registry, t.field.site, set)
}

// picker returns that of an input, which those on one shelf share unless it knows their record.
func (t *treeChoice) picker(in *input) *treeselect.Picker {
	own := shelfOf(in)
	if own.picker == nil {
		own.picker = t.Open(in.part.context(false), own.set)
	}
	if in.part.isNew() {
		return own.picker
	}
	return own.picker.For(in.accessor(), in.stored())
}

// accept puts what the user has chosen in the form in which it is stored, and notes what cannot be chosen.
func (t *treeChoice) accept(in *input) (err error) {
	if in.disabled || !in.touched() && !in.part.isNew() {
		return nil
	}
	var held []string
	if !in.part.isNew() {
		held = in.textsOf(in.initial)
	}
	if !slices.ContainsFunc(in.texts, func(text string) bool { return !model.Storable(text) }) {
		in.texts, in.unfit, err = t.picker(in).Accept(in.texts, held)
	}
	return err
}

// renderTree draws the picker around the select that a browser without scripts gets.
func (s *choiceControl) renderTree(in *input, offer choice.Offer, partial bool, source string) (_ templ.Component, err error) {
	picker, control := s.tree.picker(in), treeselect.Control{Field: in.view(), Source: source}
	if control.Choices, err = picker.Indented(offer, partial || in.locked()); err != nil {
		return nil, err
	}
	control.Choices = s.withChosen(in, control.Choices)
	fitting := slices.DeleteFunc(slices.Clone(in.texts), func(text string) bool { return slices.Contains(in.unfit, text) })
	brief, err := picker.Brief(fitting)
	if err != nil {
		return nil, err
	}
	if slices.Equal(brief, fitting) {
		for _, match := range s.chosen(in, brief) {
			control.Chosen = append(control.Chosen, match.Choice)
		}
	} else if control.Chosen, err = picker.Chosen(brief); err != nil {
		return nil, err
	}
	if control.Field.Placeholder = in.c().T(cmp.Or(s.placeholder, "select.choose")); s.many {
		control.Field.Placeholder = in.c().T(cmp.Or(s.placeholder, "select.choose_many"))
	}
	if partial && source == themes.AskForm && !in.locked() {
		return withSearch(in.c(), picker.Draw(control), control.Field, in.c().Form().Get(searchPrefix+in.name)), nil
	}
	return picker.Draw(control), nil
}
