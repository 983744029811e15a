package auth_test

import (
	"context"
	"fmt"
	"io"
	"net"
	"net/http"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/auth"
)

func signedIn(t *testing.T, client *testpanel.Client) bool {
	t.Helper()
	switch page := client.Get("/admin"); {
	case page.Status == http.StatusOK:
		return true
	case page.Header.Get("Location") != "/admin/login":
		t.Fatalf("the start page answered %d", page.Status)
	}
	return false
}

func count(t *testing.T, db *gorm.DB, table string) (rows int64) {
	t.Helper()
	testdb.Must(t, db.Table(table).Count(&rows).Error)
	return rows
}

// age makes the rows of a table as old as they would be after d.
func age(t *testing.T, db *gorm.DB, table string, d time.Duration) {
	t.Helper()
	testdb.Must(t, db.Exec("UPDATE "+table+" SET expires = expires - ?", int64(d.Seconds())).Error)
}

// start serves a panel, and returns what it printed before taking requests.
func start(t *testing.T, db *gorm.DB, accounts *auth.Accounts) (*testpanel.Site, string) {
	t.Helper()
	var output testpanel.Buffer
	site := testpanel.Start(t, db, panel.Config{Auth: accounts, Output: &output})
	site.Stranger().Get("login").Expect(http.StatusOK)
	return site, output.String()
}

// exposed is on loopback, but says that other machines can reach it.
type exposed struct{ net.Listener }

func (exposed) Addr() net.Addr { return &net.TCPAddr{IP: net.IPv4zero, Port: 8080} }

func serveExposed(t *testing.T, p *panel.Panel) *testpanel.Client {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	testdb.Must(t, err)
	served := make(chan error, 1)
	go func() { served <- p.Serve(exposed{listener}) }()
	t.Cleanup(func() {
		_ = p.Shutdown(context.Background())
		testdb.Must(t, <-served)
	})
	client := testpanel.NewClient(t, "http://"+listener.Addr().String(), "/admin")
	client.Get("login").Expect(http.StatusOK)
	return client
}

func TestImpossibleSettingsStopTheStartWithAFileAndLine(t *testing.T) {
	for _, accounts := range []*auth.Accounts{auth.Passwords().SessionLifetime(0), auth.Passwords().MaxFailures(0)} {
		_, err := panel.New(testdb.SQLite(t), panel.Config{Auth: accounts, Output: io.Discard})
		testdb.Contains(t, fmt.Sprint(err), "auth_test.go:", "SessionLifetime must be at least a second, and MaxFailures at least 1")
	}
}
