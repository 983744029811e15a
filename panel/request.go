package panel

import (
	"io"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"
)

// request owns its memory, so a Context stays valid after its handler returns.
type request struct {
	*http.Request
	tls    bool
	params map[string]string
	// body can be read, and allowTime called, only while the handler runs. allowTime
	// starts the time that the client has for sending anew.
	body      io.Reader
	allowTime func()
	// watch calls left once the client has gone. Only a running handler may call it.
	watch func(left func())
	// background marks a replay, which the visitor never sees.
	background bool
	// unattended marks a job or a command, which has no time limit.
	unattended bool
}

func (c *Context) reads() bool {
	return c.request.Method == http.MethodGet || c.request.Method == http.MethodHead
}

// Param returns a named part of the route's path.
func (c *Context) Param(name string) string { return c.request.params[name] }

// RawQuery is the part of the address after the question mark, still encoded.
func (c *Context) RawQuery() string { return c.request.URL.RawQuery }

// QueryValue returns the first value of a parameter in the address.
func (c *Context) QueryValue(name string) string { return c.request.URL.Query().Get(name) }

// Header returns a header of the request.
func (c *Context) Header(name string) string { return c.request.Header.Get(name) }

// WantsJSON reports whether the request asks for JSON rather than for a page.
func (c *Context) WantsJSON() bool {
	accept := c.Header("Accept")
	return strings.Contains(accept, "application/json") && !strings.Contains(accept, "text/html")
}

// Path is the path of the request, without its query.
func (c *Context) Path() string { return c.request.URL.Path }

// Address is the path and the query of the request.
func (c *Context) Address() string {
	if c.RawQuery() == "" {
		return c.request.URL.Path
	}
	return c.request.URL.Path + "?" + c.RawQuery()
}

// Origin is the scheme and the host that the request was sent to, such as
// "https://example.com". The host is whatever the client says.
func (c *Context) Origin() string {
	if c.overHTTPS() {
		return "https://" + c.request.Host
	}
	return "http://" + c.request.Host
}

// Referrer is the page of the panel that the request came from, or else fallback.
func (c *Context) Referrer(fallback string) string {
	from, err := url.Parse(c.Header("Referer"))
	if err != nil || from.Host == "" {
		return fallback
	}
	return c.Local(from.RequestURI(), fallback)
}

// Cookie returns the value of a cookie, or "".
func (c *Context) Cookie(name string) string {
	cookie, err := c.request.Cookie(name)
	if err != nil {
		return ""
	}
	return cookie.Value
}

// ClientIP is the visitor's address: the nearest one that is not a trusted proxy.
func (c *Context) ClientIP() netip.Addr {
	client := c.peer()
	hops := strings.Split(strings.Join(c.request.Header.Values("X-Forwarded-For"), ","), ",")
	for _, hop := range slices.Backward(hops) {
		address, err := netip.ParseAddr(strings.TrimSpace(hop))
		if withPort, portErr := netip.ParseAddrPort(strings.TrimSpace(hop)); portErr == nil {
			address, err = withPort.Addr(), nil // Some proxies add the port.
		}
		if err != nil || !c.panel.trusts(client) {
			break
		}
		client = address.Unmap()
	}
	return client
}

func (c *Context) peer() netip.Addr {
	peer, _ := netip.ParseAddrPort(c.request.RemoteAddr)
	return peer.Addr().Unmap()
}

func (p *Panel) trusts(address netip.Addr) bool {
	return slices.ContainsFunc(p.proxies, func(proxy netip.Prefix) bool { return proxy.Contains(address) })
}

func (c *Context) overHTTPS() bool {
	return c.request.tls || c.panel.trusts(c.peer()) && c.Header("X-Forwarded-Proto") == "https"
}

// inPlace reports whether the panel's script sent the request, and so can show
// a modal over the page that it has.
func (c *Context) inPlace() bool {
	return c.Header("Hx-Request") == "true" && c.Header("Hx-History-Restore-Request") == ""
}
