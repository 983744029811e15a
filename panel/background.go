package panel

import (
	"context"
	"database/sql"
	"net/http"
	"net/url"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/themes"
)

// Operator is whoever runs the program's commands. They hold the database's address, so they
// have every ability. Scopes and policies still apply.
var Operator = &User{ID: "-", Name: "Operator"}

// As runs fn for a user outside any request, as a command does. Its Context reads and
// writes as that user's post would, has no time limit, and ends with ctx.
func (p *Panel) As(ctx context.Context, user *User, fn func(c *Context) error) error {
	own, cancel := context.WithCancelCause(p.base)
	defer cancel(nil)
	defer context.AfterFunc(ctx, func() { cancel(errCancelled) })()
	return p.unattended(own, user, p.config.Path+"/", nil).perform(fn)
}

// unattended returns the Context of work that no browser waits for. params are those of the path.
func (p *Panel) unattended(ctx context.Context, user *User, path string, params map[string]string) *Context {
	r := &request{
		Request: &http.Request{Method: http.MethodPost, URL: &url.URL{Path: path}, Header: http.Header{}},
		params:  params, watch: func(func()) {}, unattended: true,
	}
	c := &Context{exchange: newExchange(p, r), db: p.db}
	ctx = themes.NewContext(ctx, &c.setting)
	c.Context = ctx
	c.route, c.form, c.unhurried, c.stopClock = &Route{}, url.Values{}, ctx, func() {}
	c.user, c.identified, c.verified = user, true, true
	return c
}

// aside returns the same request for another goroutine. What that answers, or leaves for afterwards, is dropped.
func (c *Context) aside() *Context {
	own := &Context{Context: c.Context, exchange: newExchange(c.panel, c.request), db: c.db}
	own.route, own.form, own.unhurried, own.stopClock = c.route, c.form, c.unhurried, func() {}
	own.user, own.identified, own.verified, own.job, own.setting = c.user, c.identified, c.verified, c.job, c.setting
	return own
}

// perform runs fn, and then what it has left for afterwards.
func (c *Context) perform(fn func(c *Context) error) error {
	defer c.runAfterwards(context.WithoutCancel(c.unhurried))
	if err := c.localize(); err != nil {
		return err
	}
	return guard(func() error { return fn(c) })
}

// Snapshot runs fn with a Context whose queries all see the database as it was at the first of
// them. It can only read, one statement at a time, and keeps no writer waiting, unless the
// database is SQLite without WAL.
func (c *Context) Snapshot(fn func(c *Context) error) error {
	if c.transacting() {
		return fn(c)
	}
	options := &sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead}
	if dialect.Of(c.db) == dialect.SQLite {
		options.Isolation = sql.LevelDefault
	}
	return c.DB().Transaction(func(tx *gorm.DB) error {
		return fn(&Context{Context: c.Context, exchange: c.exchange, db: tx})
	}, options)
}
