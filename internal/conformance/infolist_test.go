package conformance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/a-h/templ"
	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/themes"
)

type weather string

func (weather) Options() []panel.Option {
	return []panel.Option{{Value: "sun", Label: "Sunny", Color: themes.Warning, Icon: "sun"}, {Value: "fog", Label: "Foggy"}}
}

type (
	harbour struct {
		ID     uint
		Name   string
		Email  string
		Berths []berth `gorm:"serializer:json"`
	}
	berth struct {
		Code  string
		Depth float64
	}
	pennant struct {
		ID   uint
		Name string
	}
	voyage struct {
		ID        uint
		Name      string
		Miles     *int
		Fare      decimal.NullDecimal `gorm:"type:decimal(12,2)"`
		Fee       *int
		Sailed    *time.Time
		Weather   weather
		Forecast  []weather `gorm:"serializer:json"`
		Insured   *bool
		Hull      string
		Cargo     map[string]any `gorm:"serializer:json"`
		Report    string
		Log       string
		HarbourID *uint
		Harbour   *harbour
		Pennants  []pennant `gorm:"many2many:voyage_pennants"`
		Legs      []voyageLeg
	}
	voyageLeg struct {
		ID        uint
		VoyageID  uint
		Place     int
		Miles     int
		HarbourID uint
		Harbour   harbour
		Watches   []legWatch
	}
	legWatch struct {
		ID          uint
		VoyageLegID uint
		Name        string
		Duties      []berth `gorm:"serializer:json"`
	}
)

// seedVoyages stores a voyage with every value, and a second with none.
func seedVoyages(t *testing.T, db *gorm.DB) {
	t.Helper()
	migrate(t, db, &harbour{}, &pennant{}, &voyage{}, &voyageLeg{}, &legWatch{})
	home := insert(t, db, harbour{Name: "Oslo <N>", Email: "oslo@example.com", Berths: []berth{{"A", 4.5}, {"B", 12}}})
	testdb.Must(t, db.Create(&voyage{
		Name: `North & "back"`, Miles: new(12345), Fare: decimal.NewNullDecimal(amount("1234.5")), Fee: new(1250), Sailed: new(instant("2026-03-31 22:30:00")),
		Weather: "sun", Forecast: []weather{"fog", "sun", "hail"}, Insured: new(false), Hull: "#0ea5e9",
		Cargo:  map[string]any{"<b>": "tea", "crates": 12, "cold": true, "ports": []string{"Bergen", "Kiel"}},
		Report: `<p onclick="a()">All <b>well</b></p>`, Log: "*Calm*<script>a()</script>", HarbourID: &home.ID, Pennants: []pennant{{Name: "Red"}, {Name: "Blue"}},
		Legs: []voyageLeg{
			{Place: 2, Miles: 2000, HarbourID: home.ID, Watches: []legWatch{{Name: "Night", Duties: []berth{{Code: "Helm"}, {Code: "Lookout"}}}}},
			{Place: 1, Miles: 30, Harbour: harbour{Name: "Kiel"}},
		},
	}).Error)
	insert(t, db, voyage{})
}

func serveVoyages(t *testing.T, db *gorm.DB, declare func(l *form.Infolist[voyage], v *voyage), others ...panel.Plugin) *client {
	t.Helper()
	return serveIn(t, db, "Europe/Berlin", append(others, resource.New[voyage]().Infolist(declare), resource.New[harbour]())...).admin
}

// entryOf selects the value of the entries with a label.
func entryOf(label string) string {
	return fmt.Sprintf(`.tg-entry:haschild(dt:matches(^%s$)) > dd`, label)
}

func attributes(page *testpanel.Page, selector, name string) (values []string) {
	for _, element := range page.Find(selector).EachIter() {
		values = append(values, element.AttrOr(name, ""))
	}
	return values
}

func TestEveryTypeOfEntryShowsItsValueOrItsPlaceholder(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedVoyages(t, db)
		admin := serveVoyages(t, db, func(l *form.Infolist[voyage], v *voyage) {
			l.Text(&v.Name).Copyable().Placeholder("Unnamed")
			l.Number(&v.Miles).Decimals(1).Prefix("~").Suffix(" nm").Copyable()
			l.Money(&v.Fare, "USD").Copyable()
			l.Money(&v.Fee, "EUR").MinorUnits()
			l.Date(&v.Sailed).Label("Day")
			l.DateTime(&v.Sailed)
			l.Badge(&v.Weather)
			l.Icon(&v.Weather).Label("Sky")
			l.Badge(&v.Forecast).Copyable()
			l.Icon(&v.Insured)
			l.Color(&v.Hull).Copyable()
			l.KeyValue(&v.Cargo).Headings("Good", "Amount")
			l.Number(panel.JSONPath(&v.Cargo, "crates"))
			l.Icon(panel.JSONPath(&v.Cargo, "cold"))
			l.Text(panel.JSONPath(&v.Cargo, "ports")).Bulleted()
			l.RichText(&v.Report)
			l.Markdown(&v.Log)
			l.Text(&v.Harbour)
			l.Text(&v.Harbour.Email)
			l.Badge(&v.Pennants)
			form.Repeated[voyage, voyageLeg](l, &v.Legs, nil).Placeholder("No legs")
		})
		page := admin.Get("voyages/1").Expect(http.StatusOK)
		for label, want := range map[string]string{
			"Name": `North & "back"`, "Fare": "$1,234.50", "Fee": "€12.50", "Day": "Apr 1, 2026", "Sailed": "Apr 1, 2026 00:30", "Weather": "Sunny",
			"Insured": "No", "Hull": "#0ea5e9", "Crates": "12", "Cold": "Yes", "Harbour email": "oslo@example.com",
		} {
			testdb.Equal(t, page.Text(entryOf(label)), want)
		}
		testdb.Equal(t, page.Texts(entryOf("Miles")), []string{"~12,345.0 nm", "2,000", "30"})
		testdb.Equal(t, page.Text(entryOf("Weather")+" .tg-badge.tg-warning"), "Sunny")
		testdb.Equal(t, attributes(page, entryOf("Sky")+" .tg-warning:has(use[href$='#sun'])", "aria-label"), []string{"Sunny"})
		testdb.Equal(t, page.Texts(entryOf("Forecast")+" .tg-badge"), []string{"Foggy", "Sunny", "hail"})
		testdb.Equal(t, attributes(page, entryOf("Hull")+" rect", "fill"), []string{"#0ea5e9"})
		testdb.Equal(t, page.Texts(entryOf("Cargo")+" th, "+entryOf("Cargo")+" td"), []string{"Good", "Amount", "<b>", "tea", "cold", "true", "crates", "12", "ports", `["Bergen","Kiel"]`})
		testdb.Equal(t, page.Texts(".tg-bulleted li"), []string{"Bergen", "Kiel"})
		testdb.Equal(t, innerHTML(page, ".tg-prose"), []string{"<p>All <b>well</b></p>", "<p><em>Calm</em></p>"})
		testdb.Equal(t, page.Click(entryOf("Harbour")+" a").Text("h1"), "Oslo <N>")
		testdb.Equal(t, page.Texts(entryOf("Pennants")+" .tg-badge:not(a *)"), []string{"Red", "Blue"})
		testdb.Equal(t, page.Texts(".tg-item dt")[:3], []string{"Place", "Miles", "Harbour"})
		testdb.Equal(t, attributes(page, "tg-copy", "data-text"), []string{`North & "back"`, "12345.0", "1234.50", "Foggy\nSunny\nhail", "#0ea5e9"})

		empty := admin.Get("voyages/2").Expect(http.StatusOK)
		testdb.Equal(t, empty.Texts(".tg-entry > dd:not(:has(.tg-unseen))"), []string{"Unnamed", "No legs"})
		testdb.Equal(t, []int{empty.Find(".tg-entry").Length(), empty.Find("dd > .tg-muted").Length(), empty.Find("tg-copy").Length()}, []int{21, 21, 0})
	})
}

func TestEntriesFollowTheirFunctions(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedVoyages(t, db)
		admin := serveVoyages(t, db, func(l *form.Infolist[voyage], v *voyage) {
			named := func(c *panel.Context) bool { return l.Stored(c).Name != "" }
			l.Load(&v.Legs, &v.Harbour)
			l.Section("Sums", func() {
				l.Number(form.Computed("Sailed", func(c *panel.Context) int { return l.Stored(c).Legs[0].Miles + l.Stored(c).Legs[1].Miles })).Help("All legs")
				l.Text(form.Computed("Port", func(c *panel.Context) string { return l.Stored(c).Harbour.Name })).
					URLFunc(func(*panel.Context) string { return "javascript:a()" })
			}).VisibleFunc(named)
			l.Tabs(func() {
				l.Tab("Shown", func() {
					l.Text(form.Computed("Hope", func(*panel.Context) []weather { return []weather{"sun"} }))
					l.Date(form.Computed("Home", func(*panel.Context) *time.Time { return nil })).Placeholder("Never")
					l.Content("Own", func(c *panel.Context) templ.Component {
						return themes.Badge(themes.Choice{Label: fmt.Sprint(l.Stored(c).ID)})
					}).HideLabel()
				})
				l.Tab("Named", func() {
					l.Text(&v.Hull).VisibleFunc(named).Icon("flag").Bold().Monospace().
						LabelFunc(func(c *panel.Context) string { return fmt.Sprint("Hull ", l.Stored(c).ID) }).
						ColorFunc(func(*panel.Context) themes.Color { return themes.Danger }).
						URLFunc(func(*panel.Context) string { return "mailto:a@example.com" })
					l.Icon(&v.Fee).Options(panel.Option{Value: 1250, Label: "Dear", Icon: "fire"}).VisibleFunc(named)
					l.Badge(&v.Fee).Options(panel.Option{Value: 1250, Label: "High", Color: themes.Info}).VisibleFunc(named)
				})
			})
		})
		page := admin.Get("voyages/1").Expect(http.StatusOK)
		testdb.Equal(t, page.Texts(entryOf("Sailed")), []string{"2,030", "All legs"})
		testdb.Equal(t, page.Text(entryOf("Port")), "Oslo <N>")
		lacks(t, page.Body, "javascript:")
		testdb.Equal(t, page.Text(entryOf("Hope")+" .tg-badge.tg-warning"), "Sunny")
		testdb.Equal(t, page.Text(entryOf("Home")), "Never")
		testdb.Equal(t, page.Texts("dt.tg-unseen, dt.tg-unseen + dd"), []string{"Own", "1"})
		testdb.Equal(t, attributes(page, entryOf("Hull 1")+" .tg-danger.tg-bold.tg-monospace:has(use[href$='#flag']) a", "href"), []string{"mailto:a@example.com"})
		testdb.Equal(t, attributes(page, entryOf("Fee")+" [role=img]", "title"), []string{"Dear"})
		testdb.Equal(t, page.Text(entryOf("Fee")+" .tg-info"), "High")

		// A hidden entry is not computed, and a layout with nothing in it is left out.
		empty := admin.Get("voyages/2").Expect(http.StatusOK)
		testdb.Equal(t, empty.Texts("main [role=tab], main header h2, main dt"), []string{"Shown", "Hope", "Home", "Own"})
	})
}

func repeatedVoyage(l *form.Infolist[voyage], v *voyage) {
	outer := l
	form.Repeated(l, &v.Legs, func(l *form.Infolist[voyageLeg], leg *voyageLeg) {
		l.Position(&leg.Place)
		l.Text(&leg.Harbour)
		l.Text(form.Computed("Of", func(c *panel.Context) string { return outer.Stored(c).Hull }))
		l.ItemLabel(func(c *panel.Context) string { return fmt.Sprint(l.Stored(c).Miles, " miles") })
		form.Repeated(l, &leg.Watches, func(l *form.Infolist[legWatch], w *legWatch) {
			l.Text(&w.Name)
			form.Repeated(l, &w.Duties, func(l *form.Infolist[berth], b *berth) { l.Text(&b.Code).Label("Duty") })
		})
	})
	form.Repeated[voyage, berth](l, &v.Harbour.Berths, nil).Table()
	form.Repeated(l, &v.Pennants, func(l *form.Infolist[pennant], p *pennant) { l.Text(&p.Name).Label("Flag") })
}

func TestRepeatedEntriesNestInAConstantNumberOfQueries(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		statements := testdb.Record(t, db)
		seedVoyages(t, db)
		admin := serveVoyages(t, db, repeatedVoyage)
		admin.Get("voyages/2").Expect(http.StatusOK)
		view := func() (page *testpanel.Page, queries int) {
			statements.Take()
			page = admin.Get("voyages/1").Expect(http.StatusOK)
			for _, statement := range statements.Take() {
				if !strings.Contains(statement, "tungsten_") || strings.Contains(statement, "tungsten_join") {
					queries++
				}
			}
			return page, queries
		}
		page, few := view()
		testdb.Equal(t, page.Texts(".tg-item-title"), []string{"30 miles", "2000 miles", "Watch 1", "Duty 1", "Duty 2", "Pennant 1", "Pennant 2"})
		testdb.Equal(t, page.Texts(entryOf("Harbour")+" a"), []string{"Kiel", "Oslo <N>"})
		testdb.Equal(t, page.Texts(entryOf("Of")+", "+entryOf("Duty")+", "+entryOf("Flag")), []string{"#0ea5e9", "#0ea5e9", "Helm", "Lookout", "Red", "Blue"})
		testdb.Equal(t, page.Texts("table th, table dd"), []string{"Code", "Depth", "A", "4.5", "B", "12"})
		testdb.Equal(t, page.Find("main input, main .tg-item button").Length(), 0)

		for i := range 30 {
			testdb.Must(t, db.Create(&voyageLeg{VoyageID: 1, Harbour: harbour{Name: fmt.Sprint("Port ", i)}, Watches: []legWatch{{Name: "Day"}}}).Error)
		}
		page, many := view()
		testdb.Equal(t, []int{len(page.Texts(entryOf("Harbour"))), few, many}, []int{32, 5, 5})
	})
}

func TestRepeatedEntriesKeepToScopesAndTheLimit(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedVoyages(t, db)
		insert(t, db, []voyageLeg{{VoyageID: 1, HarbourID: 1, Miles: 7}, {VoyageID: 1, HarbourID: 1, Miles: 8}})
		short := resource.New[voyageLeg]().Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("miles < 100") })
		voyages := resource.New[voyage]().Infolist(func(l *form.Infolist[voyage], v *voyage) {
			l.Text(&v.Legs).Label("Links")
			form.Repeated(l, &v.Legs, func(l *form.Infolist[voyageLeg], leg *voyageLeg) { l.Number(&leg.Miles) }).Table()
		})
		page := testpanel.Start(t, db, panel.Config{Limits: panel.Limits{RepeaterItems: 2}}, voyages, short).Admin().Get("voyages/1")
		testdb.Equal(t, attributes(page, entryOf("Links")+" a", "href"), []string{"/admin/voyage-legs/2", "/admin/voyage-legs/3", "/admin/voyage-legs/4"})
		testdb.Equal(t, page.Texts("td dd, .tg-repeater > p"), []string{"30", "7", "1 more is not shown."})
	})
}
