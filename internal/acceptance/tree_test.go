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
	settled := func() { tab.WaitFor(`!document.querySelector("tg-tree[aria-busy]")`) }
	tab.WaitFor(`document.querySelector("` + furniture + `").tabIndex === 0`)
	tab.Focus(furniture)
	tab.Press(testbrowser.ArrowRight, testbrowser.ArrowRight)
	waitForChildren(tab, seating, "Chairs,Stools,Benches")
	tab.Press(testbrowser.ArrowLeft, testbrowser.ArrowDown)
	focusIsOn(tables)

	tab.Hold(testbrowser.WithAlt, testbrowser.ArrowUp)
	waitForChildren(tab, furniture, "Tables,Seating,Storage")
	focusIsOn(tables)
	settled()
	tab.Hold(testbrowser.WithAlt, testbrowser.ArrowLeft)
	waitForChildren(tab, furniture, "Seating,Storage")
	focusIsOn(tables)
	tab.Click(".tg-toast [formaction]")
	waitForChildren(tab, furniture, "Tables,Seating,Storage")

	tab.Type("#tree-search", "pend")
	tab.WaitText("mark", "Pend")
	testdb.Equal(t, tab.Texts(".tg-tree .tg-row-link"), []string{"Accessories", "Lighting", "Pendants"})
}
