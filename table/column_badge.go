package table

import (
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
)

// BadgeColumn shows a value as a small coloured label.
type BadgeColumn struct{ Column[*BadgeColumn] }

// Badge adds a column of badges. A [panel.Enum] gives them their labels, colours
// and icons. Any other value is shown as it is, in grey.
func (t *Table[T]) Badge(target any) *BadgeColumn {
	c := &BadgeColumn{}
	return c.bind(c, t.d.add(target, display.Badge))
}

// Options gives values their labels, colours and icons.
func (c *BadgeColumn) Options(options ...panel.Option) *BadgeColumn {
	c.column.declareOptions(options)
	return c
}
