package form

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// approve validates all inputs, and finishes their values for a save.
func (s *sheet) approve() error {
	problems, err := s.validate(func(*input) bool { return true })
	if err != nil {
		return err
	}
	if problems != nil {
		return problems
	}
	var lost panel.Conflict
	for in := range s.root.each {
		if in.lost {
			lost = append(lost, in.name)
		}
	}
	if lost != nil {
		return lost
	}
	return s.root.finish()
}

func (p *part) finish() (err error) {
	for _, in := range p.inputs {
		if in == nil || in.hidden || !in.writes {
			continue
		}
		if finisher, ok := in.control.(finisher); ok && len(in.texts) > 0 {
			if in.value, err = finisher.finish(in, in.value); err != nil {
				return err
			}
			in.put()
		}
		for _, item := range in.items {
			if err := item.finish(); err != nil {
				return err
			}
		}
		if in.inner != nil {
			in.gather()
		}
	}
	return nil
}

// edits returns what a save writes to a record that a table holds.
func (p *part) edits() (edits []panel.Edit) {
	if l := p.lane(); l != nil {
		edits = l.edits[:0]
	} else {
		edits = make([]panel.Edit, 0, len(p.inputs))
	}
	for _, in := range p.inputs {
		if in == nil || in.hidden || !in.writes {
			continue
		}
		edit := panel.Edit{Field: in.accessor(), Value: in.value, Seen: in.seen.Value}
		switch kind := in.accessor().Kind; {
		case kind == model.Children:
			edit.Value = in.children()
		case kind == model.Links:
			edit.Value = in.links()
		case in.inner != nil && !in.touched() && (!p.isNew() || in.items == nil):
			continue
		case in.inner != nil:
			edit.Value = in.accessor().Get(p.draft)
		}
		if p.isNew() {
			edit.Seen = ""
		}
		edits = append(edits, edit)
	}
	return edits
}

// links holds only what this user has added and removed.
func (in *input) links() (links panel.Links) {
	shown, chosen := map[string]bool{}, map[string]bool{}
	for _, key := range in.texts {
		chosen[key] = true
	}
	for _, key := range in.seen.Links {
		if shown[key] = true; !chosen[key] {
			links.Remove = append(links.Remove, key)
		}
	}
	for _, record := range in.accessor().Items(in.part.draft) {
		if !shown[in.accessor().Collection.References.Of(record)] {
			links.Add = append(links.Add, record)
		}
	}
	return links
}

func (in *input) children() (children panel.Children) {
	scope := in.inner
	for _, record := range in.removed() {
		children = append(children, scope.deletion(record))
	}
	positions := in.positions()
	for i, item := range in.items {
		child := panel.Child{Key: item.Key, Name: item.prefix[:len(item.prefix)-1], Edits: item.edits()}
		if item.isNew() && scope.blockType != nil {
			child.Edits = append(child.Edits, panel.Edit{Field: scope.blockType, Value: item.Block})
		}
		if position, moved := positions[i]; moved {
			child.Edits = append(child.Edits, panel.Edit{Field: scope.position, Value: position})
		}
		children = append(children, child)
	}
	return children
}

// deletion takes with an item the rows and links that its own fields show. One that is
// deleted softly keeps them, for when it is restored.
func (s *scope) deletion(record any) panel.Child {
	child := panel.Child{Key: s.model.Key.Of(record), Delete: true}
	for _, f := range s.fields {
		switch accessor := f.accessor(); {
		case accessor == nil || s.model.Trash() != nil:
		case accessor.Kind == model.Links:
			child.Edits = append(child.Edits, panel.Edit{Field: accessor, Value: panel.Links{Remove: model.SplitList(accessor.Get(record))}})
		case accessor.Kind == model.Children:
			var inner panel.Children
			for _, item := range accessor.Items(record) {
				inner = append(inner, f.inner.deletion(item))
			}
			child.Edits = append(child.Edits, panel.Edit{Field: accessor, Value: inner})
		}
	}
	return child
}

// positions returns the new place of each item that needs one. Items that were only
// added at the end leave the others as they are.
func (in *input) positions() map[int]int64 {
	field, positions := in.inner.position, map[int]int64{}
	if field == nil {
		return nil
	}
	shown, stored := in.keptKeys()
	appended := slices.Equal(shown, stored) && !slices.ContainsFunc(in.items[:len(shown)], (*part).isNew)
	var place int64
	for i, item := range in.items {
		if was, _ := field.Get(item.base).(int64); appended && !item.isNew() {
			place = max(place, was)
		} else {
			place++
			positions[i] = place
		}
	}
	return positions
}

// saved lets the controls finish their work, once the record has been written.
func (s *sheet) saved(c *panel.Context, record any) error {
	inputs := map[*field][]*input{}
	for in := range s.root.each {
		inputs[in.field] = append(inputs[in.field], in)
	}
	for _, f := range s.all {
		if saver, ok := f.control.(saver); ok {
			if err := saver.saved(c, inputs[f], record); err != nil {
				return err
			}
		}
	}
	return runHooks(s.afterSave, c, record)
}
