package panel

import "github.com/tungsten-panel/tungsten/themes"

// Dialog answers with a dialog: as a modal over the page that asked, or, where
// that page has no scripts, as the body of page.
func (c *Context) Dialog(dialog themes.Dialog, page Page) error {
	switch {
	case c.scripted():
		return c.Fragment(themes.Modal(dialog))
	case !c.inPlace():
		page.Body = themes.DialogCard(dialog)
		return c.Render(page)
	}
	c.SetHeader("Hx-Retarget", "#tg-modal")
	c.SetHeader("Hx-Reswap", "beforeend show:none")
	c.SetHeader("Hx-Push-Url", "false")
	return c.html(themes.Modal(dialog), nil)
}
