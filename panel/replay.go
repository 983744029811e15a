package panel

import (
	"context"
	"net/http"
	"net/url"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/signal"
)

// replays bounds the regions that are rendered in the background at once, which
// leaves most of a connection pool to those who are waiting for an answer.
const replays = 8

// outcome is what a region's route would answer now.
type outcome struct {
	Status int
	Digest string
}

// replay makes the Signal of what the visitor would get for address. It runs the
// route itself, login and access rules included. So it depends on all that the
// region is made from, and needs nothing from the instance that first rendered it.
func (p *Panel) replay(visitor *request, address string) *signal.Computed[outcome] {
	target, err := url.ParseRequestURI(address)
	if err != nil {
		target = &url.URL{}
	}
	target = &url.URL{Path: target.EscapedPath(), RawQuery: target.RawQuery}
	header := http.Header{region.RefreshHeader: {region.All}}
	for name, values := range visitor.Header {
		if !strings.HasPrefix(name, "Accept") && !strings.HasPrefix(name, "Content-") && name != region.RefreshHeader {
			header[name] = values
		}
	}
	label := "live " + target.Path
	if part, _, _ := strings.Cut(target.RawQuery, "&"); strings.HasPrefix(part, partParam) {
		label += "?" + part // The rest of a query may hold what somebody searched for.
	}
	return signal.NewComputed(func(ctx context.Context) (outcome, error) {
		route, params := p.match(target.Path)
		if route == nil || !route.Live {
			return outcome{Status: http.StatusNotFound}, nil
		}
		select {
		case p.replaying <- struct{}{}:
			defer func() { <-p.replaying }()
		case <-ctx.Done():
			return outcome{}, ctx.Err()
		}
		// The access rules are read from memory, where the bus cannot see it.
		signal.Depend(ctx, p.systemDB, "tungsten_rules")
		r := &request{
			Request: &http.Request{Method: http.MethodGet, URL: target, Host: visitor.Host, Header: header, RemoteAddr: visitor.RemoteAddr},
			tls:     visitor.tls, params: params, watch: func(func()) {}, background: true,
		}
		reply := p.handle(ctx, r, func(c *Context) error { return c.dispatch(route) })
		if reply.stream != nil {
			_ = reply.stream.Close()
		}
		return outcome{reply.status, reply.header.Get(region.DigestHeader)}, ctx.Err()
	}, signal.Label(label))
}

// match finds the GET route of a path, as the server would.
func (p *Panel) match(path string) (*Route, map[string]string) {
	parts := strings.Split(strings.TrimSuffix(path, "/"), "/")
routes:
	for _, route := range p.routes {
		pattern := strings.Split(strings.TrimSuffix(p.pathOf(route), "/"), "/")
		if route.Method != http.MethodGet || len(pattern) != len(parts) {
			continue
		}
		params := map[string]string{}
		for i, part := range parts {
			if name, named := strings.CutPrefix(pattern[i], ":"); named && part != "" {
				params[name] = unescape(part)
			} else if part != pattern[i] {
				continue routes
			}
		}
		return route, params
	}
	return nil, nil
}

func unescape(part string) string {
	if unescaped, err := url.PathUnescape(part); err == nil {
		return unescaped
	}
	return part
}
