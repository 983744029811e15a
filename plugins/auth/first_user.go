package auth

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"os"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

const (
	emailVariable    = "TUNGSTEN_ADMIN_EMAIL"
	passwordVariable = "TUNGSTEN_ADMIN_PASSWORD"
)

func (a *Accounts) administratorFromEnvironment() error {
	account := Account{Email: os.Getenv(emailVariable), Password: os.Getenv(passwordVariable), Roles: []string{access.Administrator}}
	if account.Email == "" && account.Password == "" {
		return nil
	}
	var err error
	if problems := account.problems(); problems != nil {
		err = problems
	} else {
		err = a.ensure(context.Background(), account, func() string { return hashPassword(account.Password) })
	}
	if err != nil {
		return fmt.Errorf("cannot create the administrator from %s and %s: %w", emailVariable, passwordVariable, err)
	}
	return nil
}

// ensure creates an account unless it exists. It never replaces a password, but
// it gives one to a demo account, which has none.
func (a *Accounts) ensure(ctx context.Context, account Account, passwordHash func() string) error {
	found, err := a.find(ctx, normalEmail(account.Email))
	switch {
	case err != nil:
		return err
	case found.ID == "":
		if _, err := a.insert(ctx, account, passwordHash()); err != nil && !errors.As(err, new(panel.Invalid)) {
			return err
		}
	case found.PasswordHash == "":
		if err := a.replaceDemoPassword(ctx, found, passwordHash()); err != nil {
			return err
		}
	}
	// Another instance that starts at the same moment may have made the account.
	return a.rules.Reload()
}

// replaceDemoPassword also ends the sessions that the demo's password began.
func (a *Accounts) replaceDemoPassword(ctx context.Context, demo user, passwordHash string) error {
	if passwordHash == "" {
		return nil
	}
	return a.db.WithContext(ctx).Transaction(func(tx *gorm.DB) error {
		if err := tx.Model(&demo).Update("password_hash", passwordHash).Error; err != nil {
			return err
		}
		return tx.Where("user_id = ?", demo.ID).Delete(&session{}).Error
	})
}

// announce tells whoever started the program how to get in, if they cannot know.
func (a *Accounts) announce(at panel.Listening) error {
	ctx := context.Background()
	if !at.Loopback {
		a.exposed.Store(true)
	}
	if a.demo != nil && !a.exposed.Load() && os.Getenv(emailVariable) == "" {
		if err := a.ensure(ctx, *a.demo, func() string { return "" }); err != nil {
			return err
		}
		found, err := a.find(ctx, a.demo.Email)
		if err == nil && found.PasswordHash == "" {
			a.demoAnnounced.Store(true)
			_, _ = fmt.Fprintf(at.Output, "Sign in as %s with the password %s\n", a.demo.Email, a.demo.Password)
		}
		return err
	}
	if open, err := a.awaitsSetup(ctx); err != nil || !open {
		return err
	}
	secret := rand.Text()
	if err := a.db.Create(&token{Hash: digest(secret), Purpose: setupPurpose, Expires: time.Now().Add(setupLifetime).Unix()}).Error; err != nil {
		return err
	}
	_, _ = fmt.Fprintf(at.Output, "Create the first administrator at %s/setup?token=%s\n", at.URL, secret)
	return nil
}
