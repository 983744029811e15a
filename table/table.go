package table

import (
	"slices"
	"time"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Table is the declaration of a table over the model T.
type Table[T any] struct{ d *declaration }

// Declaration is that of a table, without its model's type. The zero one derives all from the model.
type Declaration struct{ run func(*declaration) }

// Declare returns the declaration of a table.
func Declare[T any](declare func(t *Table[T], record *T)) Declaration {
	if declare == nil {
		return Declaration{}
	}
	return Declaration{func(d *declaration) { declare(&Table[T]{d}, erase.As[T](d.specimen.Record)) }}
}

// Derived reports whether the declaration is the zero one.
func (d Declaration) Derived() bool { return d.run == nil }

// declaration is what a Table has been told.
type declaration struct {
	model    *model.Model
	specimen *model.Specimen
	mistakes declare.Mistakes

	// values holds the accessors of the Values that have been resolved, and computed the functions of those in Go.
	values   map[any]*model.Accessor
	computed map[*model.Derived]func(c *panel.Context, record any) any
	// extensions add columns and filters for one request, to a declaration of their own.
	extensions []func(q *query, t *declaration) error

	// notes are what an extension has to say below the rows.
	notes []string
	// checks run once all is declared.
	checks []func(*declaration)
	// editor saves what is changed in cells. It is nil if nothing can be.
	editor *form.Editor

	columns []*column
	// over is the heading of the group whose columns are being declared.
	over string
	// pivots is true of the columns that a table takes from its join table.
	pivots    bool
	relations []string
	filtering

	allTab      *tab
	tabsBy      *tabsBy
	tabs        []*tab
	hasUsualTab bool
	groups      []*group
	order       []sortKey
	position    *model.Accessor
	pageSizes   []int
	paging      Paging

	layout       Layout
	rowURL       func(c *panel.Context, record any) string
	empty        themes.Notice
	withoutViews bool
	mayShare     func(*panel.Context) bool
	actions      Actions
	// implied, if it is not nil, picks the columns whose value the table's place decides. They are left out.
	implied func(*model.Column) bool
	static  bool
	poll    time.Duration
}

// Config is what a table needs from whatever holds it.
type Config struct {
	Registry *panel.Registry
	Source   *panel.AnySource
	// Editor saves what is changed in cells. If it is nil, they only show their values.
	Editor *form.Editor
	// Icon stands for the records.
	Icon string
	// Host serves the table's actions. Defaults stand where it declares none, with those of a
	// Relation, such as Attach.
	Host               *actions.Host
	Defaults, Relation Actions
	// Inherited is true of a declaration that was written for the records' own list, and now serves a nested
	// source. It then keeps the actions of the Relation, and loses the columns and filters that show the parent.
	Inherited bool
	// Pivot may be nil.
	Pivot *Pivot
	// Outline is nil unless the records are a tree. It visits their keys in its order, for an export.
	Outline func(c *panel.Context, visit func(key string, level int) error) error
	// Open returns the link in a row's first cell. It has no URL if there is none.
	Open func(c *panel.Context, record any) themes.Action
}

// New runs a declaration, and returns the list that serves it or all of the
// declaration's mistakes. If it adds no column, the columns are derived from the
// model. A resource calls New for you.
func New(config Config, declared Declaration) (*List, error) {
	t := start(config.Source.Shape())
	l := &List{table: t, config: config}
	t.editor, t.registry = config.Editor, config.Registry
	var pointsAtParent func(*model.Column) bool
	if tie := config.Source.Tie(); tie != nil && !tie.Joined() {
		pointsAtParent = tie.Binds
	}
	t.mistakes.Run(func() {
		if config.Inherited {
			t.implied = pointsAtParent
		}
		if !declared.Derived() {
			declared.run(t)
		}
		if t.implied = pointsAtParent; len(t.columns) == 0 && t.extensions == nil {
			t.derive()
		}
		t.check()
		if edits := slices.ContainsFunc(t.columns, func(col *column) bool { return col.input != nil }); config.Source.ReadOnly() && !config.Inherited && (edits || t.position != nil) {
			t.mistakes.Add("the %s are read-only, so their table can have neither Reorder nor a column that edits", config.Source.Plural())
		}
	})
	if t.model.Trash() != nil && !slices.ContainsFunc(t.filters, func(f filter) bool { return f.common().name == "trashed" }) {
		t.typeless().TrashedFilter()
	}
	if config.Pivot != nil {
		t.columns = append(t.columns, config.Pivot.table.columns...)
	}
	l.keepOrder()
	l.shareOrder()
	l.migrateViews()
	l.mountActions()
	l.addExportTask()
	config.Registry.Provide(listKey{config.Source}, l)
	return l, t.mistakes.Err()
}

func start(m *model.Model) *declaration {
	return &declaration{
		model: m, specimen: m.Specimen(), pageSizes: []int{10, 25, 50, 100}, allTab: &tab{},
		values: map[any]*model.Accessor{}, computed: map[*model.Derived]func(*panel.Context, any) any{},
	}
}

func (t *declaration) check() {
	for _, check := range t.checks {
		check(t)
	}
}

// typeless returns the methods for adding columns and filters, none of which needs the model's type.
func (t *declaration) typeless() *Table[struct{}] { return &Table[struct{}]{t} }

// leavesOut reports whether a field is, or lies behind, what the table's place decides.
func (t *declaration) leavesOut(field *model.Accessor) bool {
	columns := field.Columns()
	if field.Via != nil {
		columns = field.Via[0].Foreign
	}
	return t.implied != nil && field.Derived == nil && field.Across == nil && slices.ContainsFunc(columns, t.implied)
}

// Static keeps an open list as it was loaded. By default it follows the database.
func (t *Table[T]) Static() { t.d.static = true }

// Poll makes the browser ask for the list at an interval of a second or more,
// instead of being told when it has changed.
func (t *Table[T]) Poll(every time.Duration) {
	if t.d.poll = every; every < time.Second {
		t.d.mistakes.Add("Poll needs an interval of at least a second, not %s", every)
	}
}

// Load reads relations with each row, for a function that uses them. The relations that columns
// show are loaded without it.
func (t *Table[T]) Load(relations ...any) { t.d.load(relations) }

func (t *declaration) load(relations []any) {
	for _, target := range relations {
		switch field := t.resolve(target, display.Text).Field; {
		case field == nil:
		case field.Kind != model.Link || field.Across != nil && field.Across.Collection.Single:
			t.mistakes.Add("%s is not a belongs-to, has-many or many-to-many relation", field)
		default:
			t.relations = append(t.relations, field.Needs())
		}
	}
}
