package auth

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

const (
	setupPurpose  = "setup"
	setupLifetime = 24 * time.Hour
)

var errSetupOver = &panel.Error{Status: http.StatusNotFound, Message: "auth.setup.expired"}

// awaitsSetup reports whether nobody has a password yet.
func (a *Accounts) awaitsSetup(ctx context.Context) (bool, error) {
	var users int64
	err := a.db.WithContext(ctx).Model(&user{}).Where("password_hash <> ''").Count(&users).Error
	return users == 0, err
}

func (a *Accounts) checkSetupToken(c *panel.Context, secret string) error {
	var tokens int64
	err := a.db.WithContext(c).Model(&token{}).
		Where("hash = ? AND purpose = ? AND expires > ?", digest(secret), setupPurpose, time.Now().Unix()).Count(&tokens).Error
	if err != nil {
		return err
	}
	open, err := a.awaitsSetup(c)
	if err == nil && (!open || tokens == 0) {
		return errSetupOver
	}
	return err
}

type setupForm struct {
	secret   string
	account  Account
	problems panel.Invalid
}

func (f setupForm) errorOf(c *panel.Context, field, label string) string {
	for _, problem := range f.problems {
		if problem.Field == field {
			return problem.Text(c.Locale(), label)
		}
	}
	return ""
}

func renderSetup(c *panel.Context, form setupForm) error {
	return c.Render(panel.Page{Title: c.T("auth.setup.title"), Subtitle: c.T("auth.setup.subtitle"), Body: setupPage(c, form)})
}

func (a *Accounts) showSetup(c *panel.Context) error {
	if err := a.checkSetupToken(c, c.QueryValue("token")); err != nil {
		return err
	}
	return renderSetup(c, setupForm{secret: c.QueryValue("token")})
}

func (a *Accounts) setup(c *panel.Context) error {
	posted := c.Form()
	form := setupForm{secret: posted.Get("token"), account: Account{
		Email: posted.Get("email"), Name: posted.Get("name"), Password: posted.Get("password"), Roles: []string{access.Administrator},
	}}
	if err := a.checkSetupToken(c, form.secret); err != nil {
		return err
	}
	if form.problems = form.account.problems(); form.problems != nil {
		return renderSetup(c.Status(http.StatusUnprocessableEntity), form)
	}
	// Of two posts at once, only one deletes the tokens.
	spent := a.db.WithContext(c).Where("purpose = ?", setupPurpose).Delete(&token{})
	if spent.Error != nil || spent.RowsAffected == 0 {
		return errors.Join(spent.Error, errSetupOver)
	}
	if err := a.ensure(c, form.account, func() string { return hashPassword(form.account.Password) }); err != nil {
		return err
	}
	created, err := a.find(c, normalEmail(form.account.Email))
	if err != nil {
		return err
	}
	if err := a.startSession(c, created.ID); err != nil {
		return err
	}
	return c.Redirect(c.URL())
}
