package testbrowser

import (
	"os"
	"path/filepath"
	"strings"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// Keys for [Tab.Press].
const (
	Enter      = kb.Enter
	Escape     = kb.Escape
	TabKey     = kb.Tab
	Backspace  = kb.Backspace
	ArrowDown  = kb.ArrowDown
	ArrowUp    = kb.ArrowUp
	ArrowLeft  = kb.ArrowLeft
	ArrowRight = kb.ArrowRight
	PageDown   = kb.PageDown
)

// Click clicks the middle of the first matching element with the mouse, once it
// stands still and nothing covers it.
func (tab *Tab) Click(selector string) {
	tab.t.Helper()
	locate := chromedp.Evaluate[*[2]float64](`(element => {
		const reach = () => {
			const box = element.getBoundingClientRect(), point = [box.x + box.width / 2, box.y + box.height / 2];
			return element.contains(document.elementFromPoint(...point)) ? point : null;
		};
		if (!reach()) element.scrollIntoView({block: "center", inline: "center", behavior: "instant"});
		return reach();
	})(` + first(selector) + `)`)
	var point *[2]float64
	tab.until(selector+" to be within the mouse's reach", func() (_ bool, err error) {
		before := point
		point, err = try(tab, locate)
		return point != nil && before != nil && *point == *before, err
	})
	run(tab, chromedp.MouseClickXY(point[0], point[1]))
}

// Focus moves the focus to the first matching element.
func (tab *Tab) Focus(selector string) {
	tab.t.Helper()
	tab.waitFor(selector+" to take the focus", `(element => (element.focus(), element === document.activeElement))(`+first(selector)+`)`)
}

// Type replaces a control's text, key by key. [Tab.Press] adds to it instead.
func (tab *Tab) Type(selector, text string) {
	tab.t.Helper()
	tab.Focus(selector)
	if Eval[bool](tab, `document.activeElement.select(), document.activeElement.value !== ""`) && text == "" {
		text = Backspace
	}
	tab.Press(text)
}

// Press sends keys, or the characters of a text, to whatever has the focus.
func (tab *Tab) Press(keys ...string) {
	tab.t.Helper()
	for _, key := range strings.Join(keys, "") {
		events := kb.Encode(key)
		down, up := *events[0], *events[len(events)-1]
		// As an event of its own, the character would arrive even if a script had
		// cancelled the key, and Enter would submit a form that it should not.
		if len(events) == 3 {
			down.Text, down.UnmodifiedText = events[1].Text, events[1].UnmodifiedText
		}
		call(tab, input.DispatchKeyEvent, down)
		call(tab, input.DispatchKeyEvent, up)
	}
}

// Select chooses the option of a select that has this value or this label. It
// uses a script, since the list of a select is not part of the page.
func (tab *Tab) Select(selector, choice string) {
	tab.t.Helper()
	option := `[...` + first(selector) + `.options].find(option => [option.value, option.text].includes(` + quote(choice) + `))`
	tab.waitFor("the option "+choice+" of "+selector, option)
	tab.Focus(selector)
	tab.Eval(option + `.selected = true;
		for (const type of ["input", "change"]) document.activeElement.dispatchEvent(new Event(type, {bubbles: true}));`)
}

// Download clicks an element, and returns the file that the browser then saves.
func (tab *Tab) Download(selector string) []byte {
	tab.t.Helper()
	earlier := len(tab.browser.endedDownloads())
	tab.Click(selector)
	tab.until("a download from "+selector, func() (bool, error) { return len(tab.browser.endedDownloads()) > earlier, nil })
	download := tab.browser.endedDownloads()[earlier]
	if download.State != browser.DownloadProgressStateCompleted {
		tab.t.Fatalf("the download from %s was %s", selector, download.State)
	}
	content, err := os.ReadFile(filepath.Join(tab.browser.folder, download.GUID))
	testdb.Must(tab.t, err)
	return content
}
