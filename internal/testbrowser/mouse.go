package testbrowser

import "github.com/chromedp/cdproto/input"

// ClickWith clicks the middle of an element while the modifier is held down.
func (tab *Tab) ClickWith(modifier Modifier, selector string) {
	tab.t.Helper()
	x, y := tab.middle(selector)
	tab.clickAt(x, y, modifier, 1)
}

// DoubleClick clicks an element, calls between, and clicks the same spot as the second click of two.
func (tab *Tab) DoubleClick(selector string, between func()) {
	tab.t.Helper()
	x, y := tab.middle(selector)
	tab.clickAt(x, y, 0, 1)
	between()
	tab.clickAt(x, y, 0, 2)
}

func (tab *Tab) clickAt(x, y float64, modifier Modifier, count int64) {
	tab.t.Helper()
	for _, step := range []input.DispatchMouseEventType{"mousePressed", "mouseReleased"} {
		call(tab, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: step, X: x, Y: y, Button: "left", ClickCount: count, Modifiers: int64(modifier)})
	}
}
