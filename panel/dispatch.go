package panel

import (
	"context"
	"fmt"
	"net/http"
	"runtime/debug"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/themes"
)

// contentSecurityPolicy allows nothing inline and nothing from another host.
const contentSecurityPolicy = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'"

// handle runs one request, and turns any error or panic into a response.
func (p *Panel) handle(ctx context.Context, r *request, handler func(*Context) error) *response {
	c := &Context{exchange: newExchange(p, r), db: p.db}
	ctx = themes.NewContext(ctx, &c.setting)
	c.unhurried = ctx
	c.restartClock()
	defer func() { c.stopClock() }()
	if err := guard(func() error { return handler(c) }); err != nil {
		c.response.policy = ""
		c.fail(err)
	}
	c.runAfterwards(ctx)
	c.finish()
	return c.response
}

func (c *Context) runAfterwards(ctx context.Context) {
	for _, fn := range c.afterwards {
		if err := guard(func() error { return fn(c.With(ctx)) }); err != nil {
			c.report(err)
		}
	}
	c.afterwards = nil
}

// restartClock gives the request the whole of Limits.QueryTime from now on.
func (c *Context) restartClock() {
	if c.stopClock != nil {
		c.stopClock()
	}
	c.Context, c.stopClock = context.WithTimeout(c.unhurried, c.Limits().QueryTime)
}

// afterHandler runs fn before the answer is sent, outside any transaction and without a
// time limit. Its error is only logged.
func (c *Context) afterHandler(fn func(c *Context) error) { c.afterwards = append(c.afterwards, fn) }

// identify finds out who is asking, once.
func (c *Context) identify() (err error) {
	if !c.identified && !c.route.Site && !c.route.anonymous {
		// A query's goroutine may outlast it, and must not see the clock restart.
		c.user, err = c.panel.config.Auth.Authenticate(c.With(c.Context))
		if c.identified = err == nil; c.identified {
			return c.With(c.Context).localize()
		}
	}
	return err
}

// dispatch checks who is asking and whether they may, and then runs the route.
func (c *Context) dispatch(route *Route) error {
	if c.route = route; route.Site {
		c.setting.AssetPath = c.area().assetPath
	}
	c.takePart()
	if !c.reads() {
		if new(http.CrossOriginProtection).Check(c.request.Request) != nil {
			return &Error{Status: http.StatusForbidden, Message: "error.cross_site"}
		}
		if err := c.readForm(); err != nil {
			return err
		}
	}
	for _, param := range c.request.params {
		// No database could hold it, and PostgreSQL would fail on the very question.
		if !model.Storable(param) {
			return ErrNotFound
		}
	}
	if route.anonymous {
		return route.Handle(c)
	}
	if err := c.identify(); err != nil {
		return err
	}
	if c.user == nil && !route.Public {
		if c.WantsJSON() || c.scripted() {
			return &Error{Status: http.StatusUnauthorized, Message: "error.signed_out"}
		}
		return c.panel.config.Auth.Challenge(c)
	}
	if !c.reads() {
		if c.verified = c.hasCSRFToken(); !c.verified {
			if !route.Resumable {
				return errExpired
			}
			c.resuming, c.response.status = true, http.StatusForbidden
		}
	}
	return c.run(route)
}

func (c *Context) run(route *Route) error {
	if route.Allow != nil && !route.Allow(c) {
		// Everybody lands on the start page, also those whom its dashboard is not for.
		if route.Path == "/" && c.reads() && !route.Site && !c.scripted() {
			return home(c)
		}
		return ErrForbidden
	}
	c.unstack()
	return route.Handle(c)
}

// guard turns a panic in fn into an error that carries the stack.
func guard(fn func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return fn()
}
