package acceptance_test

import (
	"archive/zip"
	"bytes"
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

func TestFilesAreBrowsedUploadedAndDownloaded(t *testing.T) {
	t.Parallel()
	site, db := openShop(t)
	testdb.Must(t, shop.SeedDocuments(t.Context(), db, site.Panel.Files()))
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	tab.Go("files")
	noLoads := watchLoads(t, tab)
	entries := func(button string) int {
		content := tab.Download(button)
		archive, err := zip.NewReader(bytes.NewReader(content), int64(len(content)))
		testdb.Must(t, err)
		return len(archive.File)
	}
	settled(tab)
	tab.CheckAccessibility()
	tab.Click("#folders-node-1 > .tg-node a.tg-row-link")
	tab.Click("#folders-node-3 > .tg-node a.tg-row-link")
	tab.WaitText(".tg-heading", "Marketing / Newsletters")
	tab.WaitFor(`document.querySelector("#folders-node-3[aria-current]")`)

	tab.Click(".tg-heading [href*=upload]")
	tab.WaitFor(`customElements.get("tg-upload") && document.querySelector("` + topModal + ` tg-upload")`)
	tab.ChooseFiles(topModal+" [type=file]", "poster.png", testpanel.PNG(3))
	tab.WaitText(topModal, "poster.png")
	tab.Click(topModal + " .tg-primary[type=submit]")
	tab.WaitText(".tg-table", "poster.png")
	tab.Click(".tg-table tbody .tg-row-link:has(img)")
	tab.WaitFor(`document.querySelector("` + topModal + ` img.tg-document-preview")?.naturalWidth === 8`)
	tab.CheckAccessibility()
	tab.Press(testbrowser.Escape)

	tab.Click(".tg-heading [popovertarget]")
	testdb.Equal(t, entries(".tg-heading [formaction$='/download']"), 2)
	tab.Click("thead [type=checkbox]")
	testdb.Equal(t, entries("[formaction$='selection/download']"), 2)
	noLoads()
}
