package table

import (
	"net/url"
	"strconv"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Reorder lets the user move rows, by dragging or by buttons, and keeps each one's place in
// an integer field. That becomes the table's order, and a new record comes last.
func (t *Table[T]) Reorder(position any) {
	switch field := t.d.resolve(position, display.Text).Field; {
	case field == nil:
	case field.Kind != model.Integer || !field.Direct() || field.Derived != nil || field.Across != nil || field.Via != nil || field.Column.PrimaryKey:
		t.d.mistakes.Add("%s cannot hold a position, which needs an integer column of the record itself", field)
	default:
		t.d.position = field
	}
}

// keepOrder makes the position, the table's own or else its pivot's, the default order.
func (l *List) keepOrder() {
	t, pivot := l.table, l.config.Pivot
	if tie := l.config.Source.Tie(); l.config.Inherited && tie.Joined() {
		t.position = nil // The records' own order is not this parent's to change.
	}
	switch {
	case pivot != nil && pivot.table.position != nil:
		t.position, t.order = nil, []sortKey{{name: pivotPrefix + pivot.table.position.Name(), fields: []*model.Accessor{pivot.table.position}, linked: true}}
	case t.position != nil:
		l.config.Source.KeepOrder(t.position)
		t.order = []sortKey{{name: t.position.Name(), fields: []*model.Accessor{t.position}}}
	}
}

func (l *List) ordersLinks() bool {
	return l.config.Pivot != nil && l.config.Pivot.table.position != nil
}

func (l *List) canMove(c *panel.Context) bool {
	if l.ordersLinks() {
		return l.config.Source.Permits(c, panel.Attach, "", nil)
	}
	return l.table.position != nil && l.config.Source.Permits(c, panel.Update, "", nil)
}

// The parameters of a move: the key of the row whose place to take, or else a number of steps.
const (
	moveTo    = "to"
	moveSteps = "steps"
	movePath  = "-/move"
)

func (l *List) move(c *panel.Context) (err error) {
	source := l.config.Source
	keys := []string{source.Requested(c), c.QueryValue(moveTo)}
	steps, _ := strconv.ParseInt(c.QueryValue(moveSteps), 10, 32)
	move := source.Move
	if l.ordersLinks() {
		move = l.config.Pivot.source.Move
		for i, key := range keys {
			if key == "" {
				continue
			}
			record, err := source.Find(c, key)
			if err != nil {
				return err
			}
			if keys[i], err = l.config.Pivot.Key(c, record); err != nil {
				return err
			}
		}
	}
	if err := move(c, keys[0], keys[1], int(steps)); err != nil {
		return err
	}
	if c.Header(region.RefreshHeader) == "" {
		return c.Redirect(c.Referrer(source.URL(c)))
	}
	c.SetHeader(region.DoneHeader, "true")
	return c.Fragment(templ.NopComponent)
}

// addMoves gives each row its buttons. Within a page, a row passes the one that the user sees
// beside it, whatever a search hides between them.
func (q *query) addMoves(v *view) {
	inPlace := q.chosenOrder() == nil && q.tab().order == nil && !v.grouped
	several := len(v.rows) > 1 || v.page.hasPrevious || v.page.hasNext
	if v.movable = inPlace && several && q.trash() == withoutTrashed && q.canMove(q.c); !v.movable {
		return
	}
	for i := range v.rows {
		row := &v.rows[i]
		row.moveURL = q.config.Source.URL(q.c, row.key, movePath)
		button := func(label, icon string, steps int, last bool) themes.Action {
			to := url.Values{moveSteps: {strconv.Itoa(steps)}}
			if beside := i + steps; beside >= 0 && beside < len(v.rows) {
				to = url.Values{moveTo: {v.rows[beside].key}}
			}
			return themes.Action{
				Label: q.c.T(label), Icon: icon, URL: row.moveURL + "?" + to.Encode(), Effect: themes.Runs, Disabled: last,
				ID: v.id("move-" + icon + "-" + row.key),
			}
		}
		row.moves = []themes.Action{
			button("table.move_up", "chevron-up", -1, i == 0 && !v.page.hasPrevious),
			button("table.move_down", "chevron-down", 1, i == len(v.rows)-1 && !v.page.hasNext),
		}
	}
}
