package acceptance_test

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// galleryTab selects the nth tab of the gallery, counted from 1.
func galleryTab(n int) string { return fmt.Sprintf("[role=tab]:nth-child(%d)", n) }

// submitGallery returns the value that the component around the form has heard of.
func submitGallery(t *testing.T, tab *testbrowser.Tab) (value shop.Samples) {
	t.Helper()
	tab.Click("#gallery-buttons .tg-primary")
	testdb.Must(t, json.Unmarshal([]byte(tab.Text("#submitted")), &value))
	return value
}

func TestEveryTabOfTheGalleryIsAccessibleAndFitsAPhone(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "form-gallery")
	tab.Focus(galleryTab(1))
	for n, scheme := range []string{"light", "dark", "light", "dark", "light", "dark"} {
		tab.WaitFor(fmt.Sprintf(`document.querySelector(%q).ariaSelected === "true"`, galleryTab(n+1)))
		testdb.Equal(t, tab.Eval(`[...document.querySelectorAll("[role=tabpanel]")].filter(panel => panel.checkVisibility()).length`), any(1.0))
		tab.PreferScheme(scheme)
		tab.CheckAccessibility()
		tab.Resize(390, 844)
		if excess := testbrowser.Eval[int](tab, `document.documentElement.scrollWidth - document.documentElement.clientWidth`); excess > 0 {
			t.Errorf("tab %d scrolls sideways by %d px", n+1, excess)
		}
		tab.Resize(1440, 900)
		tab.Press(kb.ArrowRight)
	}
	expectFocus(t, tab, galleryTab(1))
}

func TestAnErrorOpensItsTabAndItsItemAndTakesTheFocus(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "form-gallery")
	tab.Click(galleryTab(5))
	tab.Type(named("rooms.0.name"), "")
	tab.Click(".tg-item .tg-folder")
	tab.Click(galleryTab(2))
	tab.Type(named("price"), "200")
	tab.WaitText("output", "$180.00")
	testdb.Equal(t, []int{tab.Count(galleryTab(2) + "[aria-selected=true]"), tab.Count(".tg-item[data-collapsed]")}, []int{1, 1})

	tab.Resize(390, 844)
	tab.Press(testbrowser.Enter)
	tab.WaitText(galleryTab(5)+"[aria-selected=true] .tg-error-count", "1")
	tab.WaitFor(`document.querySelector("[aria-selected=true]").getBoundingClientRect().right <= 390`)
	expectFocus(t, tab, named("rooms.0.name"))
	testdb.Equal(t, tab.Value(named("price")), "200")
}

func TestChoicesAreMadeByKeyboardAndReachTheComponent(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "form-gallery")
	const products = `[data-name="product_ids"] `
	tab.Type("#fitting-field-name", "Still here")
	tab.Click(galleryTab(3))
	for _, name := range []string{"fjord armchair", "fjord bar", "fjord dining chair"} {
		tab.Type(products+".ts-control input", name)
		tab.WaitFor(`document.querySelectorAll('` + products + `.ts-dropdown .option').length === 1`)
		testdb.Equal(t, tab.Text(products+".optgroup-header"), "Seating")
		tab.Press(testbrowser.Enter)
	}
	tab.Press(testbrowser.Backspace)
	tab.Click(products + ".tg-select-remove")
	testdb.Equal(t, tab.Texts(products+".ts-control .item"), []string{"Fjord Bar Stool"})
	tab.Press(testbrowser.Escape)

	tab.Focus(named("shipping") + ":checked")
	tab.Press(testbrowser.ArrowDown, testbrowser.TabKey, testbrowser.Enter, testbrowser.TabKey, testbrowser.TabKey, " ")
	tab.Focus(named("status") + ":checked")
	tab.Press(kb.ArrowRight, testbrowser.TabKey, testbrowser.TabKey, testbrowser.TabKey, " ")
	tab.Click(galleryTab(2))
	tab.Click(named("stars") + `[value="4"]`)

	value := submitGallery(t, tab)
	testdb.Equal(t, []any{value.ProductIDs, value.Shipping, len(value.Extras), value.Extras[0], value.Status, value.Weekdays, value.Stars, value.Source},
		[]any{[]uint{5}, "express", 5, "Care kit", shop.Paid, []string{"Tue"}, 4, "gallery"})
	tab.WaitText(".tg-toast", "The form is valid")
	// The submitted form starts anew, and the other outlasts the component's new drawing.
	testdb.Equal(t, []any{tab.Count(named("stars") + ":checked"), tab.Value("#fitting-field-name")}, []any{0, "Still here"})
}

func TestItemsAreAddedClonedMovedAndRemoved(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "form-gallery")
	titles := func(want string) {
		tab.WaitFor(fmt.Sprintf(`[...document.querySelectorAll("#gallery-field-rooms .tg-folder")].map(title => title.textContent).join() === %q`, want))
		waitForRest(tab)
	}
	tab.Click(galleryTab(5))
	tab.Click(button("add:rooms.0.pieces.0"))
	expectFocus(t, tab, named("rooms.0.pieces.0.name"))
	tab.Press("Stool")
	tab.Click(button("clone:rooms.0"))
	expectFocus(t, tab, named("rooms.1.name"))
	tab.Type(named("rooms.1.name"), "Hall")
	tab.Click(button("add:rooms.0"))
	tab.Type(named("rooms.2.name"), "Study"+testbrowser.TabKey)
	titles("Kitchen,Hall,Study")

	tab.Focus(button("up:rooms.2"))
	tab.Press(testbrowser.Enter)
	titles("Kitchen,Study,Hall")
	tab.Press(testbrowser.Enter)
	titles("Study,Kitchen,Hall")
	expectFocus(t, tab, button("down:rooms.2"))

	tab.Click("[data-fold-all=collapse]")
	tab.DragUntil(`[id="gallery-field-rooms.1"] .tg-handle`, `[id="gallery-field-rooms.2"] .tg-handle`, `document.querySelector("[data-sortable] > li").id.endsWith(".1")`)
	titles("Hall,Study,Kitchen")
	tab.Click(button("remove:rooms.2"))
	titles("Hall,Kitchen")
	testdb.Equal(t, tab.Count(".tg-item[data-collapsed]"), 2)

	tab.Click(button("add:blocks.2"))
	tab.Type(named("blocks.0.source"), "A sample")
	value := submitGallery(t, tab)
	stool := []shop.Piece{{Name: "Stool", Count: 1}}
	testdb.Equal(t, value.Rooms, []shop.Room{{Name: "Hall", Pieces: stool}, {Name: "Kitchen", Pieces: stool}})
	testdb.Equal(t, value.Blocks, []shop.Block{{Type: "quote", Source: "A sample"}})
}
