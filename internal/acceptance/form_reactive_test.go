package acceptance_test

import (
	"fmt"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// named selects a control by the name that it posts.
func named(name string) string { return `[name="` + name + `"]` }

// button selects a form's button by what it does.
func button(action string) string { return `button[value="` + action + `"]:not([hidden])` }

func waitForValue(tab *testbrowser.Tab, selector, value string) {
	tab.WaitFor(fmt.Sprintf(`document.querySelector(%q)?.value === %q`, selector, value))
}

// waitForRest waits until no form has a request under way.
func waitForRest(tab *testbrowser.Tab) { tab.WaitFor(`!document.querySelector("form[data-updating]")`) }

// nextStep presses a wizard's Next, and waits for the step with a label.
func nextStep(tab *testbrowser.Tab, label string) {
	tab.Click(button("step:next"))
	tab.WaitText("[aria-current=step]", label)
}

// finishOrder goes from the first step of a new order to its end, and creates it.
func finishOrder(tab *testbrowser.Tab) {
	nextStep(tab, "Items")
	nextStep(tab, "Notes")
	tab.Click("#buttons .tg-primary")
}

// holdAnswers keeps the answers to a form's posts from its script, until release is called.
func holdAnswers(tab *testbrowser.Tab) (release func()) {
	tab.Eval(`window.held = []; window.realFetch = fetch;
		window.fetch = (...request) => realFetch(...request).then(answer => new Promise(pass => held.push(() => pass(answer)))); null`)
	return func() {
		tab.WaitFor(`held.length > 0`)
		tab.Eval(`window.fetch = realFetch; held.forEach(pass => pass())`)
	}
}

func TestAnOrderIsCreatedStepByStepByKeyboard(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "orders/create")
	var product shop.Product
	testdb.Must(t, db.Take(&product, "name = 'Ember Mirror'").Error)
	stayed := watchLoads(t, tab)

	tab.Type("#field-number", "SO-1"+testbrowser.Enter)
	tab.WaitText(".tg-error", "Customer is required.")
	expectFocus(t, tab, selectInput)
	tab.Press("zoe")
	tab.WaitText(".ts-dropdown .active", "Zoë")
	tab.Press(testbrowser.Enter)
	tab.WaitFor(`!document.querySelector(".tg-error")`)
	tab.Focus("#field-number")
	tab.Press(testbrowser.Enter)
	tab.WaitText("[aria-current=step]", "Items")

	tab.Focus(button("add:items.0"))
	tab.Press(testbrowser.Enter)
	expectFocus(t, tab, "tbody .ts-control input")
	tab.Press("ember mirror")
	tab.WaitText("tbody .ts-dropdown .active", product.Name)
	tab.Press(testbrowser.Enter)
	waitForValue(tab, named("items.0.unit_price"), product.Price.StringFixed(2))
	tab.Press(testbrowser.TabKey, "3")
	waitForValue(tab, "#field-total", product.Price.Mul(decimal.NewFromInt(3)).StringFixed(2))
	expectFocus(t, tab, named("items.0.quantity"))
	tab.CheckAccessibility()

	tab.Press(testbrowser.Enter)
	expectFocus(t, tab, "#field-notes")
	tab.Press("By keyboard.")
	tab.Hold(testbrowser.WithControl, "s")
	tab.WaitText(".tg-toast", "Created SO-1")
	stayed()
	order := storedOrder(t, db.Preload("Items"), "SO-1")
	testdb.Equal(t, []any{order.Notes, len(order.Items), order.Items[0].ProductID, order.Items[0].Quantity}, []any{"By keyboard.", 1, product.ID, 3})
}

func TestNoKeystrokeIsLostWhileAnUpdateIsOnItsWay(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "form-gallery")
	release := holdAnswers(tab)
	tab.Type(named("title"), "First")
	tab.WaitFor(`held.length > 0`)
	tab.Press(" words")
	release()
	waitForValue(tab, named("slug"), "first-words")
	tab.Press("!")
	testdb.Equal(t, tab.Value(named("title")), "First words!")
	waitForValue(tab, named("slug"), "first-words!")

	// The late answer would replace the slug, which the user has begun to type over.
	release = holdAnswers(tab)
	tab.Type(named("title"), "Second"+testbrowser.TabKey)
	tab.WaitFor(`held.length > 0`)
	tab.Press("my-own")
	release()
	waitForRest(tab)
	tab.Press("-slug")
	tab.Type(named("title"), "Third")
	tab.WaitText(".tg-hint", "5 of 60")
	testdb.Equal(t, tab.Value(named("slug")), "my-own-slug")
}

func TestAChangeOfCountryClearsTheRegionAndTheCity(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "customers/1/edit")
	tab.Select("#field-country", "Canada")
	tab.Select("#field-region", "Quebec")
	tab.Select("#field-city", "Montreal")
	tab.Select("#field-country", "Germany")
	tab.WaitText("#field-region", "Saxony")
	testdb.Equal(t, []string{tab.Value("#field-region"), tab.Text("#field-city")}, []string{"", "Select an option"})
	expectFocus(t, tab, "#field-country")
	tab.Select("#field-region", "Saxony")
	tab.Select("#field-city", "Leipzig")
	tab.Click("#buttons .tg-primary")
	tab.WaitText(".tg-toast", "Saved")
	var customer shop.Customer
	testdb.Must(t, db.Take(&customer, 1).Error)
	testdb.Equal(t, []string{customer.Country, customer.Region, customer.City}, []string{"Germany", "Saxony", "Leipzig"})
}

func TestAFieldIsCheckedAsTheUserLeavesIt(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "customers/create")
	tab.Type("#field-email", "nobody"+testbrowser.TabKey)
	tab.WaitText("#field-email-notes", "must be an email address")
	testdb.Equal(t, []int{tab.Count(".tg-error"), tab.Count("#field-email[aria-invalid]")}, []int{1, 1})
	expectFocus(t, tab, "#field-phone")
	tab.Type("#field-email", "nobody@example.com"+testbrowser.TabKey)
	tab.WaitFor(`!document.querySelector(".tg-error, [aria-invalid]")`)
}

func TestLeavingUnsavedChangesAsksFirst(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "customers")
	const link = `#tg-sidebar a[href$="/products"]`
	tab.Click(firstRow + ` a[href$="/edit"]`)
	phone := tab.Value("#field-phone")
	tab.Type("#field-phone", "555")

	tab.Click(link)
	tab.WaitText("dialog:modal", "Leave without saving")
	tab.Press(testbrowser.Enter) // Staying has the focus.
	tab.WaitFor(`!document.querySelector("dialog")`)
	address := tab.Address()
	tab.Eval(`history.back()`)
	tab.WaitText("dialog:modal", "Leave without saving")
	tab.Press(testbrowser.Escape)
	tab.WaitFor(fmt.Sprintf(`location.pathname === %q`, address))
	testdb.Equal(t, tab.Value("#field-phone"), "555")

	tab.Reload()
	testdb.Equal(t, tab.Warnings(), 1)
	tab.Type("#field-phone", "555")
	tab.Click(link)
	tab.Click("dialog:modal .tg-primary")
	tab.WaitText("h1", "Products")

	// A change that was undone, or saved, is none.
	tab.Go(address)
	tab.Type("#field-phone", "555")
	tab.Type("#field-phone", phone)
	tab.Click(link)
	tab.WaitText("h1", "Products")
	tab.Go(address)
	tab.Type("#field-phone", "555")
	tab.Hold(testbrowser.WithControl, "s")
	tab.WaitText(".tg-toast", "Saved")
	tab.Click(link)
	tab.WaitText("h1", "Products")
	testdb.Equal(t, tab.Warnings(), 1)
}

func TestADoubleClickOnCreateMakesOneRecord(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "customers/create")
	tab.Type("#field-name", "Sample Twice")
	tab.Eval(`for (const _ of [1, 2]) document.querySelector("[value=another]").click()`)
	tab.WaitText(".tg-toast", "Created Sample Twice")
	testdb.Equal(t, []string{tab.Address(), tab.Value("#field-name")}, []string{"/admin/customers/create", ""})
	var created int64
	testdb.Must(t, db.Model(&shop.Customer{}).Where("name = 'Sample Twice'").Count(&created).Error)
	testdb.Equal(t, created, 1)
}
