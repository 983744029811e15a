package panel

import (
	"cmp"
	"context"
	"errors"
	"net/netip"
	"reflect"
	"slices"
	"sync"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/panel/internal/inbox"
	"github.com/tungsten-panel/tungsten/panel/internal/jobstore"
	"github.com/tungsten-panel/tungsten/panel/migrate"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// Panel is an admin panel, ready to serve.
type Panel struct {
	config Config
	db     *gorm.DB
	// systemDB is db itself, unless the configuration names another.
	systemDB *gorm.DB
	proxies  []netip.Prefix
	secret   []byte
	macs     sync.Pool
	rules    *access.Rules
	server   *server
	jobs     *runner

	// base is the parent of every request's context. stop cancels it.
	base context.Context
	stop context.CancelFunc
	// streaming is the parent of the event streams and the jobs, which end before a shutdown
	// waits for requests. replaying holds a token for each running replay.
	streaming   context.Context
	stopStreams context.CancelFunc
	replaying   chan struct{}

	// What plugins registered. It is read-only once New has returned.
	inner, site area
	routes      []*Route
	navigation  navigation
	slots       map[themes.Slot][]func(*Context) templ.Component
	locales     locales
	palette     palette
	sources     map[reflect.Type]*AnySource
	allSources  []*AnySource
	fileColumns []FileColumn
	provided    map[any]any
	migrations  []migrate.Set
	onStart     []func(*Panel) error
	onListen    []func(Listening) error
}

// New builds a panel over db from resources and other plugins, and brings
// Tungsten's own tables up to date. It changes none of the application's.
//
// If declarations are wrong, the error lists all of them, each with its file
// and line, and the database has not been touched.
func New(db *gorm.DB, config Config, plugins ...Plugin) (*Panel, error) {
	var mistakes declare.Mistakes
	for _, db := range []*gorm.DB{db, cmp.Or(config.SystemDB, db)} {
		if db == nil || !dialect.Of(db).Supported() {
			mistakes.Add("a panel needs an open SQLite, PostgreSQL or MySQL database")
			return nil, mistakes.Err()
		}
	}
	config, wrong := config.withDefaults()
	proxies, err := parseProxies(config.TrustedProxies)
	for _, err := range append(wrong, err) {
		mistakes.Check(err)
	}
	// Sessions that are made from here on publish their transactions.
	mistakes.Check(errors.Join(signal.Attach(db), signal.Attach(cmp.Or(config.SystemDB, db))))
	p := &Panel{
		config: config, db: ownSession(db), proxies: proxies,
		sources: map[reflect.Type]*AnySource{}, provided: map[any]any{}, slots: map[themes.Slot][]func(*Context) templ.Component{},
		migrations: []migrate.Set{kernelMigrations, access.Migrations(), inbox.Migrations(), jobstore.Migrations()},
	}
	p.jobs = &runner{panel: p, queue: config.Queue}
	if p.systemDB = p.db; config.SystemDB != nil && !samePool(config.SystemDB, db) {
		p.systemDB = ownSession(config.SystemDB)
	}
	p.register(&mistakes, plugins)
	if err := mistakes.Err(); err != nil {
		return nil, err
	}
	if err := p.start(); err != nil {
		return nil, err
	}
	return p, nil
}

// samePool sees through sessions. A save must not wait for its own SQLite file.
func samePool(a, b *gorm.DB) bool {
	one, err := a.DB()
	other, _ := b.DB()
	return err == nil && one == other
}

// ownSession keeps the drivers' errors as they are, since GORM's translations
// drop the name of the column that a user must correct.
func ownSession(db *gorm.DB) *gorm.DB {
	session := db.Session(&gorm.Session{NewDB: true})
	session.TranslateError = false
	return session
}

func (p *Panel) register(mistakes *declare.Mistakes, plugins []Plugin) {
	if p.config.Auth != nil {
		plugins = slices.Insert(slices.Clone(plugins), 0, Plugin(p.config.Auth))
	}
	registry := &Registry{panel: p}
	mistakes.Check(errors.Join(p.openAreas(registry), servePreferences(registry), serveJobs(registry)))
	for _, plugin := range plugins {
		if plugin == nil {
			mistakes.Add("one of the panel's resources or plugins is nil")
			continue
		}
		mistakes.Run(func() { mistakes.Include(plugin.Register(registry)) })
	}
	for len(registry.finally) > 0 {
		next := registry.finally[0]
		registry.finally = registry.finally[1:]
		mistakes.Run(func() { mistakes.Include(next()) })
	}
	registry.closed = true
	for _, err := range slices.Concat(p.locales.settle(p.config), p.inner.dress(p.config.Theme), p.navigation.settle()) {
		mistakes.Check(err)
	}
	// A plugin may have taken the start page already.
	_ = registry.Route(Route{Method: "GET", Path: "/", Allow: SignedIn, Handle: home})
	p.sortRoutes()
}

func (p *Panel) start() (err error) {
	if err := migrate.Run(p.systemDB, p.migrations...); err != nil {
		return err
	}
	if p.secret, err = loadSecret(p.systemDB, p.config.SecretKey); err != nil {
		return err
	}
	if p.rules, err = access.Open(p.systemDB); err != nil {
		return err
	}
	for _, started := range p.onStart {
		if err := started(p); err != nil {
			return err
		}
	}
	p.inner.fingerprint()
	p.site.fingerprint()
	ctx := signal.WithDefaults(context.Background(), append([]signal.Option{signal.Timeout(p.config.Limits.QueryTime)}, p.config.Signals...)...)
	p.base, p.stop = context.WithCancel(ctx)
	p.streaming, p.stopStreams = context.WithCancel(p.base)
	p.replaying = make(chan struct{}, replays)
	p.server = newServer(p)
	return nil
}

// Access returns the rules that say who may do what.
func (p *Panel) Access() *access.Rules { return p.rules }
