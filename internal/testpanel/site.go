// Package testpanel serves a panel on a loopback port, and uses it over HTTP as
// a browser without scripts would.
package testpanel

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"log/slog"
	"net"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/panel/storage"
	"github.com/tungsten-panel/tungsten/plugins/auth"
)

// Password is the password of every user that a Site creates.
const Password = "a sample password"

// Site is a running panel.
type Site struct {
	Panel    *panel.Panel
	Accounts *auth.Accounts
	// Origin is the server's address without a path, and Home the panel's path.
	Origin, Home string
	// Folder holds the uploads, unless the configuration has a Storage.
	Folder string

	t   testing.TB
	log Buffer
}

// Start serves a panel until the test ends. Auth, Storage, Logger and Output get
// defaults that suit a test.
func Start(t testing.TB, db *gorm.DB, config panel.Config, plugins ...panel.Plugin) *Site {
	t.Helper()
	s := &Site{t: t, Home: "/admin"}
	if config.Path != "" {
		s.Home = strings.TrimSuffix(config.Path, "/")
	}
	if config.Auth == nil {
		config.Auth = auth.Passwords()
	}
	s.Accounts, _ = config.Auth.(*auth.Accounts)
	if config.Logger == nil {
		config.Logger = slog.New(slog.NewTextHandler(&s.log, nil))
	}
	if config.Storage == nil {
		s.Folder = filepath.Join(t.TempDir(), "uploads")
		config.Storage = storage.Folder(s.Folder)
	}
	if config.Output == nil {
		config.Output = io.Discard
	}
	// On a busy machine even a quick figure could be left out of a page.
	config.Limits.FigureTime = cmp.Or(config.Limits.FigureTime, time.Minute)
	var err error
	s.Panel, err = panel.New(db, config, plugins...)
	testdb.Must(t, err)
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	testdb.Must(t, err)
	s.Origin = "http://" + listener.Addr().String()
	served := make(chan error, 1)
	go func() { served <- s.Panel.Serve(listener) }()
	t.Cleanup(func() {
		ctx, cancel := context.WithTimeout(context.Background(), 2*time.Second)
		defer cancel()
		_ = s.Panel.Shutdown(ctx) // A browser may hold a connection open.
		if err := <-served; err != nil && !errors.Is(err, net.ErrClosed) {
			t.Errorf("the server ended with: %v", err)
		}
		if t.Failed() && s.Log() != "" {
			t.Log("the panel logged:\n" + s.Log())
		}
	})
	return s
}

// Log returns what the panel has logged.
func (s *Site) Log() string { return s.log.String() }

// Account creates a user with roles.
func (s *Site) Account(roles ...string) *panel.User {
	s.t.Helper()
	email := strings.ToLower(rand.Text()[:8]) + "@example.com"
	user, err := s.Accounts.Create(s.t.Context(), auth.Account{Email: email, Name: "Sample User", Password: Password, Roles: roles})
	testdb.Must(s.t, err)
	return user
}

// Stranger returns a client that has not signed in.
func (s *Site) Stranger() *Client { return NewClient(s.t, s.Origin, s.Home) }

// User returns a client signed in as a new user with roles.
func (s *Site) User(roles ...string) *Client {
	s.t.Helper()
	client := s.Stranger()
	client.User = s.Account(roles...)
	client.SignIn(client.User.Email, Password).Expect(303)
	return client
}

// Admin returns a client signed in as a new administrator.
func (s *Site) Admin() *Client {
	s.t.Helper()
	return s.User(access.Administrator)
}

// Buffer collects output that a server writes while a test reads it.
type Buffer struct {
	mu   sync.Mutex
	text strings.Builder
}

func (b *Buffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *Buffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.String()
}
