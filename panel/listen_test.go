package panel_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/auth"
)

// unserved returns a panel that is not listening yet.
func unserved(t *testing.T, output io.Writer, plugins ...panel.Plugin) *panel.Panel {
	t.Helper()
	p, err := panel.New(testdb.SQLite(t), panel.Config{Title: "Shop", Auth: auth.Passwords(), Output: output}, plugins...)
	testdb.Must(t, err)
	t.Cleanup(func() { _ = p.Shutdown(context.Background()) })
	return p
}

func loopbackListener(t *testing.T) net.Listener {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	testdb.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return listener
}

func TestListenPrintsItsAddressAndServesUntilShutdown(t *testing.T) {
	var output testpanel.Buffer
	p, served := unserved(t, &output), make(chan error, 1)
	go func() { served <- p.Listen("127.0.0.1:0") }()
	testdb.Eventually(t, "the address", func() bool { return strings.Contains(output.String(), "\n") })
	var port int
	_, err := fmt.Sscanf(output.String(), "Shop is running at http://127.0.0.1:%d/admin\n", &port)
	testdb.Must(t, err)
	testpanel.NewClient(t, fmt.Sprint("http://127.0.0.1:", port), "/admin").Get("login").Expect(http.StatusOK)
	testdb.Must(t, p.Shutdown(t.Context()))
	testdb.Must(t, <-served)
}

func TestATakenPortOrAMalformedAddressGetsOneClearLine(t *testing.T) {
	var output testpanel.Buffer
	p, taken := unserved(t, &output), loopbackListener(t).Addr().String()
	testdb.Equal(t, fmt.Sprint(p.Listen(taken)), "cannot listen on "+taken+": address already in use")
	testdb.Contains(t, fmt.Sprint(p.Listen("8080")), "cannot listen on 8080: ", "missing port")
	testdb.Equal(t, output.String(), "")
}

// renamed is on loopback, but reports another address.
type renamed struct {
	net.Listener
	address net.Addr
}

func (l renamed) Addr() net.Addr { return l.address }

func TestPluginsLearnWhereThePanelListensAndCanStopIt(t *testing.T) {
	for address, want := range map[net.Addr]string{
		&net.TCPAddr{IP: net.IPv6loopback, Port: 81}:         "http://[::1]:81/admin true",
		&net.TCPAddr{IP: net.IPv4zero, Port: 82}:             "http://localhost:82/admin false",
		&net.TCPAddr{IP: net.ParseIP("192.0.2.1"), Port: 83}: "http://192.0.2.1:83/admin false",
		&net.UnixAddr{Name: "panel.sock", Net: "unix"}:       "http://localhost/admin false",
	} {
		objector := registrar(func(r *panel.Registry) error {
			r.OnListen(func(at panel.Listening) error { return errors.New(fmt.Sprint(at.URL, " ", at.Loopback)) })
			return nil
		})
		listener := loopbackListener(t)
		testdb.Equal(t, fmt.Sprint(unserved(t, io.Discard, objector).Serve(renamed{listener, address})), want)
		testdb.Equal(t, errors.Is(listener.Close(), net.ErrClosed), true)
	}
}

func TestAConcurrentShutdownEndsAServeThatIsJustStarting(t *testing.T) {
	for range 10 {
		p, listener, served := unserved(t, io.Discard), loopbackListener(t), make(chan error, 1)
		go func() { served <- p.Serve(listener) }()
		testdb.Must(t, p.Shutdown(t.Context()))
		testdb.Eventually(t, "Serve to return", func() bool { return len(served) == 1 })
	}
}

func TestAConcurrentShutdownLetsARequestFinish(t *testing.T) {
	entered, release := make(chan struct{}), make(chan struct{})
	slow := onRoute(panel.Route{Method: http.MethodGet, Path: "/slow", Public: true, Handle: func(c *panel.Context) error {
		close(entered)
		<-release
		return c.DB().Exec("SELECT 1").Error
	}})
	p, listener, ended := unserved(t, io.Discard, slow), loopbackListener(t), make(chan error, 1)
	go func() {
		_ = p.Serve(listener) // It returns as soon as the shutdown begins.
		close(release)
	}()
	go func() {
		<-entered
		ended <- p.Shutdown(t.Context())
	}()
	testpanel.NewClient(t, "http://"+listener.Addr().String(), "/admin").Get("slow", "Connection", "close").Expect(http.StatusOK)
	testdb.Must(t, <-ended)
}
