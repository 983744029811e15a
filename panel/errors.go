package panel

import (
	"context"
	"crypto/rand"
	"errors"
	"log/slog"
	"net/http"
	"strconv"
	"time"

	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// Error is a failure whose message is meant for the user. Any other error is
// logged, and the user sees only a reference to it.
type Error struct {
	// Status is the HTTP status of the answer.
	Status int
	// Message is an id in the message catalogue, or else the text itself.
	Message string
	// Params are the message's parameters, as pairs of a name and a value.
	Params []any
}

var english = themes.NewLocale(time.UTC)

func (e *Error) Error() string { return english.T(e.Message, e.Params...) }

// The errors of a record or page that is missing or outside the user's scope,
// and of something that the user may not do.
var (
	ErrNotFound  error = &Error{Status: http.StatusNotFound, Message: "error.not_found"}
	ErrForbidden error = &Error{Status: http.StatusForbidden, Message: "error.forbidden"}
)

var errExpired = &Error{Status: http.StatusForbidden, Message: "error.expired"}

// Explain returns the status and the words with which to tell the user of err.
// It logs an error that was not meant for users.
func (c *Context) Explain(err error) (status int, message string) {
	if known, ok := errors.AsType[*Error](err); ok {
		return max(known.Status, http.StatusBadRequest), c.T(known.Message, known.Params...)
	}
	if invalid, ok := errors.AsType[Invalid](err); ok {
		return http.StatusUnprocessableEntity, invalid.text(c.Locale())
	}
	// Whatever a stopped job's queries say, this is why.
	if c.request.unattended {
		if cause, ok := errors.AsType[*Error](context.Cause(c.unhurried)); ok {
			return c.Explain(cause)
		}
	}
	reference := c.report(err)
	if errors.Is(err, context.DeadlineExceeded) || errors.Is(c.Err(), context.DeadlineExceeded) {
		return http.StatusServiceUnavailable, c.T("error.timeout", "Limit", c.Limits().QueryTime)
	}
	if tooMany, ok := errors.AsType[*signal.TooManyRowsError](err); ok {
		return http.StatusInternalServerError, c.T("error.too_many_rows", "Limit", tooMany.Limit)
	}
	return http.StatusInternalServerError, c.T("error.internal", "Reference", reference)
}

// Logger is that of the panel's Config.
func (c *Context) Logger() *slog.Logger { return c.panel.config.Logger }

// report logs err, and returns the reference under which it can be found. The
// query string stays out of the log, because it may hold a token.
func (c *Context) report(err error) string {
	reference := rand.Text()[:8]
	if c.request.background {
		return reference // The browser's own request follows, and is logged once.
	}
	c.panel.config.Logger.Error("request failed", "reference", reference, "method", c.request.Method, "path", c.request.URL.Path, "error", err)
	return reference
}

// fail replaces the response with the one for err.
func (c *Context) fail(err error) {
	if stream := c.response.stream; stream != nil {
		_, c.response.stream = stream.Close(), nil
	}
	status, message := c.Explain(err)
	c.response.header = http.Header{"Set-Cookie": c.response.header["Set-Cookie"], "Retry-After": c.response.header["Retry-After"]}
	c.Status(status)
	if c.WantsJSON() || c.scripted() {
		_ = c.JSON(map[string]string{"error": message})
		return
	}
	id := "error." + strconv.Itoa(status)
	if c.T(id) == id {
		id = "error.400"
	}
	notice := themes.Notice{Title: c.T(id), Text: message, Color: themes.Danger}
	switch status {
	case http.StatusForbidden:
		notice.Icon, notice.Color = "lock-closed", themes.Warning
	case http.StatusNotFound:
		notice.Icon, notice.Color = "magnifying-glass", themes.Gray
	}
	page := Page{Title: c.T("error.title", "Status", strconv.Itoa(status)), Body: noticeCard(c, notice, !c.OnSite())}
	show := func() error { return c.Render(page) }
	if c.inPlace() && !c.reads() {
		// A modal leaves the form behind it as the user filled it in.
		show = func() error { return c.Dialog(themes.Dialog{Notice: notice, Body: closeButton(c)}, page) }
	}
	// The navigation runs programmers' callbacks, and may be what failed.
	if guard(show) != nil && c.render(page, false) != nil {
		c.Send("text/plain; charset=utf-8", []byte(message))
	}
}
