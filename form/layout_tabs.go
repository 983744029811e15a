package form

import "github.com/tungsten-panel/tungsten/themes"

// Tabs is a card that shows one [Tab] at a time.
type Tabs struct{ Element[*Tabs] }

// Tabs adds a card whose children are each a Tab. An error opens the tab that holds it.
// A browser without scripts shows them one below the other.
func (l layouts[T]) Tabs(children func()) *Tabs {
	tabs := &Tabs{}
	tabs.self, tabs.node = tabs, l.scope.nest(&tabsLayout{}, children)
	return tabs
}

// Tab is one page of [Tabs].
type Tab struct {
	Layout[*Tab]
	layout *tabLayout
}

// Tab adds a page to the Tabs around it.
func (l layouts[T]) Tab(label string, children func()) *Tab {
	tab := &Tab{layout: &tabLayout{themes.Panel{Title: label}}}
	return tab.bind(tab, l.scope.nest(tab.layout, children))
}

// Icon stands before the label. It is a name in the Heroicons outline set.
func (t *Tab) Icon(name string) *Tab {
	t.layout.Icon = t.node.checkIcon(name)
	return t
}

type tabsLayout struct{}

type tabLayout struct{ themes.Panel }

func (*tabLayout) draw(n *node, p *part, _ bool) (cell, error) { return p.drawChildren(n, true) }

func (*tabsLayout) draw(n *node, p *part, _ bool) (all cell, err error) {
	var panels []themes.Panel
	current := 0
	for _, child := range n.children {
		inner, err := p.draw(child, true)
		if err != nil {
			return cell{}, err
		}
		if tab, ok := child.layout.(*tabLayout); ok && inner.content != nil {
			if all.count(inner); inner.focused {
				current = len(panels)
			}
			panels = append(panels, inner.fill(p.spokenPanel(tab.Panel), p.nodeID(child)))
		}
	}
	if panels != nil {
		all.content = themes.TabPanels(p.nodeID(n), panels, current)
	}
	return all, nil
}
