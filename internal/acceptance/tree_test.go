package acceptance_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// The demo's categories by their keys.
const (
	seating, tables, storage, lighting = "#node-1", "#node-2", "#node-3", "#node-4"
	office, furniture                  = "#node-5", "#node-7"
)

func waitForChildren(tab *testbrowser.Tab, parent, labels string) {
	tab.WaitFor(`[...document.querySelectorAll("` + parent + ` > ul > li > .tg-node .tg-row-link")].map((label) => label.textContent.trim()).join() === "` + labels + `"`)
}

func TestADraggedNodeStaysWhereItWasDropped(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "categories")
	tab.WaitFor(`customElements.get("tg-tree")`)
	tab.CheckAccessibility()
	drag := func(node, target, place string) {
		tab.DragUntil(node+" > .tg-node .tg-handle", target+" > .tg-node", `document.querySelector("`+target+`[data-drop=`+place+`]")`)
	}
	drag(storage, seating, "after")
	waitForChildren(tab, furniture, "Seating,Storage,Tables")
	tab.WaitFor(`!document.querySelector("tg-tree[aria-busy]")`)
	drag(lighting, office, "inside")
	waitForChildren(tab, office, "Lighting")
	tab.Reload()
	waitForChildren(tab, furniture, "Seating,Storage,Tables")
	waitForChildren(tab, office, "Lighting")

	testdb.Must(t, db.Model(&shop.Category{ID: 3}).Update("name", "Shelving").Error)
	waitForChildren(tab, furniture, "Seating,Shelving,Tables")
}

func TestATreeIsWalkedAndRearrangedByKeyboard(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "categories")
	focusIsOn := func(node string) { tab.WaitFor(`document.activeElement.matches("` + node + `")`) }
	tab.WaitFor(`document.querySelector("` + furniture + `").tabIndex === 0`)
	tab.Focus(furniture)
	tab.Press(testbrowser.ArrowRight, testbrowser.ArrowRight)
	waitForChildren(tab, seating, "Chairs,Stools,Benches")
	tab.Press(testbrowser.ArrowLeft, testbrowser.ArrowDown)
	focusIsOn(tables)

	tab.Hold(testbrowser.WithAlt, testbrowser.ArrowUp)
	waitForChildren(tab, furniture, "Tables,Seating,Storage")
	focusIsOn(tables)
	settled(tab)
	tab.Hold(testbrowser.WithAlt, testbrowser.ArrowLeft)
	waitForChildren(tab, furniture, "Seating,Storage")
	focusIsOn(tables)
	tab.Click(".tg-toast [formaction]")
	waitForChildren(tab, furniture, "Tables,Seating,Storage")

	tab.Type("#tree-search", "pend")
	tab.WaitText("mark", "Pend")
	testdb.Equal(t, tab.Texts(".tg-tree .tg-row-link"), []string{"Accessories", "Lighting", "Pendants"})
}

func handleOf(node string) string { return node + " > .tg-node .tg-handle" }

func marked(target, place string) string {
	return `document.querySelector("` + target + `[data-drop=` + place + `]")`
}

func settled(tab *testbrowser.Tab) {
	tab.WaitFor(`customElements.get("tg-tree") && !document.querySelector("tg-tree[aria-busy]")`)
}

func waitForRoots(tab *testbrowser.Tab, tree, labels string) {
	waitForChildren(tab, tree+" .tg-tree-body", labels)
}

func TestABranchIsDraggedFromOneMenuToTheOther(t *testing.T) {
	t.Parallel()
	const header, footer, shopLink, journal, contact = "#tree-1", "#tree-2", "#node-1", "#node-5", "#node-10"
	tab, db := shopTab(t, "menus")
	settled(tab)
	tab.CheckAccessibility()
	tab.Grab(handleOf(shopLink)).Onto(contact+" > .tg-node", marked(contact, "inside")).Drop()
	waitForChildren(tab, contact, "Shop")
	settled(tab)
	tab.Reload()
	waitForRoots(tab, header, "Journal,Showroom")
	waitForChildren(tab, footer+" "+shopLink, "Furniture,Lighting,Office")
	testdb.Equal(t, rowsWhere(t, db, &shop.MenuItem{}, "menu = 'footer'"), 9)

	// The room below a tree's rows leads to its end, and so does the keyboard.
	settled(tab)
	tab.Grab(handleOf(contact)).Onto(header+" .tg-tree-body", marked(header, "inside")).Drop()
	waitForRoots(tab, header, "Journal,Showroom,Contact")
	tab.WaitFor(`document.activeElement.matches("` + contact + `")`)
	tab.Focus(journal)
	tab.Hold(testbrowser.WithAlt, testbrowser.PageDown)
	waitForRoots(tab, footer, "Service,Sitemap,Journal")
	tab.Click(".tg-toast [formaction]")
	waitForRoots(tab, header, "Journal,Showroom,Contact")
}

func TestAFingerDragsANodeWhileThePageScrollsAndBranchesOpen(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "categories")
	tab.Resize(390, 520)
	settled(tab)
	finger := tab.Touch(handleOf(seating)).Toward(200, 515, `scrollY > 100 && document.querySelector("`+office+`").getBoundingClientRect().bottom < 440`)
	finger.Toward(200, 300, `document.querySelector(".tg-tree-dragged").getBoundingClientRect().top < 400`)
	finger.Onto(lighting+" > .tg-node", `document.querySelector("`+lighting+` [role=treeitem]")`)
	finger.Onto(lighting+" [role=treeitem] > .tg-node", marked(lighting+" [role=treeitem]", "before")).Drop()
	waitForChildren(tab, lighting, "Seating,Floor lamps,Pendants")
}

func TestMovesInAGraphWaitForSaveAndAnotherTreeFeedsIt(t *testing.T) {
	t.Parallel()
	const delivery, payment, oil = "#node-1", "#node-5", "#questions-node-oil"
	tab, db := shopTab(t, "guides")
	settled(tab)
	tab.CheckAccessibility()
	testdb.Equal(t, tab.Count(".tg-tree-unsaved"), 0)
	tab.Focus(`[data-key="1/3"]`)
	tab.Hold(testbrowser.WithAlt, testbrowser.ArrowUp)
	tab.WaitText(".tg-tree-unsaved", "1 unsaved move")
	tab.Reload()
	waitForChildren(tab, delivery, "Assembly service,Delivery times,Damaged in transit")
	testdb.Equal(t, rowsWhere(t, db, &shop.GuideLink{}, "guide_id = 3 AND position = 1"), 0)
	tab.Click("#tree-save")
	tab.WaitFor(`!document.querySelector(".tg-tree-unsaved")`)
	testdb.Equal(t, rowsWhere(t, db, &shop.GuideLink{}, "guide_id = 3 AND position = 1"), 1)

	tab.Type("#questions-tree-search", "oak")
	tab.WaitText("#questions-tree mark", "oak")
	tab.Grab(handleOf(oil)).Onto(payment+" > .tg-node", marked(payment, "inside")).Drop()
	waitForChildren(tab, payment, "Invoices,Refunds,How often should I oil oak?")
	testdb.Equal(t, []any{tab.Value("#questions-tree-search"), tab.Count("#questions-tree [data-key]")}, []any{"oak", 2})
}
