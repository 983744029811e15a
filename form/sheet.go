package form

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// sheet is a form as one request has it.
type sheet struct {
	*declaration
	venue
	c    *panel.Context
	post *submission
	root *part
	// creating is whether there is no stored record, and viewing whether this is a view page.
	creating, viewing bool
	// added counts the items that the post has brought and that are not stored.
	added int
	// reactive is whether anything has been seen to depend on what the user has entered.
	reactive bool
	// moved is whether the last pass over the inputs has changed any.
	moved bool
	// memo is for controls, by keys of their own.
	memo map[any]any

	step      int
	conflicts []string
	notices   []themes.Notice
	// focus is the id of the element to go to.
	focus string
	// redrawn is an input whose control the browser must replace, though its texts may be the same.
	redrawn *input
}

// part is one record of a sheet: the form's own, or an item of a repeater.
type part struct {
	sheet *sheet
	scope *scope
	// list is the repeater, and prefix starts the names of the item's inputs.
	list   *input
	prefix string
	item
	// stored is nil for a new record. base is stored, or else a new record with its defaults.
	stored, base any
	// filled is what the form opens with, if a hook may have made that differ from base.
	filled any
	// draft is the record as the form would save it now.
	draft any
	// inputs has a place for each of the scope's fields. It is nil for those of other blocks.
	inputs   []*input
	contexts [2]*panel.Context
	// lone is room for a list of one input, which each field of each pass would allocate.
	lone [1]*input
}

// openSheet works out a form from a record, which is nil if it is new, and a post.
func openSheet(c *panel.Context, root *scope, at venue, record any, post *submission) (*sheet, error) {
	var s *sheet
	if at.row == nil {
		s = newSheet(c, root, record, post)
	} else {
		s = at.row.lane.newSheet(c, record)
	}
	s.venue, s.step, s.conflicts = at, post.state.Step, post.state.Conflicts
	// A patch is typed over a blank record, but it is an edit.
	asksForPatch := at.patch && record == nil
	s.creating = s.creating && !at.patch
	if err := s.root.prepare(); err != nil {
		return nil, err
	}
	if (len(s.beforeFill) > 0 || at.fill != nil) && !asksForPatch {
		s.root.filled = root.model.Clone(s.root.base)
		root.detach(s.root.filled)
		if err := chain(append(slices.Clip(s.beforeFill), at.fill)...)(c, s.root.filled); err != nil {
			return nil, err
		}
	}
	if err := s.root.build(post); err != nil {
		return nil, err
	}
	if err := s.settle(); err != nil || post.values == nil {
		return s, err
	}
	return s, s.afterChanges()
}

func newSheet(c *panel.Context, root *scope, record any, post *submission) *sheet {
	s := &sheet{declaration: root.declaration, c: c, post: post, creating: record == nil, memo: map[any]any{}}
	s.root = &part{sheet: s, scope: root, stored: record}
	return s
}

// detach gives a cloned record its own items, so that a hook can change them.
func (s *scope) detach(record any) {
	for _, f := range s.fields {
		if f.inner == nil {
			continue
		}
		items := f.accessor().Items(record)
		for i := range items {
			items[i] = f.inner.model.Clone(items[i])
			f.inner.detach(items[i])
		}
		if items != nil {
			f.accessor().SetItems(record, items)
		}
	}
}

func (p *part) isNew() bool { return p.stored == nil }

// prepare makes the part's base and its inputs, with the values that they start from.
func (p *part) prepare() (err error) {
	if p.base = p.stored; p.isNew() {
		if p.base = p.scope.model.New(); p.list == nil && p.sheet.blank != nil {
			if p.base, err = p.sheet.blank(); err != nil {
				return err
			}
		}
		if err := p.place(); err != nil {
			return err
		}
	}
	if p.list != nil {
		p.prefix = p.list.name + "." + strconv.Itoa(p.ID) + "."
	}
	var all []input
	all, p.inputs = p.room()
	for i, f := range p.scope.fields {
		if f.viewOnly && !p.sheet.viewing || f.block() != nil && f.block().value != p.Block {
			continue
		}
		in := &all[i]
		in.field, in.part, in.name, p.inputs[i] = f, p, p.prefix+f.name, in
		switch {
		case f.accessor() == nil:
		case !p.isNew():
			in.initial = f.accessor().Get(p.stored)
		default:
			if in.initial, err = f.start(p.sheet.c); err == nil && in.initial != nil && f.accessor().Collection == nil {
				err = f.accessor().Set(p.base, in.initial)
			}
			if err != nil {
				return fmt.Errorf("%s cannot hold its default: %w", f.accessor(), err)
			}
		}
	}
	return nil
}

// lane is nil unless the part is a row's own record.
func (p *part) lane() *lane {
	if p.sheet.row == nil || p.list != nil {
		return nil
	}
	return p.sheet.row.lane
}

// room returns empty inputs for the part, and places for them.
func (p *part) room() ([]input, []*input) {
	l := p.lane()
	if l == nil {
		return make([]input, len(p.scope.fields)), make([]*input, len(p.scope.fields))
	}
	clear(l.inputs)
	clear(l.places)
	return l.inputs, l.places
}

// build gives each input its texts, from the record and from the post.
func (p *part) build(post *submission) error {
	p.draft = p.scope.model.Clone(p.base)
	for _, in := range p.inputs {
		if in == nil || in.accessor() == nil {
			continue
		}
		from := post
		if post.verb == verbUseTheirs && post.argument == in.name {
			from = &submission{}
		}
		if in.fill(); in.inner == nil && p.sheet.row != nil {
			in.receiveCell(p.sheet.row.texts)
		} else if in.inner == nil {
			in.receive(from)
		} else if err := in.receiveItems(from); err != nil {
			return err
		}
	}
	return nil
}

// fill notes the texts that the input opens with.
func (in *input) fill() {
	p, accessor := in.part, in.accessor()
	if l := p.lane(); l != nil && in.initial == nil {
		in.opening = l.blank(in)
	} else {
		in.opening = in.textsOf(in.initial)
	}
	in.current = seen{Text: in.print(in.opening)}
	if !p.isNew() {
		// A row meets its record when that is locked, so nobody can have changed it since.
		if p.sheet.row == nil {
			in.current.Value = in.c().Fingerprint(in.initial)
		}
		if accessor.Kind == model.Links {
			in.current.Links = in.opening
		}
	}
	if p.filled != nil {
		if value := accessor.Get(p.filled); model.Fingerprint(value) != model.Fingerprint(accessor.Get(p.base)) {
			in.opening = in.textsOf(value)
		}
	}
}

// receive takes the user's input from the post. A field that the post leaves out keeps its value.
func (in *input) receive(post *submission) {
	in.before, in.wasShown = post.state.Inputs[in.name]
	values, posted := post.values[in.name]
	if in.received = posted || in.traits.omitsEmpty && (in.wasShown && !in.before.Locked || post.broken); in.received {
		in.posted = in.normal(values)
	}
	in.checked = in.before.Checked || slices.Contains(post.values[checkField], in.name)
}

// each yields the visible inputs in the order of the page, a repeater before its items.
func (p *part) each(yield func(*input) bool) { p.walk(yield) }

func (p *part) walk(yield func(*input) bool) bool {
	for _, in := range p.inputs {
		if in == nil || in.hidden {
			continue
		}
		if !yield(in) {
			return false
		}
		for _, item := range in.items {
			if !item.walk(yield) {
				return false
			}
		}
	}
	return true
}

// input finds one of the part's own inputs by its field's name.
func (p *part) input(name string) *input {
	for _, in := range p.inputs {
		if in != nil && in.field.name == name {
			return in
		}
	}
	return nil
}

// find returns the visible input with a full name, or nil.
func (s *sheet) find(name string) *input {
	for in := range s.root.each {
		if in.name == name {
			return in
		}
	}
	return nil
}

// refuse says above the form why nothing was saved.
func (s *sheet) refuse(reason string) {
	s.notices = append(s.notices, themes.Notice{Title: s.c.T("form.invalid"), Text: reason, Color: themes.Danger})
}
