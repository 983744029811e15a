package auth

import (
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"net/mail"
	"strings"
	"unicode/utf8"

	"github.com/tungsten-panel/tungsten/panel"
)

const (
	shortestPassword = 8
	longestEmail     = 254
)

// Account describes a user to create.
type Account struct {
	Email string
	// Name is the part of the email address before the @ if it is left empty.
	Name string
	// Password has at least 8 characters.
	Password string
	// Roles are assigned to the user, such as access.Administrator.
	Roles []string
}

// Create adds a user, once [panel.New] has returned. Input that it refuses, a
// taken email address included, gives a [panel.Invalid].
func (a *Accounts) Create(ctx context.Context, account Account) (*panel.User, error) {
	if a.rules == nil {
		return nil, errors.New("auth: accounts can be created only after panel.New")
	}
	if problems := account.problems(); problems != nil {
		return nil, problems
	}
	return a.insert(ctx, account, hashPassword(account.Password))
}

func (account Account) problems() (problems panel.Invalid) {
	email := normalEmail(account.Email)
	if address, err := mail.ParseAddress(email); err != nil || address.Address != email || len(email) > longestEmail {
		problems = append(problems, panel.Problem{Field: "email", Message: "invalid.email"})
	}
	if !storable(account.Name) {
		problems = append(problems, panel.Problem{Field: "name", Message: "invalid.text"})
	}
	if utf8.RuneCountInString(account.Password) < shortestPassword {
		problems = append(problems, panel.Problem{Field: "password", Message: "invalid.min_length", Params: []any{"Count", shortestPassword}})
	}
	return problems
}

func (a *Accounts) insert(ctx context.Context, account Account, passwordHash string) (*panel.User, error) {
	email := normalEmail(account.Email)
	mailbox, _, _ := strings.Cut(email, "@")
	created := user{ID: rand.Text(), Email: email, Name: cmp.Or(strings.TrimSpace(account.Name), mailbox), PasswordHash: passwordHash}
	// The roles come first, so that a crash cannot leave an account without them.
	var err error
	for _, role := range account.Roles {
		err = cmp.Or(err, a.rules.Assign(created.ID, role))
	}
	if err == nil {
		err = a.db.WithContext(ctx).Create(&created).Error
	}
	if err == nil {
		return created.public(), nil
	}
	for _, role := range account.Roles {
		_ = a.rules.Unassign(created.ID, role) // A role left behind belongs to nobody.
	}
	if existing, _ := a.find(ctx, email); existing.ID != "" {
		return nil, panel.Invalid{{Field: "email", Message: "invalid.unique"}}
	}
	return nil, err
}

// find returns the zero user if nobody has the address.
func (a *Accounts) find(ctx context.Context, email string) (found user, err error) {
	if storable(email) {
		err = a.db.WithContext(ctx).Where("email = ?", email).Limit(1).Find(&found).Error
	}
	return found, err
}

func (u user) public() *panel.User { return &panel.User{ID: u.ID, Name: u.Name, Email: u.Email} }

func normalEmail(email string) string { return strings.ToLower(strings.TrimSpace(email)) }

func storable(text string) bool { return utf8.ValidString(text) && !strings.Contains(text, "\x00") }
