package acceptance_test

import (
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
)

func TestEditorsThatNobodyTypedInChangeNoStoredByte(t *testing.T) {
	t.Parallel()
	odd := "\r\n<P CLASS=x style='color:red'>see example.com\rb\n<iframe src='/a'></iframe></P>\r\n<table><tr><td>1<td>2<tr><td>3</table>"
	for _, text := range []*string{nil, new(""), new("<p></p>"), &odd} {
		stored := essay{ID: 1, Body: text, Notes: text}
		tab, saved := essayTab(t, stored)
		tab.Click(richPage)
		tab.Press(kb.ArrowRight, kb.ArrowDown)
		tab.Click(previewButton)
		testdb.Equal(t, saved(), stored)

		tab.Focus(richPage)
		tab.Press("x")
		tab.Click(richTool("undo"))
		tab.Click(richTool("redo"))
		testdb.Contains(t, tab.Value(richSource), "x")
		tab.Hold(testbrowser.WithControl, "z")
		testdb.Equal(t, saved(), stored)
		tab.Close()
	}
}

func TestAnEmptiedRichTextEditorIsEmpty(t *testing.T) {
	t.Parallel()
	tab, saved := essayTab(t, essay{Body: new("<h2>a</h2><ul><li>b</li></ul>")})
	tab.Focus(richPage)
	tab.Hold(testbrowser.WithControl, "a")
	tab.Press(testbrowser.Backspace, testbrowser.Enter)
	testdb.Equal(t, tab.Value(richSource), "")
	testdb.Equal(t, saved().Body, nil)
}

func TestARequiredEditorInAnotherTabTakesTheFocusWithItsError(t *testing.T) {
	t.Parallel()
	tab, saved := essayTabWith(t, essay{}, func(f *form.Form[essay], e *essay) {
		f.Tabs(func() {
			f.Tab("First", func() { f.Text(&e.Title) })
			f.Tab("Second", func() {
				f.RichText(&e.Body).Required().Placeholder("Write here").Help("For the reader.")
				f.RichText(&e.Notes).ReadOnly()
			})
		})
	})
	tab.Type("#field-title", "a"+testbrowser.Enter)
	tab.WaitText(".tg-error", "Body is required.")
	tab.WaitFor(`document.activeElement.matches('` + richPage + `[aria-invalid=true][aria-required=true][aria-describedby]')`)
	testdb.Equal(t, tab.Count(`[data-placeholder="Write here"], #field-notes[contenteditable=false][aria-readonly]`), 2)
	for _, scheme := range []string{"light", "dark"} {
		tab.PreferScheme(scheme)
		tab.CheckAccessibility()
	}
	tab.Press("b", testbrowser.TabKey)
	tab.WaitFor(`!document.querySelector(".tg-error, [aria-invalid]")`)
	tab.Click("#field-body-label")
	tab.Press("c")
	testdb.Equal(t, tab.Count("[aria-invalid]"), 0)
	testdb.Equal(t, *saved().Body, "<p>bc</p>")
}

func TestRichTextDrivesAndFollowsOtherFields(t *testing.T) {
	t.Parallel()
	tab, saved := essayTabWith(t, essay{}, func(f *form.Form[essay], e *essay) {
		f.RichText(&e.Body).Live()
		f.RichText(&e.Notes).Follow(func(c *panel.Context) any { return f.Draft(c).Body })
	})
	tab.Focus(richPage)
	tab.Press("**one** ")
	tab.WaitText("#field-notes[contenteditable] strong", "one")
	tab.Press("two")
	tab.WaitText("#field-notes[contenteditable]", "one two")
	expectFocus(t, tab, richPage)
	record := saved()
	testdb.Equal(t, []string{*record.Body, *record.Notes}, []string{"<p><strong>one</strong> two</p>", "<p><strong>one</strong> two</p>"})
}

func TestEditorsStayWithTheirItemsInARepeater(t *testing.T) {
	t.Parallel()
	tab, saved := essayTabWith(t, essay{Chapters: []chapter{{Text: "<b>a</b>"}, {Text: "<p>b</p>"}}}, func(f *form.Form[essay], e *essay) {
		form.Repeater(f, &e.Chapters, func(f *form.Form[chapter], c *chapter) {
			f.RichText(&c.Text).Rows(2)
			f.Markdown(&c.Aside).Rows(2)
		})
	})
	const second, aside = `[id="field-chapters.1.text"][contenteditable]`, `[id="field-chapters.1.aside-editor"] `
	tab.Focus(second)
	tab.Press("1")
	tab.Click(`[id="field-chapters.1-up"]`)
	tab.WaitFor(`document.querySelector("[contenteditable]").textContent === "1b"`)
	tab.Focus(second)
	tab.Press("2")
	tab.Type(aside+"textarea", "*c*")
	tab.Click(aside + "[data-preview]")
	tab.WaitText(aside+"em", "c")
	testdb.Equal(t, tab.Count("[contenteditable]"), 2)
	testdb.Equal(t, saved().Chapters, []chapter{{"<p>12b</p>", "*c*"}, {Text: "<b>a</b>"}})
}

func TestWithoutScriptsBothEditorsAreTextareas(t *testing.T) {
	t.Parallel()
	tab, saved := essayTab(t, essay{})
	tab.DisableScripts()
	tab.Reload()
	testdb.Equal(t, tab.Eval(`[...document.querySelectorAll(".tg-editor button")].some(button => button.checkVisibility())`), false)
	tab.Type("textarea#field-body", "<p onclick=a()>b")
	tab.Type(markdownArea, "*c*")
	record := saved()
	testdb.Equal(t, []string{*record.Body, *record.Notes}, []string{"<p>b</p>", "*c*"})
}

func TestTheStylesOfProseStayInsideIt(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "posts/1")
	const margins = `[".tg-prose > h2:first-child", ".tg-sidebar-group"].map(selector => getComputedStyle(document.querySelector(selector)).marginTop === "0px")`
	testdb.Equal(t, testbrowser.Eval[[]bool](tab, margins), []bool{true, false})
}

func TestTheRichTextEditorLoadsOnlyWhereThereIsOne(t *testing.T) {
	t.Parallel()
	tab, _ := shopTab(t, "posts/1")
	const loaded = `performance.getEntriesByType("resource").some(({name}) => name.includes("/rich-text-"))`
	tab.Text(".tg-prose")
	testdb.Equal(t, tab.Eval(loaded), false)
	tab.Click(`main a[href$="/edit"]`)
	tab.Text(richPage)
	testdb.Equal(t, tab.Eval(loaded), true)
	tab.Back()
	tab.Text("dd .tg-prose")
	tab.Click(`main a[href$="/edit"]`)
	tab.Text(richPage)
	testdb.Equal(t, tab.Count("[contenteditable]"), 1)
}
