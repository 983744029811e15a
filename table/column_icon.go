package table

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
)

// IconColumn shows a value as a picture.
type IconColumn struct{ Column[*IconColumn] }

// Icon adds a column with the icon of each value's option, in its colour. The option's label
// is the tooltip, and stands in where it has no icon. The options are a [panel.Enum]'s.
func (t *Table[T]) Icon(target any) *IconColumn { return t.d.icon(target) }

func (t *declaration) icon(target any) *IconColumn {
	c, col, site := &IconColumn{}, t.addSplit(target, display.Text), declare.Here()
	col.kind = "tg-icons"
	col.draw = func(r *row) templ.Component {
		if values := col.values(r); values != nil {
			return display.Icons(values)
		}
		return nil
	}
	t.checks = append(t.checks, func(t *declaration) {
		if field := col.format.Field; field != nil && !col.format.Choices.Declared() {
			t.mistakes.At(site, "%s has no icons; it must be a panel.Enum or be given Options, and a boolean takes Boolean", field)
		}
	})
	return c.bind(c, col)
}

// Options gives each value its icon, colour and label.
func (c *IconColumn) Options(options ...panel.Option) *IconColumn {
	c.column.declareOptions(options)
	return c
}
