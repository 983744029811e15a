package acceptance_test

import (
	"strconv"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

const (
	topModal    = "#tg-modal > dialog:last-child"
	modalSubmit = topModal + " .tg-actions > button[type=submit]"
	withAlt     = testbrowser.Modifier(1)
)

func waitModals(tab *testbrowser.Tab, count string) {
	tab.WaitFor(`document.querySelectorAll("#tg-modal > dialog[open]").length === ` + count)
}

func rowsWhere(t *testing.T, db *gorm.DB, model any, where string) int {
	t.Helper()
	var rows int64
	testdb.Must(t, db.Model(model).Where(where).Count(&rows).Error)
	return int(rows)
}

func TestAModalTrapsTheFocusAndReturnsIt(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "products?search=SEA-001")
	loads := watchLoads(t, tab)
	tab.Focus("#row-1 [popovertarget]")
	tab.Press(testbrowser.Enter, testbrowser.ArrowDown)
	expectFocus(t, tab, `[href$="/toggle-active"]`)
	tab.CheckAccessibility()
	tab.Press(testbrowser.Enter)
	tab.WaitText(topModal+" h2", "Activate: Fjord Dining Chair")
	tab.CheckAccessibility()
	for range 5 {
		tab.Press(testbrowser.TabKey)
		// Between the last control and the first, the focus is in the browser's own bar.
		testdb.Equal(t, tab.Eval(`document.activeElement === document.body || document.activeElement.closest("dialog") !== null`), true)
	}
	tab.Press(testbrowser.Escape)
	waitModals(tab, "0")
	expectFocus(t, tab, "#row-1 [popovertarget]")
	testdb.Equal(t, rowsWhere(t, db, &shop.Product{}, "id = 1 AND active"), 0)

	// The shortcut goes to the row that has the focus.
	tab.Hold(withAlt, "a")
	tab.Click(modalSubmit)
	tab.WaitText(".tg-toast", "is on sale")
	tab.WaitText(`#row-1 [href$="/toggle-active"]`, "Deactivate")
	expectFocus(t, tab, "#row-1 [popovertarget]")
	loads()
}

func TestEscapeClosesOnlyTheTopModal(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "posts")
	tab.Click(`#list-body [href$="/likes"]`)
	tab.WaitText(topModal+" h2", "Who liked")
	testdb.Equal(t, tab.Count(topModal+" form"), 0)
	likes, all := tab.Count(".office-likes li"), rowsWhere(t, db, &shop.Like{}, "true")
	tab.Click(".office-likes a")
	waitModals(tab, "2")
	tab.Press(testbrowser.Escape)
	waitModals(tab, "1")
	expectFocus(t, tab, ".office-likes a")

	tab.Press(testbrowser.Enter)
	waitModals(tab, "2")
	tab.Click(modalSubmit)
	tab.WaitFor(`document.querySelectorAll(".office-likes li").length === ` + strconv.Itoa(likes-1))
	testdb.Equal(t, rowsWhere(t, db, &shop.Like{}, "true"), all-1)
}

func TestAnInvalidModalFormKeepsItsInputAndAChainGoesOn(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "posts?tab=drafts")
	const title, summary = topModal + " [name=title]", topModal + " [name=summary]"
	tab.Click(`#list-body [href$="/review"]`)
	expectFocus(t, tab, title)
	tab.Type(title, "A better title")
	tab.Type(summary, "")
	tab.Click(modalSubmit)
	tab.WaitText(topModal+" .tg-error", "Summary is required.")
	expectFocus(t, tab, summary)
	testdb.Equal(t, tab.Value(title), "A better title")
	tab.CheckAccessibility()

	// Escape asks before it throws the input away.
	tab.Press(testbrowser.Escape)
	waitModals(tab, "2")
	tab.Press(testbrowser.Escape)
	waitModals(tab, "1")
	tab.Type(summary, "Now it has one.")
	tab.Click(modalSubmit)
	tab.WaitText(topModal+" h2", "Publish: A better title")
	waitModals(tab, "1")
	testdb.Equal(t, rowsWhere(t, db, &shop.Post{}, "title = 'A better title' AND published_at IS NULL"), 1)
	tab.Click(modalSubmit)
	tab.WaitText(".tg-toast", "Published A better title")
	tab.WaitFor(`document.querySelectorAll("#list-body tr").length === 1`)
}

func TestASelectCreatesAndEditsItsOptionInAModal(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "products/1/edit")
	const chosen = `document.querySelector("#field-category").textContent.trim() === `
	tab.Type("#field-name", "Not saved yet")
	tab.Click("#field-category-action-0")
	tab.WaitText(topModal+" h2", "Create category")
	tab.Click(modalSubmit)
	tab.WaitText(topModal+" .tg-error", "Name is required.")
	tab.Type(topModal+" [name=name]", "Outdoor")
	tab.Press(testbrowser.Enter)
	waitModals(tab, "0")
	tab.WaitFor(chosen + `"Outdoor"`)

	tab.Click("#field-category-action-1")
	tab.WaitText(topModal+" h2", "Edit Outdoor")
	tab.Type(topModal+" [name=name]", "Garden")
	tab.Click(modalSubmit)
	tab.WaitFor(chosen + `"Garden"`)
	tab.Click("#field-sku-action-0")
	tab.WaitFor(`document.querySelector("#field-sku").value.startsWith("GAR-")`)
	testdb.Equal(t, tab.Value("#field-name"), "Not saved yet")
	testdb.Equal(t, rowsWhere(t, db, &shop.Product{}, "name = 'Not saved yet' OR sku LIKE 'GAR-%'"), 0)

	tab.Click("#buttons .tg-primary")
	tab.WaitText(".tg-toast", "Saved Not saved yet")
	testdb.Equal(t, rowsWhere(t, db, &shop.Product{}, "sku LIKE 'GAR-%' AND category_id = (SELECT id FROM categories WHERE name = 'Garden')"), 1)
}

func TestAWizardSlidesOverAndUpdatesThePageBehindIt(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders?tab=paid")
	tab.Click(`#list-body [href$="/edit"]`)
	tab.Click(`.tg-heading [href$="/ship"]`)
	tab.Click(topModal + ` [value="Freight"]`)
	tab.CheckAccessibility()
	tab.Click(topModal + ` button.tg-button[value="step:next"]`)
	tab.Type(topModal+" [name=note]", "Ring twice")
	tab.Click(modalSubmit)
	tab.WaitText(".tg-toast", "On its way")
	// The form was untouched, so it follows the record.
	tab.WaitFor(`document.querySelector("#field-status").value === "shipped"`)
	testdb.Equal(t, tab.Count(`.tg-heading [href$="/ship"]`), 0)
	testdb.Equal(t, rowsWhere(t, db, &shop.Order{}, "carrier = 'Freight' AND notes = 'Ring twice'"), 1)
}

func TestADeletionIsUndoneFromItsToastOnce(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "customers/4")
	tab.Click(`.tg-heading [href$="/delete"]`)
	tab.Click(modalSubmit)
	tab.WaitText("h1", "Customers")
	tab.WaitText(".tg-toast", "Deleted")
	testdb.Equal(t, tab.Count("#row-4"), 0)
	tab.CheckAccessibility()
	tab.Click(".tg-toast [data-action]")
	tab.WaitText(".tg-toast", "Restored")
	tab.WaitFor(`document.querySelector("#row-4")`)

	testdb.Must(t, db.Delete(&shop.Customer{}, []int{1, 2}).Error)
	tab.Go("customers?filter[trashed]=only")
	// By the second click, the next row's button has come under the pointer.
	tab.DoubleClick(`#row-1 [formaction$="/restore"]`, func() { tab.WaitFor(`!document.querySelector("#row-1")`) })
	tab.Click(`#row-2 [href$="/force-delete"]`)
	tab.Click(modalSubmit)
	tab.WaitText(topModal, "Other records still refer to this one")
	waitModals(tab, "1")
}

func TestAnActionStandsInAComponent(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "restock?below=50")
	tab.Click(`.office-toolbar [href$="/add"]`)
	tab.Type(topModal+" [name=name]", "A bench")
	tab.Type(topModal+" [name=price]", "90")
	tab.Hold(testbrowser.WithControl, "s")
	tab.WaitText(firstRow, "A bench")
	expectFocus(t, tab, `.office-toolbar [href$="/add"]`)
	testdb.Equal(t, tab.Address(), "/admin/restock?below=50")
}

func TestAnEditInAModalTakesACalculatorAndSetsTheStatus(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders?tab=new")
	tab.Click(firstRow + " [popovertarget]")
	tab.Click(firstRow + ` [href$="/record-payment"]`)
	tab.WaitFor(`customElements.get("tg-calculator")`)
	for _, last := range []string{testbrowser.Escape, testbrowser.Enter} {
		tab.Click(topModal + " tg-calculator > button")
		tab.WaitFor(`document.querySelector(".tg-calculator-display")`)
		tab.Press("c0.1+0.2", last)
		tab.WaitFor(`!document.querySelector(":popover-open")`)
		testdb.Equal(t, tab.Count("dialog:modal"), 1)
	}
	tab.Click(modalSubmit)
	tab.WaitText(".tg-toast", "is paid")
	testdb.Equal(t, rowsWhere(t, db, &shop.Order{}, "total = 0.3 AND status = 'paid' AND paid_at IS NOT NULL"), 1)
}
