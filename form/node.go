package form

import (
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
)

// node is a field or a layout, at its place in the declaration.
type node struct {
	scope    *scope
	site     declare.Site
	id       int
	parent   *node
	children []*node
	// A node is a field, or else a layout. A scope's root is neither.
	field  *field
	layout layout

	// columns is how many the children share, and span how many of its parent's the node takes.
	columns, span     int
	visible, disabled []condition
}

// fullWidth is a span that no layout exceeds.
const fullWidth = 12

// condition is a programmer's function, asked about one record of the form.
type condition = func(p *part) bool

func (s *scope) newNode() *node {
	s.nodes++
	return &node{scope: s, site: declare.Here(), id: s.nodes, parent: s.open, span: 1}
}

// place makes a node a child of the layout that is open.
func (s *scope) place(n *node) {
	_, inTabs := s.open.layout.(*tabsLayout)
	_, isTab := n.layout.(*tabLayout)
	_, inWizard := s.open.layout.(*wizardLayout)
	_, isStep := n.layout.(*stepLayout)
	if inTabs != isTab || inWizard != isStep {
		s.mistakes.Add("Tabs hold nothing but each Tab, a Wizard nothing but each Step, and those stand nowhere else")
		return
	}
	s.open.children = append(s.open.children, n)
}

// within reports whether n is other, or lies inside it.
func (n *node) within(other *node) bool {
	for ; n != nil; n = n.parent {
		if n == other {
			return true
		}
	}
	return false
}

// Element is what fields and layouts can both do. Self is the element's own type,
// so that a chain of calls keeps that type's methods. What is said of a layout
// holds for all that is in it.
//
// A function that is given to an element finds the record with [Form.Draft] or
// [Form.Stored]. The elements' types do not name the record's, since the compiler would
// then build every method of every type of field anew for each model of a program.
type Element[Self any] struct {
	self Self
	node *node
}

// Span makes the element as wide as several columns of its layout.
func (e *Element[Self]) Span(columns int) Self {
	e.node.setSpan(columns)
	return e.self
}

func (n *node) setSpan(columns int) {
	if columns < 1 || columns > fullWidth {
		n.scope.mistakes.Add("a span must be from 1 to %d columns, not %d", fullWidth, columns)
	}
	n.span = columns
}

// FullWidth gives the element a row of its own.
func (e *Element[Self]) FullWidth() Self { return e.Span(fullWidth) }

// VisibleFunc leaves the element out, and ignores what is posted for it, unless
// visible returns true. What the user has typed in it comes back with it.
func (e *Element[Self]) VisibleFunc(visible func(c *panel.Context) bool) Self {
	e.node.visible = append(e.node.visible, asked(visible))
	return e.self
}

// OnlyOnCreate leaves the element out of the edit and view pages.
func (e *Element[Self]) OnlyOnCreate() Self {
	e.node.visible = append(e.node.visible, func(p *part) bool { return p.sheet.creating })
	return e.self
}

// OnlyOnEdit leaves the element out of the create page.
func (e *Element[Self]) OnlyOnEdit() Self {
	e.node.visible = append(e.node.visible, func(p *part) bool { return !p.sheet.creating })
	return e.self
}

// Disabled shows the element but never writes what is posted for it.
func (e *Element[Self]) Disabled() Self {
	e.node.disabled = append(e.node.disabled, constant(true))
	return e.self
}

// DisabledFunc disables the element for some requests and records.
func (e *Element[Self]) DisabledFunc(disabled func(c *panel.Context) bool) Self {
	e.node.disabled = append(e.node.disabled, asked(disabled))
	return e.self
}
