package acceptance_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

const (
	picker       = ".tg-tree-picker:popover-open"
	pickerAtRest = `document.querySelector("` + picker + `:not([aria-busy]) [data-state]")`
)

func pickable(key string) string { return picker + " [data-key='" + key + "']" }

// pickNode chooses a node of the top level in the tree select that a button opens.
func pickNode(tab *testbrowser.Tab, button, key string) {
	tab.WaitFor(`customElements.get("tg-tree-select")`)
	tab.Click(button)
	tab.Click(pickable(key) + " > .tg-node .tg-row-link")
	tab.Click(picker + " [data-do=select]")
	tab.WaitFor(`!document.querySelector("` + picker + `")`)
}

func TestAParentIsPickedByKeyboard(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "categories/1/edit")
	tab.WaitFor(`customElements.get("tg-tree-select")`)
	tab.Focus("#field-parent")
	tab.Press(testbrowser.ArrowDown)
	tab.WaitFor(pickerAtRest)
	tab.CheckAccessibility()
	tab.Press(testbrowser.ArrowDown)
	tab.WaitFor(`document.activeElement.matches("` + pickable("7") + `[aria-selected=true]")`)
	tab.Press(testbrowser.ArrowRight)
	tab.WaitFor(`document.querySelector("` + pickable("1") + `[aria-disabled]")`)
	tab.Press("o ")
	tab.WaitFor(`document.activeElement.matches("` + pickable("5") + `[aria-selected=true]")`)
	tab.Press(testbrowser.Escape)
	tab.WaitFor(`document.activeElement.matches("#field-parent[aria-expanded=false]")`)
	testdb.Equal(t, []string{tab.Text("#field-parent"), tab.Value("[name=parent]")}, []string{"Furniture", "7"})

	tab.Press(testbrowser.Enter, "pend", testbrowser.Enter)
	tab.WaitFor(`document.activeElement.querySelector(":scope > .tg-node mark")`)
	tab.Press(testbrowser.Enter)
	tab.WaitText("#field-parent", "Pendants")
	tab.Hold(testbrowser.WithControl, "s")
	tab.WaitText("#field-parent-notes", "limit of 4 levels")
	pickNode(tab, "#field-parent", "5")
	tab.Hold(testbrowser.WithControl, "s")
	tab.WaitText(".tg-toast", "Saved")
	testdb.Equal(t, rowsWhere(t, db, &shop.Category{}, "id = 1 AND parent_id = 5"), 1)
}

func TestTickingABranchShowsInItsParentAndItsChildren(t *testing.T) {
	t.Parallel()
	const field = "[role=combobox][id$=category_ids]"
	tab, _ := shopTab(t, "form-gallery")
	tab.WaitFor(`customElements.get("tg-tree-select")`)
	tab.Click("[role=tab]:nth-of-type(3)")
	pickNode(tab, field, "7")
	testdb.Equal(t, tab.Texts(field+" .tg-badge"), []string{"Furniture"})
	tab.Click(field)
	tab.Click(pickable("7") + " > .tg-node .tg-turn")
	tab.Click(pickable("2") + "[aria-checked=true] > .tg-node .tg-pick")
	tab.WaitFor(`document.querySelector("` + pickable("7") + `[aria-checked=mixed]")`)
	tab.CheckAccessibility()
	tab.Click(picker + " [data-do=select]")
	tab.WaitText(field, "Storage")
	testdb.Equal(t, tab.Texts(field+" .tg-badge"), []string{"Seating", "Storage"})
	tab.Click(field)
	tab.Click(picker + " [data-do=clear]")
	tab.Click(picker + " [data-do=cancel]")
	testdb.Equal(t, tab.Count("select[name=category_ids] :checked"), 2)
}
