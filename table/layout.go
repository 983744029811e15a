package table

import (
	"cmp"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Layout is the shape that a table's records have on the page.
type Layout int

// The layouts.
const (
	// Rows is a table, whose cells stack under each other on a phone.
	Rows Layout = iota
	// Wide is a table that stays one on a phone, and scrolls sideways there.
	Wide
	// Cards is a grid. An image in the first column fills the top of each card.
	Cards
)

var layoutClasses = map[Layout]string{Rows: "tg-stacks", Wide: "tg-wide-rows", Cards: "tg-cards"}

// Layout sets the shape of the records. The default is [Rows].
func (t *Table[T]) Layout(layout Layout) {
	if t.d.layout = layout; layoutClasses[layout] == "" {
		t.d.mistakes.Add("%d is not a layout; use table.Rows, Wide or Cards", layout)
	}
}

// RowURL replaces where a click on a row leads, which is its record's page. A row for which
// url returns "" cannot be clicked.
func (t *Table[T]) RowURL(url func(c *panel.Context, record *T) string) { t.d.rowURL = erase.Func(url) }

// EmptyState replaces the words that stand in the table while there are no records at all.
func (t *Table[T]) EmptyState(title, text string) {
	t.d.empty = themes.Notice{Title: title, Text: text}
}

func (q *query) nothingYet(single bool) themes.Notice {
	c, source, notice := q.c, q.config.Source, q.table.empty
	notice.Title, notice.Text = c.T(notice.Title), c.T(notice.Text)
	switch notice.Icon = q.config.Icon; {
	case notice.Title != "":
	case single:
		notice.Title = c.T("table.empty.single", "Noun", source.Noun())
	default:
		notice.Title, notice.Text = c.T("table.empty.title", "Plural", source.Plural()), cmp.Or(notice.Text, c.T("table.empty.text"))
	}
	return notice
}
