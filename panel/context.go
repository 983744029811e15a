package panel

import (
	"context"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// Context is one request: who is asking, for what, and the way to answer. It is
// a context.Context, which ends with the request or at Limits.QueryTime.
type Context struct {
	context.Context
	*exchange
	db *gorm.DB
	// behind, if it is not nil, counts the inserts that another goroutine has yet to make on db.
	behind *sync.WaitGroup
}

// exchange is what all Contexts of one request share.
type exchange struct {
	panel    *Panel
	request  *request
	response *response
	route    *Route
	started  time.Time
	user     *User
	// setting is what the components find in the request's context. It follows the route and the user.
	setting themes.Setting
	// part names what a [Context.Part] has asked for.
	part string
	form url.Values
	// above holds the posts of the modals that stand over form, the lowest first.
	above []url.Values
	// verified is whether a post carried a valid CSRF token.
	verified bool
	resuming bool
	browser  string
	toasts   []themes.Notice
	// allowed remembers Casbin's answers, each of which costs a pass over the rules.
	allowed sync.Map
	// remembered holds the record that each nested source was asked under, and the rows that each origin gave.
	remembered sync.Map
	// identified is whether user is known, be it as nobody.
	identified bool
	// unhurried is the request's context without its time limit, and stopClock ends the one with it.
	unhurried  context.Context
	stopClock  context.CancelFunc
	afterwards []func(c *Context) error
	files      knownFiles
	// received holds the ticket and then a digest of each file that came with the post.
	received []string
	job      *Job
	// system is the transaction that a save has open on a SystemDB of its own, or nil.
	system *gorm.DB
	// savepoints counts those that are open.
	savepoints atomic.Int64
}

func newExchange(p *Panel, r *request) *exchange {
	return &exchange{panel: p, setting: themes.Setting{Locale: p.locales.usual, AssetPath: p.inner.assetPath}, request: r, started: time.Now(), response: &response{status: http.StatusOK, header: http.Header{}}}
}

// With returns the same request under ctx, which must have been made from c. It
// is how a function that is given a plain context, such as a computed value's,
// passes that on.
func (c *Context) With(ctx context.Context) *Context {
	return &Context{Context: ctx, exchange: c.exchange, db: c.db, behind: c.behind}
}

type contextKey struct{}

// Value implements context.Context.
func (c *Context) Value(key any) any {
	if key == (contextKey{}) {
		return c
	}
	return c.Context.Value(key)
}

// From returns the request that ctx was made from, such as the ctx of a templ
// component in a page. It is nil outside a panel.
func From(ctx context.Context) *Context {
	c, _ := ctx.Value(contextKey{}).(*Context)
	return c
}

// User is somebody who has signed in.
type User struct {
	// ID names the user in the access rules. It never changes.
	ID    string
	Name  string
	Email string
}

// Auth tells a panel who its visitors are.
type Auth interface {
	Plugin
	// Authenticate returns the user behind a request, or nil for a stranger.
	Authenticate(c *Context) (*User, error)
	// Challenge answers a stranger who asked for something that needs a user.
	Challenge(c *Context) error
}

// User returns the signed-in user. It is nil on the public site, and may be on
// any other public route.
func (c *Context) User() *User { return c.user }

// Can reports whether the user has the ability on the resource with that slug.
func (c *Context) Can(ability access.Ability, resource string) bool {
	if c.user == nil || c.user == Operator {
		return c.user == Operator
	}
	question := [3]string{c.user.ID, string(ability), resource}
	answer, known := c.allowed.Load(question)
	if !known {
		answer = c.panel.rules.Allows(c.user.ID, ability, resource)
		c.allowed.Store(question, answer)
	}
	return answer == true
}

// DB is the application's database, bound to this request. During a save it is
// the save's transaction. It applies no resource's scope: [Source.Query] does.
func (c *Context) DB() *gorm.DB {
	if c.behind != nil {
		c.behind.Wait()
	}
	return c.db.WithContext(c)
}

// Locale is the way that this user reads text, numbers and times.
func (c *Context) Locale() *themes.Locale { return c.setting.Locale }

// T returns a message, or the translation of a label, as [themes.Locale.T] does.
func (c *Context) T(id string, params ...any) string { return c.Locale().T(id, params...) }

// Theme is the panel's look.
func (c *Context) Theme() themes.Theme { return c.panel.config.Theme }

// Limits are the panel's limits, with defaults filled in.
func (c *Context) Limits() Limits { return c.panel.config.Limits }

// URL returns the address of a page of the panel: URL("orders", key, "edit").
// The parts are joined as they are, so they must be safe in a path, as slugs
// and record keys are.
func (c *Context) URL(parts ...string) string {
	if len(parts) == 0 && c.panel.config.Path != "" {
		return c.panel.config.Path
	}
	return c.panel.config.Path + "/" + strings.Join(parts, "/")
}

// Local returns address if it is the path of a page of this panel, or on the public site
// of this server, and otherwise fallback. Use it before redirecting to an address that came with the request.
func (c *Context) Local(address, fallback string) string {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Scheme != "" || parsed.Host != "" {
		return fallback
	}
	path := parsed.Path + "/"
	if !c.OnSite() && !strings.HasPrefix(path, c.panel.config.Path+"/") || !strings.HasPrefix(address, "/") || strings.HasPrefix(address, "//") ||
		strings.Contains(path, `\`) || strings.Contains(path, "/../") {
		return fallback
	}
	return address
}
