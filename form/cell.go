package form

import (
	"errors"
	"fmt"
	"net/url"
	"slices"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Cell changes one field of a record from outside its form, as a table's cell does. The
// record is saved as if its form had been posted with that field alone.
type Cell struct {
	editor *Editor
	field  *field
}

// Cell returns the cell for a field of the editor's model. If the form lacks that field, the
// cell has the rules that follow from the model, and none of the form's hooks.
func (e *Editor) Cell(target panel.Accessor) (*Cell, error) {
	accessor, _ := target.(*model.Accessor)
	for _, f := range e.scope.fields {
		switch {
		case f.accessor() == nil || f.name != target.Name() || f.viewOnly:
		case f.inner != nil || f.traits.secret || f.traits.files || f.traits.unseen || f.createOnly:
			return nil, fmt.Errorf("the form's field for %s cannot be edited in a cell", accessor)
		default:
			return &Cell{e, f}, nil
		}
	}
	s := scopeOver(e.scope.registry, e.source)
	f := s.deriveInput(accessor)
	return &Cell{&Editor{source: e.source, scope: s, relations: s.relations()}, f}, s.check()
}

// Text is the field's value in record, as its input holds it.
func (cell *Cell) Text(c *panel.Context, record any) string {
	return last(cell.field.control.texts(c, cell.field.accessor().Get(record)))
}

// Change returns the change that gives the field a text. seen is as in a [panel.Edit].
func (cell *Cell) Change(c *panel.Context, text, seen string) panel.AnyChange {
	name := cell.field.name
	x := &exchange{c: c, scope: cell.editor.scope, venue: venue{patch: true}, post: &submission{values: url.Values{name: {text}, pickField: {name}}}}
	var s *sheet
	x.opened = func(opened *sheet) error {
		s = opened
		return nil
	}
	change := cell.editor.change(x, panel.AnyChange{})
	edits := change.Edits
	change.Edits = func(c *panel.Context, record any) ([]panel.Edit, error) {
		found, err := edits(c, record)
		if invalid, ok := errors.AsType[panel.Invalid](err); ok && s != nil {
			return nil, s.worded(invalid)
		}
		if at := slices.IndexFunc(found, func(edit panel.Edit) bool { return edit.Field.Name() == name }); at >= 0 && seen != "" {
			found[at].Seen = seen
		}
		return found, err
	}
	return change
}

// worded gives problems the labels and messages that the form would show them with.
func (s *sheet) worded(problems panel.Invalid) panel.Invalid {
	for i, problem := range problems {
		if in := s.find(problem.Field); in != nil {
			problems[i] = in.reworded(problem)
			problems[i].Params = append(slices.Clip(problem.Params), "Label", in.label(in.part))
		}
	}
	return problems
}
