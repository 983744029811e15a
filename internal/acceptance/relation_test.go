package acceptance_test

import (
	"slices"
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestARelationManagerLeavesTheFormAboveItAlone(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "products/1/edit")
	loads := watchLoads(t, tab)
	tab.Type("#field-name", "Not saved yet")
	tab.Click(`#list-toolbar [href$="/attach"]`)
	tab.Click(topModal + " .ts-control")
	tab.WaitFor(`document.querySelectorAll("dialog .ts-dropdown .option").length > 1`)
	tab.Press("upk")
	waitForOnlyOption(tab, "Upkeep")
	tab.Press(testbrowser.Enter)
	tab.WaitText(topModal+" .ts-control .item", "Upkeep")
	tab.Focus(topModal + " [name=featured]")
	tab.Press(" ")
	tab.Click(modalSubmit)
	tab.WaitText("#list-body tr:last-child", "Upkeep")
	tab.WaitText("#relation-tags", "3")
	testdb.Equal(t, rowsWhere(t, db, &shop.ProductTag{}, "product_id = 1 AND featured AND position = 3"), 1)
	tab.CheckAccessibility()

	names := tab.Texts("#list-body .tg-row-link")
	tab.DragUntil("#list-body tr:last-child .tg-handle", "#list-body tr:first-child .tg-handle", `document.querySelector("#list-body tr").textContent.includes("Upkeep")`)
	tab.WaitFor(`document.querySelector("#list-body tr:first-child [title='Move up']").ariaDisabled === "true"`)
	tab.Focus("#list-body tr:first-child [title='Move down']")
	tab.Press(testbrowser.Enter)
	tab.WaitText("#list-body tr:nth-child(2)", "Upkeep")
	expectFocus(t, tab, "#list-body tr:nth-child(2) [title='Move down']")
	testdb.Equal(t, tab.Texts("#list-body .tg-row-link"), slices.Concat(names[:1], names[2:], names[1:2]))

	tab.Click("#relation-attributes")
	tab.WaitText("#relations h2", "No attributes yet")
	for _, outcome := range []string{"Copied the specifications", "has attributes already"} {
		tab.Click(".tg-heading [popovertarget]")
		tab.Click(`[href$="/copy-specifications"]`)
		tab.Click(modalSubmit)
		tab.WaitText(".tg-toast, "+topModal, outcome)
	}
	tab.Press(testbrowser.Escape)
	tab.WaitText("#list-body", "Warranty")

	// Another user's change arrives by itself.
	testdb.Must(t, db.Create(&shop.Attribute{ProductID: 1, Name: "Colour", Value: "Natural", Position: 9}).Error)
	tab.WaitText("#relation-attributes", "3")
	testdb.Equal(t, tab.Value("#field-name"), "Not saved yet")
	loads()

	tab.Click("#buttons .tg-primary")
	tab.WaitText("h1", "Edit Not saved yet")
	tab.WaitText("#relation-tabs [aria-current]", "Attributes")
}

func TestActionsAndRelationsFitAPhone(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders")
	tab.Resize(390, 844)
	tab.PreferScheme("dark")
	fits := func(selector string) {
		t.Helper()
		tab.WaitFor(`(box => box.width > 0 && box.left >= 0 && box.right <= innerWidth && box.bottom <= innerHeight)(document.querySelector("` + selector + `").getBoundingClientRect())`)
		testdb.Equal(t, tab.Eval(`document.documentElement.scrollWidth <= innerWidth`), true)
	}
	tab.Click("#list-body [name=_keys]")
	fits("tg-selection")
	tab.Click(`tg-selection [formaction$="/edit"]`)
	fits("dialog")
	tab.Go("customers/1")
	tab.Click("#relation-card")
	tab.Click(`#list-body [href*="/card/"][href$="/edit"]`)
	fits("dialog")
	tab.Press(testbrowser.Escape)
	tab.Resize(1280, 800)
	tab.Go("customers/1/orders")
	tab.Go("orders/600")
	tab.Click(".tg-heading [popovertarget]")
	tab.Click(`[href$="/replicate"]`)
	fits("dialog")
}
