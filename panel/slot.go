package panel

import (
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/themes"
)

// Slot adds content to a place in the layout of the panel's pages. content runs for each page, and may return nil.
func Slot(slot themes.Slot, content func(c *Context) templ.Component) Plugin {
	return &slotContent{slot, content, declare.Here()}
}

type slotContent struct {
	slot     themes.Slot
	content  func(*Context) templ.Component
	declared declare.Site
}

var (
	visitorSlots = []themes.Slot{themes.Head, themes.LoginStart, themes.LoginEnd}
	userSlots    = []themes.Slot{themes.Head, themes.TopBarStart, themes.TopBarEnd, themes.AccountMenu, themes.SidebarStart, themes.SidebarEnd, themes.Footer}
	contentSlots = []themes.Slot{themes.ContentStart, themes.ContentEnd}
)

func (s *slotContent) Register(r *Registry) error {
	if s.content == nil || !slices.Contains(slices.Concat(visitorSlots, userSlots, contentSlots), s.slot) {
		return s.declared.Errorf("Slot needs one of the layout's slots, such as themes.Footer, and a function")
	}
	r.Slot(s.slot, s.content)
	return nil
}

// Slot is [Slot] for a plugin that is registering.
func (r *Registry) Slot(slot themes.Slot, content func(c *Context) templ.Component) {
	r.panel.slots[slot] = append(r.panel.slots[slot], content)
}

func (c *Context) slot(slot themes.Slot) (parts []templ.Component) {
	for _, content := range c.panel.slots[slot] {
		if part := content(c); part != nil {
			parts = append(parts, part)
		}
	}
	return parts
}

func (c *Context) filled(slots []themes.Slot) map[themes.Slot]templ.Component {
	filled := map[themes.Slot]templ.Component{}
	for _, slot := range slots {
		if parts := c.slot(slot); parts != nil {
			filled[slot] = templ.Join(parts...)
		}
	}
	return filled
}
