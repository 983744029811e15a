package auth

import (
	"crypto/subtle"
	"errors"
	"net/http"
	"net/url"
	"time"

	"github.com/tungsten-panel/tungsten/panel"
)

// Challenge implements [panel.Auth]. It leads to the login page, and from there
// back to what the visitor was doing.
func (a *Accounts) Challenge(c *panel.Context) error {
	if c.Interrupted() != nil {
		return renderLogin(c.Status(http.StatusUnauthorized), loginForm{})
	}
	next := c.Address()
	if c.Form() != nil {
		next = c.Referrer(c.URL())
	}
	if next == c.URL() {
		return c.Redirect(c.URL("login"))
	}
	return c.Redirect(c.URL("login") + "?next=" + url.QueryEscape(next))
}

type loginForm struct{ email, next, failure string }

func renderLogin(c *panel.Context, form loginForm) error {
	return c.Render(panel.Page{Title: c.T("auth.sign_in"), Body: loginPage(c, form)})
}

func (a *Accounts) showLogin(c *panel.Context) error {
	next := c.Local(c.QueryValue("next"), "")
	if c.User() != nil {
		return c.Redirect(c.Local(next, c.URL()))
	}
	return renderLogin(c, loginForm{next: next})
}

func (a *Accounts) login(c *panel.Context) error {
	form := loginForm{email: c.Form().Get("email"), next: c.Form().Get("next")}
	email := normalEmail(form.email)
	throttle := panel.Throttle{Name: "login", Limit: a.maxFailures, Window: time.Minute}
	err := throttle.Admit(c, email)
	if refused, ok := errors.AsType[*panel.Throttled](err); ok {
		form.failure = c.T("auth.throttled", "Limit", refused.Limit, "Count", refused.Seconds)
		return renderLogin(c.Status(http.StatusTooManyRequests), form)
	}
	if err != nil {
		return err
	}
	found, err := a.find(c, email)
	if err != nil {
		return err
	}
	if password := c.Form().Get("password"); !checkPassword(password, found.PasswordHash) && !a.isDemoLogin(found, password) {
		form.failure = c.T("auth.failed")
		return renderLogin(c.Status(http.StatusUnprocessableEntity), form)
	}
	if err := throttle.Forgive(c, email); err != nil {
		return err
	}
	if err := a.startSession(c, found.ID); err != nil {
		return err
	}
	return c.Continue(found.public(), form.next)
}

func (a *Accounts) isDemoLogin(found user, password string) bool {
	return a.demoOpen() && found.Email == a.demo.Email && found.PasswordHash == "" &&
		subtle.ConstantTimeCompare([]byte(password), []byte(a.demo.Password)) == 1
}
