package panel_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/plugins/auth"
	"github.com/tungsten-panel/tungsten/themes"
)

func text(words string) func(*panel.Context) (templ.Component, error) {
	return func(*panel.Context) (templ.Component, error) { return themes.Markdown(words), nil }
}

func wrongStart(t *testing.T, config panel.Config, plugins ...panel.Plugin) string {
	config.Auth = auth.Passwords()
	_, err := panel.New(testdb.SQLite(t), config, plugins...)
	return fmt.Sprint(err)
}

func TestLinksAreOrderedNestedAndFolded(t *testing.T) {
	t.Parallel()
	forAdministrators := func(c *panel.Context) bool { return c.Can(access.View, "anything") }
	site := serve(t, panel.Config{},
		panel.NewPage("/b", "B", text("")).Allow(panel.SignedIn).Navigation("bolt", "First"),
		panel.NewPage("/a", "A", text("")).Allow(forAdministrators).Navigation("bolt", "First").NavigationOrder(-1),
		panel.NewPage("/child", "Child", text("A **body**")).Allow(panel.SignedIn).Navigation("", "First").NavigationParent("/a").Description("Below"),
		panel.NewPage("/c", "C", text("")).Allow(panel.SignedIn).Navigation("bolt", "Folded"),
		panel.NavigationGroup{Label: "Folded", Order: -1, Collapsed: true},
		panel.NavigationItem{Label: "Docs", URL: "https://example.com/docs"})
	admin, clerk := site.Admin(), site.User()

	page := admin.Get("child")
	testdb.Equal(t, page.Text("h1, .tg-heading p, main strong"), "Child Below body")
	testdb.Equal(t, page.Text("#tg-navigation summary, #tg-navigation a > span:first-of-type"), "Docs Folded C First A Child B")
	testdb.Equal(t, []string{page.Text("#tg-navigation li li [aria-current]"), page.Text("details[open] > summary")}, []string{"Child", "First"})
	testdb.Equal(t, page.Find(`a[href="https://example.com/docs"][target=_blank][rel=noopener]`).Length(), 1)
	testdb.Equal(t, admin.Get("c").Text("details[open] > summary"), "Folded First")
	testdb.Equal(t, clerk.Get("child").Text("details[open] > ul > li > a"), "B Child")
	clerk.Get("a").Expect(http.StatusForbidden)
	testdb.Equal(t, clerk.Get("/admin").Header.Get("Location"), "/admin/c")
}

func TestWrongLinksStopTheStart(t *testing.T) {
	t.Parallel()
	testdb.Contains(t, wrongStart(t, panel.Config{},
		panel.NavigationItem{Label: "Script", URL: "javascript:alert(1)"}, panel.NavigationItem{Label: "Nowhere"},
		panel.NavigationItem{Label: "Orphan", Path: "/o", Parent: "/absent"}, panel.NavigationItem{Label: "Loop", Path: "/l", Parent: "/l"},
		panel.NewPage("/open", "Open", text("")), panel.Slot("side", func(*panel.Context) templ.Component { return nil })),
		`"Script" needs a URL that starts`, `"Nowhere" needs a Label, and either`, `stands under "/absent"`, `"Loop" stands under itself`, "with Allow", "one of the layout's slots")
}

func TestEachSlotStandsInItsPlace(t *testing.T) {
	t.Parallel()
	places := map[themes.Slot]string{
		themes.Head: "head > %s", themes.TopBarStart: ".tg-brand + %s", themes.TopBarEnd: "#tg-top-bar-slot + %s", themes.AccountMenu: "#tg-account > %s",
		themes.SidebarStart: ".tg-sidebar-top + div > %s", themes.SidebarEnd: "#tg-navigation + div > %s", themes.Footer: "main + footer > %s",
		themes.ContentStart: "main > %s:first-child", themes.ContentEnd: "main > %s:last-child", themes.LoginStart: "header + %s", themes.LoginEnd: "#tg-lobby + %s",
	}
	plugins := []panel.Plugin{panel.NewPage("/page", "Page", text("Body")).Allow(panel.SignedIn), panel.Slot(themes.Footer, func(*panel.Context) templ.Component { return nil })}
	for slot := range places {
		plugins = append(plugins, panel.Slot(slot, func(*panel.Context) templ.Component { return templ.Raw(`<meta name="` + string(slot) + `">`) }))
	}
	site := serve(t, panel.Config{}, plugins...)
	page, login := site.User().Get("page"), site.Stranger().Get("login")
	for slot, place := range places {
		selector, inLogin := fmt.Sprintf(place, `[name="`+string(slot)+`"]`), strings.HasPrefix(string(slot), "login")
		testdb.Equal(t, []any{slot, page.Find(selector).Length() == 1, login.Find(selector).Length() == 1}, []any{slot, !inLogin, inLogin || slot == themes.Head})
	}
}

func TestAThemeComesWithTheStyleSheetAndNamesItsFiles(t *testing.T) {
	t.Parallel()
	theme := themes.Theme{Primary: "#0f766e", Scheme: themes.Dark, TopNavigation: true, Logo: "logo.svg", Favicon: "icon.png", Font: themes.Font{Family: `"Own Sans", serif`, File: "own.woff2"}}
	assets := panel.Assets(fstest.MapFS{"logo.svg": {Data: []byte("<svg/>")}, "icon.png": {}, "own.woff2": {}})
	user := serve(t, panel.Config{Title: "Shop", Theme: theme}, assets).User()
	page := user.Get("/admin")
	testdb.Equal(t, page.Find(`html[data-scheme=dark][data-top-navigation] .tg-top-bar img[alt=Shop][src$="logo.svg"], link[rel=icon][href$="icon.png"], link[rel=preload][href$="own.woff2"]`).Length(), 3)
	testdb.Equal(t, user.Get("/admin", "Cookie", "tungsten_scheme=system").Find("html").AttrOr("data-scheme", ""), "system")
	sheet := page.Find("link[rel=stylesheet]").AttrOr("href", "")
	testdb.Contains(t, user.Get(sheet).Body, `@font-face{font-family:"Own Sans";src:url("own.woff2")`, "--tg-primary-600:#")

	theme.Radius = 4
	testdb.Equal(t, serve(t, panel.Config{Theme: theme}, assets).User().Get("/admin").Find("link[rel=stylesheet]").AttrOr("href", "") == sheet, false)
	testdb.Contains(t, wrongStart(t, panel.Config{Theme: theme}), `the file "logo.svg"`, `the file "own.woff2"`)
}
