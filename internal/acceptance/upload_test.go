package acceptance_test

import (
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
)

const (
	imagesInput = "#field-images"
	manualInput = "#field-manual"
	saveProduct = ".tg-form > .tg-actions button.tg-primary"
)

func TestAProductsFiles(t *testing.T) {
	site, db := openShop(t)
	testdb.Must(t, shop.SeedPictures(t.Context(), db, site.Panel.Files()))
	relay := startRelay(t, site.Origin)
	browser := testbrowser.Start(t, relay.URL, site.Home)
	shared := browser.Tab()
	shared.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	run := func(name string, test func(t *testing.T, tab *testbrowser.Tab)) {
		t.Run(name, func(t *testing.T) {
			tab := browser.Tab().In(t)
			defer tab.Close()
			tab.Go("products/1/edit")
			tab.WaitFor(uploadsReady)
			test(t, tab)
		})
	}
	saved := func(t *testing.T, tab *testbrowser.Tab, want ...string) {
		t.Helper()
		tab.WaitText("#tg-toasts", "aved")
		var product shop.Product
		testdb.Must(t, db.Take(&product, 1).Error)
		files, err := site.Panel.Files().Find(t.Context(), append(product.Images, product.Manual)...)
		testdb.Must(t, err)
		var names []string
		for _, file := range files {
			if file.Type != "" {
				names = append(names, file.Name)
			}
		}
		testdb.Equal(t, names, want)
	}

	run("are chosen, dropped and dragged into order", func(t *testing.T, tab *testbrowser.Tab) {
		waitFiles(tab, "images", "fjord-dining-chair.svg", "oak.svg")
		tab.ChooseFiles(imagesInput, "chosen.png", testpanel.PNG(1))
		tab.DropFiles("#field-images-upload .tg-drop", "dropped.png", testpanel.PNG(2))
		waitFiles(tab, "images", "fjord-dining-chair.svg", "oak.svg", "chosen.png", "dropped.png")
		tab.WaitFor(`[...document.querySelectorAll(".tg-file img")].filter(image => image.naturalWidth > 0).length === 4`)
		tab.DragUntil(".tg-file:nth-child(4) .tg-file-preview", ".tg-file:first-child .tg-file-name", `document.querySelector(".tg-file-name").textContent === "dropped.png"`)
		tab.Click(`[aria-label="Remove oak.svg"]`)
		tab.CheckAccessibility()
		tab.Click(saveProduct)
		saved(t, tab, "dropped.png", "fjord-dining-chair.svg", "chosen.png")
	})
	run("are moved and removed by keyboard", func(t *testing.T, tab *testbrowser.Tab) {
		tab.Focus(".tg-file-handle")
		tab.Press(testbrowser.ArrowDown, testbrowser.ArrowDown, testbrowser.ArrowDown, testbrowser.ArrowUp)
		tab.WaitText("#field-images-upload [role=status]", "dropped.png is now number 2 of 3.")
		tab.Press(testbrowser.TabKey, testbrowser.TabKey, testbrowser.TabKey, testbrowser.TabKey, testbrowser.TabKey, testbrowser.Enter)
		tab.WaitFor(`document.activeElement.ariaLabel === "Remove dropped.png"`)
		tab.Press(testbrowser.TabKey)
		tab.WaitFor(`document.activeElement.id === "field-images"`)
		tab.Focus("#field-name")
		tab.Press(testbrowser.Enter)
		saved(t, tab, "fjord-dining-chair.svg", "dropped.png")
	})
	run("are refused with the reason", func(_ *testing.T, tab *testbrowser.Tab) {
		tab.ChooseFiles(manualInput, "first.pdf", testpanel.PDF("first"))
		waitFiles(tab, "manual", "first.pdf")
		tab.ChooseFiles(manualInput, "<b>.pdf", "no document")
		tab.WaitText("#field-manual-upload [role=alert]", "The content of <b>.pdf is not of an accepted type: PDF.")
		tab.ChooseFiles(manualInput, "large.pdf", testpanel.PDF(strings.Repeat("x", 12<<20)))
		tab.WaitText("#field-manual-upload [role=alert]", "large.pdf is larger than the limit of 12 MiB.")
		relay.down.Store(true)
		tab.ChooseFiles(manualInput, "lost.pdf", testpanel.PDF("lost"))
		tab.WaitText("#field-manual-upload [role=alert]", "lost.pdf did not reach the server.")
		relay.down.Store(false)
		waitFiles(tab, "manual", "first.pdf")
		var many []string
		for _, name := range strings.Split("1234567", "") {
			many = append(many, name+".png", testpanel.PNG(3))
		}
		tab.ChooseFiles(imagesInput, many...)
		tab.WaitText("#field-images-upload [role=alert]", "7.png was left out, because the limit is 8 files.")
		waitFiles(tab, "images", "fjord-dining-chair.svg", "dropped.png", "1.png", "2.png", "3.png", "4.png", "5.png", "6.png")
		tab.PreferScheme("dark")
		tab.Resize(390, 844)
		tab.CheckAccessibility()
		tab.WaitFor(`document.documentElement.scrollWidth <= 390`)
	})
	run("are waited for by a save, which stays if one fails", func(t *testing.T, tab *testbrowser.Tab) {
		posts := relay.count("/admin/products/1/edit")
		release := relay.hold(t)
		tab.ChooseFiles(manualInput, "wrong.pdf", "no document")
		tab.Click(saveProduct)
		tab.WaitText("#field-manual-upload [role=status]", "will be sent when the upload has finished")
		release()
		tab.WaitText("#field-manual-upload [role=alert]", "wrong.pdf")
		tab.WaitFor(`!document.querySelector("[data-uploading]")`)

		release = relay.hold(t)
		tab.ChooseFiles(imagesInput, "cancelled.png", testpanel.PNG(4))
		tab.WaitFor(`document.querySelector(".tg-file canvas")`)
		tab.Click(`[aria-label="Cancel the upload of cancelled.png"]`)
		tab.ChooseFiles(manualInput, "manual.pdf", testpanel.PDF("manual"))
		tab.WaitFor(`document.querySelector(".tg-file progress").value === 1`)
		tab.Click(saveProduct)
		tab.WaitFor(`document.querySelector("[data-uploading]")`)
		tab.CheckAccessibility()
		testdb.Equal(t, relay.count("/admin/products/1/edit"), posts)
		release()
		saved(t, tab, "fjord-dining-chair.svg", "dropped.png", "manual.pdf")
	})
	run("travel with the form without scripts", func(t *testing.T, tab *testbrowser.Tab) {
		tab.DisableScripts()
		tab.Reload()
		tab.Click(".tg-file-keep input")
		tab.ChooseFiles(imagesInput, "plain.png", testpanel.PNG(5))
		tab.ChooseFiles(manualInput, `the "new" manual.pdf`, testpanel.PDF("new"))
		tab.Click(saveProduct)
		saved(t, tab, "dropped.png", "plain.png", `the "new" manual.pdf`)
	})
	run("are shown on the view page", func(t *testing.T, tab *testbrowser.Tab) {
		tab.Go("products/1")
		testdb.Equal(t, tab.Texts(".tg-file-name"), []string{"dropped.png", "plain.png", `the "new" manual.pdf`})
		tab.CheckAccessibility()
		testdb.Equal(t, string(tab.Download(`a[title$=".pdf"]`)), testpanel.PDF("new"))
	})
}

type lecture struct {
	ID     uint
	Strict bool
	Slides []lectureSlide `gorm:"serializer:json"`
}

type lectureSlide struct{ Picture string }

func TestAnUploadOutlastsChangesToItsRepeater(t *testing.T) {
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&lecture{}))
	testdb.Must(t, db.Create(&lecture{Slides: make([]lectureSlide, 2)}).Error)
	site := testpanel.Start(t, db, panel.Config{}, resource.New[lecture]().Form(func(f *form.Form[lecture], l *lecture) {
		f.Toggle(&l.Strict)
		form.Repeater(f, &l.Slides, func(item *form.Form[lectureSlide], s *lectureSlide) {
			item.Image(&s.Picture).Accept("image/*").RequiredFunc(func(c *panel.Context) bool { return f.Draft(c).Strict })
		})
	}))
	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	tab.Go("lectures/1/edit")
	tab.WaitFor(uploadsReady)
	tab.ChooseFiles(`[id="field-slides.0.picture"]`, "first.png", testpanel.PNG(1))
	waitFiles(tab, "slides.0.picture", "first.png")

	// The second file does not leave the browser until the test lets it.
	tab.Eval(`XMLHttpRequest.prototype.send = (send => function (body) { window.proceed = () => send.call(this, body) })(XMLHttpRequest.prototype.send), null`)
	tab.ChooseFiles(`[id="field-slides.1.picture"]`, "second.svg", `<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"><script>localStorage.ran = true</script></svg>`)
	tab.Eval(`document.querySelector('[value="up:slides.1"]').click()`)
	tab.WaitFor(`document.querySelector("tg-upload").dataset.name === "slides.1.picture"`)
	tab.Click("#field-strict")
	tab.WaitFor(`document.querySelectorAll(".tg-required").length === 2`)
	tab.Eval(`proceed()`)
	waitFiles(tab, "slides.1.picture", "second.svg")
	tab.Click(saveProduct)
	tab.WaitText("#tg-toasts", "aved")

	tab.Go("lectures/1")
	testdb.Equal(t, tab.Texts(".tg-file-name"), []string{"second.svg", "first.png"})
	tab.WaitFor(`document.querySelector(".tg-file img").naturalWidth === 9`)
	testdb.Contains(t, string(tab.Download("a.tg-file-name")), "<script>")
	testdb.Equal(t, tab.Eval(`localStorage.length`), any(0.0))
}
