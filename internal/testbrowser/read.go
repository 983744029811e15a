package testbrowser

import (
	"encoding/json"
	"fmt"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

const pollInterval = 20 * time.Millisecond

// words is a script's function that gives an element's text with single spaces.
const words = `(element => element.textContent.replace(/\s+/g, " ").trim())`

// Eval runs a script and returns its value as encoding/json would decode it. It
// waits for a promise. The page's Content-Security-Policy does not apply to it.
func (tab *Tab) Eval(script string) any {
	tab.t.Helper()
	return Eval[any](tab, script)
}

// Eval is [Tab.Eval] for a value of a known type.
func Eval[T any](tab *Tab, script string) T {
	tab.t.Helper()
	value, err := try(tab, chromedp.Evaluate[T](script, chromedp.EvalAwaitPromise))
	if err != nil {
		tab.t.Fatalf("%.300s: %v", script, err)
	}
	return value
}

// WaitFor waits until a script's expression is truthy. One that throws counts as
// false, so it may reach into elements that are yet to come.
func (tab *Tab) WaitFor(condition string) {
	tab.t.Helper()
	tab.waitFor(condition, condition)
}

// WaitText waits until an element that matches a CSS selector contains text.
func (tab *Tab) WaitText(selector, text string) {
	tab.t.Helper()
	tab.waitFor(fmt.Sprintf("%q in %s", text, selector), all(selector)+`.map(`+words+`).some(text => text.includes(`+quote(text)+`))`)
}

// Text returns the text of the first matching element, with single spaces.
func (tab *Tab) Text(selector string) string {
	tab.t.Helper()
	tab.waitFor(selector, first(selector))
	return Eval[string](tab, words+`(`+first(selector)+`)`)
}

// Texts returns the text of each element that matches now.
func (tab *Tab) Texts(selector string) []string {
	tab.t.Helper()
	return Eval[[]string](tab, all(selector)+`.map(`+words+`)`)
}

// Value returns the value of the first matching control.
func (tab *Tab) Value(selector string) string {
	tab.t.Helper()
	tab.waitFor(selector, first(selector))
	return Eval[string](tab, first(selector)+`.value`)
}

// Count returns how many elements match now.
func (tab *Tab) Count(selector string) int {
	tab.t.Helper()
	return Eval[int](tab, all(selector)+`.length`)
}

// Address returns the path and the query of the page, with escapes undone.
func (tab *Tab) Address() string {
	tab.t.Helper()
	return Eval[string](tab, `decodeURIComponent(location.pathname + location.search)`)
}

func (tab *Tab) waitFor(what, condition string) {
	tab.t.Helper()
	tab.until(what, func() (bool, error) { return try(tab, chromedp.Evaluate[bool](`Boolean(`+condition+`)`)) })
}

// until asks from outside the page, which works across page loads and with scripts off.
func (tab *Tab) until(what string, done func() (bool, error)) {
	tab.t.Helper()
	ticker := time.NewTicker(pollInterval)
	defer ticker.Stop()
	for deadline := time.Now().Add(patience); ; <-ticker.C {
		ok, err := done()
		if ok && err == nil {
			return
		}
		if time.Now().After(deadline) {
			if err != nil {
				what += " (" + err.Error() + ")"
			}
			shown, _ := try(tab, chromedp.Evaluate[string](`location.href + " shows: " + document.body.innerText.replace(/\s+/g, " ")`))
			testdb.Must(tab.t, fmt.Errorf("waited in vain for %s\n%.3000s", what, shown))
		}
	}
}

func quote(text string) string {
	literal, _ := json.Marshal(text) // A string always has a JSON form.
	return string(literal)
}

func first(selector string) string { return `document.querySelector(` + quote(selector) + `)` }

func all(selector string) string { return `[...document.querySelectorAll(` + quote(selector) + `)]` }
