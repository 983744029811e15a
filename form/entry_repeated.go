package form

import (
	"reflect"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// RepeatedEntry is a list of items.
type RepeatedEntry struct {
	Entry[*RepeatedEntry]
	control *repeaterControl
}

// Repeated adds a card for each item, on a row of its own. target is a has-many or a
// many-to-many relation, or a slice of structs that is stored as JSON. declare declares
// an item's entries, and may repeat further ones. If it adds none, they are derived.
//
// Rows outside their own resource's scope are left out. Past Limits.RepeaterItems, a
// note says how many more there are.
func Repeated[T, I any, List ~[]I | ~[]*I](l *Infolist[T], target *List, declare func(l *Infolist[I], item *I)) *RepeatedEntry {
	entry, items := l.scope.addRepeated(target, reflect.TypeFor[I]())
	if items != nil {
		declareEntries(items, declare)
	}
	return entry
}

// addRepeated returns the entry with the scope of its items, which is nil after some mistakes.
func (s *scope) addRepeated(target any, item reflect.Type) (*RepeatedEntry, *scope) {
	var from subject
	if accessor, err := s.specimen.Input(target, model.JSON); err == nil && accessor.Kind == model.Links {
		from.format = &display.Format{Field: accessor}
	} else {
		from.format = s.resolveItems(target)
	}
	entry := &RepeatedEntry{control: &repeaterControl{}}
	f := s.addEntry(from, entry.control)
	return entry.bind(entry, f).FullWidth(), s.openItems(f, item)
}

// Table draws the items as the rows of a table, with a column for each entry.
// An entry's Span is its column's share of the width.
func (e *RepeatedEntry) Table() *RepeatedEntry {
	if f := e.field; f.inner != nil && f.inner.blocks != nil {
		f.scope.mistakes.Add("blocks cannot be the rows of one table")
	}
	e.control.table = true
	return e
}

// Collapsible lets the user fold the cards away.
func (e *RepeatedEntry) Collapsible() *RepeatedEntry {
	e.control.collapsible = true
	return e
}

// Collapsed makes the cards collapsible, and starts them folded.
func (e *RepeatedEntry) Collapsed() *RepeatedEntry {
	e.control.collapsed = true
	return e.Collapsible()
}
