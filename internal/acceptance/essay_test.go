package acceptance_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/themes"
)

type essay struct {
	ID          uint
	Title       string
	Body, Notes *string
	Chapters    []chapter `gorm:"serializer:json"`
}

type chapter struct{ Text, Aside string }

// essayTab opens the form of a stored essay, with every tool in both editors. saved
// saves the form and returns the record.
func essayTab(t *testing.T, stored essay) (tab *testbrowser.Tab, saved func() essay) {
	t.Helper()
	return essayTabWith(t, stored, func(f *form.Form[essay], e *essay) {
		f.Text(&e.Title)
		f.RichText(&e.Body).Tools(themes.RichTextTools()...)
		f.Markdown(&e.Notes).Tools(themes.MarkdownTools()...)
	})
}

func essayTabWith(t *testing.T, stored essay, declare func(f *form.Form[essay], e *essay)) (tab *testbrowser.Tab, saved func() essay) {
	t.Helper()
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&essay{}))
	testdb.Must(t, db.Create(&stored).Error)
	site := testpanel.Start(t, db, panel.Config{}, resource.New[essay]().Form(declare))
	tab = testbrowser.Start(t, site.Origin, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	tab.Go("essays/1/edit")
	tab.WaitFor(`!document.querySelector(":not(:defined)")`)
	return tab, func() (record essay) {
		t.Helper()
		tab.Eval(`document.querySelector(".tg-toast")?.remove()`)
		tab.Click("main .tg-actions > button[type=submit].tg-primary")
		tab.WaitText(".tg-toast", "Saved")
		testdb.Must(t, db.Take(&record).Error)
		return record
	}
}
