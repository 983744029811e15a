package acceptance_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestTheChosenSchemeOverridesTheSystemAndIsKept(t *testing.T) {
	t.Parallel()
	const light, dark = "rgb(250, 250, 250)", "rgb(9, 9, 11)"
	tab, _ := shopTab(t, "orders")
	background := func() any { return tab.Eval(`getComputedStyle(document.documentElement).backgroundColor`) }
	choose := func(scheme string) {
		tab.Click(".tg-avatar")
		tab.Click(`[data-set-scheme="` + scheme + `"]`)
		tab.Press(testbrowser.Escape)
	}
	testdb.Equal(t, background(), light)

	choose("dark")
	testdb.Equal(t, background(), dark)
	tab.Click(`#tg-sidebar a[href$="/products"]`)
	tab.WaitText("h1", "Products")
	testdb.Equal(t, background(), dark)

	choose("system")
	testdb.Equal(t, background(), light)
	tab.PreferScheme("dark")
	testdb.Equal(t, background(), dark)

	// If it holds without scripts, no page flashes in the other scheme first.
	choose("light")
	tab.DisableScripts()
	tab.Go("customers")
	testdb.Equal(t, background(), light)
}

func TestPagesFitAPhone(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders")
	tab.Resize(390, 844)
	for _, path := range append(demoPages(tab), "orders?page=30&filter[status]=delivered&filter[created_at][from]=2025-01-01&unknown=1", "products/create") {
		openWhole(tab, path)
		fitsTheScreen(t, tab)
	}

	tab.Go("orders")
	tab.Click("#list-filter-button")
	tab.WaitFor(`(box => box.width > 0 && box.left >= 0 && box.right <= innerWidth && box.top >= 0 && box.bottom <= innerHeight)(
		document.querySelector("#list-filters").getBoundingClientRect())`)
	tab.Press(testbrowser.Escape)
	tab.Click(firstRow + ` a[href$="/edit"]`) // The table scrolls by itself.
	tab.WaitText("h1", "Edit SO-10600")
}

func TestTheSidebarOfAPhoneOpensAndClosesAfterAChoice(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders")
	shown := func() any { return tab.Eval(`document.querySelector("#tg-sidebar").checkVisibility()`) }
	testdb.Equal(t, shown(), true)
	tab.Resize(390, 844)
	testdb.Equal(t, shown(), false)

	tab.Click(".tg-sidebar-button")
	tab.Click(`#tg-sidebar a[href$="/products"]`)
	tab.WaitText("h1", "Products")
	testdb.Equal(t, shown(), false)
}
