package tree

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
)

// look is what a tree shows, and when.
type look struct {
	label, description, badge *display.Format
	icon, link                func(*panel.Context, any) string
	labelContent, content     func(*panel.Context, any) templ.Component
	relations                 []string

	shownDepth, openDepth int
	withList, lazy        bool
}

// shown is resolve for a field that each node shows.
func (d *declaration) shown(target any) *display.Format {
	format := d.resolve(target)
	if format.Field == nil {
		return nil
	}
	if needs := format.Field.Needs(); needs != "" {
		d.relations = append(d.relations, needs)
	}
	return format
}

// Label names the field that a node shows and is searched by. The default is the record's title.
func (t *Tree[T]) Label(target any) { t.d.label = t.d.shown(target) }

// LabelContent draws markup of your own in place of each label, unless it returns nil. A search still goes by the label.
func (t *Tree[T]) LabelContent(content func(c *panel.Context, record *T) templ.Component) {
	t.d.labelContent = erase.Func(content)
}

// Description names a field that follows the label, in grey.
func (t *Tree[T]) Description(target any) { t.d.description = t.d.shown(target) }

// Badge names a field that follows the label as a badge, in the colour of its [panel.Enum].
func (t *Tree[T]) Badge(target any) { t.d.badge = t.d.shown(target) }

// IconFunc gives each node an icon, by its name in the Heroicons outline set, or none for "".
func (t *Tree[T]) IconFunc(icon func(c *panel.Context, record *T) string) {
	t.d.icon = erase.Func(icon)
}

// URLFunc is where a label leads, in place of its record's page. With "" it is no link.
func (t *Tree[T]) URLFunc(url func(c *panel.Context, record *T) string) { t.d.link = erase.Func(url) }

// Content draws markup of your own after each label. It may return nil.
func (t *Tree[T]) Content(content func(c *panel.Context, record *T) templ.Component) {
	t.d.content = erase.Func(content)
}

// ShownDepth hides the levels below so many.
func (t *Tree[T]) ShownDepth(levels int) { t.d.shownDepth = t.d.levels("ShownDepth", levels) }

// OpenDepth is how many levels show until the user opens or closes a node. The default is 1,
// the roots. Nodes stop opening by themselves once the page holds a few hundred.
func (t *Tree[T]) OpenDepth(levels int) { t.d.openDepth = t.d.levels("OpenDepth", levels) }

func (d *declaration) levels(method string, levels int) int {
	if levels < 1 {
		d.mistakes.Add("%s needs a number of 1 or more, not %d", method, levels)
	}
	return levels
}

// Lazy shows the page first, and then fetches the nodes. A stored tree that is slow to read does so by itself.
func (t *Tree[T]) Lazy() { t.d.lazy = true }

// WithList leaves the resource's list where it is, and gives the tree a page of its own. Each has a button to the other.
func (t *Tree[T]) WithList() { t.d.withList = true }
