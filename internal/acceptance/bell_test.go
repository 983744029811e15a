package acceptance_test

import (
	"errors"
	"fmt"
	"net/http"
	"testing"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/themes"
)

const bellTitles = "#tg-inbox .tg-notice-title"

// bellTab returns an administrator's tab on an empty shop, and a way to notify them.
func bellTab(t *testing.T) (*testbrowser.Tab, *testpanel.Site, func(panel.Notification)) {
	t.Helper()
	db := testdb.SQLite(t)
	testdb.Must(t, shop.Migrate(db))
	site := testpanel.Start(t, db, panel.Config{}, append(shop.Resources(), shop.Site()...)...)
	user := site.Account(access.Administrator)
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(user.Email, testpanel.Password)
	return tab, site, func(n panel.Notification) { testdb.Must(t, site.Panel.Notifications().Send(t.Context(), n, user.ID)) }
}

func waitForUnread(tab *testbrowser.Tab, count string) {
	tab.WaitFor(`(document.querySelector("#tg-bell-button .tg-bell-count")?.textContent ?? "") === "` + count + `"`)
}

// waitForFocusOn waits for a button of the notification with a title.
func waitForFocusOn(tab *testbrowser.Tab, title, button string) {
	tab.WaitFor(fmt.Sprintf(`document.activeElement.closest("li").querySelector("p").textContent === %q && document.activeElement.title === %q`, title, button))
}

func TestTheBellIsLiveAndWorksByKeyboardAlone(t *testing.T) {
	t.Parallel()
	tab, _, send := bellTab(t)
	tab.Go("customers/create")
	tab.Type("#field-name", "Half typed")
	noLoad := watchLoads(t, tab)
	send(panel.Notification{Title: "One"})
	send(panel.Notification{Title: "Two"})
	waitForUnread(tab, "2")
	testdb.Equal(t, tab.Eval(`document.activeElement.id`), "field-name")

	tab.Focus("#tg-bell-button")
	tab.Press(testbrowser.Enter)
	tab.WaitText(bellTitles, "Two")
	tab.Press(testbrowser.TabKey, testbrowser.TabKey, testbrowser.TabKey, testbrowser.TabKey)
	waitForFocusOn(tab, "Two", "Mark as read")
	tab.Press(testbrowser.Enter)
	waitForFocusOn(tab, "Two", "Mark as unread")
	waitForUnread(tab, "1")

	// An open list follows too, and leaves the focus where it is.
	send(panel.Notification{Title: "Three"})
	tab.WaitText(bellTitles, "Three")
	waitForFocusOn(tab, "Two", "Mark as unread")
	tab.Press(testbrowser.TabKey, testbrowser.Enter)
	waitForFocusOn(tab, "One", "Remove")
	testdb.Equal(t, tab.Texts(bellTitles), []string{"Three", "One"})

	tab.Focus("#tg-inbox-read-all")
	tab.Press(testbrowser.Enter)
	waitForUnread(tab, "")
	tab.WaitFor(`document.activeElement.id === "tg-inbox-title"`)
	tab.Press(testbrowser.TabKey, testbrowser.TabKey, testbrowser.Enter)
	tab.WaitText("#tg-inbox", "No notifications")
	tab.Press(testbrowser.Escape)
	tab.WaitFor(`document.activeElement.id === "tg-bell-button" && !document.querySelector(":popover-open, #tg-inbox [data-tg-watch]")`)
	testdb.Equal(t, tab.Value("#field-name"), "Half typed")
	testdb.Equal(t, tab.Address(), "/admin/customers/create")
	noLoad()
}

func TestAContactMessageRingsTheAdministratorsBell(t *testing.T) {
	t.Parallel()
	tab, site, _ := bellTab(t)
	clerk := site.User("clerk")
	site.Stranger().Get("/contact").Form().
		Set("name", "Sample Visitor").Set("email", "visitor@example.com").Set("message", "Do you ship to Oslo?").Submit().Expect(http.StatusOK)
	waitForUnread(tab, "1")
	tab.Click("#tg-bell-button")
	tab.WaitText(bellTitles, "New message from Sample Visitor")
	tab.Click("#tg-inbox .tg-actions a")
	tab.WaitText("h1", "Sample Visitor")
	waitForUnread(tab, "")
	testdb.Equal(t, clerk.Get("-/notifications").Text("main h2"), "No notifications")
}

func TestTheBellLoadsOlderOnesAndSaysWhenItCannot(t *testing.T) {
	t.Parallel()
	tab, _, send := bellTab(t)
	for i := range 101 {
		send(panel.Notification{Title: fmt.Sprint("Number ", i+1)})
	}
	waitForUnread(tab, "99+")
	tab.SetOffline(true)
	tab.Click("#tg-bell-button")
	tab.WaitText("#tg-inbox h2", "could not be loaded")
	tab.CheckAccessibility()
	tab.SetOffline(false)
	tab.Click("#tg-inbox [data-show]")
	tab.WaitText(bellTitles, "Number 82")
	testdb.Equal(t, tab.Count(bellTitles), 20)
	tab.Focus(".tg-inbox-older a")
	tab.Press(testbrowser.Enter)
	waitForFocusOn(tab, "Number 81", "")
	testdb.Equal(t, tab.Count(bellTitles), 40)
	testdb.Equal(t, tab.Address(), "/admin")

	tab.SetOffline(true)
	tab.Click(`#tg-inbox [title="Remove"]`)
	tab.WaitText("#tg-inbox [role=alert]", "The server did not answer")
	testdb.Equal(t, tab.Count("#tg-inbox li"), 40)
}

func TestTheBellIsAccessibleAndFitsAPhone(t *testing.T) {
	t.Parallel()
	tab, _, send := bellTab(t)
	for _, color := range []themes.Color{themes.Gray, themes.Primary, themes.Success, themes.Warning, themes.Danger, themes.Info} {
		send(panel.Notification{Title: "A sample", Body: "With a body.", Color: color, Actions: []panel.Call{panel.Link("Open", "/admin/orders")}})
	}
	for scheme, width := range map[string]int64{"light": 390, "dark": 1440} {
		tab.PreferScheme(scheme)
		tab.Resize(width, 800)
		tab.Go("-/notifications")
		tab.CheckAccessibility()
		tab.Click("#tg-bell-button")
		tab.Click(`#tg-inbox [title="Mark as read"]`)
		tab.WaitFor(`document.activeElement.title === "Mark as unread"`)
		tab.CheckAccessibility()
		tab.WaitFor(`(box => box.left > 0 && box.right < innerWidth && box.bottom < innerHeight)(document.querySelector("#tg-inbox").getBoundingClientRect())`)
		testdb.Equal(t, tab.Eval(`document.documentElement.scrollWidth <= document.documentElement.clientWidth`), true)
	}
}

type leaveRequest struct {
	ID       uint
	Name     string
	Approved bool
}

func TestANotificationsActionRunsInAModalAndIsThenNoLongerOffered(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&leaveRequest{}))
	holiday := leaveRequest{Name: "Holiday"}
	testdb.Must(t, db.Create(&holiday).Error)
	approve := actions.New[leaveRequest]("approve").Confirm("They will be told.").
		VisibleFunc(func(_ *panel.Context, r *leaveRequest) bool { return !r.Approved }).
		Run(func(c *panel.Context, r *leaveRequest) error {
			return errors.Join(c.DB().Model(r).Update("approved", true).Error,
				c.Notifications().Send(c, panel.Notification{Title: r.Name + " is approved"}, c.User().ID))
		})
	site := testpanel.Start(t, db, panel.Config{}, resource.New[leaveRequest]().RecordActions(approve))
	user := site.Account(access.Administrator)
	asked := panel.Notification{Title: "A request is waiting", Actions: []panel.Call{approve.For(&holiday)}}
	testdb.Must(t, site.Panel.Notifications().Send(t.Context(), asked, user.ID))
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(user.Email, testpanel.Password)

	tab.Click("#tg-bell-button")
	tab.Focus("#tg-inbox .tg-actions a")
	tab.Press(testbrowser.Enter)
	tab.WaitText("dialog:modal", "They will be told.")
	waitForUnread(tab, "")
	tab.Click("dialog:modal form button:not([type=button])")
	waitForUnread(tab, "1")
	tab.WaitFor(`document.activeElement.id === "tg-bell-button"`)
	tab.Press(testbrowser.Enter)
	tab.WaitText(bellTitles, "Holiday is approved")
	testdb.Equal(t, tab.Count("#tg-inbox li"), 2)
	testdb.Equal(t, tab.Texts("#tg-inbox .tg-actions"), nil)
}
