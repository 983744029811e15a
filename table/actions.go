package table

import (
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/panel"
)

// Actions are a table's, by where they stand. A nil list has not been declared.
type Actions struct{ Row, Bulk, Header, Empty []*actions.Any }

// RowActions end each row, in place of Edit and Delete. With none, the rows have no buttons.
func (t *Table[T]) RowActions(list ...*actions.Action[T]) {
	t.d.actions.Row = declared(t.d.actions.Row, actions.Untyped(list))
}

// BulkActions run on each of the selected rows, in place of Delete. With none, rows cannot be selected.
func (t *Table[T]) BulkActions(list ...*actions.Action[T]) {
	t.d.actions.Bulk = declared(t.d.actions.Bulk, actions.Untyped(list))
}

// HeaderActions stand above the table, in place of Create. Their record is nil.
func (t *Table[T]) HeaderActions(list ...*actions.Action[T]) {
	t.d.actions.Header = declared(t.d.actions.Header, actions.Untyped(list))
}

// EmptyActions are offered while there are no records at all. The default is the header's.
func (t *Table[T]) EmptyActions(list ...*actions.Action[T]) {
	t.d.actions.Empty = declared(t.d.actions.Empty, actions.Untyped(list))
}

func declared(before, list []*actions.Any) []*actions.Any {
	return append(append([]*actions.Any{}, before...), list...)
}

// buttons are a table's actions as its host serves them.
type buttons struct{ row, bulk, header, empty *actions.Set }

// mountActions adds the holder's own actions to the declared ones, or else to its defaults.
func (l *List) mountActions() {
	t, host, usual := l.table, l.config.Host, l.config.Defaults
	// A relation's own actions follow the first so many of the others.
	pick := func(own, usual, ofRelation []*actions.Any, after int) []*actions.Any {
		if own != nil && !l.config.Inherited {
			return own
		}
		if own == nil {
			own = usual
		}
		return slices.Insert(slices.Clone(own), min(after, len(own)), ofRelation...)
	}
	header := pick(t.actions.Header, usual.Header, l.config.Relation.Header, 0)
	empty := t.actions.Empty
	if empty == nil {
		empty = header
	}
	var wrong [4]error
	l.buttons.header, wrong[0] = host.OnPage(header...)
	l.buttons.empty, wrong[1] = host.OnPage(empty...)
	l.buttons.row, wrong[2] = host.OnRecords(pick(t.actions.Row, usual.Row, l.config.Relation.Row, 1)...)
	l.buttons.bulk, wrong[3] = host.OnSelection(l.selected, pick(t.actions.Bulk, usual.Bulk, l.config.Relation.Bulk, 0)...)
	for _, err := range wrong {
		t.mistakes.Include(err)
	}
}

// selected implements [actions.Selector]. It refuses a query that it cannot read whole.
func (l *List) selected(c *panel.Context, query string) (panel.Scope, error) {
	q, err := l.openStrictly(c, query)
	if err != nil {
		return nil, err
	}
	return func(c *panel.Context, rows *gorm.DB) *gorm.DB { return q.inTab(c, q.tab(), q.filter(rows)) }, nil
}

func (q *query) addButtons(v *view) error {
	trash := q.trash()
	bulk, err := q.buttons.bulk.ForList(trash != onlyTrashed, trash != withoutTrashed).Buttons(q.c, v.id("list-bulk"), nil)
	if bulk != nil && v.exports != nil {
		bulk = append(bulk, v.exports.ofSelection(q.c))
	}
	if !v.single {
		v.bulk = v.throughSelection(bulk)
	}
	if err == nil {
		v.header, err = q.buttons.header.Buttons(q.c, v.id("list-header"), nil)
	}
	if err == nil && !v.hasAny {
		v.whenEmpty, err = q.buttons.empty.Buttons(q.c, v.id("list-empty"), nil)
	}
	return err
}
