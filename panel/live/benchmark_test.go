package live_test

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/gofiber/fiber/v2"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/internal/testviews"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/live"
)

// BenchmarkRoundTrip calls an action over loopback, in turn with a bare Fiber
// handler that renders the same view, and reports the ratio of the medians.
func BenchmarkRoundTrip(b *testing.B) {
	bare := bareFiber(b)
	for _, area := range []string{"public", "signed-in"} {
		definition, path := live.New[testviews.Tasks]().Allow(panel.SignedIn).Page("/tasks", "Tasks"), "tasks"
		if area == "public" {
			definition, path = live.New[testviews.Tasks]().SitePage("/tasks", "Tasks", nil), "/tasks"
		}
		site := testpanel.Start(b, testdb.SQLite(b), panel.Config{}, definition)
		user := site.Admin()
		for _, rows := range []int{1, 25} {
			b.Run(fmt.Sprintf("%s/rows=%d", area, rows), func(b *testing.B) {
				tasks := user.Get(fmt.Sprint(path, "?rows=", rows)).Component("tasks")
				address, _ := url.Parse(site.Origin + tasks.Address)
				form := url.Values{"_csrf": {tasks.CSRF}, "state": {tasks.State}, "message": {`{"call":{"action":"Finish","args":[1]}}`}}
				ours := repeater(b, address.String(), form, user.HTTP.Jar.Cookies(address))
				theirs := repeater(b, bare, url.Values{"rows": {strconv.Itoa(rows)}, "done": {"1"}}, nil)
				var component, floor []time.Duration
				for b.Loop() {
					component, floor = append(component, ours()), append(floor, theirs())
				}
				b.ReportMetric(0, "ns/op")
				b.ReportMetric(median(component), "µs/component")
				b.ReportMetric(median(floor), "µs/bare")
				b.ReportMetric(median(component)/median(floor), "component/bare")
			})
		}
	}
}

func median(times []time.Duration) float64 {
	slices.Sort(times)
	return float64(times[len(times)/2]) / float64(time.Microsecond)
}

func bareFiber(b *testing.B) (address string) {
	app := fiber.New(fiber.Config{DisableStartupMessage: true})
	app.Post("/", func(c *fiber.Ctx) error {
		var tasks testviews.Tasks
		tasks.Rows, _ = strconv.Atoi(c.FormValue("rows"))
		tasks.Done, _ = strconv.Atoi(c.FormValue("done"))
		return tasks.View(nil).Render(c.UserContext(), c.Type("html"))
	})
	listener, err := new(net.ListenConfig).Listen(b.Context(), "tcp", "127.0.0.1:0")
	testdb.Must(b, err)
	go func() { _ = app.Listener(listener) }()
	b.Cleanup(func() { _ = app.Shutdown() })
	return "http://" + listener.Addr().String() + "/"
}

// repeater times one post on an open connection. It writes prepared bytes, since
// the cost of a whole HTTP client on both sides would flatter the ratio.
func repeater(b *testing.B, address string, form url.Values, cookies []*http.Cookie) func() time.Duration {
	request, err := http.NewRequestWithContext(b.Context(), http.MethodPost, address, strings.NewReader(form.Encode()))
	testdb.Must(b, err)
	request.Header = http.Header{"Content-Type": {"application/x-www-form-urlencoded"}, "Tungsten-Refresh": {"-"}}
	for _, cookie := range cookies {
		request.AddCookie(cookie)
	}
	var wire, body bytes.Buffer
	testdb.Must(b, request.Write(&wire))
	conn, err := new(net.Dialer).DialContext(b.Context(), "tcp", request.Host)
	testdb.Must(b, err)
	b.Cleanup(func() { _ = conn.Close() })
	answers := bufio.NewReaderSize(conn, 64<<10)
	return func() time.Duration {
		started := time.Now()
		_, err := conn.Write(wire.Bytes())
		testdb.Must(b, err)
		response, err := http.ReadResponse(answers, request)
		testdb.Must(b, err)
		body.Reset()
		_, err = io.Copy(&body, response.Body)
		took := time.Since(started)
		if _ = response.Body.Close(); err != nil || !bytes.Contains(body.Bytes(), []byte("<h2>1 of")) {
			b.Fatal(err, response.Status, body.String())
		}
		return took
	}
}
