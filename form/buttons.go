package form

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"
)

// What a form's buttons do. A post with no verb saves.
const (
	verbAnother   = "another"
	verbRefresh   = "refresh"
	verbAsk       = "ask"
	verbUseTheirs = "theirs"
	verbRun       = "run"
	verbStep      = "step"
	verbAdd       = "add"
	verbClone     = "clone"
	verbRemove    = "remove"
	verbUp        = "up"
	verbDown      = "down"
)

func (post *submission) saves() bool { return post.verb == "" || post.verb == verbAnother }

// press returns the attributes of a button.
func press(verb, argument string) templ.Attributes {
	return templ.Attributes{"name": actionField, "value": strings.TrimSuffix(verb+":"+argument, ":")}
}

// act does what a button asks that does not save. One that no longer applies does nothing.
func (s *sheet) act() error {
	if err := s.dropUnfit(); err != nil {
		return err
	}
	verb, argument := s.post.verb, s.post.argument
	if verb == verbUseTheirs {
		if in := s.find(argument); in != nil {
			s.focus = in.id()
		}
		return nil
	}
	if verb == verbRun {
		return nil
	}
	if verb == verbStep {
		return s.goToStep(argument)
	}
	// The argument of an item's button ends in its id, and that of Add in a block's place.
	dot := max(strings.LastIndex(argument, "."), 0)
	number, err := strconv.Atoi(strings.TrimPrefix(argument[dot:], "."))
	list := s.find(argument[:dot])
	if err != nil || list == nil || list.inner == nil || list.disabled {
		return nil
	}
	added, err := list.rearrange(verb, number)
	if err != nil {
		return err
	}
	if err := s.settle(); err != nil || added == nil {
		return err
	}
	s.focus = added.firstInput(func(*input) bool { return true })
	return nil
}

// rearrange returns the item that it has added, if any.
func (in *input) rearrange(verb string, number int) (added *part, err error) {
	s, blocks := in.part.sheet, in.inner.blocks
	at := slices.IndexFunc(in.items, func(p *part) bool { return p.ID == number })
	switch {
	case verb == verbAdd && in.canAdd():
		block := ""
		if blocks != nil {
			block = blocks[min(max(number, 0), len(blocks)-1)].block().value
		}
		return in.addItem(block)
	case at < 0:
	case verb == verbClone && in.canAdd():
		if added, err = in.cloneItem(in.items[at]); err == nil && in.canReorder() {
			in.items = slices.Insert(in.items[:len(in.items)-1], at+1, added)
		}
	case verb == verbRemove && in.canRemove():
		// Its id stays known, so that no later item inherits what the browser holds for it.
		in.items, s.focus = slices.Delete(in.items, at, at+1), in.id()
	case verb == verbUp && at > 0 && in.canReorder():
		in.items[at-1], in.items[at] = in.items[at], in.items[at-1]
	case verb == verbDown && at < len(in.items)-1 && in.canReorder():
		in.items[at+1], in.items[at] = in.items[at], in.items[at+1]
	}
	return added, err
}

func (in *input) addItem(block string) (*part, error) {
	if err := in.makeItems([]int{in.know("", block)}, nil, &submission{}); err != nil {
		return nil, err
	}
	return in.items[len(in.items)-1], nil
}

// cloneItem adds an item with the texts of another's visible inputs.
func (in *input) cloneItem(original *part) (*part, error) {
	clone, err := in.addItem(original.Block)
	if err != nil {
		return nil, err
	}
	for i, from := range original.inputs {
		if from == nil || from.accessor() == nil || from.hidden || from.disabled {
			continue
		}
		to := clone.inputs[i]
		if from.inner == nil {
			to.posted, to.received, to.before = from.texts, true, entry{Led: from.led, Kept: &from.texts}
		}
		to.items, to.known = nil, nil
		for _, item := range from.items {
			if _, err := to.cloneItem(item); err != nil {
				return nil, err
			}
		}
	}
	return clone, nil
}

// firstInput returns the id of the first input that wanted picks and the user can change, or "".
func (p *part) firstInput(wanted func(*input) bool) (id string) {
	for in := range p.each {
		if in.accessor() != nil && !in.locked() && wanted(in) {
			if id = cmp.Or(id, in.id()); len(in.items) == 0 {
				return in.id()
			}
		}
	}
	return id
}
