package form

import (
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/themes"
)

// layouts adds layouts to the declaration of a form or of an infolist. Each takes a
// function, and holds what is declared while that runs.
//
// The scope is not embedded, since each of its methods would then be compiled again for each model.
type layouts[T any] struct{ scope *scope }

// layout draws a node around its children. It returns a cell without content if
// none of them is visible.
type layout interface {
	draw(n *node, p *part, inCard bool) (cell, error)
}

// nest adds a layout, and runs the declaration of its children.
func (s *scope) nest(l layout, children func()) *node {
	n := s.newNode()
	n.layout, n.columns, n.span = l, 2, fullWidth
	s.place(n)
	s.open = n
	defer func() { s.open = n.parent }()
	if children != nil {
		children()
	}
	return n
}

func (n *node) setColumns(columns int) {
	if columns < 1 || columns > fullWidth {
		n.scope.mistakes.Add("a layout must have from 1 to %d columns, not %d", fullWidth, columns)
	}
	n.columns = columns
}

func (n *node) checkIcon(name string) string {
	if !themes.HasIcon(name) {
		n.scope.mistakes.Add("the icon %q is not a name in the Heroicons outline set, such as \"truck\"", name)
	}
	return name
}

// Columns sets how many columns the fields outside any layout share on a wide
// screen. The default is 2.
func (l layouts[T]) Columns(columns int) { l.scope.root.setColumns(columns) }

// Layout is an [Element] that holds others in columns.
type Layout[Self any] struct{ Element[Self] }

func (l *Layout[Self]) bind(self Self, n *node) Self {
	l.self, l.node = self, n
	return self
}

// Columns sets how many columns the layout has on a wide screen. The default is 2.
// A tablet shows at most two, and a phone one.
func (l *Layout[Self]) Columns(columns int) Self {
	l.node.setColumns(columns)
	return l.self
}

// Grid is columns, with nothing drawn around them.
type Grid struct{ Layout[*Grid] }

// Grid adds a row of its own, divided into columns.
func (l layouts[T]) Grid(columns int, children func()) *Grid {
	grid := &Grid{}
	return grid.bind(grid, l.scope.nest(gridLayout{}, children)).Columns(columns)
}

type gridLayout struct{}

func (gridLayout) draw(n *node, p *part, inCard bool) (cell, error) {
	return p.drawChildren(n, inCard || !n.framed())
}

// Fieldset is a thin frame with a label.
type Fieldset struct{ Layout[*Fieldset] }

// Fieldset adds a frame around fields that belong together.
func (l layouts[T]) Fieldset(label string, children func()) *Fieldset {
	fieldset := &Fieldset{}
	return fieldset.bind(fieldset, l.scope.nest(fieldsetLayout{label}, children))
}

type fieldsetLayout struct{ label string }

func (f fieldsetLayout) draw(n *node, p *part, _ bool) (cell, error) {
	inner, err := p.drawChildren(n, true)
	return inner.around(themes.Fieldset(p.sheet.c.T(f.label), inner.content)), err
}

// framed reports whether the node brings a card of its own.
func (n *node) framed() bool {
	switch n.layout.(type) {
	case *sectionLayout, *tabsLayout, *wizardLayout, *stepLayout:
		return true
	case gridLayout:
		return slices.ContainsFunc(n.children, (*node).framed)
	default:
		return false
	}
}

// cell is a node as it is drawn.
type cell struct {
	content templ.Component
	// errors counts the inputs with one, and focused is whether the page goes to one of the inputs.
	errors  int
	focused bool
}

// around replaces the content, if there is any.
func (c cell) around(content templ.Component) cell {
	if c.content != nil {
		c.content = content
	}
	return c
}

func (c *cell) count(inner cell) {
	c.errors, c.focused = c.errors+inner.errors, c.focused || inner.focused
}

func (p *part) draw(n *node, inCard bool) (cell, error) {
	if n.field == nil {
		return n.layout.draw(n, p, inCard)
	}
	switch in := p.inputs[n.field.index]; {
	case in == nil || in.hidden || in.traits.unseen:
		return cell{}, nil
	case p.sheet.viewing:
		return in.drawEntry()
	default:
		return in.draw()
	}
}

// drawChildren lays out a node's children. Outside a card, those that bring none share one.
func (p *part) drawChildren(n *node, inCard bool) (all cell, err error) {
	var cells, loose []themes.Cell
	flush := func() {
		if loose != nil {
			cells, loose = append(cells, themes.Cell{Span: n.columns, Content: themes.Section(themes.Panel{Body: themes.Cells(n.columns, loose)})}), nil
		}
	}
	for _, child := range n.children {
		drawn, err := p.draw(child, inCard)
		if err != nil {
			return cell{}, err
		}
		if drawn.content == nil {
			continue
		}
		all.count(drawn)
		placed := themes.Cell{ID: p.nodeID(child), Span: min(child.span, n.columns), Content: drawn.content}
		if inCard || child.framed() {
			flush()
			cells = append(cells, placed)
		} else {
			loose = append(loose, placed)
		}
	}
	if flush(); cells != nil {
		all.content = themes.Cells(n.columns, cells)
	}
	return all, nil
}
