package panel_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/signal"
)

func TestTheDefaultLimits(t *testing.T) {
	page := serve(t, panel.Config{}, onGet("/limits", func(c *panel.Context) error {
		limits := c.Limits()
		return c.JSON(fmt.Sprint(limits.SearchLength, limits.FormBytes, limits.QueryTime))
	})).User().Get("limits")
	testdb.Equal(t, page.Body, `"500 4194304 30s"`)
}

func TestAFormOverTheLimitIsRefusedBeforeItIsSent(t *testing.T) {
	site := serve(t, panel.Config{})
	conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(site.Origin, "http://"))
	testdb.Must(t, err)
	defer func() { _ = conn.Close() }()
	_, err = fmt.Fprintf(conn, "POST /admin/login HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n", 4<<20+1)
	testdb.Must(t, err)
	answer, err := http.ReadResponse(bufio.NewReader(conn), nil)
	testdb.Must(t, err)
	defer func() { _ = answer.Body.Close() }()
	body, err := io.ReadAll(answer.Body)
	testdb.Must(t, err)
	testdb.Equal(t, answer.StatusCode, http.StatusRequestEntityTooLarge)
	testdb.Contains(t, string(body), "at most 4,194,304 bytes")
}

func TestAFormMayReachItsLimitButNotPassIt(t *testing.T) {
	client := serve(t, panel.Config{Limits: panel.Limits{FormBytes: 1000}}, onPost("/act", blankPage)).User()
	form := url.Values{"_csrf": {csrfToken(client)}, "text": {""}}
	form.Set("text", strings.Repeat("x", 1000-len(form.Encode())))
	client.Post("act", form).Expect(http.StatusOK)
	form.Set("text", form.Get("text")+"x")
	testdb.Contains(t, client.Post("act", form).Expect(http.StatusRequestEntityTooLarge).Text("main"), "at most 1,000 bytes")
}

func TestASearchOverTheLimitNamesIt(t *testing.T) {
	config := panel.Config{Limits: panel.Limits{SearchLength: 5}}
	admin := testpanel.Start(t, withMemos(t, testdb.SQLite(t), "ééééé"), config, resource.New[memo]()).Admin()
	search := "memos?search=" + url.QueryEscape("ééééé")
	testdb.Equal(t, len(admin.List(search).Data), 1)
	testdb.Contains(t, admin.Get(search+"x", "Accept", "application/json").Expect(http.StatusBadRequest).Body, "search", "limit of 5 characters")
	testdb.Contains(t, admin.Get(search+"x").Expect(http.StatusOK).Text("main"), "limit of 5 characters")
}

func TestASignalOverTheRowLimitNamesIt(t *testing.T) {
	readAll := onGet("/all", func(c *panel.Context) error {
		_, err := signal.NewQuery[memo](c.DB().Model(&memo{})).Get(c)
		return err
	})
	config := panel.Config{Signals: []signal.Option{signal.MaxRows(2)}}
	page := testpanel.Start(t, withMemos(t, testdb.SQLite(t), "a", "b", "c"), config, readAll).User().Get("all")
	testdb.Contains(t, page.Expect(http.StatusInternalServerError).Text("main"), "limit of 2 rows")
}

func TestASlowQueryIsStoppedAndNamesTheLimitButADownloadHasNone(t *testing.T) {
	slowQueries := map[string]string{
		"sqlite":   "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n) SELECT count(*) FROM n",
		"postgres": "SELECT count(pg_sleep(20))",
		"mysql":    "SELECT SLEEP(20)",
	}
	public := func(path string, handle func(*panel.Context) error) panel.Plugin {
		return onRoute(panel.Route{Method: http.MethodGet, Path: path, Public: true, Handle: handle})
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		slow := public("/slow", func(c *panel.Context) error { return c.DB().Raw(slowQueries[db.Name()]).Scan(new(int)).Error })
		file := public("/file", func(page *panel.Context) error {
			return page.Download("late.txt", "text/plain", func(c *panel.Context, _ io.Writer) error {
				<-page.Done()
				return c.DB().Exec("SELECT 1").Error
			})
		})
		client := testpanel.Start(t, db, panel.Config{Limits: panel.Limits{QueryTime: 50 * time.Millisecond}}, slow, file).Stranger()
		testdb.Contains(t, client.Get("slow").Expect(http.StatusServiceUnavailable).Text("main"), "limit of 50ms")
		client.Get("file").Expect(http.StatusOK)
	})
}

func TestALongAddressWorksAndOneOverTheLimitNamesIt(t *testing.T) {
	client := serve(t, panel.Config{}).Stranger()
	client.Get("login?filter=" + strings.Repeat("x", 30_000)).Expect(http.StatusOK)
	page := client.Get("login?filter=" + strings.Repeat("x", 32<<10)).Expect(http.StatusRequestHeaderFieldsTooLarge)
	testdb.Contains(t, page.Text("main"), "32,768 bytes")
}
