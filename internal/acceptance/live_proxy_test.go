package acceptance_test

import (
	"io"
	"log"
	"net/http"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// relay stands between a browser and a panel, to see and disturb what passes.
type relay struct {
	*httptest.Server
	target atomic.Pointer[url.URL]
	down   atomic.Bool
	// streams counts the open event streams.
	streams atomic.Int64
	// held makes the answers to refreshes, and to marked requests, wait while it is locked.
	held    sync.RWMutex
	waiting atomic.Int64

	mu    sync.Mutex
	asked []string
}

func startRelay(t testing.TB, origin string) *relay {
	t.Helper()
	r := &relay{}
	r.aim(t, origin)
	proxy := &httputil.ReverseProxy{
		FlushInterval: -1, ErrorLog: log.New(io.Discard, "", 0),
		Rewrite: func(p *httputil.ProxyRequest) {
			p.SetURL(r.target.Load())
			p.Out.Host = p.In.Host
		},
		ModifyResponse: func(response *http.Response) error {
			if asked := response.Request.Header; asked.Get("Tungsten-Refresh")+asked.Get("Tungsten-Held") != "" {
				r.waiting.Add(1)
				r.held.RLock()
				r.waiting.Add(-1)
				r.held.RUnlock()
			}
			return nil
		},
	}
	r.Server = httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, request *http.Request) {
		if r.down.Load() {
			http.Error(w, "The relay is down.", http.StatusBadGateway)
			return
		}
		if strings.HasSuffix(request.URL.Path, "/events") {
			r.streams.Add(1)
			defer r.streams.Add(-1)
		}
		r.mu.Lock()
		r.asked = append(r.asked, request.URL.Path)
		r.mu.Unlock()
		proxy.ServeHTTP(w, request)
	}))
	t.Cleanup(func() {
		r.cut()
		r.Close()
	})
	return r
}

func (r *relay) aim(t testing.TB, origin string) {
	t.Helper()
	target, err := url.Parse(origin)
	testdb.Must(t, err)
	r.target.Store(target)
}

func (r *relay) cut() {
	r.down.Store(true)
	r.CloseClientConnections()
}

// count returns how often a path has been asked for.
func (r *relay) count(path string) (n int) {
	r.mu.Lock()
	defer r.mu.Unlock()
	for _, asked := range r.asked {
		if asked == path {
			n++
		}
	}
	return n
}

func (r *relay) awaitStreams(t testing.TB, n int64) {
	t.Helper()
	testdb.Eventually(t, "the number of streams", func() bool { return r.streams.Load() == n })
}
