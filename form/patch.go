package form

import (
	"net/http"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// pickField lists the fields that a patch changes.
const pickField = "_fields"

// Patch shows a form that asks which fields to change in many records, and to what, or takes
// its post. apply gets around joined with a change that saves one record as if its own form had
// been posted with those fields alone. So each record's rules, conditions and hooks hold.
//
// Repeaters, files, secrets and keys are not on offer.
func (e *Editor) Patch(c *panel.Context, at Place, around panel.AnyChange, apply func(change panel.AnyChange) error) (Outcome, error) {
	x := newExchange(c, e.scope, at.venue("patch"), nil, at.Opening)
	x.venue.patch = true
	x.save = func() error {
		values, err := x.patchValues()
		if err != nil {
			return err
		}
		return apply(e.change(&exchange{c: c, scope: e.scope, venue: x.venue, post: &submission{values: values}}, around))
	}
	return x.run()
}

// patchValues validates the picked fields over a blank record, and returns their part of the post.
func (e *exchange) patchValues() (url.Values, error) {
	s, err := e.open(e.c, nil)
	if err != nil {
		return nil, err
	}
	picked, values := s.picked(), url.Values{}
	if picked == nil {
		return nil, panel.Halt("form.patch.none")
	}
	problems, err := s.validate(func(in *input) bool { return slices.Contains(picked, in) })
	if err != nil {
		return nil, err
	}
	if problems != nil {
		return nil, problems
	}
	for _, in := range picked {
		// The empty text clears a control for which a browser then posts nothing.
		if values[in.name] = in.texts; in.texts == nil {
			values.Set(in.name, "")
		}
		values.Add(pickField, in.name)
	}
	return values, nil
}

// pickable returns the inputs that a patch can change.
func (s *sheet) pickable() (inputs []*input) {
	for _, in := range s.root.inputs {
		switch {
		case in == nil || in.accessor() == nil || in.inner != nil || in.hidden || in.locked() || in.createOnly:
		case !in.traits.secret && !in.traits.files && !in.traits.unseen:
			inputs = append(inputs, in)
		}
	}
	return inputs
}

func (s *sheet) picked() (inputs []*input) {
	all := s.pickable()
	for _, in := range all {
		if len(all) == 1 || slices.Contains(s.post.values[pickField], in.name) {
			inputs = append(inputs, in)
		}
	}
	return inputs
}

// checkPicks refuses a stored record for which a picked field is hidden or locked.
func (s *sheet) checkPicks() error {
	for _, name := range s.post.values[pickField] {
		if in := s.root.input(name); in.hidden || in.locked() {
			return &panel.Error{Status: http.StatusForbidden, Message: "form.patch.locked", Params: []any{"Label", in.label(in.part)}}
		}
	}
	return nil
}

// drawPatch lists the fields to pick from, and below them those that are picked.
func (s *sheet) drawPatch() (cell, error) {
	var cells []themes.Cell
	picker := themes.Field{ID: s.id("fields-picker"), Name: pickField, Label: s.c.T("form.patch.fields"), Bare: true}
	for _, in := range s.picked() {
		drawn, err := in.draw()
		if err != nil {
			return cell{}, err
		}
		picker.Values = append(picker.Values, in.name)
		cells = append(cells, themes.Cell{ID: s.root.nodeID(in.node), Span: 1, Content: drawn.content})
	}
	var choices []themes.Choice
	for _, in := range s.pickable() {
		choices = append(choices, themes.Choice{Value: in.name, Label: in.label(in.part)})
	}
	if len(choices) > 1 {
		s.reactive = true
		box := fieldBox(picker, templ.Attributes{"data-name": pickField}, themes.Checkboxes(picker, choices, 3), false, nil)
		cells = slices.Insert(cells, 0, themes.Cell{ID: picker.ID + "-cell", Span: 1, Content: box})
	}
	return cell{content: themes.Cells(1, cells)}, nil
}
