// Package auth gives a panel accounts that sign in with an email address and a
// password.
//
//	accounts := auth.Passwords()
//	p, err := panel.New(db, panel.Config{Auth: accounts}, resources...)
//	user, err := accounts.Create(ctx, auth.Account{Email: "kim@example.com", Password: secret, Roles: []string{"editor"}})
//
// Passwords are stored as argon2id hashes, and sessions in the database.
//
// The first administrator comes from the variables TUNGSTEN_ADMIN_EMAIL and
// TUNGSTEN_ADMIN_PASSWORD, which create that account when it is missing.
// Without them, a panel that has no accounts prints a one-time set-up link.
package auth
