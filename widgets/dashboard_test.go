package widgets_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/plugins/auth"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
	"github.com/tungsten-panel/tungsten/widgets"
)

func stats(keys ...string) (all []widgets.Widget) {
	for _, key := range keys {
		all = append(all, widgets.Stat(key, strings.ToUpper(key), count))
	}
	return all
}

func TestTheTabIsInTheAddressAndAnUnknownOneFallsBack(t *testing.T) {
	t.Parallel()
	tabbed := widgets.NewDashboard("/", "Board").Allow(panel.SignedIn).DateRange(table.ThisYear).Tabs(
		widgets.NewTab("one", "One", stats("a")...).Icon("home"),
		widgets.NewTab("two", "Two", stats("b")...).Default().Callout(themes.Purple, "**Bold** <script>alert(1)</script>"),
		widgets.NewTab("clients", "Clients", widgets.Stat("a", "Clients", widgets.Count[client]())))
	single := widgets.NewDashboard("/more/board", "More").Allow(panel.SignedIn).Navigation("bolt", "Group").NavigationLabel("Further").Widgets(stats("a")...)
	site := testpanel.Start(t, fill(t, testdb.SQLite(t)), panel.Config{}, deals(), resource.New[client](), tabbed.NavigationOrder(-1), single)
	admin := site.Admin()

	for query, want := range map[string]string{"": "Two B", "tab=one": "One A", "tab=absent": "Two B", "tab=%00": "Two B"} {
		testdb.Equal(t, admin.Get("/admin?"+query).Expect(http.StatusOK).Text(".tg-tabs [aria-current], .tg-widget h2"), want)
	}
	page := admin.Get("/admin?period=last_year")
	testdb.Equal(t, []any{page.Text(".tg-callout.tg-purple strong"), page.Find("main script").Length()}, []any{"Bold", 0})
	testdb.Equal(t, page.Click("#tab-one").Text(".tg-tabs [aria-current], .tg-range-menu [aria-current]"), "One Last year")
	testdb.Equal(t, page.Texts("#tg-navigation a"), []string{"Board", "Deals", "Clients", "Further"})
	testdb.Equal(t, admin.Get("more/board").Expect(http.StatusOK).Find(".tg-tabs, .tg-range-button").Length(), 0)

	// A user gets the tabs that hold something for them, and without any the next page.
	testdb.Must(t, site.Panel.Access().Grant("clerk", "clients", access.View))
	own := site.User("clerk").Get("/admin?tab=one")
	testdb.Equal(t, []any{own.Find(".tg-tabs").Length(), own.Text(".tg-widget h2"), own.Texts("#tg-navigation a")}, []any{0, "Clients", []string{"Board", "Clients"}})
	nobody := site.User()
	nobody.Get("more/board").Expect(http.StatusForbidden)
	testdb.Contains(t, nobody.Get("/admin").Expect(http.StatusOK).Text("main"), "nothing for you")
}

func TestARangeThatCannotBeUsedGivesTheUsualOneAndANotice(t *testing.T) {
	t.Parallel()
	admin := serve(t, fill(t, testdb.SQLite(t), at("2025-01-01 00:00", "1")), stats("a")...)
	for _, query := range []string{"period=absent", "from=yesterday", "from=2025-02-02&to=2025-02-01", "to=0001-01-01"} {
		page := admin.Get("/admin?" + query).Expect(http.StatusOK)
		testdb.Equal(t, []string{page.Text(".tg-notice-title")[:15], page.Text(".tg-range-menu [aria-current]"), page.Widget("a").Text("strong")}, []string{"That date range", "All time", "1"})
	}
	page := admin.Get("/admin?from=&to=2024-12-31")
	testdb.Equal(t, []string{page.Text("main .tg-alert"), page.Text(".tg-range-button"), page.Widget("a").Text("strong")}, []string{"", "Date range Until Dec 31, 2024", "0"})
}

func TestAUserReordersAndHidesWidgetsForThemselves(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		fixed := widgets.NewDashboard("/fixed", "Fixed").Allow(panel.SignedIn).Fixed().Widgets(stats("a", "b")...)
		site := testpanel.Start(t, fill(t, db), panel.Config{}, deals(), board(stats("a", "b", "c")...), fixed)
		admin, other := site.Admin(), site.Admin()
		dialog := func() *testpanel.Page { return admin.Get("/admin?period=today").Click(".tg-heading a") }
		shown := func(page *testpanel.Page) string { return page.Text(".tg-widget h2") }

		moved := dialog().Form().Set("up", "c").Submit().Expect(http.StatusOK)
		testdb.Equal(t, []string{moved.Text("main li"), shown(admin.Get("/admin"))}, []string{"A C B", "A B C"})
		saved := moved.Form().Set("shown", "b", "c", "absent").Submit().Follow()
		testdb.Equal(t, []string{shown(saved), saved.Text(".tg-range-menu [aria-current]"), shown(other.Get("/admin"))}, []string{"C B", "Today", "A B C"})

		// A widget that the application adds later is shown.
		later := testpanel.Start(t, db, panel.Config{}, deals(), board(stats("new", "a", "b", "c")...)).Stranger()
		later.SignIn(admin.User.Email, testpanel.Password)
		testdb.Equal(t, shown(later.Get("/admin")), "C B NEW")

		testdb.Equal(t, dialog().Form().Untick("shown").Submit().Follow().Text(".tg-empty h2"), "You have hidden all widgets here")
		testdb.Equal(t, shown(dialog().Form().Set("reset", "true").Submit().Follow()), "A B C")
		testdb.Equal(t, admin.Get("fixed").Find(".tg-heading a").Length(), 0)
		admin.Get("-/dashboards/fixed").Expect(http.StatusNotFound)
	})
}

func TestMistakesStopTheStartAtTheirLines(t *testing.T) {
	t.Parallel()
	type stray struct{ ID uint }
	owner := func(d *deal) any { return &d.Owner }
	undated := resource.Table[deal]("undated", func(t *table.Table[deal], d *deal) { t.Text(&d.Owner) })
	for want, plugin := range map[string]panel.Plugin{
		"must say who may see it":           widgets.NewDashboard("/", "Board").Widgets(),
		"needs another path":                widgets.NewDashboard("/deals", "Board").Allow(panel.SignedIn).Widgets(),
		"another tab with the key":          board().Widgets(),
		"two widgets of one page":           board(stats("a", "a")...),
		"must hold only small letters":      board(stats("A b")...),
		"spans from 1 to 12":                board(widgets.Stat("a", "A", count).Span(13)),
		"stray, which has no resource":      board(widgets.Stat("a", "A", widgets.Count[stray]())),
		"deal.Owner is not a number":        board(widgets.Stat("a", "A", widgets.Sum(owner))),
		"deal.Owner is not a time":          board(widgets.Stat("a", "A", count.Over(owner))),
		"write & before the field":          board(widgets.Stat("a", "A", widgets.Sum(func(d *deal) any { return d.Amount }))),
		"not an ISO 4217":                   board(widgets.Stat("a", "A", revenue.Money("dollars"))),
		"a trend needs a time":              board(widgets.Line("a", "A", widgets.Count[deal]().Trend(widgets.Day))),
		"make a Trend":                      board(widgets.Bar("a", "A", count.By(closed))),
		"a Top from 1":                      board(widgets.Bar("a", "A", count.By(owner).Top(0))),
		"needs data":                        board(widgets.Bar("a", "A")),
		"can be Stacked":                    board(widgets.Pie("a", "A", count.By(owner)).Stacked()),
		"a Scatter chart draws Points":      board(widgets.Scatter("a", "A", count.By(owner))),
		"needs a DateFilter":                board(widgets.Table(undated).Dated()),
		"not a whole resource":              board(widgets.Table(resource.New[client]().Slug("own"))),
		"cannot be Linked on a record":      resource.New[client]().WidgetsAbove(resource.View, stats("a")...),
		"no edit page for widgets to stand": resource.New[client]().Simple().WidgetsAbove(resource.Edit, stats("a")...),
	} {
		_, err := panel.New(testdb.SQLite(t), panel.Config{Auth: auth.Passwords()}, deals(), plugin)
		testdb.Contains(t, fmt.Sprint(err), want, "_test.go:")
	}
}

func TestALinkServesOnlyThoseWhoGetItsDashboardAndItsTab(t *testing.T) {
	t.Parallel()
	var board, tab atomic.Bool
	board.Store(true)
	tab.Store(true)
	guarded := widgets.NewDashboard("/board", "Board").Allow(func(*panel.Context) bool { return board.Load() }).Tabs(
		widgets.NewTab("open", "Open", stats("a")...),
		widgets.NewTab("shut", "Shut", stats("secret")...).Allow(func(*panel.Context) bool { return tab.Load() }))
	admin := testpanel.Start(t, fill(t, testdb.SQLite(t)), panel.Config{}, deals(), guarded).Admin()
	link := admin.Get("board?tab=shut").Widget("secret").Find("a").AttrOr("href", "")
	for _, c := range []struct{ board, tab bool }{{true, true}, {false, true}, {true, false}} {
		board.Store(c.board)
		tab.Store(c.tab)
		testdb.Equal(t, strings.Contains(admin.Get(link).Text("main"), "SECRET"), c.board && c.tab)
	}
}
