package form_test

import (
	"net/http"
	"testing"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

type trip struct {
	ID                  uint
	Name, Visa, Remarks string
	Abroad              bool
}

func serveTrips(t *testing.T, declaration func(*form.Form[trip], *trip)) (admin *testpanel.Client, count func() int64) {
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&trip{}))
	testdb.Must(t, db.Create(&trip{Name: "Stored", Remarks: "None"}).Error)
	return testpanel.Start(t, db, panel.Config{}, resource.New[trip]().Form(declaration)).Admin(), func() (n int64) {
		testdb.Must(t, db.Model(&trip{}).Count(&n).Error)
		return n
	}
}

func tripWizard(f *form.Form[trip], r *trip) *form.Wizard {
	return f.Wizard(func() {
		f.Step("Basics", func() {
			f.Text(&r.Name).Required()
			f.Toggle(&r.Abroad)
		})
		f.Step("Papers", func() { f.Text(&r.Visa).Required() }).VisibleFunc(func(c *panel.Context) bool { return f.Draft(c).Abroad })
		f.Step("Last", func() { f.Text(&r.Remarks).Required() })
	})
}

// openStep returns the label of the step whose fields are shown.
func openStep(page *testpanel.Page) string {
	return page.Find(".tg-wizard > .tg-panel-body:not([hidden])").AttrOr("aria-label", "")
}

// enter presses the form's first button, as the Enter key does.
func enter(page *testpanel.Page, pairs ...string) *testpanel.Page {
	f := page.Form()
	for i := 0; i < len(pairs); i += 2 {
		f.Set(pairs[i], pairs[i+1])
	}
	return f.Press(page.Find(".tg-form button").AttrOr("value", ""))
}

func TestAWizardValidatesStepByStepAndSavesAtTheEnd(t *testing.T) {
	admin, count := serveTrips(t, func(f *form.Form[trip], r *trip) { tripWizard(f, r) })
	page := admin.Get("trips/create")
	testdb.Equal(t, page.Texts(".tg-step-text"), []string{"Basics", "Last"})
	testdb.Equal(t, page.Find(".tg-actions .tg-primary").Length(), 0)

	page = enter(page).Expect(http.StatusUnprocessableEntity)
	testdb.Equal(t, []any{openStep(page), page.Texts(".tg-error")}, []any{"Basics", []string{"Name is required."}})
	testdb.Equal(t, openStep(page.Form().Press("step:2")), "Basics")

	page = page.Form().Set("name", "Alps").Set("abroad", "true").Press("refresh")
	page = enter(enter(page), "visa", "V-1")
	testdb.Equal(t, []any{openStep(page), count()}, []any{"Last", int64(1)})
	testdb.Equal(t, page.Find("[autofocus]").AttrOr("name", ""), "remarks")
	testdb.Equal(t, page.Form().Press("step:0").Form().Values.Get("visa"), "V-1")

	refused := enter(page, "remarks", "Soon", "visa", "").Expect(http.StatusUnprocessableEntity)
	testdb.Equal(t, []string{openStep(refused), refused.Find("[autofocus]").AttrOr("name", "")}, []string{"Papers", "visa"})
	testdb.Equal(t, enter(page, "remarks", "Soon").Follow().Texts(".tg-section h2"), []string{"Basics", "Papers", "Last"})
}

func TestNextGoesToAStepThatTheSamePostHasRevealed(t *testing.T) {
	admin, _ := serveTrips(t, func(f *form.Form[trip], r *trip) { tripWizard(f, r) })
	page := enter(admin.Get("trips/create"), "name", "Alps", "abroad", "true").Expect(http.StatusOK)
	testdb.Equal(t, []any{openStep(page), page.Find(".tg-error").Length()}, []any{"Papers", 0})
}

func TestAWizardLetsAnEditorRoamOrShowsSections(t *testing.T) {
	admin, _ := serveTrips(t, func(f *form.Form[trip], r *trip) { tripWizard(f, r) })
	page := admin.Get("trips/1/edit")
	testdb.Equal(t, openStep(page.Form().Set("name", "").Press("step:2")), "Last")
	enter(page).Expect(http.StatusSeeOther)

	admin, _ = serveTrips(t, func(f *form.Form[trip], r *trip) { tripWizard(f, r).Skippable().SectionsOnEdit() })
	testdb.Equal(t, openStep(admin.Get("trips/create").Form().Press("step:2")), "Last")
	testdb.Equal(t, admin.Get("trips/1/edit").Texts(".tg-section h2"), []string{"Basics", "Last"})
}

func TestAnErrorOpensTheTabAndTheSectionThatHoldIt(t *testing.T) {
	admin, _ := serveTrips(t, func(f *form.Form[trip], r *trip) {
		f.Tabs(func() {
			f.Tab("First", func() { f.Text(&r.Name) })
			f.Tab("Empty", func() { f.Text(&r.Visa).OnlyOnEdit() })
			f.Tab("Second", func() { f.Section("Folded", func() { f.Text(&r.Remarks).Required() }).Collapsed() })
		})
	})
	page := admin.Get("trips/create")
	testdb.Equal(t, []any{page.Texts("[role=tab]"), page.Text("[aria-selected=true]"), page.Find("[data-collapsed]").Length()}, []any{[]string{"First", "Second"}, "First", 1})
	page = page.Form().Submit().Expect(http.StatusUnprocessableEntity)
	testdb.Equal(t, []any{page.Text("[aria-selected=true]"), page.Find("[data-collapsed]").Length()}, []any{"Second1", 0})
	testdb.Equal(t, page.Find("[role=tabpanel]:not([data-away]) [autofocus]").AttrOr("name", ""), "remarks")
}
