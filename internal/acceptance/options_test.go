package acceptance_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
)

func optionFields(f *form.Form[workshop], w *workshop) {
	f.Radio(&w.City).Values("Berlin", "Bern")
	f.ToggleButtons(&w.Level).Values(20, 40)
	f.Radio(&w.Title).Values("Sample workshop").Required()
	f.ToggleButtons(&w.Doors).Values("09:30:00").Disabled()
	f.Placeholder("Place", func(c *panel.Context) string { return "In " + f.Draft(c).City + "." })
}

func TestAnOptionalRadioOrToggleButtonCanBeCleared(t *testing.T) {
	t.Parallel()
	tab, db := workshopTab(t, optionFields)
	const offered = `[...document.querySelectorAll("tg-clear button")].filter(button => button.checkVisibility()).map(button => button.ariaLabel)`
	testdb.Equal(t, testbrowser.Eval[[]string](tab, offered), []string{"Clear City", "Clear Level"})
	tab.CheckAccessibility()

	tab.Focus(named("city") + ":checked")
	tab.Press(testbrowser.TabKey, testbrowser.Enter)
	tab.WaitText("output", "In .")
	expectFocus(t, tab, named("city"))
	tab.Click("#field-level tg-clear button")
	waitForRest(tab)
	testdb.Equal(t, testbrowser.Eval[[]string](tab, offered), []string{})

	want := sampleWorkshop()
	want.City, want.Level = "", nil
	testdb.Equal(t, saveWorkshop(t, tab, db), want)
}

func TestWithoutScriptsAnOptionalRadioOrToggleButtonOffersNone(t *testing.T) {
	t.Parallel()
	tab, db := workshopTab(t, optionFields)
	tab.DisableScripts()
	tab.Reload()
	testdb.Equal(t, tab.Count(`[type=radio][value=""]`), 2)
	tab.Click(named("city") + `[value=""]`)
	tab.Click(named("level") + `[value=""]`)
	want := sampleWorkshop()
	want.City, want.Level = "", nil
	testdb.Equal(t, saveWorkshop(t, tab, db), want)
}
