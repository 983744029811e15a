package testbrowser

import (
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp/kb"
)

// Modifier is a set of keys that are held down.
type Modifier int64

// The modifiers, which may be combined with |.
const (
	WithAlt     Modifier = 1
	WithControl Modifier = 2
	WithShift   Modifier = 8
)

// Hold presses each key while the modifier is held down, as a shortcut is pressed.
func (tab *Tab) Hold(modifier Modifier, keys string) {
	tab.t.Helper()
	for _, key := range keys {
		events := kb.Encode(key)
		for _, event := range []input.DispatchKeyEventParams{*events[0], *events[len(events)-1]} {
			event.Modifiers = int64(modifier)
			call(tab, input.DispatchKeyEvent, event)
		}
	}
}
