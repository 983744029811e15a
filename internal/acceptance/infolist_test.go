package acceptance_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestACopyButtonFillsTheClipboardByKeyboard(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders/1")
	for key, number := range map[string]string{"1": "SO-10001", "2": "SO-10002"} {
		tab.Go("orders/" + key)
		if key == "2" {
			// This is how a page finds a browser when it has come over plain HTTP.
			tab.Eval(`void Object.defineProperty(navigator, "clipboard", {value: undefined})`)
		}
		tab.Focus(`tg-copy:defined [aria-label="Copy Number"]`)
		tab.Press(testbrowser.Enter)
		tab.WaitText("tg-copy [role=status]", "Copied")
		tab.CheckAccessibility()

		tab.Go("posts/create")
		tab.Focus("#field-title")
		tab.Hold(testbrowser.WithControl, "v")
		testdb.Equal(t, tab.Value("#field-title"), number)
		tab.Type("#field-title", "")
	}
}

func TestAnInfolistFollowsItsItemsAndRelations(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders/1")
	noLoads := watchLoads(t, tab)
	testdb.Must(t, db.Model(&shop.OrderItem{}).Where("order_id = 1").UpdateColumns(map[string]any{"quantity": 1000, "unit_price": 7}).Error)
	tab.WaitText("td", "$7,000.00")
	testdb.Must(t, db.Model(&shop.Customer{}).Where("id > 0").UpdateColumn("phone", "555 0100").Error)
	tab.WaitText(`.tg-copyable:has([data-text="555 0100"])`, "555 0100")
	noLoads()
}

func TestAPostIsWrittenTaggedAndViewed(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "posts/create")
	tab.Type("#field-title", "Oak & Ash")
	tab.WaitFor(`document.querySelector("#field-slug").value === "oak-ash"`)
	tab.Focus(richPage)
	tab.Press("## Grain", testbrowser.Enter, "Look *closely* now")
	tab.Type(`[data-name=tags] .ts-control input`, "Upkeep")
	tab.WaitText(".ts-dropdown .option.active", "Upkeep")
	tab.Press(testbrowser.Enter, testbrowser.Escape)
	tab.Click("main .tg-actions > button.tg-primary")
	tab.WaitText(".tg-toast", "Created Oak & Ash")
	testdb.Equal(t, tab.Texts("dd :is(h2, em, .tg-badge, .tg-monospace)"), []string{"Grain", "closely", "News", "Upkeep", "oak-ash"})
	tab.PreferScheme("dark")
	tab.CheckAccessibility()
}
