package acceptance_test

import (
	"bytes"
	"compress/gzip"
	"io"
	"net/http"
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestAHundredOrdersAreAtMostFifteenKilobytes(t *testing.T) {
	t.Parallel()
	site, _ := openShop(t)
	sent := site.Admin().Get("orders?per_page=100", "Accept-Encoding", "gzip").Expect(http.StatusOK).Body
	unpacked, err := gzip.NewReader(bytes.NewReader([]byte(sent)))
	testdb.Must(t, err)
	html, err := io.ReadAll(unpacked)
	testdb.Must(t, err)
	testdb.Equal(t, bytes.Count(html, []byte(`<tr id="row-`)), 100)
	t.Logf("%d bytes, %d gzipped", len(html), len(sent))
	if len(sent) > 15_000 {
		t.Errorf("the page is %d bytes gzipped", len(sent))
	}
}

func TestATableRemembersItsColumnsSortAndPageSize(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders")
	const headings = `[...document.querySelectorAll("#list-headings th:not([class*=tg-row])")].map((th) => th.textContent.trim()).join()`
	tab.Click("#list-columns-button")
	tab.Click("#column-status label")
	tab.Click("#column-paid_at label")
	tab.Focus("#column-total [name=up]")
	tab.Press("\r", "\r")
	tab.WaitFor(headings + ` === "Number,Total,Customer,Placed,Paid"`)
	testdb.Equal(t, tab.Eval(`document.activeElement.matches("#list-columns:popover-open #column-total [name=up]")`), any(true))
	tab.DragUntil("#column-created_at .tg-handle", "#column-number", `document.querySelector("#list-column-choices li").id === "column-created_at"`)
	tab.WaitFor(headings + ` === "Placed,Number,Total,Customer,Paid"`)
	tab.CheckAccessibility()
	tab.Press("\x1b")

	tab.Click(`[id="sort-customer.name"]`)
	tab.WaitFor(`document.querySelector("#sort-total[data-then]")`)
	tab.ClickWith(testbrowser.WithShift, "#sort-total")
	tab.WaitFor(`document.querySelector("#sort-total[data-rank='2']")`)
	tab.Select("#list-per-page", "25")
	tab.WaitText("#list-pagination p", "1 to 25")
	tab.Back()
	tab.WaitText("#list-pagination p", "1 to 10")

	tab.Go("orders")
	testdb.Equal(t, []any{tab.Eval(headings), tab.Count("#list-body tr"), tab.Count("[aria-sort]")}, []any{"Placed,Number,Total,Customer,Paid", 25, 2})
	tab.Eval(`scrollTo(0, 700)`)
	tab.WaitFor(`document.querySelector("thead").getBoundingClientRect().top === 64`)
	tab.Click("#list-body tr:nth-child(14) td[data-label=Total]")
	tab.WaitText("h1", "SO-10")
}

func TestACellSavesAsItChangesAndKeepsWhatWasRefused(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "tiers")
	stored := func(column, want string) {
		t.Helper()
		testdb.Eventually(t, column+" is "+want, func() bool { return testdb.Row(t, db, "tiers", 1)[column] == want })
	}
	tab.WaitFor(`customElements.get("tg-cell")`)
	tab.Type("#cell-discount-1", "75")
	tab.Press("\r")
	tab.WaitText("#cell-discount-1-problem", "50")
	testdb.Must(t, db.Model(&shop.Tier{ID: 1}).Update("name", "Platinum").Error)
	tab.WaitText("#row-1", "Platinum")
	testdb.Equal(t, tab.Value("#cell-discount-1"), "75")
	tab.CheckAccessibility()

	tab.Type("#cell-discount-1", "15")
	tab.Press("\t")
	stored("discount", "15")
	tab.WaitFor(`!document.querySelector("tg-cell [aria-invalid]")`)
	tab.Select("#cell-color-1", "Red")
	stored("color", "danger")
	for _, want := range []bool{false, true} {
		tab.Click("#cell-free_delivery-1")
		testdb.Eventually(t, "the switch is stored", func() bool {
			var tier shop.Tier
			return db.First(&tier, 1).Error == nil && tier.FreeDelivery == want
		})
	}

	// Somebody else's change shows in a cell that the user has changed before.
	testdb.Must(t, db.Model(&shop.Tier{ID: 1}).Updates(map[string]any{"discount": 20, "color": "info", "free_delivery": false}).Error)
	tab.WaitFor(`["discount", "color"].map((name) => document.getElementById("cell-" + name + "-1").value).join() === "20,info"`)
	tab.WaitFor(`!document.getElementById("cell-free_delivery-1").checked`)
}

func TestGroupsFoldAndAViewIsSavedInAModal(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "customers?per_page=25")
	tab.Click("#list-groups-button")
	tab.Click("#list-groups a:nth-of-type(3)")
	tab.Click(".tg-group button")
	const shown = `document.querySelectorAll("tr[data-group]:not([hidden])").length`
	tab.WaitFor(shown + ` < 25 && document.querySelector(".tg-group [aria-expanded=false]")`)
	folded := tab.Eval(shown)

	testdb.Must(t, db.Model(&shop.Tier{ID: 3}).Updates(map[string]any{"name": "Copper", "position": 0}).Error)
	tab.WaitText("#list-tabs a:nth-child(2)", "Copper")
	testdb.Equal(t, tab.Eval(shown), folded)

	tab.Click("#list-views-button")
	tab.Click(`#list-views [href*="views/edit"]`)
	tab.Click(".tg-view-form button.tg-primary")
	tab.WaitText("dialog .tg-error", "Name is required.")
	tab.Type("#view-name", "By country")
	tab.Click("#view-default")
	tab.CheckAccessibility()
	tab.Click(".tg-view-form button.tg-primary")
	tab.WaitText("#list-views-button", "By country")
	tab.Go("customers")
	testdb.Equal(t, []any{tab.Text("#list-views-button"), tab.Count("tr[data-group]")}, []any{"By country", 25})
}

func TestTheAddressFollowsTheNewNameOfTheOpenTab(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "customers?tab=gold")
	testdb.Must(t, db.Model(&shop.Tier{ID: 1}).Update("name", "Platinum").Error)
	tab.WaitText("#list-tabs [aria-current]", "Platinum")
	tab.WaitFor(`location.search === "?tab=platinum"`)
}

func TestCardsKeepComingAsTheUserScrolls(t *testing.T) {
	t.Parallel()
	tab, db := shopTab(t, "showroom")
	var onSale int64
	testdb.Must(t, db.Model(&shop.Product{}).Where("active = ?", true).Count(&onSale).Error)
	testdb.Equal(t, tab.Count(".tg-cards tbody tr"), 12)
	entries := tab.Eval(`history.length`)
	tab.WaitFor(`(scrollTo(0, 1e6), !document.querySelector("tg-more"))`)
	testdb.Equal(t, []any{tab.Count(".tg-cards tbody tr"), tab.Eval(`history.length`)}, []any{int(onSale), entries})
}

func TestOnAPhoneRowsStackAndTheOpenTabIsInView(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "orders")
	tab.Resize(390, 800)
	tab.Go("orders?tab=cancelled")
	tab.WaitFor(`document.querySelector("#list-tabs [aria-current]").getBoundingClientRect().right <= 390`)
	tab.WaitFor(`[...document.querySelectorAll("#list-body td")].every((cell) => cell.getBoundingClientRect().right <= 390)`)
	testdb.Equal(t, tab.Eval(`getComputedStyle(document.querySelector("#list-body .tg-number"), "::before").content`), any(`"Total"`))
}
