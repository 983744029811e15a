package form

import (
	"reflect"
	"slices"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Form is the declaration of a form over T, or of one item of a repeater.
type Form[T any] struct{ layouts[T] }

// declaration is what a form shares with the items of its repeaters. Like all that
// it reaches, it is read-only once it has been checked.
type declaration struct {
	registry *panel.Registry
	mistakes declare.Mistakes
	// source is that of the form's own records, or nil.
	source *panel.AnySource
	// implied, which may be nil, picks the columns that the place of such a record decides.
	// parentLinks are the declared relations that were left out for that.
	implied     func(*model.Column) bool
	parentLinks []*model.Accessor
	// all holds the fields of every scope, and nodes counts their nodes.
	all   []*field
	nodes int
	// checksOnBlur is whether every field is validated as the user leaves it.
	checksOnBlur bool
	wizard       *node

	beforeFill, beforeSave, afterSave []hook
}

// scope is the declared fields of one kind of record: the form's own, or an item's.
type scope struct {
	*declaration
	model    *model.Model
	specimen *model.Specimen
	// owner is the repeater, or nil for the form's own scope.
	owner *field
	// open is the layout to which the declaration is adding.
	root, open *node
	fields     []*field
	// position and blockType are the fields that keep an item's place and type.
	position, blockType *model.Accessor
	blocks              []*node
	title               func(*part) string
	// loads are the relations that only a programmer's functions read.
	loads []string
}

func newScope(d *declaration, m *model.Model, owner *field) *scope {
	s := &scope{declaration: d, model: m, specimen: m.Specimen(), owner: owner}
	s.root = &node{scope: s, columns: 2}
	s.open = s.root
	return s
}

// declareIn runs a declaration in a scope. If it is nil or adds no field, the
// fields are derived from the model.
func declareIn[T any](s *scope, declaration func(f *Form[T], record *T)) {
	Fields(declaration).runIn(s, s.derive)
}

// form returns the scope's methods for adding fields, none of which needs the model's type.
func (s *scope) form() *Form[struct{}] { return &Form[struct{}]{layouts[struct{}]{s}} }

// check returns all of the declaration's mistakes.
func (d *declaration) check() error {
	for _, f := range d.all {
		if checker, ok := f.control.(checker); ok {
			if err := checker.check(); err != nil {
				d.mistakes.At(f.site, "%w", err)
			}
		}
	}
	return d.mistakes.Err()
}

// relations names what must be loaded with a record, as GORM's Preload does.
func (s *scope) relations() (paths []string) {
	paths = slices.Clone(s.loads)
	for _, f := range s.fields {
		if f.accessor() == nil || f.accessor().Needs() == "" {
			continue
		}
		needs := f.accessor().Needs()
		paths = append(paths, needs)
		if f.inner != nil {
			for _, path := range f.inner.relations() {
				paths = append(paths, needs+"."+path)
			}
		}
	}
	return paths
}

// resolve finds a declaration's target. After a mistake, which it records, the
// format has no Field but can still be configured.
func (s *scope) resolve(target any, style display.Style) *display.Format {
	if accessor, err := s.specimen.Input(target, style.Assumed()); err == nil {
		target = accessor
	}
	return display.Declare(s.specimen, &s.mistakes, target, style)
}

// add makes a field. One whose declaration is wrong stays out of the form, but
// can still be configured, so that the rest of the declaration runs.
func (s *scope) add(format *display.Format, control control) *field {
	added := s.newField(format, control)
	switch accessor := format.Field; {
	case accessor == nil:
	case len(accessor.Via) > 0:
		s.mistakes.Add("%s belongs to another record, so this form cannot edit it; use Select on the relation", accessor)
	case slices.ContainsFunc(s.fields, added.clashes):
		s.mistakes.Add("the form has %s twice", accessor)
	case s.owner == nil && slices.ContainsFunc(accessor.Columns(), s.bound):
		if accessor.Needs() != "" {
			s.loads, s.parentLinks = append(s.loads, accessor.Needs()), append(s.parentLinks, accessor)
		}
	case slices.ContainsFunc(accessor.Columns(), s.bound):
		s.mistakes.Add("%s ties the item to its record, so the repeater sets it", accessor)
	default:
		s.attach(added)
	}
	return added
}

// showParent lets the functions of a new record's form read its parent, as if that had been chosen.
func (s *scope) showParent(record, parent any) {
	for _, link := range s.parentLinks {
		if reflect.TypeOf(parent) == reflect.PointerTo(link.Relation.Target.Schema.ModelType) {
			link.SetRelated(record, parent)
		}
	}
}

// bound reports whether the column is one by which an item points at its record, or a record at its parent.
func (s *scope) bound(column *model.Column) bool {
	if s.owner == nil {
		return s.implied != nil && s.implied(column)
	}
	return s.owner.accessor() != nil && s.owner.accessor().Kind == model.Children && s.owner.accessor().Collection.Binds(column)
}

func (s *scope) newField(format *display.Format, control control) *field {
	f := &field{node: s.newNode(), format: format, control: control}
	if f.field = f; f.accessor() != nil {
		f.name, f.label = f.accessor().Name(), spoken(f.accessor().Label())
	}
	if described, ok := control.(described); ok {
		f.traits = described.traits()
	}
	return f
}

// attach puts a field in the layout that is open.
func (s *scope) attach(f *field) {
	s.place(f.node)
	f.index = len(s.fields)
	s.fields, s.all = append(s.fields, f), append(s.all, f)
}

// clashes lets the blocks of a builder share a field.
func (f *field) clashes(other *field) bool {
	return f.name == other.name && (f.block() == nil || other.block() == nil || f.block() == other.block())
}
