package panel_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/auth"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type mood string

func (mood) Options() []panel.Option { return []panel.Option{{Value: "good", Label: "Good"}} }

type visit struct {
	ID      uint
	Guest   string
	Mood    mood `gorm:"size:8"`
	Arrived time.Time
}

var german = panel.Messages(fstest.MapFS{"de.json": {Data: []byte(`{"visit": "Besuch", "visits": "Besuche", "Guest": "Gast", "Mood": "Laune", "Good": "Gut",
	"Arrived": "Ankunft", "House": "Haus", "Early": "Früh", "Details": "Angaben", "Who came": "Wer kam", "Greet": "Grüßen", "Nobody": "Niemand"}`)}})

func visits(t *testing.T, db *gorm.DB, config panel.Config) *testpanel.Site {
	testdb.Must(t, db.AutoMigrate(&visit{}))
	testdb.Must(t, db.Create(&visit{Guest: "Good", Mood: "good", Arrived: time.Date(2026, 3, 31, 23, 30, 0, 0, time.UTC)}).Error)
	return testpanel.Start(t, db, config, german, resource.New[visit]().Group("House").
		Table(func(t *table.Table[visit], v *visit) {
			t.Text(&v.Guest)
			t.Badge(&v.Mood)
			t.DateTime(&v.Arrived)
			t.TabsBy(&v.Mood)
			t.Tab("early", "Early", func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query })
			t.DateFilter(&v.Arrived)
			t.RowActions(actions.New[visit]("greet").Run(func(*panel.Context, *visit) error { return nil }))
		}).
		Form(func(f *form.Form[visit], v *visit) {
			f.Section("Details", func() {
				f.Text(&v.Guest).Required().Help("Who came").Placeholder("Nobody")
				f.Select(&v.Mood)
				f.DateTime(&v.Arrived)
			})
		}))
}

func choose(user *testpanel.Client, language, zone string) *testpanel.Page {
	return user.Get("-/locale").Form().Set("language", language).Set("zone", zone).Submit()
}

func TestEachUserHasTheirOwnLanguageAndZone(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := visits(t, db, panel.Config{})
		own, other := site.Admin(), site.Admin()
		choose(own, "de", "Europe/Berlin").Expect(http.StatusSeeOther)

		list := own.Get("visits")
		testdb.Equal(t, list.Find("html").AttrOr("lang", ""), "de")
		testdb.Equal(t, list.Text("#tg-navigation summary, #tg-navigation a, h1, thead th:not(:has(.tg-unseen, input))"), "Haus Besuche Besuche Gast Laune Ankunft")
		testdb.Equal(t, list.Text(".tg-tabs a"), "Alle 1 Gut 1 Früh 1")
		// The guest's name is the user's text, though the catalogue knows that word.
		testdb.Contains(t, list.Text("tbody td"), "Good Gut 01.04.2026 01:30", "Grüßen")
		testdb.Contains(t, other.Get("visits").Text("tbody td"), "Good Good Mar 31, 2026 23:30")
		testdb.Equal(t, []int{len(own.List("visits?filter[arrived][from]=2026-04-01").Data), len(other.List("visits?filter[arrived][from]=2026-04-01").Data)}, []int{1, 0})
		testdb.Equal(t, own.Get("visits/export.csv").CSV()[0][1:], []string{"Gast", "Laune", "Ankunft"})

		edit := own.Get("visits/1/edit")
		testdb.Equal(t, []string{edit.Text("main form h2, main form .tg-notes, main option[value=good]"), edit.Find("[name=guest]").AttrOr("placeholder", "")}, []string{"Angaben Wer kam Gut", "Niemand"})
		testdb.Contains(t, edit.Form().Set("guest", "").Submit().Problem("guest"), "Gast")
		edit.Form().Set("arrived", "2026-07-01T12:00").Submit().Expect(http.StatusSeeOther)
		testdb.Contains(t, other.Get("visits").Text("tbody tr"), "Jul 1, 2026 10:00")
		testdb.Contains(t, own.Get("visits/create").Text("h1"), "Besuch")

		// Work that no browser waits for speaks it too.
		testdb.Must(t, site.Panel.As(t.Context(), own.User, func(c *panel.Context) error {
			testdb.Equal(t, c.T("visits")+" "+c.Locale().Zone().String(), "Besuche Europe/Berlin")
			return nil
		}))
	})
}

func TestTheLoginSpeaksTheLanguageThatWasLastChosenInTheBrowser(t *testing.T) {
	t.Parallel()
	site := visits(t, testdb.SQLite(t), panel.Config{})
	user := site.Admin()
	before := user.Get("visits").Header.Get("Tungsten-Assets")
	page := choose(user, "ar", "").Follow().Follow()
	testdb.Equal(t, []any{page.Find("html").AttrOr("dir", ""), page.Header.Get("Tungsten-Assets") != before}, []any{"rtl", true})
	page.FormAt(`form[action$="logout"]`).Submit()
	testdb.Equal(t, []string{user.Get("login").Find("html").AttrOr("lang", ""), site.Stranger().Get("login").Find("html").AttrOr("lang", "")}, []string{"ar", "en"})
}

func TestOnlyTheConfiguredLanguagesAndRealZonesCanBeChosen(t *testing.T) {
	t.Parallel()
	user := visits(t, testdb.SQLite(t), panel.Config{Languages: []string{"de", "zh"}}).Admin()
	dialog := user.Get("-/locale")
	testdb.Equal(t, []any{dialog.Find("html").AttrOr("lang", ""), dialog.Texts("main .tg-option")}, []any{"de", []string{"Deutsch", "中文"}})
	for _, option := range dialog.Find("option").EachIter() {
		_, err := time.LoadLocation(option.AttrOr("value", ""))
		testdb.Must(t, err)
	}
	for _, wrong := range [][2]string{{"en", ""}, {"de", "Local"}, {"de", "../../etc/passwd"}} {
		choose(user, wrong[0], wrong[1]).Expect(http.StatusUnprocessableEntity)
	}
	testdb.Equal(t, strings.HasPrefix(dialog.Form().Set("back", "https://example.com/").Submit().Header.Get("Location"), "/admin"), true)

	_, err := panel.New(testdb.SQLite(t), panel.Config{Auth: auth.Passwords(), Languages: []string{"tlh"}})
	testdb.Contains(t, fmt.Sprint(err), `no messages for the language "tlh"`)
}
