package testbrowser

import (
	"os"
	"path/filepath"
	"runtime"

	"github.com/chromedp/chromedp"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// settle waits for the fonts and for short animations. A toast's, which is mostly
// its delay, would only end with the toast.
func (tab *Tab) settle() {
	tab.t.Helper()
	tab.waitFor("fonts and animations", `document.fonts.status === "loaded" &&
		document.getAnimations().every(a => a.playState !== "running" || a.effect.getComputedTiming().endTime > 1000)`)
}

// Screenshot writes a PNG of the viewport to a file.
func (tab *Tab) Screenshot(path string) {
	tab.t.Helper()
	tab.settle()
	testdb.Must(tab.t, os.WriteFile(path, run(tab, chromedp.CaptureScreenshot()), 0o644))
}

// CheckAccessibility fails the test for each violation that axe-core finds in the page.
func (tab *Tab) CheckAccessibility() {
	tab.t.Helper()
	if !Eval[bool](tab, `"axe" in window`) {
		_, here, _, _ := runtime.Caller(0)
		source, err := os.ReadFile(filepath.Join(filepath.Dir(here), "../../themes/assets/node_modules/axe-core/axe.min.js"))
		if err != nil {
			testdb.Missing(tab.t, "run npm ci in themes/assets, which installs axe-core")
		}
		run(tab, chromedp.Evaluate[chromedp.Void](string(source)+";null"))
	}
	tab.settle()
	for _, violation := range Eval[[]string](tab, `axe.run({preload: false, resultTypes: ["violations"]}).then(({violations}) =>
		violations.flatMap(rule => rule.nodes.map(node => rule.id + " at " + node.target + ": " + node.failureSummary)))`) {
		tab.t.Errorf("%s: %s", tab.Address(), violation)
	}
}
