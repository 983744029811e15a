package table

import (
	"reflect"
	"slices"
	"time"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Table is the declaration of a table over the model T.
type Table[T any] struct {
	model    *model.Model
	specimen *model.Specimen
	mistakes declare.Mistakes

	columns   []*column[T]
	filters   []filter
	tabs      []tab
	tabsBy    *display.Format
	order     []sortKey
	pageSizes []int
	relations []string
	static    bool
	poll      time.Duration
}

// Config is what a table needs from whatever holds it.
type Config[T any] struct {
	Source *panel.Source[T]
	// Plural is what the records are called inside a sentence, and Icon stands for them.
	Plural, Icon string
	// RowActions end each row.
	RowActions []*actions.Action[T]
}

// New runs a declaration, and returns the list that serves it or all of the
// declaration's mistakes. If the declaration is nil or adds no column, the columns
// are derived from the model. A resource calls New for you.
func New[T any](r *panel.Registry, config Config[T], declaration func(t *Table[T], record *T)) (*List[T], error) {
	m, err := model.Parse(r.DB(), reflect.TypeFor[T]())
	if err != nil {
		return nil, err
	}
	t := &Table[T]{model: m, specimen: m.Specimen(), pageSizes: []int{10, 25, 50, 100}}
	t.mistakes.Run(func() {
		if record, ok := t.specimen.Record.(*T); ok && declaration != nil {
			declaration(t, record)
		}
		if len(t.columns) == 0 {
			t.derive()
		}
	})
	return &List[T]{table: t, config: config}, t.mistakes.Err()
}

// PerPage sets the choices of rows on a page. The first is the default, and the
// largest is the most that an address can ask for. The default is 10, 25, 50, 100.
func (t *Table[T]) PerPage(choices ...int) {
	if len(choices) == 0 || slices.Min(choices) < 1 {
		t.mistakes.Add("PerPage needs at least one choice, and each must be 1 or more")
		return
	}
	t.pageSizes = slices.Clone(choices)
}

// Static keeps an open list as it was loaded. By default it follows the database.
func (t *Table[T]) Static() { t.static = true }

// Poll makes the browser ask for the list at an interval of a second or more,
// instead of being told when it has changed.
func (t *Table[T]) Poll(every time.Duration) {
	if t.poll = every; every < time.Second {
		t.mistakes.Add("Poll needs an interval of at least a second, not %s", every)
	}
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
	if format := t.resolve(target, display.Text); format.Field != nil {
		t.order = append(t.order, sortKey{format.Field.Name(), compared(format), bool(direction)})
	}
}

// Load reads belongs-to relations with each row, for a function that uses them.
// The relations that columns show are loaded without it.
func (t *Table[T]) Load(relations ...any) {
	for _, target := range relations {
		switch field := t.resolve(target, display.Text).Field; {
		case field == nil:
		case field.Kind != model.Link:
			t.mistakes.Add("%s is not a belongs-to relation", field)
		default:
			t.relations = append(t.relations, field.Needs())
		}
	}
}

func (t *Table[T]) resolve(target any, style display.Style) *display.Format {
	return display.Declare(t.specimen, &t.mistakes, target, style)
}

// compared returns the fields that a search or a sort goes by. For a relation
// those are the ones that name its record.
func compared(format *display.Format) []*model.Accessor {
	if format.Field.Kind != model.Link {
		return []*model.Accessor{format.Field}
	}
	var fields []*model.Accessor
	for _, label := range format.Choices.Labels() {
		fields = append(fields, format.Field.Follow(label))
	}
	return fields
}
