package conformance

import (
	"net/http"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/resource"
)

type treatise struct {
	ID    uint
	Title string
	Body  *string `gorm:"type:text"`
	Notes *string `gorm:"type:text"`
	Lead  string  `gorm:"size:40"`
}

func serveTreatises(t *testing.T, db *gorm.DB, declare func(f *form.Form[treatise], e *treatise)) *scene {
	t.Helper()
	migrate(t, db, &treatise{})
	return serve(t, db, resource.New[treatise]().Form(declare))
}

func plainTreatise(f *form.Form[treatise], e *treatise) {
	f.Text(&e.Title)
	f.RichText(&e.Body)
	f.Markdown(&e.Notes)
	f.RichText(&e.Lead)
}

func innerHTML(page *testpanel.Page, selector string) []string {
	var all []string
	for _, element := range page.Find(selector).EachIter() {
		html, _ := element.Html() // Only a writer can fail.
		all = append(all, strings.TrimSpace(html))
	}
	return all
}

func TestRichTextAndMarkdownMakeTheRoundTrip(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := serveTreatises(t, db, plainTreatise).admin
		const body, notes = `<h2>Don't &amp; "do" 🙂</h2><p><a href="/a">Ü</a></p>`, "\n# A\n\n*b*  \n</textarea>"
		key := lastKey(submit(admin, "treatises/create", "body", body, "notes", strings.ReplaceAll(notes, "\n", "\r\n")))
		saved := stored[treatise](t, db, "id = ?", key)
		testdb.Equal(t, []string{*saved.Body, *saved.Notes, saved.Lead}, []string{body, notes, ""})
		testdb.Equal(t, innerHTML(admin.Get(pageOf("treatises", key)), ".tg-prose h1, .tg-prose p"), []string{`<a href="/a">Ü</a>`, "A", "<em>b</em><br/>"})
		again := open(admin, pageOf("treatises", key, "edit")).Values
		testdb.Equal(t, []string{again.Get("body"), strings.ReplaceAll(again.Get("notes"), "\r", "")}, []string{body, notes})

		submit(admin, pageOf("treatises", key, "edit"), "body", "<p></p>", "notes", "", "lead", "<p><br></p>").Expect(http.StatusSeeOther)
		testdb.Equal(t, count[treatise](t, db, "body IS NULL AND notes IS NULL AND ? = ''", gorm.Expr("treatises.lead")), 1)
		testdb.Equal(t, admin.Get(pageOf("treatises", key)).Find(".tg-prose").Length(), 0)
	})
}

func TestUntouchedRichTextAndMarkdownKeepEveryByte(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := serveTreatises(t, db, plainTreatise).admin
		for _, text := range []*string{
			nil, new(""), new(" "), new("<p></p>"), new("\r\n<P CLASS=x>a\rb\n</P>\r\n"), new(`<iframe src="/video"></iframe><b>open`), new("\n\na &amp b &#39;"),
		} {
			before := insert(t, db, treatise{Body: text, Notes: text})
			submit(admin, pageOf("treatises", before.ID, "edit")).Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[treatise](t, db, "id = ?", before.ID), before)
			before.Title = "Changed"
			submit(admin, pageOf("treatises", before.ID, "edit"), "title", before.Title).Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[treatise](t, db, "id = ?", before.ID), before)
		}
	})
}

func TestRichTextIsSanitizedWhenSavedAndBothWhenShown(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := serveTreatises(t, db, plainTreatise).admin
		const unsafe, safe = `<p onclick="a()" style="color:red">a<script>b()</script><a href="javascript:c()">c</a></p></div>`, "<p>ac</p>"
		key := lastKey(submit(admin, "treatises/create", "body", unsafe, "notes", unsafe))
		saved := stored[treatise](t, db, "id = ?", key)
		testdb.Equal(t, []string{*saved.Body, *saved.Notes}, []string{safe, unsafe})
		testdb.Equal(t, admin.Get(pageOf("treatises", key, "edit")).Text(".tg-editor-warning"), "")

		exec(t, db, "UPDATE treatises SET body = ?", unsafe)
		testdb.Equal(t, innerHTML(admin.Get(pageOf("treatises", key)), ".tg-prose"), []string{safe, safe})
		testdb.Contains(t, admin.Get(pageOf("treatises", key, "edit")).Text(".tg-editor-warning"), "It is removed if you change the text")
	})
}

func TestRichTextAndMarkdownPastALimitKeepTheForm(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := serveTreatises(t, db, func(f *form.Form[treatise], e *treatise) {
			f.RichText(&e.Body).Required().MinLength(2).MaxLength(5)
			f.Markdown(&e.Notes).MaxLength(5)
			f.RichText(&e.Lead)
		}).admin
		for body, problem := range map[string]string{
			"<p> </p><script>a()</script>":      "Body is required.",
			"<p><em>a</em></p>":                 "at least 2 characters",
			"<p>abcdef</p>":                     "5 characters",
			strings.Repeat("<div>", 600) + "ab": "nested too deeply",
		} {
			page := submit(admin, "treatises/create", "body", body, "notes", "**ab**", "lead", "<p><strong><em>a few words</em></strong></p>").Expect(http.StatusUnprocessableEntity)
			testdb.Contains(t, page.Problem("body"), problem)
			testdb.Contains(t, page.Problem("notes"), "5 characters")
			testdb.Equal(t, page.Problem("lead"), "Lead is too long. With its formatting it can have at most 40 characters.")
			testdb.Equal(t, page.Form().Values.Get("body"), body)
		}
		submit(admin, "treatises/create", "body", "<p><strong>a&amp;cde</strong></p>", "notes", "*abc*").Expect(http.StatusSeeOther)
	})
}

func TestAConflictOverRichTextQuotesItsWords(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := serveTreatises(t, db, plainTreatise).admin
		mine := open(admin, pageOf("treatises", insert(t, db, treatise{}).ID, "edit"), "body", "<p>Mine</p>")
		exec(t, db, "UPDATE treatises SET body = ?", "<h2>Their</h2><p><em>words</em></p>")
		testdb.Contains(t, mine.Submit().Expect(http.StatusConflict).Problem("body"), "changed this to: Their words")
	})
}

func TestAnEditorHasTheChosenToolsInTheirOrder(t *testing.T) {
	page := serveTreatises(t, testdb.SQLite(t), func(f *form.Form[treatise], e *treatise) {
		f.RichText(&e.Body).Tools("undo", "bold", "link")
		f.Markdown(&e.Notes).Tools()
		f.RichText(&e.Lead).Disabled()
	}).admin.Get("treatises/create")
	var tools []string
	for _, button := range page.Find(".tg-editor-bar [data-tool]").EachIter() {
		tools = append(tools, button.AttrOr("aria-label", ""))
	}
	testdb.Equal(t, tools, []string{"Undo", "Bold", "Link"})
}
