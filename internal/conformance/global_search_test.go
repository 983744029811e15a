package conformance

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/PuerkitoBio/goquery"
	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type marina struct {
	ID   uint
	Name string
	Code string
}

type vessel struct {
	ID        uint
	Name      string
	Flag      string
	Owner     string
	Notes     string
	Value     decimal.Decimal `gorm:"type:decimal(12,2)"`
	MarinaID  *uint
	Marina    *marina
	DeletedAt gorm.DeletedAt
}

// vessels hides those under the flag "pirate", and shows owners only to who may update.
func vessels() *resource.Resource[vessel] {
	return resource.New[vessel]().
		Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB {
			return query.Where("flag <> ?", "pirate").Or("flag IS NULL")
		}).
		Table(func(t *table.Table[vessel], v *vessel) {
			t.Text(&v.Name).Searchable()
			t.Text(&v.Flag)
			t.Money(&v.Value, "USD").Label("Worth")
			t.Text(&v.Marina).Searchable()
			t.Text(&v.Owner).Searchable().VisibleFunc(func(c *panel.Context) bool { return c.Can(access.Update, "vessels") })
			t.DefaultSort(&v.ID, table.Descending)
		})
}

func launchFleet(t *testing.T, db *gorm.DB) {
	t.Helper()
	migrate(t, db, &marina{}, &vessel{})
	port := insert(t, db, marina{Name: "Tromsø", Code: "TOS"})
	fleet := []vessel{
		{Name: "Aurora", Flag: "NO", Owner: "Gonçalves", Notes: "unlisted", Value: amount("1200.5"), MarinaID: &port.ID},
		{Name: "Aurora Negra", Flag: "pirate"},
		{Name: "Aurora Sunk", Flag: "NO", DeletedAt: gorm.DeletedAt{Time: time.Now(), Valid: true}},
		{Name: `<b>100%</b> "Fish"`, Flag: "IS"},
	}
	for i := 1; i <= 7; i++ {
		fleet = append(fleet, vessel{Name: fmt.Sprint("Ferry & Co ", i), Flag: "DK"})
	}
	insert(t, db, fleet)
}

func searchFor(c *client, text string) *testpanel.Page {
	return c.Get("-/search?search=" + url.QueryEscape(text)).Expect(http.StatusOK)
}

// outline lists each group's heading, and then the titles of its results.
func outline(page *testpanel.Page) []string {
	return page.Texts(".tg-result-group h2, .tg-result-title, .tg-result-more")
}

func TestGlobalSearchFindsWhatTheListsWould(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		launchFleet(t, db)
		s := serve(t, db, vessels(), resource.New[marina]())
		testdb.Must(t, s.Panel.Access().Grant("clerk", "vessels", access.View))
		testdb.Must(t, s.Panel.Access().Grant("registrar", "marinas", access.Create))
		clerk, registrar := s.User("clerk"), s.User("registrar")

		s.run("records outside the scope and in the trash are not found", func(t *testing.T, admin *client) {
			page := searchFor(admin, "aurora")
			testdb.Equal(t, outline(page), []string{"Vessels", "Aurora"})
			testdb.Equal(t, page.Click("a.tg-result").Expect(http.StatusOK).Text("h1"), "Aurora")
		})
		s.run("a group whose titles match comes before one found through a relation", func(t *testing.T, admin *client) {
			page := searchFor(admin, "TROMSO")
			testdb.Equal(t, outline(page), []string{"Marinas", "Tromsø", "Vessels", "Aurora"})
			testdb.Equal(t, page.Texts("mark"), []string{"Tromsø", "Tromsø"})
		})
		s.run("each word must match a searchable column", func(t *testing.T, admin *client) {
			testdb.Equal(t, outline(searchFor(admin, " goncalves  auro ")), []string{"Vessels", "Aurora"})
			for _, text := range []string{"aurora ferry", "unlisted", "DK", "a_rora"} {
				testdb.Equal(t, searchFor(admin, text).Text("main .tg-empty h2"), "Nothing matches “"+text+"”")
			}
		})
		s.run("the details start with the column that matched", func(t *testing.T, admin *client) {
			testdb.Equal(t, searchFor(admin, "aurora").Texts(".tg-result-details > span"), []string{"Flag NO", "Worth $1,200.50", "Marina Tromsø"})
			testdb.Equal(t, searchFor(admin, "goncalves").Texts(".tg-result-details > span"), []string{"Owner Gonçalves", "Flag NO", "Worth $1,200.50"})
		})
		s.run("text stays text", func(t *testing.T, admin *client) {
			page := searchFor(admin, "<b>100%")
			testdb.Equal(t, outline(page), []string{"Vessels", `<b>100%</b> "Fish"`})
			testdb.Equal(t, page.Find("main b").Length()+searchFor(admin, "<b>none").Find("main b").Length(), 0)
		})
		s.run("further matches are a link to the list, in the same order", func(t *testing.T, admin *client) {
			page := searchFor(admin, "ferry &")
			testdb.Equal(t, outline(page), []string{"Vessels", "Ferry & Co 7", "Ferry & Co 6", "Ferry & Co 5", "Ferry & Co 4", "Ferry & Co 3", "Show all matches"})
			list := page.Click(".tg-result-more").Expect(http.StatusOK)
			testdb.Equal(t, list.Find("#list-search").AttrOr("value", ""), "ferry &")
			testdb.Equal(t, len(list.Rows()), 7)
		})
		s.run("pages and create actions are found, and a blank search lists them all", func(t *testing.T, admin *client) {
			testdb.Equal(t, outline(searchFor(admin, " ")), []string{"Pages", "Vessels", "Marinas", "Actions", "New vessel", "New marina"})
			testdb.Equal(t, searchFor(admin, "mari new").Click("a.tg-result").Text("h1"), "Create marina")
		})
		t.Run("a user finds only the resources, columns and actions that are theirs", func(t *testing.T) {
			clerk, registrar := clerk.In(t), registrar.In(t)
			testdb.Equal(t, outline(searchFor(clerk, "tromso")), []string{"Vessels", "Aurora"})
			testdb.Equal(t, outline(searchFor(clerk, "goncalves")), nil)
			testdb.Equal(t, outline(searchFor(clerk, "")), []string{"Pages", "Vessels"})
			testdb.Equal(t, outline(searchFor(registrar, "tromso")), nil)
			testdb.Equal(t, outline(searchFor(registrar, "")), []string{"Actions", "New marina"})
		})
		s.run("the palette's answer holds the same results as options", func(t *testing.T, admin *client) {
			testdb.Equal(t, askPalette(t, admin, "tromso").rest(), []string{"Tromsø", "Aurora"})
		})
		s.run("text that is too long or not text is refused with the reason", func(t *testing.T, admin *client) {
			searchFor(admin, strings.Repeat("ø", 500))
			for _, route := range []string{"-/search", "-/search/results"} {
				testdb.Contains(t, admin.Get(route+"?search="+strings.Repeat("o", 501)).Expect(http.StatusBadRequest).Body, "at most 500 characters")
				testdb.Contains(t, admin.Get(route+"?search=a%00").Expect(http.StatusBadRequest).Body, "not text")
				admin.Get(route + "?search=%ff").Expect(http.StatusBadRequest)
			}
		})
		t.Run("a stranger must sign in", func(t *testing.T) {
			s.Stranger().In(t).Get("-/search?search=aurora").Expect(http.StatusSeeOther)
			s.Stranger().In(t).Get("-/search/results?search=aurora", "Tungsten-Refresh", "-").Expect(http.StatusUnauthorized)
		})
		testdb.Equal(t, s.Log(), "")
	})
}

func TestAResourceChoosesItsSearchDetailsOrOptsOut(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		launchFleet(t, db)
		exec(t, db, "UPDATE vessels SET notes = ? WHERE name = ?", strings.Repeat("Before it. ", 20)+"The aurora was\nseen. "+strings.Repeat("After it. ", 20), "Aurora")
		s := serve(t, db, resource.New[marina]().WithoutGlobalSearch(),
			vessels().SearchDetails(func(v *vessel) []any { return []any{&v.Marina.Code, &v.Value, &v.Owner, &v.Notes} }))
		testdb.Must(t, s.Panel.Access().Grant("clerk", "vessels", access.View))
		const notes = "Notes …it. The aurora was seen. After it. After it. Aft…"
		testdb.Equal(t, searchFor(s.admin, "aurora").Texts(".tg-result-details > span"), []string{"Marina code TOS", "Worth $1,200.50", "Owner Gonçalves", notes})
		testdb.Equal(t, searchFor(s.User("clerk"), "aurora").Texts(".tg-result-details > span"), []string{"Marina code TOS", "Worth $1,200.50", notes})
		testdb.Equal(t, searchFor(s.admin, "fish").Texts(".tg-result-details > span"), []string{"Worth $0.00"})

		testdb.Equal(t, outline(searchFor(s.admin, "tromso")), []string{"Vessels", "Aurora"})
		testdb.Equal(t, outline(searchFor(s.admin, "marinas")), []string{"Pages", "Marinas"})
		testdb.Equal(t, len(s.admin.List("marinas?search=tromso").Data), 1)
	})
}

// searchGroups is a plugin that adds them.
type searchGroups []panel.SearchGroup

func (groups searchGroups) Register(r *panel.Registry) (err error) {
	for _, group := range groups {
		err = errors.Join(err, r.SearchGroup(group))
	}
	return err
}

// groupOf finds one result, named as the group is, once work has succeeded.
func groupOf(label string, work func(c *panel.Context) error) panel.SearchGroup {
	return panel.SearchGroup{Label: label, Allow: panel.SignedIn, Search: func(c *panel.Context, _ string, _ int) (panel.SearchResults, error) {
		return panel.SearchResults{Items: []panel.SearchResult{{Title: label, URL: c.URL()}}}, work(c)
	}}
}

func TestWrongSearchDeclarationsStopTheStart(t *testing.T) {
	t.Parallel()
	pictured := groupOf("Guides", nil)
	pictured.Icon = "no-such-icon"
	_, err := panel.New(testdb.SQLite(t), panel.Config{},
		vessels().SearchDetails(func(v *vessel) []any { return []any{v.Name, &v.Flag} }),
		searchGroups{{Label: "Open to all", Search: pictured.Search}, pictured})
	testdb.Contains(t, fmt.Sprint(err), "global_search_test.go:", "SearchDetails: ", "an Allow that says who may use it", `"no-such-icon"`)
}

func TestAPluginsGroupFailsAloneAndIsAskedOnlyForWhoMayUseIt(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		launchFleet(t, db)
		closed := groupOf("Closed", func(*panel.Context) error { panic("asked without leave") })
		closed.Allow = func(*panel.Context) bool { return false }
		s := serve(t, db, searchGroups{
			groupOf("Guides", func(*panel.Context) error { return nil }), closed,
			groupOf("Broken", func(c *panel.Context) error { return c.DB().Exec("SELECT * FROM a_private_name").Error }),
			groupOf("Panicking", func(*panel.Context) error { panic("a private reason") }),
		}, vessels())
		page := searchFor(s.admin, "aurora")
		const failed = "These could not be searched"
		testdb.Equal(t, outline(page), []string{"Vessels", "Aurora", "Guides", "Guides", "Broken", failed, "Panicking", failed})
		testdb.Contains(t, s.Log(), "a_private_name", "a private reason")
		if strings.Contains(page.Body, "private") || strings.Contains(s.Log(), "without leave") {
			t.Errorf("the page says %q, and the log %q", page.Text("main"), s.Log())
		}
	})
}

// paletteAnswer is the stream of results for one text.
type paletteAnswer struct {
	t      *testing.T
	lines  *bufio.Scanner
	leave  func() error
	Groups string
	Status string
	Last   bool
}

func askPalette(t *testing.T, c *client, text string) *paletteAnswer {
	t.Helper()
	response, err := c.HTTP.Do(c.Request(http.MethodGet, "-/search/results?search="+url.QueryEscape(text), nil, "Tungsten-Refresh", "-"))
	testdb.Must(t, err)
	t.Cleanup(func() { _ = response.Body.Close() })
	return &paletteAnswer{t: t, lines: bufio.NewScanner(response.Body), leave: response.Body.Close}
}

// until reads lines until done, and returns the titles of their options.
func (a *paletteAnswer) until(done func() bool) (titles []string) {
	a.t.Helper()
	for !done() {
		if !a.lines.Scan() {
			a.t.Fatalf("the answer ended after %q: %v", a.Status, a.lines.Err())
		}
		testdb.Must(a.t, json.Unmarshal(a.lines.Bytes(), a))
		groups, err := goquery.NewDocumentFromReader(strings.NewReader(a.Groups))
		testdb.Must(a.t, err)
		for _, title := range groups.Find("[role=group] > [role=option] .tg-result-title").EachIter() {
			titles = append(titles, title.Text())
		}
	}
	return titles
}

func (a *paletteAnswer) rest() []string { return a.until(func() bool { return a.Last }) }

func TestASlowResourceHoldsBackNoOther(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		launchFleet(t, db)
		gate := testdb.Hold(t, db, "FROM `marinas` WHERE", `FROM "marinas" WHERE`)
		s := serve(t, db, resource.New[marina](), vessels())
		gate.Close()
		answer := askPalette(t, s.admin, "tromso")
		testdb.Equal(t, answer.until(func() bool { return answer.Status == "Still searching Marinas…" }), []string{"Aurora"})
		gate.Open()
		testdb.Equal(t, answer.rest(), []string{"Tromsø"})
		testdb.Equal(t, answer.Status, "2 results")
	})
}

func TestASearchRunsSixGroupsAtATimeAndEndsWhenTheUserLeaves(t *testing.T) {
	t.Parallel()
	var started, ended atomic.Int32
	var groups searchGroups
	for i := range 9 {
		groups = append(groups, groupOf(fmt.Sprint("Slow ", i), func(c *panel.Context) error {
			started.Add(1)
			defer ended.Add(1)
			<-c.Done()
			return c.Err()
		}))
	}
	site := testpanel.Start(t, testdb.SQLite(t), panel.Config{Limits: panel.Limits{QueryTime: time.Hour}}, groups)
	answer := askPalette(t, site.Admin(), "anything")
	answer.until(func() bool { return answer.Status != "" })
	testdb.Eventually(t, "six groups to start", func() bool { return started.Load() >= 6 })
	testdb.Must(t, answer.leave())
	testdb.Eventually(t, "the groups to be cancelled", func() bool { return ended.Load() >= 6 })
	testdb.Equal(t, started.Load(), 6)
	testdb.Equal(t, site.Log(), "")
}

func TestGroupsThatWereSlowGoLastTheNextTime(t *testing.T) {
	t.Parallel()
	var started, ended atomic.Int32
	var groups searchGroups
	for i := range 6 {
		groups = append(groups, groupOf(fmt.Sprint("Slow ", i), func(c *panel.Context) error {
			started.Add(1)
			defer ended.Add(1)
			<-c.Done()
			return c.Err()
		}))
	}
	groups = append(groups, groupOf("Quick", func(*panel.Context) error { return nil }))
	admin := testpanel.Start(t, testdb.SQLite(t), panel.Config{Limits: panel.Limits{QueryTime: time.Hour}}, groups).Admin()
	first := askPalette(t, admin, "a")
	testdb.Eventually(t, "the slow groups to start", func() bool { return started.Load() == 6 })
	testdb.Must(t, first.leave())
	testdb.Eventually(t, "the slow groups to end", func() bool { return ended.Load() == 6 })

	second := askPalette(t, admin, "ab")
	testdb.Equal(t, second.until(func() bool { return strings.HasSuffix(second.Status, "Slow 5…") }), []string{"Quick"})
}

func TestGlobalSearchLeavesOutWhatThePolicyForbids(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &marina{}, &vessel{})
		// The newest come first, so each kind of open vessel lies behind all the closed ones.
		for _, batch := range []struct {
			name, flag string
			count      int
		}{{"Barge", "open", 1}, {"Barge", "closed", 1000}, {"Sloop", "open", 6}, {"Yawl", "open", 5}, {"Sloop Yawl", "closed", 80}} {
			fleet := make([]vessel, batch.count)
			for i := range fleet {
				fleet[i] = vessel{Name: fmt.Sprint(batch.name, " ", batch.flag, " ", i+1), Flag: batch.flag}
			}
			insert(t, db, fleet)
		}
		s := serve(t, db, vessels().Policy(access.View, func(_ *panel.Context, v *vessel) bool { return v.Flag == "open" }))
		testdb.Equal(t, outline(searchFor(s.admin, "yawl closed")), nil)
		testdb.Equal(t, outline(searchFor(s.admin, "yawl")), []string{"Vessels", "Yawl open 5", "Yawl open 4", "Yawl open 3", "Yawl open 2", "Yawl open 1"})
		testdb.Equal(t, outline(searchFor(s.admin, "sloop")),
			[]string{"Vessels", "Sloop open 6", "Sloop open 5", "Sloop open 4", "Sloop open 3", "Sloop open 2", "Show all matches"})
		testdb.Equal(t, askPalette(t, s.admin, "sloop 1").rest(), []string{"Sloop open 1"})
		// Past a thousand refusals the search gives up, and leads to the list.
		testdb.Equal(t, outline(searchFor(s.admin, "barge")), []string{"Vessels", "Show all matches"})
	})
}
