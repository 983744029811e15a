package auth

import (
	"errors"
	"net/http"
	"sync/atomic"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// Accounts are the users of one panel.
type Accounts struct {
	sessionLifetime time.Duration
	maxFailures     int
	demo            *Account
	// demoAnnounced is whether the demo's login was printed, and exposed whether
	// any of the panel's listeners is not on loopback.
	demoAnnounced, exposed atomic.Bool

	db     *gorm.DB
	rules  *access.Rules
	visits visits
}

// Passwords returns accounts for a panel's Config.Auth.
func Passwords() *Accounts {
	return &Accounts{sessionLifetime: 7 * 24 * time.Hour, maxFailures: 5}
}

// SessionLifetime sets how long a login lasts. The default is 7 days.
func (a *Accounts) SessionLifetime(d time.Duration) *Accounts {
	a.sessionLifetime = d
	return a
}

// MaxFailures sets how many failed logins a minute one address may make for one
// account. The default is 5.
func (a *Accounts) MaxFailures(n int) *Accounts {
	a.maxFailures = n
	return a
}

// Demo adds an administrator whose login is printed at the start, for trying a
// panel out. The password is never stored, and works only while the panel listens
// on loopback addresses alone and TUNGSTEN_ADMIN_EMAIL is not set.
func (a *Accounts) Demo(email, password string) *Accounts {
	a.demo = &Account{Email: normalEmail(email), Name: "Demo Admin", Password: password, Roles: []string{access.Administrator}}
	return a
}

// demoOpen reports whether the demo's password works.
func (a *Accounts) demoOpen() bool { return a.demoAnnounced.Load() && !a.exposed.Load() }

// Register implements [panel.Plugin].
func (a *Accounts) Register(r *panel.Registry) error {
	if a.sessionLifetime < time.Second || a.maxFailures < 1 {
		return errors.New("auth: SessionLifetime must be at least a second, and MaxFailures at least 1")
	}
	a.db = r.SystemDB()
	r.Migrate(migrations)
	r.OnStart(func(p *panel.Panel) error {
		a.rules = p.Access()
		return a.administratorFromEnvironment()
	})
	r.OnListen(a.announce)
	r.Slot(themes.AccountMenu, signOutForm)
	return r.Route(
		panel.Route{Method: http.MethodGet, Path: "/login", Public: true, Handle: a.showLogin},
		panel.Route{Method: http.MethodPost, Path: "/login", Public: true, Handle: a.login},
		panel.Route{Method: http.MethodPost, Path: "/logout", Allow: panel.SignedIn, Handle: a.logout},
		panel.Route{Method: http.MethodGet, Path: "/setup", Public: true, Handle: a.showSetup},
		panel.Route{Method: http.MethodPost, Path: "/setup", Public: true, Handle: a.setup},
	)
}
