package panel_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
)

var countFields = onPost("/count", func(c *panel.Context) error { return c.JSON(len(c.Form())) })

func TestAFormMayHaveAnyNumberOfFields(t *testing.T) {
	client := serve(t, panel.Config{}, countFields).User()
	form := url.Values{"_csrf": {csrfToken(client)}}
	for i := range 25_000 {
		form.Set("items."+strconv.Itoa(i)+".name", "a")
	}
	testdb.Equal(t, client.Post("count", form).Expect(http.StatusOK).Body, "25001")
	testdb.Equal(t, client.PostFiles("count", form, nil).Expect(http.StatusOK).Body, "25001")
}

func TestTheLimitOfAFormHoldsInPartsAndInChunks(t *testing.T) {
	client := serve(t, panel.Config{Limits: panel.Limits{FormBytes: 1000}}, countFields).User()
	form := url.Values{"_csrf": {csrfToken(client)}}
	chunked := func() *http.Request {
		return client.Request(http.MethodPost, "count", io.MultiReader(strings.NewReader(form.Encode())), "Content-Type", "application/x-www-form-urlencoded")
	}
	form.Set("text", strings.Repeat("x", 900))
	testdb.Equal(t, client.PostFiles("count", form, nil).Body, "2")
	testdb.Equal(t, client.Do(chunked()).Body, "2")
	form.Set("more", strings.Repeat("x", 100))
	testdb.Contains(t, client.PostFiles("count", form, nil).Expect(http.StatusRequestEntityTooLarge).Text("main"), "at most 1,000 bytes")
	testdb.Contains(t, client.Do(chunked()).Expect(http.StatusRequestEntityTooLarge).Text("main"), "at most 1,000 bytes")
}

// statuses sends text and nothing more, and returns the status of each answer.
func statuses(t *testing.T, origin, text string) (found []int) {
	t.Helper()
	conn, err := new(net.Dialer).DialContext(t.Context(), "tcp", strings.TrimPrefix(origin, "http://"))
	testdb.Must(t, err)
	defer func() { _ = conn.Close() }()
	_, err = io.WriteString(conn, text)
	testdb.Must(t, err)
	if tcp, ok := conn.(*net.TCPConn); ok {
		testdb.Must(t, tcp.CloseWrite())
	}
	for reader := bufio.NewReader(conn); ; {
		answer, err := http.ReadResponse(reader, nil)
		if err != nil {
			return found
		}
		_, _ = io.Copy(io.Discard, answer.Body)
		_ = answer.Body.Close()
		found = append(found, answer.StatusCode)
	}
}

func TestABodyThatBreaksOffIsNoForm(t *testing.T) {
	site := serve(t, panel.Config{})
	const start = "POST /admin/login HTTP/1.1\r\nHost: localhost\r\n"
	testdb.Equal(t, statuses(t, site.Origin, start+"Content-Length: 20000\r\n\r\na="+strings.Repeat("x", 10_000)), []int{http.StatusBadRequest})
	testdb.Equal(t, statuses(t, site.Origin, start+"Transfer-Encoding: chunked\r\n\r\n3\r\na=b\r\n"), []int{http.StatusBadRequest})
}

func TestABodyThatIsNotReadIsNotTakenForARequest(t *testing.T) {
	site := serve(t, panel.Config{})
	const next = "GET /admin/login HTTP/1.1\r\nHost: localhost\r\n\r\n"
	body := strings.Repeat("x", 8<<10) + next
	unread := fmt.Sprintf("POST /nowhere HTTP/1.1\r\nHost: localhost\r\nContent-Length: %d\r\n\r\n%s", len(body), body)
	testdb.Equal(t, statuses(t, site.Origin, unread), []int{http.StatusNotFound})
	testdb.Equal(t, statuses(t, site.Origin, next+next), []int{http.StatusOK, http.StatusOK})
}
