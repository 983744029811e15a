package table

import (
	"reflect"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
)

// ContentColumn is markup of your own.
type ContentColumn struct{ Column[*ContentColumn] }

// Content adds a column of what a function draws. A nil component is no value. The column is
// in neither JSON nor exports; for one that is, give any other column [Column.Content].
func (t *Table[T]) Content(label string, content func(c *panel.Context, record *T) templ.Component) *ContentColumn {
	return t.d.content(label, erase.Func(content))
}

func (t *declaration) content(label string, content func(*panel.Context, any) templ.Component) *ContentColumn {
	nothing := func(*panel.Context, any) any { return new("") }
	c, col := &ContentColumn{}, t.add(computed(label, t.model.Schema.ModelType, reflect.TypeFor[string](), nothing), display.Text)
	col.drawnOnly, col.pressable = true, true
	col.draw = func(r *row) templ.Component { return content(r.c, r.record) }
	return c.bind(c, col)
}
