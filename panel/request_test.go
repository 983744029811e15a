package panel_test

import (
	"bytes"
	"errors"
	"mime/multipart"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
)

var echoIP = onRoute(panel.Route{Method: http.MethodGet, Path: "/ip", Public: true, Handle: func(c *panel.Context) error { return c.JSON(c.ClientIP()) }})

func TestForwardedAddressesAreBelievedOnlyFromTrustedProxies(t *testing.T) {
	for _, c := range []struct{ proxies, forwarded, want string }{
		{"", "192.0.2.1", "127.0.0.1"},
		{"10.0.0.0/8", "192.0.2.1", "127.0.0.1"},
		{"127.0.0.1", "192.0.2.1", "192.0.2.1"},
		{"127.0.0.1", "", "127.0.0.1"},
		{"127.0.0.1", "unknown", "127.0.0.1"},
		{"127.0.0.1", "198.51.100.9, 192.0.2.1", "192.0.2.1"},
		{"127.0.0.0/8 10.0.0.0/8", "198.51.100.9, 2001:db8::1, 10.1.2.3", "2001:db8::1"},
	} {
		page := serve(t, panel.Config{TrustedProxies: strings.Fields(c.proxies)}, echoIP).Stranger().Get("ip", "X-Forwarded-For", c.forwarded)
		if page.Body != strconv.Quote(c.want) {
			t.Errorf("trusting %q, %q gives %s, want %s", c.proxies, c.forwarded, page.Body, c.want)
		}
	}
}

func TestAForwardedAddressMayHaveAPort(t *testing.T) {
	client := serve(t, panel.Config{TrustedProxies: []string{"127.0.0.1"}}, echoIP).Stranger()
	testdb.Equal(t, client.Get("ip", "X-Forwarded-For", "192.0.2.1:51234").Body, `"192.0.2.1"`)
	testdb.Equal(t, client.Get("ip", "X-Forwarded-For", "[2001:db8::1]:51234").Body, `"2001:db8::1"`)
}

func TestCookiesAreSecureWhenATrustedProxyReportsHTTPS(t *testing.T) {
	for _, c := range []struct {
		proxies, protocol string
		want              bool
	}{{"127.0.0.1", "https", true}, {"127.0.0.1", "http", false}, {"", "https", false}} {
		page := serve(t, panel.Config{TrustedProxies: strings.Fields(c.proxies)}).Stranger().Get("login", "X-Forwarded-Proto", c.protocol)
		testdb.Equal(t, cookiesSet(page)[0].Secure, c.want)
	}
}

func TestFormsAreReadInBothEncodingsAndDamagedOnesAreRefused(t *testing.T) {
	client := serve(t, panel.Config{}, onPost("/echo", func(c *panel.Context) error { return c.JSON(c.Form()["tag"]) })).User()
	token := csrfToken(client)
	plain := url.Values{"_csrf": {token}, "tag": {"a b;c", "é"}}
	var parts bytes.Buffer
	writer := multipart.NewWriter(&parts)
	testdb.Must(t, errors.Join(writer.WriteField("_csrf", token), writer.WriteField("tag", "a b;c"), writer.WriteField("tag", "é"), writer.Close()))
	for contentType, body := range map[string]string{"application/x-www-form-urlencoded": plain.Encode() + "&end=%41", writer.FormDataContentType(): parts.String()} {
		post := func(body string, headers ...string) *http.Request {
			return client.Request(http.MethodPost, "echo?tag=ignored", strings.NewReader(body), append(headers, "Content-Type", contentType)...)
		}
		testdb.Equal(t, client.Do(post(body)).Expect(http.StatusOK).Body, `["a b;c","é"]`)
		client.Do(post(body, "Content-Encoding", "gzip")).Expect(http.StatusUnsupportedMediaType)
		cut, _, _ := strings.Cut(body[:len(body)-1], "é")
		testdb.Contains(t, client.Do(post(cut)).Expect(http.StatusBadRequest).Text("main"), "arrived damaged")
	}
}

func TestAPathParameterIsDecodedOnce(t *testing.T) {
	client := serve(t, panel.Config{}, onGet("/echo/:name", func(c *panel.Context) error { return c.JSON(c.Param("name")) })).User()
	for _, name := range []string{"Plain", "a/b", "100%", "%2F", "a+b c", "é?#"} {
		testdb.Equal(t, client.Get("echo/"+url.PathEscape(name)).Expect(http.StatusOK).Body, strconv.Quote(name))
	}
}

func TestWhatAHandlerKeepsOfARequestIsNotChangedByLaterOnes(t *testing.T) {
	var kept sync.Map
	client := serve(t, panel.Config{}, onPost("/keep/:n", func(c *panel.Context) error {
		kept.Store(strings.Clone(c.Param("n")), []string{c.Param("n"), c.QueryValue("n"), c.Form().Get("n"), c.Header("N")})
		return nil
	})).User()
	token, numbers := csrfToken(client), []string{"1", "2", "3"}
	for _, n := range numbers {
		client.Post("keep/"+n+"?n="+n, url.Values{"_csrf": {token}, "n": {n}}, "N", n).Expect(http.StatusOK)
	}
	for _, n := range numbers {
		got, _ := kept.Load(n)
		testdb.Equal(t, got, any([]string{n, n, n, n}))
	}
}

func TestTheReferrerIsAlwaysAPageOfThePanel(t *testing.T) {
	site := serve(t, panel.Config{}, onGet("/back", func(c *panel.Context) error { return c.Redirect(c.Referrer("/admin/fallback")) }))
	client := site.User()
	for referrer, want := range map[string]string{
		site.Origin + "/admin/memos?page=2": "/admin/memos?page=2", site.Origin + "/other": "/admin/fallback",
		site.Origin + "//example.com/admin": "/admin/fallback", "": "/admin/fallback",
	} {
		testdb.Equal(t, client.Get("back", "Referer", referrer).Header.Get("Location"), want)
	}
}
