package acceptance_test

import (
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

func TestCustomersAreExportedAndImported(t *testing.T) {
	t.Parallel()
	site, _ := openShop(t)
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	tab.Go("customers")
	tab.Click("tbody tr:nth-child(2) [type=checkbox]")
	tab.Click("#list-selection [formaction*=export]")
	tab.WaitText(topModal, "The 1 selected")
	tab.Click(topModal + " [value=csv]")
	tab.Click(topModal + " [value=semicolon]")
	tab.Type(topModal+" [name='heading.postal_code']", "ZIP")
	tab.CheckAccessibility()
	lines := strings.Split(string(tab.Download(topModal+" [type=submit]")), "\n")
	testdb.Equal(t, len(lines), 3)
	testdb.Contains(t, lines[0], "ID;Name;Email;ZIP")
	tab.WaitFor(`!document.querySelector("dialog[open]")`)

	tab.Click(".tg-heading [href$=import]")
	tab.WaitFor(`customElements.get("tg-upload") && document.querySelector("tg-upload")`)
	tab.CheckAccessibility()
	// So many rows outlast the post, and the page then follows its job.
	tab.ChooseFiles("[type=file]", "many.csv", "Name,Email\nWrong,wrong\n"+strings.Repeat("Sample Newcomer,\n", 60_000))
	tab.WaitText(".tg-file-name", "many.csv")
	tab.Click(".tg-import .tg-primary[type=submit]")
	tab.WaitText(".tg-import-columns", "Sample Newcomer")
	tab.CheckAccessibility()
	tab.Click(".tg-import .tg-primary[type=submit]")
	tab.WaitText("#import-rejects", "Email must be an email address")
	tab.CheckAccessibility()
	testdb.Contains(t, string(tab.Download("#import-rejects a")), "Wrong,wrong")
	tab.Click("#import-start .tg-primary[type=submit]")
	tab.WaitText(".tg-import .tg-alert", "many.csv have been imported")

	tab.Click(".tg-import .tg-primary.tg-button")
	tab.Click("#export-csv")
	tab.Click(".tg-toast [href$=jobs]")
	tab.WaitText(".tg-job", "Your export is ready")
	tab.CheckAccessibility()
	testdb.Equal(t, strings.Count(string(tab.Download(".tg-job [href$=file]")), "Sample Newcomer"), 60_000)
}
