package form

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// mostPasses ends a form whose fields depend on each other in a circle.
const mostPasses = 10

// settle works out each input and the drafts. A field may depend on a later one, so a
// reactive form is passed over until nothing changes. The drafts start as the stored
// records, so a value that is posted for a hidden field can never reveal that field.
func (s *sheet) settle() error {
	root := []*part{s.root}
	for fields, passes := s.root.scope.fields, 0; passes < mostPasses; passes++ {
		// A field that has not looked at a draft would come out the same again.
		var dependent []*field
		s.moved = false
		for _, f := range fields {
			was := s.reactive
			s.reactive = false
			err := s.pass(f, root)
			if s.reactive {
				dependent = append(dependent, f)
			}
			if s.reactive = s.reactive || was; err != nil {
				return err
			}
		}
		if fields = dependent; !s.moved || fields == nil || s.viewing {
			break
		}
	}
	return nil
}

// pass takes a field in all parts at once, which lets its control query once.
func (s *sheet) pass(f *field, parts []*part) error {
	var visible []*input
	var items []*part
	if len(parts) == 1 {
		visible = parts[0].lone[:0]
	}
	for _, p := range parts {
		in := p.inputs[f.index]
		if in == nil {
			continue
		}
		if err := in.decide(); err != nil {
			return err
		}
		if !in.hidden {
			visible, items = append(visible, in), append(items, in.items...)
		}
	}
	if preparer, ok := f.control.(preparer); ok && len(visible) > 0 {
		if err := preparer.prepare(visible); err != nil {
			return err
		}
	}
	for _, in := range visible {
		if err := in.read(); err != nil {
			return err
		}
	}
	if items == nil {
		return nil
	}
	if err := s.passAll(f.inner, items); err != nil {
		return err
	}
	for _, in := range visible {
		in.gather()
	}
	return nil
}

func (s *sheet) passAll(scope *scope, parts []*part) error {
	for _, f := range scope.fields {
		if err := s.pass(f, parts); err != nil {
			return err
		}
	}
	return nil
}

// decide asks the conditions, and chooses the texts. It first takes the input's own
// value out of the draft: a choice must not decide whether it could be made.
func (in *input) decide() error {
	p, accessor := in.part, in.accessor()
	if accessor != nil && !p.sheet.viewing {
		accessor.Copy(p.draft, p.base)
	}
	holds := func(c condition) bool { return c(p) }
	wasHidden := in.hidden
	in.hidden, in.disabled = false, accessor == nil || p.sheet.viewing || p.list != nil && p.list.disabled || in.unwritable(p.isNew())
	for n := in.node; n != nil && !in.hidden; n = n.parent {
		in.hidden = slices.ContainsFunc(n.visible, func(c condition) bool { return !c(p) })
		in.disabled = in.disabled || slices.ContainsFunc(n.disabled, holds)
	}
	in.writes, in.value, in.refusal, in.unfit = false, nil, nil, nil
	if in.hidden || accessor == nil {
		p.sheet.moved = p.sheet.moved || in.hidden != wasHidden
		in.outcome = outcome{}
		return nil
	}
	p.sheet.reactive = p.sheet.reactive || in.afterChange != nil
	in.required = !in.readOnly && slices.ContainsFunc(in.field.required, holds)
	in.texts, in.seen = in.opening, in.current
	switch {
	case in.inner != nil:
		return in.decideItems()
	case in.received && !in.locked():
		if in.texts = in.posted; in.wasShown {
			in.seen = in.before.seen
		}
	case in.before.Kept != nil && in.readOnly && !in.disabled:
		in.texts = *in.before.Kept
	}
	if in.assigned != nil && !in.disabled {
		in.texts = *in.assigned
	}
	if in.lead == nil || p.sheet.viewing {
		return nil
	}
	return in.follow()
}

// follow gives the input what Follow returns, if that has changed and the user has not
// typed over it. A record that nobody changes keeps its value, whatever Follow says.
func (in *input) follow() error {
	lead := func(stored bool) ([]string, error) {
		value, err := in.accessor().Plain(in.lead(in.part.context(stored)))
		if errors.Is(err, model.ErrRange) || errors.Is(err, model.ErrFraction) {
			// The field's own rules say what is wrong with it.
			value, err = model.Plain(in.lead(in.part.context(stored))), nil
		}
		if err != nil {
			return nil, fmt.Errorf("%s cannot hold what it follows: %w", in.accessor(), err)
		}
		return in.textsOf(value), nil
	}
	before := in.before.Led
	if before == "" || in.locked() {
		if before = in.print(in.opening); !in.part.isNew() {
			texts, err := lead(true)
			if before = in.print(texts); err != nil {
				return err
			}
		}
	}
	texts, err := lead(false)
	in.led = in.print(texts)
	if in.led != before && in.assigned == nil && (in.locked() || len(in.texts) == 0 || in.print(in.texts) == before) {
		in.texts = texts
	}
	return err
}

// read parses the texts if they are new or changed, and puts the value in the draft.
func (in *input) read() (err error) {
	p := in.part
	switch {
	case in.accessor() == nil || p.sheet.viewing:
		return nil
	case in.inner != nil:
		in.gather()
	case in.disabled:
		in.writes, in.value = p.isNew() && in.field.initial != nil && in.accessor().Collection == nil, in.initial
	case in.unfit != nil:
		if in.writes, in.refusal = true, in.misfit; in.misfit == nil {
			in.refusal = Refuse("invalid.choice")
		}
	case p.sheet.row != nil && p.isNew() && in.texts == nil && in.accessor().Direct() && in.accessor().Column.HasDefaultValue:
		// A form could not show this default, and a row has not cleared it.
	case in.touched() || p.isNew() && (!in.readOnly || in.texts != nil):
		in.writes = true
		if in.value, err = in.parse(); errors.As(err, new(panel.Invalid)) {
			in.value, in.refusal = nil, err
		} else if err != nil {
			return err
		}
	}
	if in.writes && in.inner == nil {
		in.put()
	}
	now := outcome{true, in.disabled, in.writes, in.refusal == nil, len(in.items), strings.Join(in.texts, "\x00")}
	p.sheet.moved, in.outcome = p.sheet.moved || now != in.outcome, now
	return nil
}

// outcome is what a pass has made of an input.
type outcome struct {
	visible, disabled, writes, valid bool
	items                            int
	texts                            string
}

func (in *input) parse() (any, error) {
	clearer, clears := in.control.(clearer)
	switch {
	case len(in.texts) == 0 && clears:
		return clearer.cleared(in), nil
	case len(in.texts) == 0:
		return in.empty(), nil
	case slices.ContainsFunc(in.texts, func(text string) bool { return !model.Storable(text) }):
		return nil, Refuse("invalid.text")
	default:
		return in.control.parse(in)
	}
}

func (in *input) put() {
	if accessor := in.accessor(); accessor.Collection == nil {
		if err := accessor.Set(in.part.draft, in.value); err != nil && in.refusal == nil {
			in.value, in.refusal = nil, Refuse(accessor.Kind.Message(err))
		}
	}
	if relater, ok := in.control.(relater); ok {
		relater.relate(in)
	}
}

// afterChanges runs AfterChange for what has changed since the last exchange.
func (s *sheet) afterChanges() error {
	var changed []*input
	for in := range s.root.each {
		if in.afterChange != nil && !in.disabled && in.refusal == nil && in.changed() {
			changed = append(changed, in)
		}
	}
	// What the user has typed in the same post stands.
	yields := func(other *input) bool {
		return other.hidden || other.locked() || other.assigned != nil || !other.changed()
	}
	for _, in := range changed {
		_ = s.assigning(in.part, yields, func() error {
			for _, run := range in.afterChange {
				run(in.part.context(false))
			}
			return nil
		})
	}
	if changed == nil {
		return nil
	}
	return s.settle()
}

// assigning runs change, and gives what it sets in the drafts of a part, or of those around it,
// to the inputs that yield.
func (s *sheet) assigning(from *part, yields func(*input) bool, change func() error) error {
	before := map[*input]string{}
	for p := from; p != nil; p = p.outer() {
		for _, in := range p.inputs {
			if in != nil && in.accessor() != nil && in.inner == nil && yields(in) {
				before[in] = model.Fingerprint(in.accessor().Get(p.draft))
			}
		}
	}
	err := change()
	for in, was := range before {
		if value := in.accessor().Get(in.part.draft); model.Fingerprint(value) != was {
			in.assigned = new(in.textsOf(value))
		}
	}
	return err
}

func (p *part) outer() *part {
	if p.list == nil {
		return nil
	}
	return p.list.part
}

// dropUnfit clears the choices that the user's other input has taken off offer.
func (s *sheet) dropUnfit() error {
	dropped := false
	for in := range s.root.each {
		if in.unfit != nil {
			fits := slices.DeleteFunc(slices.Clone(in.texts), func(text string) bool { return slices.Contains(in.unfit, text) })
			in.assigned, dropped = new(in.normal(fits)), true
		}
	}
	if !dropped {
		return nil
	}
	return s.settle()
}
