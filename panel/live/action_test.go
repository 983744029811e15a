package live_test

import (
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel/access"
)

func TestActionsTakeTypedArgumentsAndStateSurvives(t *testing.T) {
	counter := start(t).open("counter", "")
	counter.Call("Add", 2).Expect(200)
	counter.Call("Scale", 3, "<b>tripled</b>").Expect(200)
	testdb.Equal(t, counter.Texts("#count, #flash"), []string{"6", "<b>tripled</b>"})
	counter.Call("Refresh")
	testdb.Equal(t, counter.Text("#flash"), "<b>tripled</b>")
	counter.Call("Clear")
	testdb.Equal(t, counter.Texts("#count, #flash"), []string{"0", ""})
}

func TestOnlyDeclaredActionsCanBeCalled(t *testing.T) {
	counter := start(t).open("counter", "")
	for _, name := range []string{"Undeclared", "Declare", "View", "Flash", "add", ""} {
		testdb.Contains(t, counter.Call(name).Refusal(400), "has no action “"+name+"”")
	}
	for _, arguments := range [][]any{{}, {"two"}, {1.5}, {1, 2}} {
		testdb.Contains(t, counter.Call("Add", arguments...).Refusal(400), "“Add” cannot take these arguments")
	}
}

func TestEachRequestIsAuthorized(t *testing.T) {
	f := start(t)
	rules, reader := f.Panel.Access(), f.User("reader")
	counter := reader.Get("counter").Component("counter")
	counter.Call("Double").Refusal(403)
	testdb.Must(t, rules.Grant("reader", "counter", access.Update))
	counter.Call("Double").Expect(200)

	reader.Get("shelf").Expect(403)
	testdb.Equal(t, reader.Get("family").Expect(200).Find("#lazy *").Length(), 0)
	testdb.Must(t, rules.Grant("reader", "shelf", access.View))
	shelf := reader.Get("shelf").Component("shelf")
	shelf.Call("Peek").Expect(200)
	testdb.Must(t, rules.Revoke("reader", "shelf", access.View))
	shelf.Call("Peek").Refusal(403)

	survey := reader.Get("survey").Component("survey")
	survey.FormAt(`form[action$=logout]`).Submit().Expect(303)
	survey.Call("Send").Refusal(401)
	f.Stranger().Get("/-/site/components/shelf").Expect(404)
}

func TestActionNeedsTheCSRFToken(t *testing.T) {
	counter := start(t).open("counter", "")
	counter.CSRF = ""
	testdb.Contains(t, counter.Call("Add", 1).Refusal(403), "expired")
}

func TestAlteredOrForeignStateIsRefused(t *testing.T) {
	f := start(t)
	own := f.open("counter", "")
	payload, signature, _ := strings.Cut(own.State, ".")
	own.Call("Add", 1).Expect(200)
	changed, _, _ := strings.Cut(own.State, ".")
	for name, state := range map[string]string{
		"altered":           changed + "." + signature,
		"unsigned":          payload,
		"missing":           "",
		"another user's":    f.Admin().Get("counter").Component("counter").State,
		"another type's":    f.open("survey", "").State,
		"the public site's": f.admin.Get("/counter").Component("counter").State,
	} {
		own.State = state
		testdb.Contains(t, name+": "+own.Call("Add", 1).Refusal(400), "“counter” was altered or belongs to somebody else")
	}
	visitor := f.Stranger().Get("/counter").Component("counter")
	visitor.State = f.Stranger().Get("/counter").Component("counter").State
	visitor.Call("Add", 1).Refusal(400)
}

func TestFailedActionLeavesTheStateAndAPanicTheServer(t *testing.T) {
	f := start(t)
	counter := f.open("counter", "")
	testdb.Equal(t, counter.Call("Fail").Refusal(409), "Not <now>.")
	testdb.Contains(t, counter.Call("Crash").Refusal(500), "reference")
	testdb.Contains(t, f.Log(), "a sample panic")
	testdb.Equal(t, counter.Call("Add", 1).Text("#count"), "1")
}

func TestRedirectCarriesItsToast(t *testing.T) {
	f := start(t)
	next := f.open("counter", "").Call("Leave").Expect(204).Header.Get("Tungsten-Redirect")
	testdb.Equal(t, next, "/admin/survey")
	testdb.Equal(t, f.admin.Get(next, "Tungsten-Prefetch", "true").Text(".tg-toast"), "")
	testdb.Equal(t, f.admin.Get(next).Text(".tg-toast"), "Left the counter")
}

func TestPublicSiteKnowsNothingOfThePanel(t *testing.T) {
	f := start(t)
	form := f.admin.Get("survey").Form()
	page := f.admin.Get("/counter").Expect(200)
	testdb.Equal(t, page.Text("#site"), "The site")
	testdb.Equal(t, strings.Contains(page.Body, "/admin"), false)
	f.Stranger().Get(page.Find("link[rel=stylesheet]").AttrOr("href", "")).Expect(200)
	counter := page.Component("counter")
	testdb.Equal(t, counter.Call("Add", 4).Text("#count"), "4")
	counter.Call("Double").Refusal(403)
	// The site's cookie has not replaced the one that the panel's open forms need.
	form.Submit().Expect(422)
}
