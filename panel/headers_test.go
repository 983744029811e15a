package panel_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

// sampleAnswers returns one answer of each kind, about a record full of markup.
func sampleAnswers(t *testing.T) map[string]*testpanel.Page {
	const markup = `"><script>alert(1)</script><b style="color:red" onclick="x()">`
	site := testpanel.Start(t, withMemos(t, testdb.SQLite(t), markup), panel.Config{Title: markup}, resource.New[memo]())
	admin := site.Admin()
	saved := admin.Get("memos/create").Form().Set("text", markup).Submit()
	return map[string]*testpanel.Page{
		"redirect":  saved,
		"toast":     saved.Follow().Expect(http.StatusOK),
		"login":     site.Stranger().SignIn(markup, "wrong").Expect(http.StatusUnprocessableEntity),
		"list":      admin.Get("memos").Expect(http.StatusOK),
		"no match":  admin.Get("memos?search=%22%3E%3Cscript%3Enothing&%3Cscript%3E=1").Expect(http.StatusOK),
		"edit":      admin.Get("memos/1/edit").Expect(http.StatusOK),
		"modal":     admin.Get("memos/1/delete", "Hx-Request", "true").Expect(http.StatusOK),
		"forbidden": site.User().Get("memos").Expect(http.StatusForbidden),
		"missing":   admin.Get("/outside").Expect(http.StatusNotFound),
		"json":      admin.Get("memos", "Accept", "application/json").Expect(http.StatusOK),
		"download":  admin.Get("memos/export.csv").Expect(http.StatusOK),
	}
}

func TestEveryAnswerHasTheStrictPolicyAndIsNotCached(t *testing.T) {
	for name, page := range sampleAnswers(t) {
		t.Run(name, func(t *testing.T) {
			for header, want := range map[string]string{
				"Content-Security-Policy": "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'",
				"X-Content-Type-Options":  "nosniff",
				"Referrer-Policy":         "same-origin",
				"Cache-Control":           "no-store",
			} {
				testdb.Equal(t, page.Header.Values(header), []string{want})
			}
		})
	}
}

func TestNoPageHasInlineScriptOrStyleOrNamesAnotherHost(t *testing.T) {
	for name, page := range sampleAnswers(t) {
		if name == "redirect" || name == "json" || name == "download" {
			continue
		}
		testdb.Contains(t, page.Header.Get("Content-Type"), "text/html")
		if page.Find("style, script:not([src]), script:not(:empty)").Length() > 0 {
			t.Errorf("%s has an inline script or style", name)
		}
		for _, element := range page.Find("*").Nodes {
			for _, a := range element.Attr {
				address := a.Key == "href" || a.Key == "src" || a.Key == "action"
				if a.Key == "style" || strings.HasPrefix(a.Key, "on") || strings.HasPrefix(a.Key, "hx-on") ||
					address && !strings.HasPrefix(a.Val, "/admin") && !strings.HasPrefix(a.Val, "#") {
					t.Errorf("%s has <%s %s=%q>", name, element.Data, a.Key, a.Val)
				}
			}
		}
	}
}

func TestPagesAreCompressedOnlyForClientsThatAcceptIt(t *testing.T) {
	client := serve(t, panel.Config{}).Stranger()
	for accepted, want := range map[string]string{"gzip": "gzip", "br, gzip;q=0.5": "gzip", "gzip; q=0.0": "", "identity": ""} {
		page := client.Get("login", "Accept-Encoding", accepted)
		testdb.Equal(t, page.Header.Get("Content-Encoding"), want)
		testdb.Equal(t, strings.HasSuffix(page.Body, "</html>"), want == "")
		testdb.Contains(t, page.Header.Get("Vary"), "Accept-Encoding")
	}
}
