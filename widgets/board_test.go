package widgets_test

import (
	"errors"
	"net/http"
	"strings"
	"testing"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
	"github.com/tungsten-panel/tungsten/widgets"
)

func TestEachUserSeesTheirOwnFiguresAndNoneWithoutTheAbility(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		own := deals().Scope(func(c *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("owner = ?", c.User().ID) })
		sneaky := widgets.StatFunc("sneaky", "Sneaky", func(c *panel.Context) (widgets.Figure, error) {
			value, err := revenue.Value(c)
			return widgets.Figure{Value: value}, err
		})
		secret := widgets.Stat("secret", "Secret", revenue).Allow(func(c *panel.Context) bool { return c.Can(access.Export, "deals") })
		site := testpanel.Start(t, fill(t, db), panel.Config{}, board(widgets.Stat("sum", "Sum", revenue), sneaky, secret), own)
		testdb.Must(t, site.Panel.Access().Grant("seller", "deals", access.View))
		first, second, stranger := site.User("seller"), site.User("seller"), site.User()
		testdb.Must(t, db.Create([]deal{at("2025-01-01 00:00", "1", by(first.User.ID)), at("2025-01-01 00:00", "2", by(second.User.ID))}).Error)

		for range 2 {
			testdb.Equal(t, []string{first.Get("/admin").Widget("sum").Text("strong"), second.Get("/admin").Widget("sum").Text("strong")}, []string{"$1.00", "$2.00"})
		}
		testdb.Equal(t, first.Get("/admin").Texts(".tg-widget h2"), []string{"Sum", "Sneaky"})
		first.Get("/admin?_part=secret").Expect(http.StatusForbidden)
		first.Get("deals/export.csv?filter[_rows]=-.main.secret.0,").Expect(http.StatusForbidden)
		testdb.Contains(t, first.Get("deals?filter[_rows]=-.main.secret.0,").Text(".tg-alert"), "filter[_rows]")

		page := stranger.Get("/admin")
		testdb.Equal(t, page.Texts(".tg-widget h2"), []string{"Sneaky"})
		testdb.Equal(t, page.Widget("sneaky").Body, "<span data-gone></span>")
		stranger.Get("/admin?_part=sum").Expect(http.StatusForbidden)
		stranger.Get("/admin?_part=absent").Expect(http.StatusNotFound)
		site.Stranger().Refresh(page.Region("#widget-sneaky")).Expect(http.StatusUnauthorized)
	})
}

func TestThePageAsksForNoFigureAndAFailingWidgetFailsAlone(t *testing.T) {
	t.Parallel()
	db := fill(t, testdb.SQLite(t), at("2025-01-01 00:00", "1"))
	statements := testdb.Record(t, db)
	site := testpanel.Start(t, db, panel.Config{}, deals(), board(
		widgets.Stat("sum", "Sum", revenue),
		widgets.Stat("sql", "SQL", revenue.Where(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("a_secret = 1") })),
		widgets.Custom("panics", "Panics", func(*panel.Context) (templ.Component, error) { panic("a secret") }),
		widgets.Custom("draws", "Draws", func(*panel.Context) (templ.Component, error) { return templ.Raw("half", errors.New("a secret")), nil }),
		widgets.Custom("halts", "Halts", func(*panel.Context) (templ.Component, error) { return nil, panel.Halt("The carrier does not answer.") })))
	admin := site.Admin()
	statements.Take()
	page := admin.Get("/admin").Expect(http.StatusOK)
	testdb.Equal(t, strings.Contains(strings.Join(statements.Take(), " "), "deals"), false)
	testdb.Equal(t, page.Find(".tg-widget .tg-skeleton-lines").Length(), 5)

	for _, key := range []string{"sql", "panics", "draws"} {
		failed := page.Widget(key)
		testdb.Contains(t, failed.Text("[role=alert]"), "could not be loaded")
		testdb.Equal(t, strings.Contains(failed.Body, "secret"), false)
		// Its reference differs each time, which is no news.
		testdb.Equal(t, page.Widget(key).Header.Get("Tungsten-Digest"), failed.Header.Get("Tungsten-Digest"))
	}
	testdb.Contains(t, site.Log(), "a_secret", "panic: a secret")
	testdb.Contains(t, page.Widget("halts").Text("[role=alert]"), "The carrier does not answer.")
	testdb.Equal(t, page.Widget("sum").Text("strong"), "$1.00")
	testdb.Equal(t, page.Click("#widget-sum a").Expect(http.StatusOK).Text("main .tg-stat strong"), "$1.00")
}

func TestASlowWidgetGivesItsConnectionBack(t *testing.T) {
	t.Parallel()
	db := fill(t, testdb.SQLite(t), at("2025-01-01 00:00", "1"))
	gate := testdb.Hold(t, db, "SUM(")
	admin := serve(t, db, widgets.Stat("sum", "Sum", revenue), widgets.Stat("count", "Count", count))
	page := admin.Get("/admin")
	gate.Close()
	testdb.Equal(t, admin.Refresh(page.Region("#widget-sum")).Expect(http.StatusOK).Header.Get("Tungsten-Digest"), "-")
	testdb.Equal(t, []any{page.Widget("count").Text("strong"), gate.Holding()}, []any{"1", true})
	gate.Open()
	testdb.Equal(t, page.Widget("sum").Text("strong"), "$1.00")
}

func TestAWidgetIsCachedUntilItsTablesChangeAndThenToldOf(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		statements := testdb.Record(t, fill(t, db, at("2025-01-01 00:00", "1", with(1))))
		admin := serve(t, db, widgets.Bar("by", "By", revenue.By(func(d *deal) any { return &d.Client.Country })))
		page := admin.Get("/admin")
		region := page.Region("#widget-by")
		region.Digest = page.Widget("by").Header.Get("Tungsten-Digest")
		statements.Take()
		page.Widget("by")
		testdb.Equal(t, strings.Contains(strings.Join(statements.Take(), " "), "deals"), false)

		stream := admin.Watch("-/events", region)
		testdb.Must(t, db.Model(&client{ID: 1}).Update("country", "Chile").Error)
		event, _ := stream.Next()
		fresh := page.Widget("by")
		testdb.Equal(t, []any{event.Digest, fresh.Numbers()}, []any{fresh.Header.Get("Tungsten-Digest"), []string{"Chile | $1.00"}})
	})
}

func TestWidgetsOnAListFollowItsTabSearchAndFilters(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		const day = "2025-05-05 12:00"
		fill(t, db, at(day, "1", by("ann")), at(day, "2", by("ann"), in("open")), at(day, "4", by("bob")), at(day, "8", by("ann"), with(1)))
		clients := resource.Table("some", func(t *table.Table[client], c *client) {
			t.Text(&c.Name)
			t.PerPage(2)
		})
		admin := testpanel.Start(t, db, panel.Config{}, resource.New[client](), deals().
			WidgetsAbove(resource.List, widgets.Stat("sum", "Sum", revenue), widgets.Stat("clients", "Clients", widgets.Count[client]())).
			WidgetsBelow(resource.List, widgets.Bar("by", "By", revenue.By(func(d *deal) any { return &d.Client })), widgets.Table(clients))).Admin()

		for query, want := range map[string]string{"": "$15.00", "tab=won": "$13.00", "tab=won&search=ann": "$9.00", "search=ann&filter[amount][to]=5&page=9": "$3.00", "unknown=1": "$15.00"} {
			page := admin.Get("deals?" + query)
			testdb.Equal(t, []string{page.Widget("sum").Text("strong"), page.Widget("clients").Text("strong")}, []string{want, "4"})
		}
		page := admin.Get("deals?tab=won&search=ann")
		testdb.Equal(t, page.Find("#widgets-above + #list + #widgets-below").Length(), 1)
		testdb.Equal(t, amountsBehind(admin, page.Widget("by"), "tbody tr:last-child a"), []any{"1.00"})
		testdb.Equal(t, admin.Get("deals?sort=amount").Region("#widget-sum").Address, admin.Get("deals?page=2").Region("#widget-sum").Address)

		// A table among them shares the address with the list.
		next := page.Widget("some").Click(`a[rel="next"]`)
		testdb.Equal(t, []any{next.Find(".tg-alert").Length(), next.Widget("sum").Text("strong")}, []any{0, "$9.00"})
		testdb.Equal(t, next.Widget("some").Texts("tbody tr"), []string{"Acme", "Dune"})
	})
}

func TestWidgetsOnARecordsPagesKnowTheRecordAndKeepToItsPolicy(t *testing.T) {
	t.Parallel()
	db := fill(t, testdb.SQLite(t), at("2025-01-01 00:00", "1", with(1)), at("2025-01-01 00:00", "2", with(2)))
	theirs := widgets.Stat("theirs", "Theirs", widgets.Sum(amount).Where(func(c *panel.Context, query *gorm.DB) *gorm.DB {
		return query.Where("client_id = ?", widgets.Record[client](c).ID)
	}))
	help := widgets.Custom("help", "Help", func(*panel.Context) (templ.Component, error) { return themes.Markdown("Ask **first**."), nil }).Bare()
	admin := testpanel.Start(t, db, panel.Config{}, deals(), resource.New[client]().
		Policy(access.View, func(_ *panel.Context, c *client) bool { return c.ID != 4 }).
		WidgetsAbove(resource.View, theirs).WidgetsBelow(resource.Edit, theirs).WidgetsAbove(resource.Create, help)).Admin()
	testdb.Equal(t, admin.Get("clients/1").Widget("theirs").Text("strong"), "1.00")
	testdb.Equal(t, admin.Get("clients/2/edit").Widget("theirs").Text("strong"), "2.00")
	create := admin.Get("clients/create")
	testdb.Equal(t, []any{create.Widget("help").Texts("h2, strong"), create.Find("main[data-tg-watch]").Length()}, []any{[]string{"first"}, 0})
	admin.Get("clients/4?_part=theirs").Expect(http.StatusForbidden)
	admin.Get("clients/9?_part=theirs").Expect(http.StatusNotFound)
	admin.Get("clients?_part=theirs").Expect(http.StatusNotFound)
}

func TestADatedTableTakesTheDashboardsDaysIntoItsExport(t *testing.T) {
	t.Parallel()
	db := fill(t, testdb.SQLite(t), at("2025-01-01 00:00", "1"), at("2025-02-01 00:00", "2"))
	latest := resource.Table("latest", func(t *table.Table[deal], d *deal) {
		t.Money(&d.Amount, "USD")
		t.DateFilter(&d.Closed)
	}).Heading("Latest", "")
	admin := testpanel.Start(t, db, panel.Config{}, deals(), latest, board(widgets.Table(latest).Dated())).Admin()
	shown := admin.Get(between("2025-02-01", "")).Widget("latest")
	testdb.Equal(t, []any{shown.Text("section > header h2"), shown.Texts("tbody tr")}, []any{"Latest", []string{"$2.00"}})
	testdb.Equal(t, len(shown.Click(`[href*="export.csv"]`).CSV()), 2)
	testdb.Equal(t, admin.Get(between("2025-02-01", "")+"&latest.filter[closed][to]=2025-01-31").Widget("latest").Texts("tbody tr"), []string{"$1.00"})
}
