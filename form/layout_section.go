package form

import "github.com/tungsten-panel/tungsten/themes"

// Section is a card with a heading.
type Section struct {
	Layout[*Section]
	layout *sectionLayout
}

// Section adds a card on a row of its own. title may be "".
func (l layouts[T]) Section(title string, children func()) *Section {
	section := &Section{layout: &sectionLayout{themes.Panel{Title: title}}}
	return section.bind(section, l.scope.nest(section.layout, children))
}

// Description stands below the title.
func (s *Section) Description(text string) *Section {
	s.layout.Description = text
	return s
}

// Icon stands before the title. It is a name in the Heroicons outline set.
func (s *Section) Icon(name string) *Section {
	s.layout.Icon = s.node.checkIcon(name)
	return s
}

// Collapsible lets the user fold the section away.
func (s *Section) Collapsible() *Section {
	if s.layout.Collapsible = true; s.layout.Title == "" {
		s.node.scope.mistakes.Add("a section needs a title to be collapsible")
	}
	return s
}

// Collapsed makes the section collapsible, and starts it folded. An error opens it.
func (s *Section) Collapsed() *Section {
	s.layout.Collapsed = true
	return s.Collapsible()
}

// Aside puts the heading beside the card on a wide screen.
func (s *Section) Aside() *Section {
	s.layout.Aside = true
	return s
}

type sectionLayout struct{ themes.Panel }

func (s *sectionLayout) draw(n *node, p *part, _ bool) (cell, error) {
	inner, err := p.drawChildren(n, true)
	return inner.around(themes.Section(inner.fill(p.spokenPanel(s.Panel), p.nodeID(n)))), err
}

func (p *part) spokenPanel(declared themes.Panel) themes.Panel {
	declared.Title, declared.Description = p.sheet.c.T(declared.Title), p.sheet.c.T(declared.Description)
	return declared
}

// fill makes the cell the body of a panel.
func (c cell) fill(panel themes.Panel, id string) themes.Panel {
	panel.ID, panel.Body, panel.Errors = id, c.content, c.errors
	panel.Collapsed = panel.Collapsed && c.errors == 0 && !c.focused
	return panel
}
