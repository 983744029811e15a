package panel_test

import (
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

func TestAPanicInAnyCallbackGivesAnErrorPageAndTheServerGoesOn(t *testing.T) {
	var broken atomic.Value
	broken.Store("")
	trip := func(callback string) bool {
		if broken.Load() == callback {
			panic("a bug in " + callback)
		}
		return true
	}
	memos := resource.New[memo]().
		Title(func(m *memo) string { trip("Title"); return m.Text }).
		Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { trip("Scope"); return query }).
		Table(func(t *table.Table[memo], m *memo) {
			t.Text(&m.Text).Format(func(c *panel.Context) string { trip("Format"); return t.Record(c).Text }).
				LabelFunc(func(*panel.Context) string { trip("LabelFunc"); return "Text" })
			t.Tab("some", "Some", func(_ *panel.Context, query *gorm.DB) *gorm.DB { trip("Tab"); return query })
		}).
		Form(func(f *form.Form[memo], m *memo) {
			f.Text(&m.Text).VisibleFunc(func(*panel.Context) bool { return trip("VisibleFunc") })
		})
	extras := registrar(func(r *panel.Registry) error {
		r.Navigation(panel.NavigationItem{Label: "Extra", Path: "/extra", Visible: func(*panel.Context) bool { return trip("Visible") }})
		r.Slot(themes.AccountMenu, func(*panel.Context) templ.Component { trip("AccountMenu"); return templ.NopComponent })
		return r.Route(panel.Route{Method: http.MethodGet, Path: "/extra", Allow: func(*panel.Context) bool { return trip("Allow") }, Handle: blankPage})
	})
	site := testpanel.Start(t, withMemos(t, testdb.SQLite(t), "first"), panel.Config{}, memos, extras)
	admin := site.Admin()
	for _, c := range [][2]string{
		{"Title", "memos/1"}, {"Scope", "memos"}, {"Scope", "memos/1"}, {"Scope", "memos/export.csv"}, {"Tab", "memos?tab=some"},
		{"Format", "memos"}, {"Format", "memos/export.xlsx"}, {"Format", "memos/export.csv"}, {"LabelFunc", "memos"},
		{"VisibleFunc", "memos/1/edit"}, {"Visible", "extra"}, {"AccountMenu", "extra"}, {"Allow", "extra"},
	} {
		t.Run(c[0]+" in "+c[1], func(t *testing.T) {
			logged := len(site.Log())
			broken.Store(c[0])
			page := admin.In(t).Get(c[1]).Expect(http.StatusInternalServerError)
			testdb.Contains(t, page.Text("main"), "Something went wrong")
			testdb.Equal(t, strings.Contains(page.Body, "a bug in"), false)
			testdb.Contains(t, site.Log()[logged:], "a bug in "+c[0], "errors_test.go")
			broken.Store("")
			admin.In(t).Get(c[1]).Expect(http.StatusOK)
		})
	}
}

// touchyMemo panics after it has been written.
type touchyMemo memo

func (touchyMemo) TableName() string { return "memos" }

func (m *touchyMemo) AfterSave(*gorm.DB) error {
	if m.Text == "boom" {
		panic("a bug in a hook")
	}
	return nil
}

func TestAPanicDuringASaveUndoesIt(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := testpanel.Start(t, withMemos(t, db, "first"), panel.Config{}, resource.New[touchyMemo]().Slug("memos")).Admin()
		for _, path := range []string{"memos/create", "memos/1/edit"} {
			admin.Get(path).Form().Set("text", "boom").Submit().Expect(http.StatusInternalServerError)
		}
		testdb.Equal(t, storedMemos(t, db), []string{"first"})
		admin.Get("memos/1/edit").Form().Set("text", "calm").Submit().Expect(http.StatusSeeOther)
	})
}

func TestAnUnexpectedErrorIsLoggedUnderTheReferenceThatTheUserSees(t *testing.T) {
	site := serve(t, panel.Config{}, onGet("/report", func(c *panel.Context) error {
		return errors.Join(c.Redirect(c.URL()), errors.New("the ledger is torn"))
	}))
	page := site.User().Get("report?token=private").Expect(http.StatusInternalServerError)
	reference := regexp.MustCompile(`reference (\w{8})\.`).FindStringSubmatch(page.Text("main"))
	if reference == nil || strings.Contains(page.Body, "ledger") || page.Header.Get("Location") != "" {
		t.Fatalf("the answer is %v: %s", page.Header, page.Text("main"))
	}
	testdb.Contains(t, site.Log(), "reference="+reference[1], "path=/admin/report", "the ledger is torn")
	testdb.Equal(t, strings.Contains(site.Log(), "private"), false)
}

func TestAnErrorMeantForTheUserIsShownAndNotLogged(t *testing.T) {
	for _, c := range []struct {
		err    error
		status int
		want   string
	}{
		{&panel.Error{Status: http.StatusConflict, Message: "The till is <closed>."}, http.StatusConflict, "The till is <closed>."},
		{&panel.Error{Message: "No status."}, http.StatusBadRequest, "No status."},
		{fmt.Errorf("looking: %w", panel.ErrNotFound), http.StatusNotFound, "does not exist"},
		{panel.ErrForbidden, http.StatusForbidden, "You do not have permission"},
		{panel.Invalid{{Field: "total", Message: "invalid.required"}}, http.StatusUnprocessableEntity, "Total is required."},
	} {
		site := serve(t, panel.Config{}, onGet("/fail", func(*panel.Context) error { return c.err }))
		client := site.User()
		testdb.Contains(t, client.Get("fail").Expect(c.status).Text("main"), c.want)
		asJSON := client.Get("fail", "Accept", "application/json").Expect(c.status)
		testdb.Contains(t, asJSON.Body, `{"error":"`, strings.Split(c.want, "<")[0])
		testdb.Equal(t, site.Log(), "")
	}
}

func TestAFailedPostFromThePagesScriptGetsAModal(t *testing.T) {
	client := serve(t, panel.Config{}, onPost("/fail", func(*panel.Context) error { return panel.ErrForbidden })).User()
	page := client.Post("fail", url.Values{"_csrf": {csrfToken(client)}}, "Hx-Request", "true").Expect(http.StatusForbidden)
	testdb.Equal(t, page.Header.Get("Hx-Retarget"), "#tg-modal")
	testdb.Contains(t, page.Text("dialog"), "Not allowed")
}

func TestOnlyAUserLearnsWhichPagesAreMissing(t *testing.T) {
	site := serve(t, panel.Config{})
	page := site.User().Get("missing").Expect(http.StatusNotFound)
	testdb.Equal(t, page.Text(`main a[href="/admin"]`), "Go to the start page")
	site.Stranger().Get("missing").Expect(http.StatusSeeOther)
	site.Stranger().Get("/outside").Expect(http.StatusNotFound)
}
