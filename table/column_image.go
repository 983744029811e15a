package table

import (
	"cmp"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
)

// ImageColumn shows small pictures.
type ImageColumn struct {
	Column[*ImageColumn]
	round bool
}

// Image adds a column for an uploaded image or a list of them, as a form stores them, or for
// a path on this server. Whoever sees the column can open the files, private ones too.
func (t *Table[T]) Image(target any) *ImageColumn { return t.d.image(target) }

func (t *declaration) image(target any) *ImageColumn {
	c, col := &ImageColumn{}, t.addSplit(target, display.Text)
	col.kind, col.draw = "tg-images", c.draw
	return c.bind(c, col)
}

// Round crops the pictures to circles, which overlap in a list.
func (c *ImageColumn) Round() *ImageColumn {
	c.round = true
	return c
}

// Most is how many pictures a cell shows before it counts the rest. The default is 3.
func (c *ImageColumn) Most(pictures int) *ImageColumn {
	c.column.most = c.column.table.positive("Most", pictures)
	return c
}

func (c *ImageColumn) draw(r *row) templ.Component {
	col := c.column
	var addresses []string
	for _, path := range labels(col.values(r)) {
		// A picture on another host would be refused by the page's Content-Security-Policy.
		if address := r.c.FileURL(r.record, path); address != "" {
			addresses = append(addresses, address)
		} else if strings.HasPrefix(path, "/") && !strings.HasPrefix(path, "//") && !strings.Contains(path, `\`) {
			addresses = append(addresses, path)
		}
	}
	if addresses == nil {
		return nil
	}
	shown := min(len(addresses), cmp.Or(col.most, 3))
	return pictures(r.c, col.label(r.c), addresses[:shown], len(addresses)-shown, c.round)
}
