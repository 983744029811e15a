package acceptance_test

import (
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/internal/testviews"
	"github.com/tungsten-panel/tungsten/panel"
)

// uploadsReady holds once the script of the upload controls has loaded.
const uploadsReady = `document.querySelector("tg-upload:defined")`

// waitFiles waits until the control of a field lists exactly these stored files.
func waitFiles(tab *testbrowser.Tab, field string, names ...string) {
	tab.WaitFor(`[...document.querySelectorAll('[data-name="` + field + `"] .tg-file:not([aria-busy]) .tg-file-name')]
		.map(name => name.textContent).join() === "` + strings.Join(names, ",") + `"`)
}

// hold keeps back the answers to the page's script until the returned function is called.
func (r *relay) hold(t *testing.T) (release func()) {
	r.held.Lock()
	released := false
	release = func() {
		if !released {
			released = true
			r.held.Unlock()
		}
	}
	t.Cleanup(release)
	return release
}

func TestUploadsInAComponent(t *testing.T) {
	site := testpanel.Start(t, testdb.SQLite(t), panel.Config{}, testviews.ClaimPage())
	relay := startRelay(t, site.Origin)
	tab := testbrowser.Start(t, relay.URL, site.Home).Tab()
	tab.SignIn(site.Account().Email, testpanel.Password)
	tab.Go("claim")
	tab.WaitFor(uploadsReady)
	const receipt, photos = "[data-name=receipt] [type=file]", "[data-name=photos] [type=file]"

	tab.ChooseFiles(photos, "a.png", testpanel.PNG(1), "b.png", testpanel.PNG(2))
	tab.WaitText("#photos", "2")
	tab.Click("#send")
	tab.WaitText(".tg-error", "Receipt is required.")
	tab.WaitFor(`document.querySelector("` + receipt + `").ariaInvalid === "true"`)
	tab.CheckAccessibility()

	for _, button := range []string{"#send", "#send-by-click"} {
		sent := relay.count("/admin/-/components/claim")
		release := relay.hold(t)
		tab.ChooseFiles(receipt, "taxi.txt", "paid by "+button)
		tab.Click(button)
		testdb.Eventually(t, "the upload", func() bool { return relay.waiting.Load() > 0 })
		testdb.Equal(t, relay.count("/admin/-/components/claim"), sent)
		release()
		tab.WaitText("#sent", "paid by "+button)
		waitFiles(tab, "receipt")
		waitFiles(tab, "photos")
	}

	// A file that has not been sent to the component yet outlasts its drawing.
	tab.ChooseFiles(receipt, "bus.txt", "2.80")
	waitFiles(tab, "receipt", "bus.txt")
	tab.Eval(`Tungsten.component(document.querySelector("#send")).call("Refresh")`)
	tab.Type("[name=title]", "Trip")
	tab.WaitText("#title", "Trip")
	waitFiles(tab, "receipt", "bus.txt")
	tab.Press(testbrowser.Enter)
	tab.WaitText("#sent", "Trip: 2.80")
}
