package form

import (
	"fmt"
	"reflect"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// RepeaterField is a list of items.
type RepeaterField struct {
	Caption[*RepeaterField]
	control *repeaterControl
}

// Repeater adds a list of items on a row of its own. target is a has-many relation, or
// a slice of structs that is stored as JSON. declare declares an item's fields as a
// form's are declared, and may add further repeaters. If it adds none, they are derived.
//
// The rows of a relation are written with the record, under the record's access rules.
// Those outside their own resource's scope are neither shown nor changed.
func Repeater[T, I any, List ~[]I | ~[]*I](f *Form[T], target *List, declare func(f *Form[I], item *I)) *RepeaterField {
	field := &RepeaterField{control: &repeaterControl{}}
	field.bind(field, f.scope.add(f.scope.resolveItems(target), field.control)).FullWidth()
	if items := f.scope.openItems(field.field, reflect.TypeFor[I]()); items != nil {
		declareIn(items, declare)
	}
	return field
}

// resolveItems is resolve for a list of items.
func (s *scope) resolveItems(target any) *display.Format {
	accessor, err := s.specimen.Input(target, model.JSON)
	if err == nil && accessor.Kind != model.Children && accessor.Kind != model.JSON {
		accessor, err = nil, fmt.Errorf("%s is neither a has-many relation nor stored as JSON", accessor)
	}
	s.mistakes.Check(err)
	return &display.Format{Field: accessor}
}

// openItems gives a field the scope of its items, and returns that unless there is a mistake.
func (s *scope) openItems(f *field, item reflect.Type) *scope {
	depth := 1
	for outer := s; outer.owner != nil; outer = outer.owner.scope {
		depth++
	}
	m, err := model.Struct(item)
	switch limit := s.registry.Limits().RepeaterDepth; {
	case depth > limit:
		err = fmt.Errorf("repeaters can stand at most %d deep (Limits.RepeaterDepth)", limit)
	case f.accessor() != nil && f.accessor().Collection != nil:
		m = f.accessor().Collection.Target
	}
	if s.mistakes.Check(err); err != nil {
		return nil
	}
	f.inner = newScope(s.declaration, m, f)
	f.rules = append(f.rules, checkCount)
	return f.inner
}

// Position names the integer column that keeps the place of a has-many item, counted
// from 1. Without one, such items stand in the order of their keys and cannot be moved.
func (l layouts[T]) Position(target any) {
	accessor := display.Declare(l.scope.specimen, &l.scope.mistakes, target, display.Number).Field
	switch {
	case accessor == nil:
	case l.scope.owner == nil || l.scope.owner.accessor() != nil && l.scope.owner.accessor().Kind != model.Children || accessor.Kind != model.Integer || accessor.Via != nil:
		l.scope.mistakes.Add("Position needs an integer column of an item of a has-many relation, which %s is not", accessor)
	default:
		l.scope.position = accessor
	}
}

// ItemLabel titles each item of the repeater whose fields are being declared. An empty
// title leaves the default.
func (l layouts[T]) ItemLabel(label func(c *panel.Context) string) {
	if l.scope.owner == nil {
		l.scope.mistakes.Add("ItemLabel belongs among the fields of a repeater's item")
	}
	l.scope.title = asked(label)
}

// Min refuses fewer than n items. A new record starts with that many.
func (f *RepeaterField) Min(n int) *RepeaterField {
	if f.control.least = n; n > 0 {
		f.field.required = []condition{constant(true)}
	}
	return f
}

// Max refuses more than n items. The default is Limits.RepeaterItems.
func (f *RepeaterField) Max(n int) *RepeaterField {
	f.control.most = n
	return f
}

// StartWith gives a new record n empty items.
func (f *RepeaterField) StartWith(n int) *RepeaterField {
	f.control.first = n
	return f
}

// Noun is what one item is called inside a sentence, as on the button "Add line".
// The default comes from the field's Go name.
func (f *RepeaterField) Noun(noun string) *RepeaterField {
	f.control.noun = noun
	return f
}

// Table draws the items as the rows of a table, with a column for each field.
// A field's Span is its column's share of the width.
func (f *RepeaterField) Table() *RepeaterField {
	if f.control.table = true; f.field.inner != nil && f.field.inner.blocks != nil {
		f.field.scope.mistakes.Add("a builder's blocks cannot be the rows of one table")
	}
	return f
}

// Cloneable lets the user duplicate an item.
func (f *RepeaterField) Cloneable() *RepeaterField {
	f.control.cloneable = true
	return f
}

// Collapsible lets the user fold items away.
func (f *RepeaterField) Collapsible() *RepeaterField {
	f.control.collapsible = true
	return f
}

// Collapsed makes the items collapsible, and starts the stored ones folded.
func (f *RepeaterField) Collapsed() *RepeaterField {
	f.control.collapsed = true
	return f.Collapsible()
}

// Unsortable keeps the items in their order.
func (f *RepeaterField) Unsortable() *RepeaterField {
	f.control.unsortable = true
	return f
}

// Rule adds a check of all the items together, as [Field.Rule] does for one field.
func (f *RepeaterField) Rule(check func(c *panel.Context) error) *RepeaterField {
	(&Field[*RepeaterField]{f.Caption}).Rule(check)
	return f
}

// Message replaces the text of the refusals "min_items" and "max_items", as [Field.Message] does.
func (f *RepeaterField) Message(rule, text string) *RepeaterField {
	return (&Field[*RepeaterField]{f.Caption}).Message(rule, text)
}

// repeaterControl only holds settings. The sheet itself works on a repeater's items.
type repeaterControl struct {
	least, most, first     int
	noun                   string
	table, cloneable       bool
	collapsible, collapsed bool
	unsortable             bool
}

func (r *repeaterControl) check() error {
	if r.least < 0 || r.first < 0 || r.most < 0 || r.most > 0 && max(r.least, r.first) > r.most {
		return fmt.Errorf("no repeater can have at least %d items, start with %d and have at most %d", r.least, r.first, r.most)
	}
	return nil
}

func (*repeaterControl) texts(*panel.Context, any) []string { return nil }

func (*repeaterControl) parse(*input) (any, error) { return nil, nil }

func (*repeaterControl) blank(*input) bool { return false }

func (*repeaterControl) render(in *input) (templ.Component, error) {
	items, err := in.drawItems(in.view())
	return items.content, err
}

func (r *repeaterControl) show(in *input) (templ.Component, error) {
	if len(in.items) == 0 {
		return noValue{}, nil
	}
	return r.render(in)
}

func (in *input) repeater() *repeaterControl {
	control, _ := in.control.(*repeaterControl)
	return control
}

func (in *input) mostItems() int {
	if limit := in.c().Limits().RepeaterItems; in.repeater().most == 0 || in.repeater().most > limit {
		return limit
	}
	return in.repeater().most
}

// checkCount lets a record keep a number of items that a newer rule refuses.
func checkCount(in *input) error {
	switch count, limit := len(in.items), in.c().Limits().RepeaterItems; {
	case in.excess:
		return Refuse("invalid.too_many_items", "Limit", limit, "Total", 10*limit)
	case !in.part.isNew() && count == len(in.records):
		return nil
	case count < in.repeater().least:
		return Refuse("invalid.min_items", "Count", in.repeater().least)
	case count > in.mostItems():
		return Refuse("invalid.max_items", "Count", in.mostItems())
	default:
		return nil
	}
}

func (in *input) canAdd() bool {
	return !in.disabled && len(in.items) < in.mostItems() && in.part.sheet.added < 10*in.c().Limits().RepeaterItems
}

func (in *input) canRemove() bool { return !in.disabled && len(in.items) > in.repeater().least }

func (in *input) canReorder() bool {
	return !in.disabled && !in.repeater().unsortable && (!in.inTable() || in.inner.position != nil)
}
