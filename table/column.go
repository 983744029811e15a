package table

import (
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Column is what all columns can do. Self is the column's own type, so that a
// chain of calls keeps that type's methods.
//
// A function that is called for each row gets the row's record from [Table.Record].
type Column[Self any] struct {
	self   Self
	column *column
}

func (c *Column[Self]) bind(self Self, col *column) Self {
	c.self, c.column = self, col
	return self
}

// Label replaces the heading, which is derived from the field's Go name.
func (c *Column[Self]) Label(label string) Self {
	return c.LabelFunc(spoken(label))
}

// LabelFunc makes the heading depend on the request.
func (c *Column[Self]) LabelFunc(label func(c *panel.Context) string) Self {
	c.column.label = label
	return c.self
}

// Searchable includes the column's stored value in the search. Each word of a
// search must occur in some searchable column, in any case and with any accents.
func (c *Column[Self]) Searchable() Self {
	c.column.searchable = c.column.table.mayQuery(c.column.format.Field, "searched")
	return c.self
}

// Sortable lets the user sort by the column.
func (c *Column[Self]) Sortable() Self {
	c.column.sortable = c.column.table.mayRank(c.column.format.Field, "sorted by")
	return c.self
}

// Summarize shows figures below the column, for the page and for all matching rows, and beside each group.
func (c *Column[Self]) Summarize(summaries ...Summary) Self {
	c.column.summarize(summaries)
	return c.self
}

// VisibleFunc leaves the column out of the page, the JSON, the search, the sort
// and the exports, unless visible returns true.
func (c *Column[Self]) VisibleFunc(visible func(c *panel.Context) bool) Self {
	c.column.visible = visible
	return c.self
}

// Hidden leaves the column out of the page and the exports until the user, or a tab, shows it.
func (c *Column[Self]) Hidden() Self {
	c.column.hidden = true
	return c.self
}

// AlwaysShown keeps the user from hiding the column.
func (c *Column[Self]) AlwaysShown() Self {
	c.column.alwaysShown = true
	return c.self
}

// Description adds a line below each value. target is what a column could show, or a string.
func (c *Column[Self]) Description(target any) Self {
	c.column.description = c.column.aside(target)
	return c.self
}

// DescriptionFunc works that line out for each row.
func (c *Column[Self]) DescriptionFunc(text func(c *panel.Context) string) Self {
	c.column.description = forRow(text)
	return c.self
}

// Tooltip shows while the pointer rests on a value. target is as for [Column.Description].
func (c *Column[Self]) Tooltip(target any) Self {
	c.column.tooltip = c.column.aside(target)
	return c.self
}

// TooltipFunc works the tooltip out for each row.
func (c *Column[Self]) TooltipFunc(text func(c *panel.Context) string) Self {
	c.column.tooltip = forRow(text)
	return c.self
}

// URLFunc makes each value a link, unless url returns "". An address that would run a script leads nowhere.
func (c *Column[Self]) URLFunc(url func(c *panel.Context) string) Self {
	c.column.url = forRow(url)
	return c.self
}

// Content draws each cell with markup of your own. A nil component is no value. The search,
// the sort, JSON and exports still use the column's value.
func (c *Column[Self]) Content(content func(c *panel.Context) templ.Component) Self {
	c.column.draw = forRow(content)
	return c.self
}

// Limit cuts what is shown after so many characters, and shows more as a tooltip. The
// default is 160, or 1,000 with [Column.Wrap]. Exports hold the whole text.
func (c *Column[Self]) Limit(characters int) Self {
	c.column.limit = c.column.table.positive("Limit", characters)
	return c.self
}

// Wrap breaks long text into lines.
func (c *Column[Self]) Wrap() Self {
	c.column.wrap = true
	return c.self
}

// Placeholder stands in a cell that has no value, in place of a dash.
func (c *Column[Self]) Placeholder(text string) Self {
	c.column.placeholder = text
	return c.self
}

// Copyable adds a button that copies the whole value, a number without its separators.
func (c *Column[Self]) Copyable() Self {
	c.column.copyable = true
	return c.self
}

// Alignment is where in its cell a value stands.
type Alignment string

// The alignments.
const (
	Start  Alignment = "start"
	Center Alignment = "center"
	End    Alignment = "end"
)

// Align places the heading and the values. The default is End for numbers, and otherwise Start.
func (c *Column[Self]) Align(alignment Alignment) Self {
	if c.column.align = alignment; !slices.Contains([]Alignment{Start, Center, End}, alignment) {
		c.column.table.mistakes.Add("%q is not an alignment; use table.Start, Center or End", alignment)
	}
	return c.self
}

// ColumnGroup puts a heading over the columns that declare adds.
func (t *Table[T]) ColumnGroup(label string, declare func()) { t.d.columnGroup(label, declare) }

func (t *declaration) columnGroup(label string, declare func()) {
	if label == "" || t.over != "" {
		t.mistakes.Add("a group of columns needs a label, and cannot stand in another")
	}
	t.over = label
	declare()
	t.over = ""
}

// column is a declared column of any type. It is read-only after the declaration.
type column struct {
	table  *declaration
	name   string
	format *display.Format
	// reads are the fields that its cells need: its own, and those of its description and tooltip.
	reads []*model.Accessor

	label func(*panel.Context) string
	// over is the heading of its group.
	over                 string
	visible              func(*panel.Context) bool
	hidden, alwaysShown  bool
	searchable, sortable bool
	summaries            []Summary
	// linked is true of a column that shows a field of the row's link to its parent.
	linked bool
	// drawnOnly is true of a column that has no value for JSON and exports.
	drawnOnly bool
	// exportValue is nil unless exports have a value of their own.
	exportValue func(*row) any
	exportOnly  bool

	look
	input *input
}

// add makes a column. One whose declaration is wrong stays out of the table, but
// can still be configured, so that the rest of the declaration runs.
func (t *declaration) add(target any, style display.Style) *column {
	added := &column{table: t, format: t.resolve(target, style), over: t.over}
	field := added.format.Field
	if field == nil || t.leavesOut(field) {
		return added
	}
	label := field.Label()
	added.name, added.label = field.Name(), spoken(label)
	if t.column(added.name) != nil {
		t.mistakes.Add("the table has %s twice", field)
	} else if added.read(field) {
		t.columns = append(t.columns, added)
	}
	return added
}

func (t *declaration) column(name string) *column { return named(t.columns, name) }

func named(columns []*column, name string) *column {
	if at := slices.IndexFunc(columns, func(col *column) bool { return col.name == name }); at >= 0 {
		return columns[at]
	}
	return nil
}

// read makes each row load a field, and reports false if none can.
func (col *column) read(field *model.Accessor) bool {
	if field.Across != nil && field.Across.Collection.Single {
		col.table.mistakes.Add("%s is a has-one relation, which a column shows only through Exists or CountOf", field)
		return false
	}
	col.reads = append(col.reads, field)
	return true
}

// aside returns the text of a description or a tooltip.
func (col *column) aside(target any) func(*row) string {
	if text, ok := target.(string); ok {
		return func(*row) string { return text }
	}
	other := &column{table: col.table, format: col.table.resolve(target, display.Text)}
	if field := other.format.Field; field == nil || !col.read(field) {
		return nil
	}
	return func(r *row) string { return other.words(r) }
}

func (t *declaration) positive(method string, n int) int {
	if n < 1 {
		t.mistakes.Add("%s needs a number of 1 or more, not %d", method, n)
	}
	return n
}
