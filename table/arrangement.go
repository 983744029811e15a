package table

import (
	"cmp"
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// arrangement is how a user has sorted a table and laid out its columns, as the parameters
// of those names have it. An empty text says nothing.
type arrangement struct {
	Sort    string `json:"sort,omitempty"`
	Columns string `json:"columns,omitempty"`
}

// Direction is the direction of a sort.
type Direction bool

// The directions.
const (
	Ascending  Direction = false
	Descending Direction = true
)

// DefaultSort orders the rows until the user sorts them. A second call breaks
// the ties of the first. Without any, rows are in the order of their keys.
func (t *Table[T]) DefaultSort(target any, direction Direction) {
	t.d.order = t.d.thenBy(t.d.order, target, direction)
}

func (t *declaration) thenBy(order []sortKey, target any, direction Direction) []sortKey {
	if format := t.ranked(target, "sorted by"); format.Field != nil {
		return append(slices.Clip(order), sortKey{name: format.Field.Name(), fields: compared(format), descending: bool(direction)})
	}
	return order
}

type sortKey struct {
	name       string
	fields     []*model.Accessor
	descending bool
	// linked is true of the fields of a pivot.
	linked bool
}

func sortText(keys []sortKey) string {
	names := make([]string, len(keys))
	for i, key := range keys {
		names[i] = signed(key.name, key.descending)
	}
	return strings.Join(names, ",")
}

func signed(name string, minus bool) string {
	if minus {
		return "-" + name
	}
	return name
}

// sortKeys reads the text of a sort. It leaves out what is not a sortable column, and then reports false.
func (q *query) sortKeys(text string) (keys []sortKey, whole bool) {
	if text == "" || text == none && named(q.columns, none) == nil {
		return nil, true
	}
	whole = true
	for term := range strings.SplitSeq(text, ",") {
		name, descending := strings.CutPrefix(strings.TrimSpace(term), "-")
		if col := named(q.columns, name); col == nil || !col.sortable || sortAt(keys, name) >= 0 {
			whole = false
		} else {
			keys = append(keys, sortKey{name, compared(col.format), descending, col.linked})
		}
	}
	return keys, whole
}

func sortAt(keys []sortKey, name string) int {
	return slices.IndexFunc(keys, func(key sortKey) bool { return key.name == name })
}

// arranged is the arrangement in force: the address's, or else the user's own.
func (q *query) arranged() arrangement {
	own := q.memory.Arrangements[q.tab().arrangedAs()]
	return arrangement{cmp.Or(q.state.Sort, own.Sort), cmp.Or(q.state.Columns, own.Columns)}
}

// chosenOrder is the sort that the user has asked for, or nil.
func (q *query) chosenOrder() []sortKey {
	keys, _ := q.sortKeys(q.arranged().Sort)
	return keys
}

func (q *query) usualOrder() []sortKey {
	if own := q.tab().order; own != nil {
		return own
	}
	return q.table.order
}

func (q *query) order() []sortKey {
	if chosen := q.chosenOrder(); chosen != nil {
		return chosen
	}
	return q.usualOrder()
}

// placed is a column in the user's order.
type placed struct {
	*column
	shown bool
}

// layOut orders the columns as a text says, in which a minus sign hides one. A column that it
// does not name keeps its own place and state, and a name that is no column's is passed over,
// so the text outlives changes to the table.
func (q *query) layOut(text string) (layout []placed) {
	at := func(col *column) int { return slices.IndexFunc(layout, func(p placed) bool { return p.column == col }) }
	for term := range strings.SplitSeq(text, ",") {
		name, hidden := strings.CutPrefix(term, "-")
		if col := named(q.columns, name); col != nil && at(col) < 0 {
			layout = append(layout, placed{col, !hidden || col.alwaysShown})
		}
	}
	next := 0
	for _, usual := range q.usualLayout() {
		if known := at(usual.column); known >= 0 {
			next = known + 1
		} else {
			layout, next = slices.Insert(layout, next, usual), next+1
		}
	}
	if len(layout) > 0 && !slices.ContainsFunc(layout, func(p placed) bool { return p.shown }) {
		layout[0].shown = true
	}
	return layout
}

// usualLayout is the tab's columns and then the others, or else the declaration's.
func (q *query) usualLayout() (layout []placed) {
	own := q.tab().columns
	for _, name := range own {
		if col := named(q.columns, name); col != nil {
			layout = append(layout, placed{col, true})
		}
	}
	for _, col := range q.columns {
		if !slices.Contains(own, col.name) {
			layout = append(layout, placed{col, col.alwaysShown || own == nil && !col.hidden})
		}
	}
	return layout
}

func layoutText(layout []placed) string {
	names := make([]string, len(layout))
	for i, p := range layout {
		names[i] = signed(p.name, !p.shown)
	}
	return strings.Join(names, ",")
}

// shown returns the columns of the page and the exports, in order.
func (q *query) shown() (columns []*column) {
	for _, p := range q.layOut(q.arranged().Columns) {
		if p.shown {
			columns = append(columns, p.column)
		}
	}
	return columns
}
