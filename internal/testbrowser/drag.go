package testbrowser

import "github.com/chromedp/cdproto/input"

// Grip is an element that the mouse or a finger is holding.
type Grip struct {
	tab   *Tab
	x, y  float64
	touch bool
}

// Grab presses the mouse on the middle of an element.
func (tab *Tab) Grab(selector string) *Grip { return tab.grip(selector, false) }

// Touch is Grab with a finger.
func (tab *Tab) Touch(selector string) *Grip { return tab.grip(selector, true) }

func (tab *Tab) grip(selector string, touch bool) *Grip {
	tab.t.Helper()
	g := &Grip{tab: tab, touch: touch}
	g.x, g.y = tab.middle(selector)
	g.send("mousePressed", "touchStart", 1)
	return g
}

func (g *Grip) send(mouse input.DispatchMouseEventType, finger input.DispatchTouchEventType, held int64) {
	if g.touch {
		call(g.tab, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: finger, TouchPoints: []*input.TouchPoint{{X: g.x, Y: g.y}}[:held]})
	} else {
		call(g.tab, input.DispatchMouseEvent, input.DispatchMouseEventParams{Type: mouse, X: g.x, Y: g.y, Button: "left", Buttons: held, ClickCount: 1})
	}
}

// Toward moves towards a point of the viewport, until a script's expression is truthy.
func (g *Grip) Toward(x, y float64, condition string) *Grip {
	g.tab.t.Helper()
	g.tab.until(condition+" while dragging", func() (bool, error) {
		g.x, g.y = g.x+(x-g.x)/4, g.y+(y-g.y)/4
		g.send("mouseMoved", "touchMove", 1)
		return Eval[bool](g.tab, `Boolean(`+condition+`)`), nil
	})
	return g
}

// Onto is Toward for the middle of an element.
func (g *Grip) Onto(selector, condition string) *Grip {
	g.tab.t.Helper()
	x, y := g.tab.middle(selector)
	return g.Toward(x, y, condition)
}

// Drop lets go.
func (g *Grip) Drop() { g.send("mouseReleased", "touchEnd", 0) }

// DragUntil drags one element towards another with the mouse, and lets go once a script's
// expression is truthy.
func (tab *Tab) DragUntil(from, to, condition string) {
	tab.t.Helper()
	x, y := tab.middle(to)
	tab.Grab(from).Toward(x, y, condition).Drop()
}
