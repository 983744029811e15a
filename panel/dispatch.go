package panel

import (
	"context"
	"fmt"
	"net/http"
	"runtime/debug"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// contentSecurityPolicy allows nothing inline and nothing from another host.
const contentSecurityPolicy = "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'; object-src 'none'"

// handle runs one request, and turns any error or panic into a response.
func (p *Panel) handle(ctx context.Context, r *request, handler func(*Context) error) *response {
	ctx, cancel := context.WithTimeout(ctx, p.config.Limits.QueryTime)
	defer cancel()
	c := &Context{Context: ctx, exchange: newExchange(p, r), db: p.db}
	if err := guard(func() error { return handler(c) }); err != nil {
		c.fail(err)
	}
	c.finish()
	return c.response
}

// dispatch checks who is asking and whether they may, and then runs the route.
func (c *Context) dispatch(route *Route) (err error) {
	if c.route = route; route.Site {
		c.Context = c.area().context(c.Context, c.panel.locale)
	}
	if !c.reads() {
		if new(http.CrossOriginProtection).Check(c.request.Request) != nil {
			return &Error{Status: http.StatusForbidden, Message: "error.cross_site"}
		}
		if c.form, err = c.request.parseForm(); err != nil {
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
	if !route.Site {
		if c.user, err = c.panel.config.Auth.Authenticate(c); err != nil {
			return err
		}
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
		return ErrForbidden
	}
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
