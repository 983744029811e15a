package acceptance_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/plugins/inspector"
)

func (s *liveShop) publishedTitles() (titles []string) {
	s.t.Helper()
	testdb.Must(s.t, s.db.Model(&shop.Post{}).Where("published_at IS NOT NULL").Order("published_at DESC, id DESC").Pluck("title", &titles).Error)
	return titles
}

// scrollThrough scrolls until the blog has no skeleton left, and shows n posts.
func scrollThrough(tab *testbrowser.Tab, n int) {
	tab.WaitFor(fmt.Sprintf(`(scrollTo(0, 1e6), !document.querySelector(".tg-skeleton") && document.querySelectorAll("article").length === %d)`, n))
}

func TestBlogScrollsFollowsSearchesAndReturns(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	tab := s.tab
	tab.Resize(390, 700)
	tab.Go("/blog")
	noLoads := watchLoads(t, tab)
	testdb.Equal(t, []int{tab.Count("article"), tab.Count(".tg-skeleton-lines")}, []int{6, 3})
	scrollThrough(tab, 27)
	testdb.Equal(t, tab.Texts("article h2"), s.publishedTitles())

	// A new post moves every cursor on, with none lost and none shown twice.
	testdb.Must(t, s.db.Create(&shop.Post{Title: "Just in", PublishedAt: new(time.Now().UTC())}).Error)
	tab.WaitFor(fmt.Sprintf(`[...document.querySelectorAll("article h2")].map((h) => h.textContent).join() === %q`, strings.Join(s.publishedTitles(), ",")))

	tab.Eval(`document.querySelectorAll("article a")[15].id = "chosen"`)
	tab.Eval(`document.getElementById("chosen").scrollIntoView({ block: "center" })`)
	top := tab.Eval(`scrollY`)
	tab.Click("#chosen")
	tab.WaitText(".site-article h1", s.publishedTitles()[15])
	tab.Back()
	tab.WaitFor(fmt.Sprint(`document.querySelector(".site-posts") && scrollY === `, top))

	tab.Type("#blog-search", "WALNUT twice")
	tab.WaitFor(`document.querySelectorAll("article").length === 1`)
	tab.Click(".tg-tabs a[href*=news]")
	tab.WaitText("main", "No posts match")
	testdb.Equal(t, tab.Address(), "/blog?search=WALNUT+twice&topic=news")
	tab.Back()
	tab.WaitText("article h2", "Caring for walnut")
	testdb.Equal(t, tab.Value("#blog-search"), "WALNUT twice")
	noLoads()
}

func TestChoosingATagNarrowsTheBlogAndIsAStepForBack(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	testdb.Must(t, s.db.Create(&shop.Post{Title: "Alone", Tags: []shop.Tag{{Name: "Rare"}}, PublishedAt: new(time.Now().UTC())}).Error)
	s.tab.Go("/blog")
	noLoads := watchLoads(t, s.tab)
	s.tab.Select(named("tag"), "Rare")
	s.tab.WaitFor(`location.search === "?tag=Rare" && document.querySelectorAll("article").length === 1`)
	testdb.Equal(t, s.tab.Text("article h2"), "Alone")
	s.tab.Back()
	s.tab.WaitFor(`document.querySelectorAll("article").length > 1`)
	testdb.Equal(t, s.tab.Value(named("tag")), "")
	noLoads()
}

func TestReadingAPostToItsEndIsCountedOnce(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	testdb.Must(t, s.db.Create(&shop.Post{Title: "Short", PublishedAt: new(time.Now().UTC())}).Error)
	for range 2 {
		s.tab.Go("/blog/short")
		s.tab.WaitFor(`Tungsten.component("h1").get("finished")`)
		testdb.Equal(t, s.tab.Text("#readers"), "Read by 1")
	}
}

func TestContactMessageAppearsInAnOpenList(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	s.tab.Go("messages")
	visitor := testbrowser.Start(t, s.Origin, s.Home).Tab()
	visitor.Go("/contact")
	visitor.Type("[name=message]", "Hello")
	visitor.WaitText(".tg-error", "at least 10 characters")
	visitor.Press(", do you ship to <Oslo>?")
	visitor.WaitFor(`!document.querySelector(".tg-error")`)
	visitor.Type("[name=name]", "Sample Visitor")
	visitor.Type("[name=email]", "visitor@example.com")
	visitor.Press(testbrowser.Enter, testbrowser.Enter)
	visitor.WaitText(".tg-alert", "Thank you, Sample Visitor")
	s.tab.WaitText("#list-body tr:first-child", "Hello, do you ship to <Oslo>?")
	s.tab.WaitText("#tg-navigation a[href$=messages]", "3")
	testdb.Equal(t, []any{visitor.Value("[name=message]"), s.tab.Count("#list-body tr")}, []any{"", 6})
}

func TestRestockBooksUnitsInThroughItsComponents(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled)
	tab := s.tab
	testdb.Must(t, s.db.Exec("UPDATE products SET active = true, stock = CASE WHEN id <= 3 THEN id ELSE 500 END").Error)
	tab.Go("restock?below=20")
	tab.WaitText("#restock-summary", "Products: 3 · Units short: 54")
	tab.Click("tbody tr:first-child [aria-label='Five more']")
	tab.Click("tbody tr:first-child .tg-text-button.tg-primary")
	tab.WaitText("#restock-summary", "Products: 3 · Units short: 39")
	// This takes the row out of the list, which must not lose its toast or its event.
	tab.Click("tbody tr:first-child .tg-text-button.tg-primary")
	tab.WaitText("#restock-summary", "Products: 2")
	tab.WaitText("#tg-top-bar-slot", "30 received")
	testdb.Equal(t, strings.Count(string(tab.Download(".office-toolbar button:last-child")), "\n"), 3)
	tab.Click("tbody tr:first-child .tg-text-button.tg-gray")
	tab.WaitText("#restock-summary", "Products: 1")
	tab.Click("tbody .tg-text-button.tg-danger")
	tab.Click("dialog[open] [value=yes]")
	tab.WaitText("main", "Nothing is running low")
}

func TestSignalsPageListsWhatOtherTabsFollow(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled, inspector.Signals())
	signals := s.browser.Tab()
	signals.Go("signals")
	signals.Type("#signal-search", "live /admin/orders")
	// The list is one region, and each of its three stats another.
	signals.WaitFor(`(names => names.length === 4 && names.every(name => name.textContent.includes("live /admin/orders")))(
		[...document.querySelectorAll("tbody td:first-child")])`)
	signals.WaitText(".tg-pagination", "of 4 results")
	testdb.Equal(t, signals.Texts("tbody td")[:4], []string{"live /admin/orders", "Computed", "1", "1"})
	testdb.Contains(t, strings.Join(signals.Texts("tbody .tg-badge"), "|"), "|orders: rows|", "|session|")
	s.renumber(40, "CHANGED")
	signals.WaitText("tbody td:nth-child(3)", "2")
	s.User("clerk").Get("signals").Expect(403)
}

func TestComponentPagesAreAccessibleAndFitAPhone(t *testing.T) {
	s := openLiveShop(t, testdb.SQLite(t), unpolled, inspector.Signals())
	s.tab.Resize(390, 800)
	for i, path := range []string{"/blog", "/blog/caring-for-oak", "/contact", "restock", "signals"} {
		s.tab.PreferScheme([]string{"light", "dark"}[i%2])
		s.tab.Go(path)
		s.tab.CheckAccessibility()
		testdb.Equal(t, fmt.Sprint(path, s.tab.Eval(`document.documentElement.scrollWidth <= 390`)), path+"true")
	}
}
