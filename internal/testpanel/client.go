package testpanel

import (
	"encoding/json"
	"io"
	"net/http"
	"net/http/cookiejar"
	"net/url"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

// Client is one browser. It keeps cookies, and follows no redirect by itself.
//
// A path that starts with a slash starts at the server's root. Any other starts
// at the panel's own, as "orders?tab=paid" does.
type Client struct {
	HTTP *http.Client
	// User is nil unless a Site signed the client in.
	User *panel.User

	t            testing.TB
	origin, home string
}

// NewClient returns a client of the panel at the path home of a server.
func NewClient(t testing.TB, origin, home string) *Client {
	jar, _ := cookiejar.New(nil)
	transport := &http.Transport{}
	t.Cleanup(transport.CloseIdleConnections)
	stay := func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse }
	return &Client{HTTP: &http.Client{Jar: jar, Transport: transport, CheckRedirect: stay}, t: t, origin: origin, home: home}
}

// In returns the same browser, reporting to a subtest.
func (c *Client) In(t testing.TB) *Client {
	same := *c
	same.t = t
	return &same
}

// Request makes a request. headers are pairs of a name and a value.
func (c *Client) Request(method, path string, body io.Reader, headers ...string) *http.Request {
	c.t.Helper()
	if !strings.HasPrefix(path, "/") {
		path = c.home + "/" + path
	}
	request, err := http.NewRequestWithContext(c.t.Context(), method, c.origin+path, body)
	testdb.Must(c.t, err)
	for i := 0; i+1 < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	return request
}

// Do sends a request and reads the whole answer.
func (c *Client) Do(request *http.Request) *Page {
	c.t.Helper()
	response, err := c.HTTP.Do(request)
	testdb.Must(c.t, err)
	defer func() { _ = response.Body.Close() }()
	body, err := io.ReadAll(response.Body)
	testdb.Must(c.t, err)
	return &Page{Status: response.StatusCode, Header: response.Header, Body: string(body), client: c, url: request.URL}
}

// Get asks for a page.
func (c *Client) Get(path string, headers ...string) *Page {
	c.t.Helper()
	return c.Do(c.Request(http.MethodGet, path, nil, headers...))
}

// Post posts exactly these values. [Page.Form] posts what a browser would.
func (c *Client) Post(path string, values url.Values, headers ...string) *Page {
	c.t.Helper()
	headers = append([]string{"Content-Type", "application/x-www-form-urlencoded"}, headers...)
	return c.Do(c.Request(http.MethodPost, path, strings.NewReader(values.Encode()), headers...))
}

// SignIn submits the login form.
func (c *Client) SignIn(email, password string) *Page {
	c.t.Helper()
	return c.Get("login").Expect(http.StatusOK).Form().Set("email", email).Set("password", password).Submit()
}

// List is a list's JSON.
type List struct {
	Data []map[string]any
	Meta struct {
		signal.Meta
		Tabs []struct {
			Slug, Label string
			Count       int
		}
	}
}

// List asks for a list as JSON. Numbers in its rows are json.Numbers.
func (c *Client) List(path string) (list List) {
	c.t.Helper()
	decoder := json.NewDecoder(strings.NewReader(c.Get(path, "Accept", "application/json").Expect(http.StatusOK).Body))
	decoder.UseNumber()
	testdb.Must(c.t, decoder.Decode(&list))
	return list
}
