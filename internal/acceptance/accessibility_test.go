package acceptance_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// demoPages are all that the sidebar links to, and one of each other kind.
func demoPages(tab *testbrowser.Tab) []string {
	linked := testbrowser.Eval[[]string](tab, `[...document.querySelectorAll("#tg-navigation a:not([target])")].map(a => a.pathname)`)
	return append(linked, "?tab=sales", "?tab=customers", "orders?group=status", "products?unknown=1", "orders?search=nothing", "orders/1", "orders/1/edit",
		"customers/1", "customers/1/edit", "products/1/edit", "posts/1/edit", "customers/-/import", "-/jobs", "absent")
}

// openWhole goes to a page, and waits for all that loads after it.
func openWhole(tab *testbrowser.Tab, path string) {
	tab.Go(path)
	tab.WaitFor(`!document.querySelector('[data-tg-digest="-"], :not(:defined, [popover] *, .tg-filters *)')`)
}

func TestEachThemeIsReadable(t *testing.T) {
	t.Parallel()
	for name, theme := range map[string]themes.Theme{"harbor": themes.Harbor, "linen": themes.Linen, "bloom": themes.Bloom} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			site, _ := openThemedShop(t, theme)
			tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
			tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
			for _, path := range []string{"", "kit"} {
				openWhole(tab, path)
				for _, scheme := range []string{"light", "dark"} {
					tab.PreferScheme(scheme)
					tab.CheckAccessibility()
				}
			}
			tab.Resize(390, 844)
			for _, path := range []string{"", "orders"} {
				openWhole(tab, path)
				fitsTheScreen(t, tab)
			}
		})
	}
}

func TestAxeFindsNoViolation(t *testing.T) {
	t.Parallel()
	for _, scheme := range []string{"light", "dark"} {
		t.Run(scheme, func(t *testing.T) {
			t.Parallel()
			site, _ := openShop(t)
			tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
			tab.PreferScheme(scheme)
			tab.Go("login")
			tab.CheckAccessibility()
			tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
			for _, path := range demoPages(tab) {
				openWhole(tab, path)
				tab.CheckAccessibility()
			}

			tab.Go("orders?filter[customer]=1")
			tab.Click("#list-filter-button")
			tab.Focus(selectClear)
			tab.CheckAccessibility()

			tab.Go("orders/create")
			tab.Click("main button.tg-primary")
			tab.WaitText(".tg-error", "Number is required.")
			tab.Click(".ts-control")
			tab.WaitFor(`document.querySelector(".dropdown-active")`)
			tab.CheckAccessibility()

			tab.Go("orders/1")
			tab.Click(".tg-heading [popovertarget]")
			tab.Click(`main a[href*="delete"]`)
			tab.WaitText("dialog:modal", "Delete SO-10001?")
			tab.CheckAccessibility()
		})
	}
}
