package testbrowser_test

import (
	"fmt"
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

var pages = map[string]string{
	"/throws":     `<script>throw new Error("sample fault")</script>`,
	"/logs":       `<script>console.error("sample complaint")</script>`,
	"/strict":     `<meta http-equiv="Content-Security-Policy" content="default-src 'self'"><p style="color: red">Red</p>`,
	"/unlabelled": `<input>`,
	"/controls": `<input value="old" onkeydown="document.querySelector('p').append(event.key); return event.key !== '-'"><p></p>
		<select onchange="document.cookie = 'size=' + this.value"><option>1<option value="2">Two</select>
		<a href="/controls" download>Save</a><script>document.title = "Scripted"</script>`,
}

func serve(t *testing.T) string {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/html")
		w.Header().Set("Cache-Control", "no-store")
		_, _ = io.WriteString(w, "<!DOCTYPE html>"+pages[r.URL.Path])
	}))
	t.Cleanup(server.Close)
	return server.URL
}

// witness takes down the errors that would have failed the test.
type witness struct {
	testing.TB
	errors strings.Builder
}

func (w *witness) Error(args ...any)                 { fmt.Fprintln(&w.errors, args...) }
func (w *witness) Errorf(format string, args ...any) { w.Error(fmt.Sprintf(format, args...)) }

func TestScriptErrorsPolicyBreachesAndInaccessiblePagesFailTheTest(t *testing.T) {
	w := &witness{TB: t}
	tab := testbrowser.Start(w, serve(t), "").Tab()
	tab.Go("throws")
	tab.Go("logs")
	tab.Go("strict")
	tab.Go("unlabelled")
	tab.CheckAccessibility()
	tab.Close()
	testdb.Contains(t, w.errors.String(), "sample fault", "sample complaint", "Content Security Policy", "label at input")
}

func TestATabActsAsAUserWould(t *testing.T) {
	browser := testbrowser.Start(t, serve(t), "")
	tab := browser.Tab()
	tab.Go("controls")
	tab.Type("input", "N-ew") // The page cancels the dash.
	testdb.Equal(t, []string{tab.Value("input"), tab.Text("p")}, []string{"New", "N-ew"})
	tab.Type("input", "Zoë")
	testdb.Equal(t, tab.Value("input"), "Zoë")
	tab.Select("select", "Two")
	testdb.Contains(t, string(tab.Download("a")), "Scripted")

	const reach = `fetch("/").then(() => "reached", () => "cut off")`
	tab.SetOffline(true)
	testdb.Equal(t, tab.Eval(reach), "cut off")
	tab.SetOffline(false)
	testdb.Equal(t, tab.Eval(reach), "reached")

	other := browser.Tab()
	other.DisableScripts()
	other.Go("controls")
	testdb.Equal(t, other.Eval(`[document.cookie, document.title]`), any([]any{"size=2", ""}))
}
