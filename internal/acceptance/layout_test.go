package acceptance_test

import (
	"io"
	"net/http"
	"path"
	"slices"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

func TestTheSidebarRemembersItsGroupsAndItsWidth(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "customers")
	visible := func(link string) any {
		return tab.Eval(`document.querySelector('#tg-navigation a[href$="/` + link + `"]').checkVisibility()`)
	}
	testdb.Equal(t, []any{visible("products"), visible("kit")}, []any{true, false})
	tab.Click(`details:has(a[href$="/products"]) > summary`)
	tab.Click(`details:has(a[href$="/kit"]) > summary`)
	tab.Reload()
	testdb.Equal(t, []any{visible("products"), visible("kit")}, []any{false, true})

	tab.Click(".tg-rail-button")
	tab.Reload()
	testdb.Equal(t, []any{visible("products"), tab.Eval(`document.querySelector("#tg-sidebar").offsetWidth`)}, []any{true, 72.0})
	tab.CheckAccessibility()
}

func TestTheTopBarsGroupsAreMenus(t *testing.T) {
	t.Parallel()
	site, _ := openThemedShop(t, themes.Linen)
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	tab.Click(`details:has(a[href$="/orders"]) > summary`)
	tab.Click(`details:has(a[href$="/products"]) > summary`)
	testdb.Equal(t, tab.Texts("#tg-navigation [open] > summary"), []string{"Catalogue"})
	tab.Press(testbrowser.Escape)
	testdb.Equal(t, tab.Count("#tg-navigation [open]"), 0)
	tab.Press(testbrowser.Enter)
	tab.Click(`#tg-navigation a[href$="/products"]`)
	tab.WaitText("h1", "Products")
	testdb.Equal(t, tab.Count("#tg-navigation [open]"), 0)
}

func TestChoosingArabicTurnsThePageAround(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders?tab=paid")
	tab.Click(".tg-avatar")
	tab.Click(`#tg-account a[href$="locale"]`)
	tab.Click(`dialog [value=ar]`)
	tab.CheckAccessibility()
	tab.Click("dialog .tg-button.tg-primary")
	tab.WaitFor(`document.dir === "rtl" && document.querySelector("#tg-sidebar")?.getBoundingClientRect().left > innerWidth / 2`)
	testdb.Contains(t, tab.Address(), "orders?tab=paid")
	tab.WaitText("h1", "الطلبات")
	tab.WaitFor(widgetsLoaded)
	tab.CheckAccessibility()
	tab.Resize(390, 844)
	for _, page := range []string{"", "orders", "orders/1/edit", "categories"} {
		tab.Go(page)
		fitsTheScreen(t, tab)
	}
}

func TestPaperGetsTheContentAndNothingToPress(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders")
	tab.Click(".tg-avatar")
	tab.Click(`[data-set-scheme="dark"]`)
	tab.Resize(700, 1000)
	tab.AsPrinted()
	for _, page := range []string{"orders?per_page=100", "products", "orders/1", "customers/1"} {
		tab.Go(page)
		testdb.Equal(t, tab.Eval(`[...document.querySelectorAll("button, input, select, nav:not(main *)")].filter(e => e.checkVisibility()).map(e => e.outerHTML.slice(0, 90)).join()`), "")
		testdb.Equal(t, tab.Eval(`getComputedStyle(document.querySelector("h1")).color`), "rgb(9, 9, 11)")
		testdb.Equal(t, tab.Eval(`[...document.querySelectorAll(".tg-table-scroll")].some(box => box.scrollWidth > box.clientWidth || box.scrollHeight > box.clientHeight)`), false)
		fitsTheScreen(t, tab)
	}
}

func TestAListLoadsLittleScriptAndCSS(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders")
	for _, list := range []string{"orders", "customers", "products", "posts", "order-items"} {
		openWhole(tab, list)
		addresses := testbrowser.Eval[[]string](tab, `performance.getEntriesByType("resource").map(e => e.name).filter(name => /\.(js|css)$/.test(name))`)
		// The worker is not among the page's own.
		addresses = append(addresses, addresses[0][:strings.LastIndex(addresses[0], "/")]+"/stream.js")
		sizes := map[string]int{}
		for _, address := range slices.Compact(slices.Sorted(slices.Values(addresses))) {
			sizes[path.Ext(address)] += gzippedSize(t, address)
		}
		if t.Log(list, sizes); sizes[".js"] < 20_000 || sizes[".js"] > 50_000 || sizes[".css"] < 10_000 || sizes[".css"] > 25_000 {
			t.Errorf("%s loads too much, or so little that something was missed", list)
		}
	}
}

func gzippedSize(t *testing.T, address string) int {
	request, err := http.NewRequestWithContext(t.Context(), http.MethodGet, address, nil)
	testdb.Must(t, err)
	request.Header.Set("Accept-Encoding", "gzip")
	answer, err := http.DefaultClient.Do(request)
	testdb.Must(t, err)
	defer func() { testdb.Must(t, answer.Body.Close()) }()
	sent, err := io.ReadAll(answer.Body)
	testdb.Must(t, err)
	testdb.Equal(t, answer.Header.Get("Content-Encoding"), "gzip")
	return len(sent)
}
