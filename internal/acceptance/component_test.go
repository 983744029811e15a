package acceptance_test

import (
	"testing"
	"testing/fstest"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/internal/testviews"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

// playground is a browser on the test components.
type playground struct {
	*testbrowser.Tab
	t     *testing.T
	db    *gorm.DB
	world *testviews.World
	relay *relay
}

const (
	surveyRoute = "/admin/-/components/survey"
)

// TestComponents shares one browser, which takes longer to start than a test to run.
func TestComponents(t *testing.T) {
	db, world := testdb.SQLite(t), testviews.NewWorld()
	testdb.Must(t, db.AutoMigrate(&testviews.Book{}))
	testdb.Must(t, db.Create([]testviews.Book{{Title: "A"}, {Title: "B"}, {Title: "C"}}).Error)
	site := testpanel.Start(t, db, unpolled, world.Plugins()...)
	relay := startRelay(t, site.Origin)
	tab := testbrowser.Start(t, relay.URL, site.Home).Tab()
	tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
	for _, test := range []struct {
		name, page string
		run        func(playground)
	}{
		{"actions run on any event", "counter", playground.actions},
		{"loading states are aimed at an action", "counter", playground.loading},
		{"a failure is a toast and loses nothing", "survey", playground.failure},
		{"an action downloads, polls and redirects", "counter", playground.effects},
		{"bindings send when they should", "survey", playground.bindings},
		{"a late reply never overwrites newer input", "survey", playground.lateReply},
		{"properties are kept in the address", "survey?other=1", playground.address},
		{"children keep their state and follow their parent", "family", playground.children},
		{"a child acts as an input", "family", playground.childInput},
		{"a lazy child loads in view and then pages and follows", "family", playground.lazy},
		{"a script reads, calls and owns", "counter", playground.script},
		{"navigation prefetches, persists and reloads for new assets", "counter", playground.navigation},
	} {
		t.Run(test.name, func(t *testing.T) {
			p := playground{tab.In(t), t, db, world, relay}
			p.Go(test.page)
			test.run(p)
		})
	}
}

func (p playground) shows(selector, text string) {
	p.t.Helper()
	p.WaitFor(`[...document.querySelectorAll("` + selector + `")].map((e) => e.textContent).join(",") === "` + text + `"`)
}

func (p playground) visible(ids ...string) (shown []bool) {
	for _, id := range ids {
		shown = append(shown, testbrowser.Eval[bool](p.Tab, `document.getElementById("`+id+`").checkVisibility()`))
	}
	return shown
}

// reached waits until a slow action or input has come to the gate.
func (p playground) reached(start func()) {
	p.t.Helper()
	before := p.world.Waiting.Load()
	start()
	testdb.Eventually(p.t, "the gate", func() bool { return p.world.Waiting.Load() > before })
}

func (p playground) actions() {
	p.Eval(`for (let i = 0; i < 3; i++) document.getElementById("add").click()`)
	p.shows("#count", "3")
	p.Click("#scale")
	p.shows("#count, #flash", "9,<tripled>")
	p.Focus("#keys")
	p.Press("x", testbrowser.Enter, testbrowser.Enter, testbrowser.Escape)
	p.Eval(`document.getElementById("count").dispatchEvent(new MouseEvent("dblclick"))`)
	p.shows("#count", "1019")
	testdb.Equal(p.t, p.Value("#keys"), "x")
	p.Click("#tg-top-bar-slot #teleported")
	p.shows("#teleported", "At 1024")

	p.Click("#clear")
	p.WaitText("dialog[open] h2", "Clear <the> count?")
	p.Press(testbrowser.Enter)
	p.Click("#add")
	p.shows("#count", "1025")
	p.Click("#clear")
	p.Click("dialog[open] [value=yes]")
	p.shows("#count, #teleported", "0")
}

func (p playground) loading() {
	p.Click("#more")
	testdb.Equal(p.t, p.visible("slow-note", "save-note", "idle-note", "details"), []bool{false, false, true, true})
	p.reached(func() { p.Click("#slow") })
	testdb.Equal(p.t, p.visible("slow-note", "save-note", "idle-note"), []bool{true, false, false})
	testdb.Equal(p.t, p.Count("#slow:disabled"), 1)
	p.Click("#add")
	p.world.Gate <- struct{}{}
	p.shows("#count", "101")
	p.WaitFor(`document.getElementById("idle-note").checkVisibility()`)
	testdb.Equal(p.t, []any{p.visible("slow-note", "details"), p.Count("#slow:disabled")}, []any{[]bool{false, true}, 0})
	p.world.Notice.Set("Set on the server")
	p.shows("#count, #notice", "101,Set on the server")
}

func (p playground) failure() {
	p.Type("[name='person.name']", "Kim")
	p.relay.cut()
	p.Type("[name='person.email']", "kim@example.com")
	p.Click("#send")
	p.WaitText(".tg-toast", "The server did not answer")
	p.relay.down.Store(false)
	p.Click("#send")
	p.shows("#flash", "Thanks, Kim")
	testdb.Equal(p.t, p.Value("[name='person.name']"), "")

	p.Go("counter")
	p.Click("#fail")
	p.shows("#tg-toasts .tg-notice-title", "Not <now>.")
	p.Eval(`document.querySelector("[data-tg-state]").dataset.tgState += "x"`)
	p.Click("#add")
	p.WaitText(".tg-toast", "was altered")
}

func (p playground) effects() {
	noLoads := watchLoads(p.t, p.Tab)
	testdb.Equal(p.t, string(p.Download("#save")), "count é 0")
	p.WaitText(".tg-toast", "Saved the count")
	p.Click("#poll")
	p.WaitFor(`document.getElementById("count").textContent >= 3`)
	p.Click("#leave")
	p.WaitText(".tg-toast", "Left the counter")
	testdb.Equal(p.t, p.Address(), "/admin/survey")
	noLoads()
}

func (p playground) bindings() {
	before := p.relay.count(surveyRoute)
	p.Type("[name='person.name']", "Kim")
	p.Click("#agreed")
	p.Type("#budget", "1.50")
	testdb.Equal(p.t, []any{p.visible("dirty", "agreed-note"), p.relay.count(surveyRoute) - before}, []any{[]bool{true, true}, 0})
	p.Click("#large")
	p.shows("#values", "Kim|||30|1.5|0001-01-01|true|large|[]|")
	testdb.Equal(p.t, []any{p.visible("dirty"), p.Value("#budget")}, []any{[]bool{false}, "1.50"})

	before = p.relay.count(surveyRoute)
	p.Type("#code", "ab")
	testdb.Equal(p.t, p.relay.count(surveyRoute), before)
	p.Type("[name='person.email']", "kim@")
	p.WaitFor(`document.getElementById("code").value === "AB"`)
	p.Press(testbrowser.TabKey)
	p.WaitText(".tg-error", "must be an email address")
	p.Type("[name='person.email']", "kim@example.com")
	p.shows(".tg-error", "")

	before = p.relay.count(surveyRoute)
	p.Eval(`for (const value of ["a", "ab", "abc"]) Object.assign(document.getElementById("search"), { value }).dispatchEvent(new Event("input", { bubbles: true }))`)
	p.WaitText("#values", "|abc|")
	testdb.Equal(p.t, p.relay.count(surveyRoute)-before, 1)
}

func (p playground) lateReply() {
	p.reached(func() { p.Type("#slow", "a") })
	testdb.Equal(p.t, p.Count("#sending.busy"), 1)
	p.Press("bc")
	p.Type("#budget", "7")
	p.reached(func() { p.world.Gate <- struct{}{} })
	testdb.Contains(p.t, p.Text("#values"), "||a|")
	testdb.Equal(p.t, []string{p.Value("#slow"), p.Value("#budget")}, []string{"abc", "7"})
	p.Press("5")
	p.world.Gate <- struct{}{}
	p.WaitText("#values", "||abc|")
	testdb.Equal(p.t, []string{p.Value("#slow"), p.Value("#budget")}, []string{"abc", "75"})
}

func (p playground) address() {
	p.Type("#search", "é&x")
	p.WaitFor(`new URLSearchParams(location.search).get("q") === "é&x"`)
	p.Click("#basil")
	p.WaitFor(`location.search.endsWith("&topping=basil")`)
	p.Click("#olives")
	p.WaitFor(`location.search.endsWith("&topping=basil&topping=olives")`)
	p.Back()
	p.WaitText("#values", "|é&x||30|<nil>|0001-01-01|false||[basil]|")
	p.Click("#basil")
	p.Type("#search", testbrowser.Backspace)
	p.WaitFor(`location.search === "?other=1"`)
}

func (p playground) children() {
	p.Click("#poke-Ash")
	p.Click("#reverse")
	p.shows(".member", "Fir Oak 0 [],Elm Oak 0 [],Ash Oak 1 []")
	p.Type("#surname", "Yew")
	p.shows(".member", "Fir Yew 0 [],Elm Yew 0 [],Ash Yew 1 []")
	p.Click("#greet-elm")
	p.Click("#greet-all")
	p.shows(".member", "Fir Yew 0 [all],Elm Yew 0 [you all],Ash Yew 1 [all]")
	p.Click("#remove-Elm")
	p.shows(".member", "Fir Yew 0 [all],Ash Yew 1 [all]")
}

func (p playground) childInput() {
	// The parent's action is asked for before the child has had an answer.
	p.Eval(`for (const id of ["stars", "stars", "unrate"]) document.getElementById(id).click()`)
	p.shows("#flash, #stars", "was 3,1 stars")
}

func (p playground) lazy() {
	p.Click("#poke-Ash")
	p.WaitText("#members", "Ash Oak 1")
	testdb.Equal(p.t, p.Count("#lazy .tg-skeleton"), 3)
	p.Eval(`document.getElementById("lazy").scrollIntoView()`)
	p.shows("#books li", "A,B")
	p.Click("#lazy a[rel=next]")
	p.shows("#books li", "C")
	testdb.Must(p.t, p.db.Create(&testviews.Book{Title: "D"}).Error)
	p.shows("#books li", "C,D")
	testdb.Equal(p.t, p.Address(), "/admin/family?page=2")
}

func (p playground) script() {
	testdb.Equal(p.t, p.Eval(`Tungsten.component("#count").call("Add", 7).then(() => Tungsten.component("#count").get("count"))`), any(7.0))
	testdb.Equal(p.t, p.Eval(`Tungsten.component("#count").set("count", 1).then(() => "set", () => "locked")`), any("locked"))
	testdb.Equal(p.t, p.Texts("#count, #dial"), []string{"7", "drawn by the script"})
	p.Click("#tg-navigation a[href$=survey]")
	p.WaitText("h1", "Survey")
	p.Eval(`Tungsten.component("#values").set("age", 55)`)
	testdb.Equal(p.t, p.Value("#age"), "55")
	p.Click("#tg-navigation a[href$=counter]")
	p.WaitText("h1", "Counter")
	testdb.Equal(p.t, testbrowser.Eval[[]string](p.Tab, `log`), []string{
		"page /admin/counter", "own 0", "counted 7", "disowned", "left", "page /admin/survey", "own 0", "left", "page /admin/counter",
	})
}

func (p playground) navigation() {
	noLoads, before := watchLoads(p.t, p.Tab), p.relay.count("/admin/survey")
	p.Type("#memo-text", "kept")
	p.Eval(`document.querySelector("#tg-navigation a[href$=survey]").dispatchEvent(new PointerEvent("pointerover", { bubbles: true }))`)
	testdb.Eventually(p.t, "the prefetch", func() bool { return p.relay.count("/admin/survey") > before })
	p.Eval(`document.querySelector("#tg-navigation a[href$=survey]").click()`)
	p.WaitText("h1", "Survey")
	testdb.Equal(p.t, []any{p.relay.count("/admin/survey") - before, p.Value("#memo-text")}, []any{1, "kept"})
	noLoads()

	p.relay.held.Lock()
	p.Eval(`document.addEventListener("htmx:config:request", (event) => (event.detail.ctx.request.headers["Tungsten-Held"] = "true"), { once: true })`)
	p.Click("#tg-navigation a[href$=survey]")
	p.WaitFor(`getComputedStyle(document.documentElement, "::before").animationName === "tg-progress"`)
	p.relay.held.Unlock()
	p.WaitFor(`getComputedStyle(document.documentElement, "::before").content === "none"`)

	upgrade := panel.Assets(fstest.MapFS{"upgrade.js": {Data: []byte(`window.upgraded = true`)}})
	p.relay.aim(p.t, testpanel.Start(p.t, p.db, unpolled, append(p.world.Plugins(), upgrade)...).Origin)
	p.Click("#tg-navigation a[href$=counter]")
	p.WaitFor(`window.upgraded && location.pathname === "/admin/counter"`)
}
