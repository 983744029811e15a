package acceptance_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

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
			for _, path := range []string{"orders", "reports", "tiers", "showroom", "orders?group=status", "products?unknown=1", "orders?search=nothing", "orders/1", "orders/1/edit", "customers/1/edit", "products/1/edit", "absent"} {
				tab.Go(path)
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
