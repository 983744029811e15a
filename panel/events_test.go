package panel_test

import (
	"context"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/table"
)

type Parcel struct {
	ID     uint
	Name   string `gorm:"size:50"`
	Status string `gorm:"size:50"`
	Weight int
	Owner  string `gorm:"size:50"`
}

// busOnly leaves the bus as the only way in which a page can learn of a change.
var busOnly = panel.Config{Signals: []signal.Option{signal.PollingInterval(time.Hour)}}

// parcels is a resource whose records are private once they have an owner.
func parcels(t *testing.T, db *gorm.DB, more ...func(*table.Table[Parcel])) *resource.Resource[Parcel] {
	t.Helper()
	if !db.Migrator().HasTable(&Parcel{}) {
		testdb.Must(t, db.AutoMigrate(&Parcel{}))
		testdb.Must(t, db.Create([]Parcel{{Name: "Lamp", Status: "new", Weight: 2}, {Name: "Desk", Status: "sent", Weight: 30}}).Error)
	}
	return resource.New[Parcel]().
		Scope(func(c *panel.Context, query *gorm.DB) *gorm.DB {
			return query.Where("owner IN ?", []string{"", c.User().ID})
		}).
		NavigationCount(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("status = ?", "new") }).
		Table(func(t *table.Table[Parcel], p *Parcel) {
			t.Text(&p.Name).Searchable()
			t.Number(&p.Weight).Summarize(table.Sum)
			t.TabsBy(&p.Status)
			for _, declare := range more {
				declare(t)
			}
		})
}

// followed waits until n regions at a path have been checked once.
func followed(t *testing.T, path string, n int) {
	t.Helper()
	testdb.Eventually(t, "the regions to be followed", func() bool {
		return len(slices.DeleteFunc(signal.Active(), func(info signal.Info) bool { return info.Label != "live "+path })) == n
	})
}

// until refreshes a region at each event, until it shows a text.
func until(t *testing.T, user *testpanel.Client, stream *testpanel.Stream, r testpanel.Region, text string) *testpanel.Page {
	t.Helper()
	for {
		if _, open := stream.Next(); !open {
			t.Fatal("the stream has ended")
		}
		if page := user.Refresh(r).Expect(200); strings.Contains(page.Text("body"), text) {
			return page
		}
	}
}

func TestConcurrentListViewAndCountFollowACommit(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		config := busOnly
		config.Path = "/commit-" + db.Name()
		user := testpanel.Start(t, db, config, parcels(t, db)).Admin()
		list := user.Get("parcels")
		regions := []testpanel.Region{list.Region("main"), list.Region("#tg-navigation"), user.Get("parcels/2").Region("main")}
		stream := user.Watch("-/events", regions...)
		for _, path := range []string{"/parcels", "/-/navigation", "/parcels/2"} {
			followed(t, config.Path+path, 1)
		}
		for _, step := range []struct {
			change map[string]any
			want   []string
		}{
			{map[string]any{"status": "new", "weight": 40}, []string{"All 2 new 2 Sum 42", "2", "Desk"}},
			{map[string]any{"status": "lost", "name": "Sofa"}, []string{"All 2 lost 1 new 1 Sum 42", "1", "Sofa"}},
		} {
			testdb.Must(t, db.Model(&Parcel{ID: 2}).Updates(step.change).Error)
			got := make([]string, len(regions))
			for range regions {
				event, _ := stream.Next()
				fresh := user.Refresh(regions[event.Region])
				testdb.Equal(t, fresh.Header.Get("Tungsten-Digest"), event.Digest)
				got[event.Region] = fresh.Text([]string{"#list-tabs a, #list-summary .tg-summary", ".tg-badge", "h1"}[event.Region])
			}
			testdb.Equal(t, got, step.want)
		}
	})
}

func TestAnotherProgramsWriteReachesAnOpenPage(t *testing.T) {
	for _, kind := range testdb.Kinds {
		t.Run(kind, func(t *testing.T) {
			address := testdb.URL(t, kind)
			db := testdb.Open(t, address)
			config := panel.Config{Path: "/" + kind, Signals: []signal.Option{signal.PollingInterval(50 * time.Millisecond)}}
			user := testpanel.Start(t, db, config, parcels(t, db)).Admin()
			list := user.Get("parcels").Region("main")
			stream := user.Watch("-/events", list)
			followed(t, "/"+kind+"/parcels", 1)
			testdb.Must(t, testdb.Open(t, address).Exec("UPDATE parcels SET weight = 7").Error)
			page := until(t, user, stream, list, "Sum 14")
			testdb.Equal(t, page.Rows(), [][]string{{"Lamp", "7"}, {"Desk", "7"}})
		})
	}
}

func TestStreamIsSilentAboutWhatTheUserCannotSee(t *testing.T) {
	db := testdb.SQLite(t)
	statements, config := testdb.Record(t, db), busOnly
	config.Path = "/silent"
	user := testpanel.Start(t, db, config, parcels(t, db)).Admin()
	list := user.Get("parcels").Region("main")
	stream := user.Watch("-/events", list)
	followed(t, "/silent/parcels", 1)
	statements.Take()
	testdb.Must(t, db.Create(&Parcel{Name: "Secret", Status: "hidden", Owner: "somebody else"}).Error)
	testdb.Eventually(t, "the list to be checked", func() bool { return len(statements.Take()) > 0 })
	testdb.Must(t, db.Create(&Parcel{Name: "Mine", Status: "new", Owner: user.User.ID}).Error)
	event, _ := stream.Next()
	fresh := user.Refresh(list)
	testdb.Equal(t, []string{event.Digest, fresh.Text("#list-tabs a")}, []string{fresh.Header.Get("Tungsten-Digest"), "All 3 new 2 sent 1"})
}

func TestBurstOfWritesGivesAFewEvents(t *testing.T) {
	db := testdb.SQLite(t)
	user := testpanel.Start(t, db, busOnly, parcels(t, db)).Admin()
	list := user.Get("parcels").Region("main")
	stream := user.Watch("-/events", list)
	for range 300 {
		testdb.Must(t, db.Create(&Parcel{Status: "new"}).Error)
	}
	last := user.Refresh(list).Header.Get("Tungsten-Digest")
	events := 1
	for event, _ := stream.Next(); event.Digest != last; event, _ = stream.Next() {
		events++
	}
	if events > 30 {
		t.Errorf("300 writes gave %d events", events)
	}
}

func TestAnyInstanceCatchesAPageUp(t *testing.T) {
	address := testdb.URL(t, "sqlite")
	db, other := testdb.Open(t, address), testdb.Open(t, address)
	first, second := testpanel.Start(t, db, busOnly, parcels(t, db)), testpanel.Start(t, other, busOnly, parcels(t, other))
	user := first.Admin()
	stale := user.Get("parcels?search=lamp").Region("main")
	testdb.Must(t, db.Model(&Parcel{ID: 1}).Update("weight", 9).Error)
	current := user.Get("parcels").Region("main")

	testdb.Must(t, second.Panel.Access().Reload())
	moved := second.Stranger()
	moved.HTTP.Jar = user.HTTP.Jar
	stream := moved.Watch("-/events", current, stale)
	event, _ := stream.Next()
	testdb.Equal(t, event, testpanel.Event{Region: 1, Digest: user.Refresh(stale).Header.Get("Tungsten-Digest")})
}

func TestLogoutARevokedRightOrADeleteEndsTheUpdates(t *testing.T) {
	for name, status := range map[string]int{"logout": 401, "revoke": 403, "delete": 404} {
		t.Run(name, func(t *testing.T) {
			db, config := testdb.SQLite(t), busOnly
			config.Path = "/" + name
			site := testpanel.Start(t, db, config, parcels(t, db))
			testdb.Must(t, site.Panel.Access().Grant("clerk", "parcels", access.View))
			user := site.User("clerk")
			page := user.Get("parcels/1")
			stream := user.Watch("-/events", page.Region("main"))
			followed(t, config.Path+"/parcels/1", 1)
			switch name {
			case "logout":
				page.FormAt("form[action$=logout]").Submit().Expect(303)
			case "revoke":
				testdb.Must(t, site.Panel.Access().Revoke("clerk", "parcels", access.View))
			case "delete":
				testdb.Must(t, db.Delete(&Parcel{ID: 1}).Error)
			}
			event, _ := stream.Next()
			testdb.Equal(t, event, testpanel.Event{Final: true})
			_, open := stream.Next()
			testdb.Equal(t, open, false)
			user.Refresh(page.Region("main")).Refusal(status)
			followed(t, config.Path+"/parcels/1", 0)
		})
	}
}

func TestOnlyLiveRoutesCanBeWatchedAndOnlySoMany(t *testing.T) {
	db := testdb.SQLite(t)
	site := testpanel.Start(t, db, panel.Config{Limits: panel.Limits{LiveRegions: 2}}, parcels(t, db))
	user := site.Admin()
	for _, address := range []string{"/admin/parcels/export.csv", "/admin/parcels/1/edit", "/admin/nothing", "%zz", ""} {
		event, _ := user.Watch("-/events", testpanel.Region{Address: address}).Next()
		testdb.Equal(t, event, testpanel.Event{Final: true})
	}
	event, _ := site.Stranger().Watch("-/events", user.Get("parcels").Region("main")).Next()
	testdb.Equal(t, event, testpanel.Event{Final: true})
	testdb.Contains(t, user.Post("-/events", url.Values{"watches": {"[{},{},{}]"}}).Expect(413).Body, "at most 2")
	user.Post("-/events", url.Values{"watches": {"{"}}).Expect(400)
}

func TestStreamEndsWithItsClientAndDoesNotDelayAShutdown(t *testing.T) {
	db, config := testdb.SQLite(t), busOnly
	config.Path = "/ending"
	site := testpanel.Start(t, db, config, parcels(t, db))
	user := site.Admin()
	list := user.Get("parcels").Region("main")
	leaving, staying := user.Watch("-/events", list), user.Watch("-/events", list)
	followed(t, "/ending/parcels", 2)
	leaving.Close()
	followed(t, "/ending/parcels", 1)
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	defer cancel()
	testdb.Must(t, site.Panel.Shutdown(ctx))
	_, open := staying.Next()
	testdb.Equal(t, open, false)
	followed(t, "/ending/parcels", 0)
}

func TestTableCanTurnUpdatesOffOrPoll(t *testing.T) {
	db := testdb.SQLite(t)
	user := testpanel.Start(t, db, panel.Config{},
		parcels(t, db, (*table.Table[Parcel]).Static).Slug("still"),
		parcels(t, db, func(t *table.Table[Parcel]) { t.Poll(5 * time.Second) }).Slug("polled")).Admin()
	for path, want := range map[string][]string{"still": {"", ""}, "polled": {"", "5000"}, "polled/1/edit": {"", ""}} {
		main := user.Get(path).Expect(200).Find("main")
		testdb.Equal(t, []string{main.AttrOr("data-tg-watch", ""), main.AttrOr("data-tg-poll", "")}, want)
	}
}

func TestPageShowsItsRowsBeforeSlowFigures(t *testing.T) {
	db, config := testdb.SQLite(t), busOnly
	config.Limits.FigureTime = time.Millisecond
	gate := testdb.Hold(t, db, "COUNT(*)", "SUM(")
	user := testpanel.Start(t, db, config, parcels(t, db, func(t *table.Table[Parcel]) { t.PerPage(1) })).Admin()
	gate.Close()
	page := user.Get("parcels").Expect(200)
	testdb.Equal(t, page.Rows(), [][]string{{"Lamp", "2"}})
	for _, place := range []string{"#list-tabs", "#list-summary", "#list-pagination", "#tg-navigation"} {
		testdb.Equal(t, place+page.Text(place+" [data-pending]"), place+"Counting")
	}
	testdb.Equal(t, page.Click("a[rel=next]").Rows(), [][]string{{"Desk", "30"}})

	time.AfterFunc(100*time.Millisecond, gate.Open)
	testdb.Equal(t, user.List("parcels").Meta.Pagination.Total, 2)
	exact := user.Refresh(page.Region("main"))
	testdb.Equal(t, exact.Text("#list-tabs a, #list-summary .tg-summary, #list-pagination p"), "All 2 new 1 sent 1 Sum 32 Showing 1 to 1 of 2 results")
}

func TestCachedFiguresAreNeverSharedAcrossScopes(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		statements := testdb.Record(t, db)
		site := testpanel.Start(t, db, busOnly, parcels(t, db))
		one, two := site.Admin(), site.Admin()
		testdb.Must(t, db.Create(&Parcel{Status: "new", Weight: 100, Owner: one.User.ID}).Error)
		figures := func(user *testpanel.Client) string {
			return user.Get("parcels").Text("#tg-navigation .tg-badge, #list-tabs a, #list-summary .tg-summary")
		}
		for range 2 {
			statements.Take()
			testdb.Equal(t, []string{figures(one), figures(two)}, []string{"2 All 3 new 2 sent 1 Sum 132", "1 All 2 new 1 sent 1 Sum 32"})
		}
		for _, sql := range statements.Take() {
			if strings.Contains(sql, "COUNT(") || strings.Contains(sql, "SUM(") {
				t.Errorf("a second visit computed %s again", sql)
			}
		}
	})
}
