package table

import (
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/themes"
)

// ColorColumn shows a colour beside a sample of it.
type ColorColumn struct{ Column[*ColorColumn] }

// Color adds a column for a CSS colour, such as "#0ea5e9" or "rgb(14, 165, 233)".
func (t *Table[T]) Color(target any) *ColorColumn { return t.d.color(target) }

func (t *declaration) color(target any) *ColorColumn {
	c, col := &ColorColumn{}, t.add(target, display.Text)
	col.draw = func(r *row) templ.Component {
		if text := strings.TrimSpace(col.words(r)); text != "" {
			return themes.ColorValue(cut(text, col.longest()), display.Paint(text))
		}
		return nil
	}
	return c.bind(c, col)
}
