package live_test

import (
	"fmt"
	"net/http"
	"runtime"
	"testing"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testviews"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/live"
	"github.com/tungsten-panel/tungsten/plugins/auth"
	"github.com/tungsten-panel/tungsten/signal"
)

type blank struct{ live.Base }

func (*blank) View(*panel.Context) templ.Component { return templ.NopComponent }

type careless struct {
	blank
	Lines  map[string]int
	Name   string
	hidden string
	wrong  *[]string
}

func (*careless) Save() error { return nil }

// here returns the start of a mistake that is made on the line of the call.
func here() string {
	_, file, line, _ := runtime.Caller(1)
	return fmt.Sprintf("%s:%d: ", file, line)
}

func (m *careless) Declare(d *live.Declaration) {
	expect := func(at, message string, _ ...any) { *m.wrong = append(*m.wrong, at+message) }
	run := func(declare func()) func() { declare(); return declare }
	expect(here(), "lines is a map[string]int, which no control can hold", live.Input(d, &m.Lines))
	expect(here(), "hidden is not kept between requests", live.Input(d, &m.hidden))
	expect(here(), "the *int does not point at a field", live.Input(d, new(int)))
	expect(here(), "the component has the input name twice", live.Input(d, &m.Name), live.Input(d, &m.Name))
	expect(here(), "the action Save must take a *panel.Context", run(func() { d.Action(m.Save) }))
	expect(here(), "an action must be a method", run(func() { d.Action(func(*panel.Context) error { return nil }) }))
	expect(here(), "lines cannot stand in an address", run(func() { d.URL(&m.Lines, "lines") }))
	expect(here(), "a component's element must be", run(func() { d.Element("script") }))
}

type withCallback struct {
	blank
	OnDone func()
}

type withShared struct {
	blank
	Visitors *signal.Value[int]
}

func TestWrongComponentsStopTheStartWithTheirLines(t *testing.T) {
	var wrong []string
	expect := func(at, message string, plugin panel.Plugin) panel.Plugin {
		wrong = append(wrong, at+message)
		return plugin
	}
	_, err := panel.New(testdb.SQLite(t), panel.Config{Auth: auth.Passwords()},
		live.New[careless]().Create(func() *careless { return &careless{wrong: &wrong} }).Public(),
		expect(here(), "the component blank must say who may use it", live.New[blank]()),
		expect(here(), "the property on_done of live_test.withCallback is a func()", live.New[withCallback]().Public()),
		expect(here(), "the property visitors of live_test.withShared would overwrite a shared Signal", live.New[withShared]().Public()),
		expect(here(), `the component's name "A b"`, live.New[blank]().Public().Name("A b")),
		expect(here(), "the component blank needs another Name or path", live.New[blank]().Public().Name("b").Page("/login", "Login")),
		expect(here(), "the component blank has a Navigation link but no Page", live.New[blank]().Public().Name("c").Navigation("bolt", "")),
	)
	testdb.Equal(t, len(wrong), 14)
	testdb.Contains(t, fmt.Sprint(err), wrong...)
}

type bindsLocked struct {
	live.Base
	Role string
}

func (m *bindsLocked) View(*panel.Context) templ.Component {
	m.Bind(&m.Role)
	return templ.NopComponent
}

// showing is a public page at /page.
type showing struct{ body templ.Component }

func (s showing) Register(r *panel.Registry) error {
	return r.Route(panel.Route{Method: http.MethodGet, Path: "/page", Site: true, Public: true, Handle: func(c *panel.Context) error {
		return c.Render(panel.Page{Body: s.body})
	}})
}

func TestMistakesInAViewAreLoggedWithTheirCause(t *testing.T) {
	counter := live.Mount[testviews.Counter]("same", nil)
	for cause, body := range map[string]templ.Component{
		"is mounted but not defined":            live.Mount[blank]("", nil),
		"so it must be Public":                  live.Mount[testviews.Stars]("", nil),
		"twice with the key":                    templ.Join(counter, counter),
		"role is locked; declare it with live.": live.Mount[bindsLocked]("", nil),
	} {
		t.Run(cause, func(t *testing.T) {
			f := start(t, showing{body}, live.New[bindsLocked]().Public())
			f.Stranger().Get("/page").Expect(500)
			testdb.Contains(t, f.Log(), cause)
		})
	}
}
