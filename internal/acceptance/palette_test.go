package acceptance_test

import (
	"errors"
	"net/url"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
)

const (
	paletteField  = ".tg-palette [role=combobox]"
	paletteStatus = ".tg-palette [role=status]"
)

func openPalette(tab *testbrowser.Tab) {
	tab.Hold(testbrowser.WithControl, "k")
	tab.WaitFor(`document.activeElement.matches("dialog:modal [role=combobox]")`)
}

func waitForResults(tab *testbrowser.Tab) {
	tab.WaitFor(`document.querySelector(".tg-palette:not([data-searching])")`)
}

// activeResult is the title of the option that a screen reader would name.
func activeResult(tab *testbrowser.Tab) string {
	return tab.Text(`#` + testbrowser.Eval[string](tab, `document.activeElement.getAttribute("aria-activedescendant")`) + `[aria-selected=true] .tg-result-title`)
}

func TestThePaletteWorksByKeyboardAlone(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "products")
	noLoad := watchLoads(t, tab)
	tab.Focus("#list-search")
	openPalette(tab)
	waitForResults(tab)
	testdb.Equal(t, activeResult(tab), "Dashboard")
	tab.Press(testbrowser.ArrowUp)
	testdb.Equal(t, activeResult(tab), "New reading")
	tab.WaitFor(`document.querySelector("#tg-palette-list").scrollTop > 0`)
	tab.Press(testbrowser.ArrowDown, kb.PageDown)
	testdb.Equal(t, activeResult(tab), "New order")
	tab.Press(testbrowser.Escape)
	tab.WaitFor(`!document.querySelector(".tg-palette") && document.activeElement.id === "list-search"`)

	openPalette(tab)
	tab.Press("SO-1004")
	waitForResults(tab)
	testdb.Equal(t, activeResult(tab), "SO-10049")
	tab.Press(testbrowser.ArrowDown, testbrowser.Enter)
	tab.WaitText("h1", "SO-10048")
	testdb.Equal(t, tab.Address(), "/admin/orders/48")

	// Enter need not wait for the results.
	openPalette(tab)
	tab.Press("new cust", testbrowser.Enter)
	tab.WaitText("h1", "Create customer")
	tab.Back()
	tab.WaitText("h1", "SO-10048")

	tab.Focus("#tg-search-button")
	tab.Press(testbrowser.Enter)
	tab.Type(paletteField, "SO-1004")
	waitForResults(tab)
	tab.Click(`[aria-label=Orders] .tg-result-more`)
	tab.WaitText("#list-pagination", "of 10 results")
	noLoad()
}

func TestThePaletteAsksBeforeItLeavesAChangedForm(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "customers/1/edit")
	tab.Type("#field-name", "Not saved")
	openPalette(tab)
	tab.Press("products", testbrowser.Enter)
	tab.WaitFor(`document.querySelector("#tg-modal dialog:modal")`)
	tab.Press(testbrowser.Escape)
	testdb.Equal(t, tab.Value("#field-name"), "Not saved")
	testdb.Equal(t, tab.Address(), "/admin/customers/1/edit")
}

// echoes are two groups that find the text itself. The slow one waits for release.
type echoes struct{ release, cancelled chan string }

func (e echoes) Register(r *panel.Registry) error {
	echo := func(label string, wait func(c *panel.Context, text string) error) error {
		return r.SearchGroup(panel.SearchGroup{Label: label, Allow: panel.SignedIn, Search: func(c *panel.Context, text string, _ int) (panel.SearchResults, error) {
			found := panel.SearchResult{Title: label + " " + text, URL: c.URL() + "?" + url.QueryEscape(text)}
			return panel.SearchResults{Items: []panel.SearchResult{found}}, wait(c, text)
		}})
	}
	return errors.Join(echo("Slow", func(c *panel.Context, text string) error {
		select {
		case outcome := <-e.release:
			if outcome != "" {
				return &panel.Error{Message: outcome}
			}
		case <-c.Done():
			e.cancelled <- text
		}
		return nil
	}), echo("Quick", func(*panel.Context, string) error { return nil }))
}

func TestThePaletteShowsQuickGroupsFirstAndNeverAStaleReply(t *testing.T) {
	t.Parallel()
	groups := echoes{make(chan string), make(chan string, 100)}
	site := testpanel.Start(t, testdb.SQLite(t), panel.Config{}, groups)
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account().Email, testpanel.Password)
	openPalette(tab)
	tab.Press("a")
	tab.WaitText(paletteStatus, "Still searching Slow…")
	testdb.Equal(t, tab.Texts("[role=option]"), []string{"Quick a"})
	tab.CheckAccessibility()

	tab.Press("b")
	testdb.Equal(t, <-groups.cancelled, "a")
	tab.WaitText("[role=option]", "Quick ab")
	groups.release <- ""
	tab.WaitText(paletteStatus, "2 results")
	testdb.Equal(t, tab.Texts("[role=option]"), []string{"Quick ab", "Slow ab"})
	testdb.Equal(t, activeResult(tab), "Quick ab")

	tab.Press("c")
	groups.release <- "The archive is closed."
	waitForResults(tab)
	tab.WaitText(`[aria-label=Slow] [aria-disabled]`, "The archive is closed.")
	tab.CheckAccessibility()

	tab.SetOffline(true)
	tab.Press("d")
	tab.WaitText(paletteStatus, "The search failed")
	testdb.Equal(t, tab.Count("[role=option]"), 0)
	tab.CheckAccessibility()
	tab.SetOffline(false)
	tab.Press(testbrowser.Enter)
	tab.WaitText("[role=option]", "Quick abcd")
	tab.Hold(testbrowser.WithControl, "k")
	testdb.Equal(t, <-groups.cancelled, "abcd")
	testdb.Equal(t, tab.Count(".tg-palette"), 0)
}

func TestThePaletteIsAccessibleAndFitsAPhone(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders")
	for scheme, width := range map[string]int64{"light": 390, "dark": 1440} {
		tab.PreferScheme(scheme)
		tab.Resize(width, 800)
		tab.Go("-/search?search=becker")
		tab.CheckAccessibility()
		tab.Click("#tg-search-button")
		for _, text := range []string{"", "becker", "nothing of the kind"} {
			tab.Type(paletteField, text)
			waitForResults(tab)
			tab.CheckAccessibility()
			tab.WaitFor(`(box => box.left > 0 && box.right < innerWidth && box.top > 0 && box.bottom < innerHeight)(
				document.querySelector(".tg-palette").getBoundingClientRect())`)
		}
		testdb.Equal(t, tab.Text(".tg-palette h2"), "Nothing matches “nothing of the kind”")
		tab.Click("[data-dismiss-palette]")
		tab.WaitFor(`document.activeElement.id === "tg-search-button"`)
	}
}

func TestTheSearchAndTheBellWorkWithoutScripts(t *testing.T) {
	t.Parallel()
	site, _ := openShop(t)
	user := site.Account(access.Administrator)
	testdb.Must(t, site.Panel.Notifications().Send(t.Context(), panel.Notification{Title: "A sample"}, user.ID))
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.DisableScripts()
	tab.SignIn(user.Email, testpanel.Password)
	tab.Click("a.tg-search-button")
	tab.WaitText("h1", "Search")
	tab.Type("main [type=search]", "SO-10042"+testbrowser.Enter)
	tab.WaitText(".tg-result", "SO-10042")
	tab.Click(".tg-result")
	tab.WaitText("h1", "SO-10042")

	tab.Click("#tg-bell a")
	tab.Click(`[title="Mark as read"]`)
	tab.WaitText(".tg-inbox-bar", "All read")
	tab.Click(`[title="Remove"]`)
	tab.WaitText("main", "No notifications")
}

func TestThePaletteOpensASimpleResourcesModalsAndLiesOverThem(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&leaveRequest{}))
	testdb.Must(t, db.Create(&leaveRequest{Name: "Holiday"}).Error)
	site := testpanel.Start(t, db, panel.Config{}, resource.New[leaveRequest]().Simple())
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	openPalette(tab)
	tab.Press("holi", testbrowser.Enter)
	tab.WaitText(".tg-modal:modal", "Holiday")
	testdb.Equal(t, tab.Address(), "/admin/leave-requests")

	openPalette(tab)
	tab.Press(testbrowser.Escape)
	tab.WaitFor(`!document.querySelector(".tg-palette") && document.activeElement.closest(".tg-modal:modal")`)
	tab.Press(testbrowser.Escape)
	tab.WaitFor(`!document.querySelector("dialog")`)

	openPalette(tab)
	tab.Press("new leave", testbrowser.Enter)
	tab.Type(".tg-modal [name=name]", "Sabbatical"+testbrowser.Enter)
	tab.WaitText(".tg-table", "Sabbatical")
}
