package panel

import (
	"fmt"
	"net/http"
	"reflect"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel/migrate"
)

// Plugin is anything that adds itself to a panel, such as a resource.
type Plugin interface {
	// Register runs once, inside [New] and before any table is migrated. Its
	// error should list all of the plugin's wrong declarations.
	Register(r *Registry) error
}

// Registry is the panel as a plugin sees it while it registers.
type Registry struct {
	panel   *Panel
	finally []func() error
	closed  bool
}

// Route is one thing that a browser can ask of the panel.
type Route struct {
	// Method is "GET" or "POST". A post must carry [Context.CSRFField].
	Method string
	// Path starts at the panel's own, as "/orders/:key/edit" does. [Context.Param]
	// reads a part that starts with a colon. A fixed part is matched before such a one.
	Path string
	// Allow says whether a signed-in user may use the route. Every route that
	// is not Public needs it.
	Allow func(c *Context) bool
	// Public opens the route to visitors who have not signed in.
	Public bool
	// Site puts the route on the application's public site. Its Path then starts at
	// the server's root, it must be Public, and it has no user.
	Site bool
	// Live makes the page of a GET route follow the Signals and tables that Handle
	// reads with its Context. Handle then also runs in the background while the page
	// is open, so it must change nothing.
	Live bool
	// Resumable marks a form's post whose input should outlive an expired session
	// or token. Handle must then show the input again when [Context.Resuming].
	Resumable bool
	// Handle answers the request. An error that it returns becomes an error page.
	Handle func(c *Context) error

	// anonymous skips the login and the CSRF token, for a route that changes
	// nothing and tells nothing by itself.
	anonymous bool
}

// SignedIn is the Allow of a route that is open to every signed-in user.
func SignedIn(c *Context) bool { return c.User() != nil }

// Route adds routes, and fails if one is incomplete or already taken.
func (r *Registry) Route(routes ...Route) error {
	for _, route := range routes {
		name := route.Method + " " + route.Path
		switch {
		case route.Method != http.MethodGet && route.Method != http.MethodPost, !strings.HasPrefix(route.Path, "/"), route.Handle == nil:
			return fmt.Errorf("the route %s needs the method GET or POST, a path that starts with a slash, and a handler", name)
		case route.Allow == nil && !route.Public:
			return fmt.Errorf("the route %s must say who may use it, with Allow or Public", name)
		case route.Site && !route.Public, route.Live && route.Method != http.MethodGet:
			return fmt.Errorf("the route %s must be Public to be on the Site, and a GET to be Live", name)
		case r.panel.route(route.Method, r.panel.pathOf(&route)) != nil:
			return fmt.Errorf("the route %s is already taken", name)
		}
		r.panel.routes = append(r.panel.routes, &route)
	}
	return nil
}

// sortRoutes puts "/orders/create" before "/orders/:key", which would match it too.
func (p *Panel) sortRoutes() {
	openness := func(route *Route) (parts []byte) {
		for part := range strings.SplitSeq(p.pathOf(route), "/") {
			if parts = append(parts, 0); strings.HasPrefix(part, ":") {
				parts[len(parts)-1] = 1
			}
		}
		return parts
	}
	slices.SortStableFunc(p.routes, func(a, b *Route) int { return slices.Compare(openness(a), openness(b)) })
}

// pathOf returns a route's path from the server's root.
func (p *Panel) pathOf(route *Route) string {
	if route.Site {
		return route.Path
	}
	return p.config.Path + route.Path
}

// route finds a route by its pathOf.
func (p *Panel) route(method, path string) *Route {
	for _, route := range p.routes {
		if route.Method == method && p.pathOf(route) == path {
			return route
		}
	}
	return nil
}

// DB is the application's database.
func (r *Registry) DB() *gorm.DB { return r.panel.db }

// SystemDB is the database of Tungsten's own tables.
func (r *Registry) SystemDB() *gorm.DB { return r.panel.systemDB }

// Source returns the home source of a model, or nil. Call it in [Registry.Finally], when every model has its home.
func (r *Registry) Source(model reflect.Type) *AnySource { return r.panel.sources[model] }

// Limits are the panel's limits, with defaults filled in.
func (r *Registry) Limits() Limits { return r.panel.config.Limits }

// Navigation adds a link to the sidebar.
func (r *Registry) Navigation(item NavigationItem) {
	r.panel.navigation.items = append(r.panel.navigation.items, item)
}

// Migrate adds steps that [New] runs on the SystemDB.
func (r *Registry) Migrate(set migrate.Set) { r.panel.migrations = append(r.panel.migrations, set) }

// OnStart runs fn at the end of [New], after the migrations.
func (r *Registry) OnStart(fn func(p *Panel) error) { r.panel.onStart = append(r.panel.onStart, fn) }

// OnListen runs fn once the panel has an address, before it takes requests.
func (r *Registry) OnListen(fn func(Listening) error) {
	r.panel.onListen = append(r.panel.onListen, fn)
}

// Finally runs fn once every plugin has registered, for a declaration that refers to
// another plugin's. fn may call Finally again.
// A declaration that runs for a request is too late for it, and fn then never runs.
func (r *Registry) Finally(fn func() error) {
	if !r.closed {
		r.finally = append(r.finally, fn)
	}
}

// Provide keeps a value under a key, for [Context.Provided]. As for a context's
// values, the key should be of a type of the plugin's own.
func (r *Registry) Provide(key, value any) { r.panel.provided[key] = value }

// Provided is [Context.Provided] for a plugin that is registering.
func (r *Registry) Provided(key any) any { return r.panel.provided[key] }

// Provided returns what a plugin has provided under key, or nil.
func (c *Context) Provided(key any) any { return c.panel.provided[key] }
