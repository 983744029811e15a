package acceptance_test

import (
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/table"
)

// liveShop is the demo with the orders 1 to 40, behind a relay.
type liveShop struct {
	*testpanel.Site
	*relay
	t       testing.TB
	db      *gorm.DB
	browser *testbrowser.Browser
	tab     *testbrowser.Tab
}

// unpolled leaves the bus as the only way in which a page can learn of a change.
var unpolled = panel.Config{Title: "Sample Shop", Signals: []signal.Option{signal.PollingInterval(time.Hour)}}

func seedShop(t testing.TB, db *gorm.DB) *gorm.DB {
	t.Helper()
	testdb.Must(t, shop.Migrate(db))
	testdb.Must(t, shop.Seed(db, 40, time.Date(2026, 6, 1, 0, 0, 0, 0, time.UTC)))
	return db
}

func openLiveShop(t testing.TB, db *gorm.DB, config panel.Config, plugins ...panel.Plugin) *liveShop {
	t.Helper()
	s := &liveShop{t: t, db: seedShop(t, db)}
	s.Site = testpanel.Start(t, db, config, append(append(shop.Resources(), shop.Site()...), plugins...)...)
	s.relay = startRelay(t, s.Origin)
	s.browser = testbrowser.Start(t, s.URL, s.Home)
	s.tab = s.browser.Tab()
	s.tab.SignIn(s.Account(access.Administrator).Email, testpanel.Password)
	s.tab.Go("orders")
	return s
}

func (s *liveShop) renumber(id uint, number string) {
	s.t.Helper()
	testdb.Must(s.t, s.db.Model(&shop.Order{ID: id}).Update("number", number).Error)
}

func (s *liveShop) addOrders(n int) {
	s.t.Helper()
	orders := make([]shop.Order, n)
	for i := range orders {
		orders[i] = shop.Order{Number: fmt.Sprint("NEW-", i), CustomerID: 1, Status: shop.New}
	}
	testdb.Must(s.t, s.db.Omit("Customer").Create(orders).Error)
}

// noteHighlights collects the rows that are highlighted, however briefly.
const noteHighlights = `window.highlighted = new Set();
	new MutationObserver((changes) => changes.forEach(({ target }) => highlighted.add(target.id)))
		.observe(document.body, { subtree: true, attributeFilter: ["data-changed"] })`

func TestSaveInOneBrowserShowsInAnotherWhileItsUserTypes(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	watcher, noLoads := s.tab, watchLoads(t, s.tab)
	editor := testbrowser.Start(t, s.Origin, s.Home).Tab()
	editor.SignIn(s.Account(access.Administrator).Email, testpanel.Password)
	editor.Go("orders/39/edit")
	watcher.Type("#list-search", "SO-")
	watcher.WaitFor(`location.search === "?search=SO-" && !("loading" in document.documentElement.dataset)`)
	watcher.Eval(noteHighlights)

	// The keys are pressed while the update is on its way, and are not sent yet.
	s.held.Lock()
	editor.Type("#field-number", "SO-10039-B")
	editor.Press(testbrowser.Enter)
	testdb.Eventually(t, "the refresh", func() bool { return s.waiting.Load() > 0 })
	watcher.Eval(`document.addEventListener("input", (event) => window.quiet && event.stopPropagation(), true); window.quiet = true`)
	watcher.Press("100")
	s.held.Unlock()
	watcher.WaitText("#row-39", "SO-10039-B")
	testdb.Equal(t, watcher.Eval(`[...highlighted]`), any([]any{"row-39"}))
	watcher.Eval(`window.quiet = false`)
	watcher.Press("39")
	testdb.Equal(t, watcher.Value("#list-search"), "SO-10039")
	watcher.WaitText("#list-pagination", "Showing 1 result")
	noLoads()
}

func TestUpdateFromTheDatabasesOwnCommandShows(t *testing.T) {
	const update = "UPDATE orders SET number = 'BY-HAND', status = 'cancelled' WHERE id = 40"
	for kind, program := range map[string]string{"sqlite": "sqlite3", "postgres": "psql"} {
		t.Run(program, func(t *testing.T) {
			if _, err := exec.LookPath(program); err != nil {
				testdb.Missing(t, "install the command "+program)
			}
			address := testdb.URL(t, kind)
			s := openLiveShop(t, testdb.Open(t, address), panel.Config{})
			s.awaitStreams(t, 1)
			arguments := []string{address, "-c", update}
			if file, ok := strings.CutPrefix(address, "sqlite:"); ok {
				arguments = []string{"-cmd", ".timeout 5000", file, update}
			}
			if output, err := exec.CommandContext(t.Context(), program, arguments...).CombinedOutput(); err != nil {
				t.Fatal(err, string(output))
			}
			var cancelled int64
			testdb.Must(t, s.db.Model(&shop.Order{}).Where("status = 'cancelled'").Count(&cancelled).Error)
			s.tab.WaitText("#row-40", "BY-HAND")
			s.tab.WaitText("#list-tabs", fmt.Sprint("Cancelled ", cancelled))
		})
	}
}

func TestTenTabsStayLiveOnOneStream(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	tabs := []*testbrowser.Tab{s.tab}
	for i := 1; i < 10; i++ {
		tabs = append(tabs, s.browser.Tab())
		tabs[i].Go([]string{fmt.Sprint("orders?per_page=", 10+i), "orders/40"}[i%2])
	}
	for _, number := range []string{"FIRST", "SECOND"} {
		s.renumber(40, number)
		for _, tab := range tabs {
			tab.WaitText("main", number)
		}
	}
	s.awaitStreams(t, 1)
}

func TestRefreshKeepsScrollMenusAndModals(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	tab := s.tab
	tab.Resize(700, 600)
	tab.Click("#list-filter-button")
	tab.Focus("#filter-status")
	tab.Eval(`scrollTo(0, 120); document.getElementById("list-rows").scrollLeft = 30`)
	s.renumber(40, "FIRST")
	tab.WaitText("#row-40", "FIRST")
	testdb.Equal(t, tab.Eval(`[scrollY, document.getElementById("list-rows").scrollLeft, document.activeElement.id, document.querySelector(":popover-open")?.id]`),
		any([]any{120.0, 30.0, "filter-status", "list-filters"}))

	tab.Press(testbrowser.Escape)
	tab.Click("#row-38 [popovertarget]")
	s.renumber(40, "MENU")
	tab.WaitText("#row-40", "MENU")
	tab.Click("#row-38 a[href$=delete]")
	tab.WaitText("dialog[open]", "Delete SO-10038?")
	s.renumber(40, "SECOND")
	tab.WaitText("#row-40", "SECOND")
	testdb.Equal(t, tab.Eval(`document.activeElement.closest("dialog")?.open`), any(true))
}

func TestRowsDoNotMoveUnderASelection(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	tab := s.tab
	before := tab.Texts("#list-body .tg-row-link")
	tab.Eval(`getSelection().selectAllChildren(document.querySelector("#row-37 .tg-row-link"))`)
	s.addOrders(3)
	s.renumber(39, "CHANGED")
	tab.WaitText("#row-39", "CHANGED")
	before[1] = "CHANGED"
	testdb.Equal(t, tab.Text("[data-held-for]:not([hidden])"), "3 new records")
	testdb.Equal(t, tab.Texts("#list-body .tg-row-link"), before)
	testdb.Equal(t, tab.Eval(`getSelection().toString().trim()`), any("SO-10037"))
	tab.WaitText("#list-tabs", "All 43")

	tab.Click("[data-held-for]")
	tab.WaitText("#list-body tr:first-child", "NEW-2")
	testdb.Equal(t, tab.Count("[data-held-for][hidden]"), 1)
}

func TestHiddenTabPausesAndCatchesUp(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	hide := func(hidden bool) {
		s.tab.Eval(fmt.Sprintf(`Object.defineProperty(document, "hidden", { value: %t, configurable: true });
			document.dispatchEvent(new Event("visibilitychange"))`, hidden))
	}
	s.awaitStreams(t, 1)
	hide(true)
	s.awaitStreams(t, 0)
	s.renumber(40, "MISSED")
	hide(false)
	s.tab.WaitText("#row-40", "MISSED")
}

func TestLostConnectionShowsANoticeAndCatchesUp(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	s.awaitStreams(t, 1)
	s.cut()
	s.tab.WaitText("#tg-trouble", "Connection lost")
	s.renumber(40, "MISSED")
	s.down.Store(false)
	s.tab.WaitText("#row-40", "MISSED")
	s.tab.WaitFor(`document.getElementById("tg-trouble").textContent === ""`)
}

func TestPageSaysWhyItHasStoppedUpdating(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	record := s.browser.Tab()
	record.Go("orders/40")
	testdb.Must(t, s.db.Delete(&shop.Order{ID: 40}).Error)
	record.WaitText("#tg-trouble", "has been deleted")
	record.Click(".tg-avatar")
	record.Click("form[action$=logout] button")
	s.tab.WaitText("#tg-trouble", "You are signed out")
	s.awaitStreams(t, 0)
}

func TestSlowFiguresFollowTheRowsAndATableCanPoll(t *testing.T) {
	db, config := testdb.SQLite(t), unpolled
	config.Limits.FigureTime = time.Millisecond
	gate := testdb.Hold(t, db, "SUM(")
	list := func(slug string, mode func(*table.Table[shop.Order])) panel.Plugin {
		return resource.New[shop.Order]().Slug(slug).Table(func(t *table.Table[shop.Order], o *shop.Order) {
			t.Text(&o.Number)
			t.Number(&o.ID).Summarize(table.Sum)
			mode(t)
		})
	}
	s := openLiveShop(t, db, config, list("still", (*table.Table[shop.Order]).Static), list("polled", func(t *table.Table[shop.Order]) { t.Poll(time.Second) }))
	still, polled := s.tab, s.browser.Tab()
	still.Go("customers")
	gate.Close()
	s.renumber(2, "UNCACHED")
	still.Go("still")
	testdb.Equal(t, []any{still.Count("#list-body tr"), still.Text("#list-summary .tg-summary")}, []any{10, "Sum Counting"})
	gate.Open()
	still.WaitText("#list-summary", "Sum 820")

	polled.Go("polled")
	for _, number := range []string{"FIRST", "SECOND"} {
		s.renumber(1, number)
		polled.WaitText("#row-1", number)
	}
	testdb.Contains(t, still.Text("#row-1"), "SO-10001")
}
