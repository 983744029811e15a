package panel_test

import (
	"net/http"
	"testing"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
)

// memo is the model of the kernel's tests.
type memo struct {
	ID   uint
	Text string
}

// withMemos stores memos with the keys 1, 2 and so on.
func withMemos(t *testing.T, db *gorm.DB, texts ...string) *gorm.DB {
	t.Helper()
	testdb.Must(t, db.AutoMigrate(&memo{}))
	for _, text := range texts {
		testdb.Must(t, db.Create(&memo{Text: text}).Error)
	}
	return db
}

func storedMemos(t *testing.T, db *gorm.DB) (texts []string) {
	t.Helper()
	testdb.Must(t, db.Model(&memo{}).Order("id").Pluck("text", &texts).Error)
	return texts
}

// registrar is a function as a plugin.
type registrar func(r *panel.Registry) error

func (register registrar) Register(r *panel.Registry) error { return register(r) }

// onGet and onPost are plugins with one route, for signed-in users.
func onGet(path string, handle func(c *panel.Context) error) panel.Plugin {
	return onRoute(panel.Route{Method: http.MethodGet, Path: path, Allow: panel.SignedIn, Handle: handle})
}

func onPost(path string, handle func(c *panel.Context) error) panel.Plugin {
	return onRoute(panel.Route{Method: http.MethodPost, Path: path, Allow: panel.SignedIn, Handle: handle})
}

func onRoute(route panel.Route) panel.Plugin {
	return registrar(func(r *panel.Registry) error { return r.Route(route) })
}

// serve starts a panel over a new SQLite database.
func serve(t *testing.T, config panel.Config, plugins ...panel.Plugin) *testpanel.Site {
	t.Helper()
	return testpanel.Start(t, testdb.SQLite(t), config, plugins...)
}

func blankPage(c *panel.Context) error {
	return c.Render(panel.Page{Title: "Blank", Body: templ.NopComponent})
}

// csrfToken returns a token that is valid for the client.
func csrfToken(client *testpanel.Client) string {
	page := client.Get("no/such/page/at/all")
	if page.Status == http.StatusSeeOther {
		page = page.Follow()
	}
	return page.Find("[name=_csrf]").AttrOr("value", "")
}

func cookiesSet(page *testpanel.Page) []*http.Cookie {
	return (&http.Response{Header: page.Header}).Cookies()
}
