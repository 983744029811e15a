package auth_test

import (
	"encoding/base64"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"golang.org/x/crypto/argon2"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/plugins/auth"
)

func TestAPasswordIsStoredAsASaltedArgon2idHash(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := testpanel.Start(t, db, panel.Config{})
		site.Account()
		site.Account()
		var hashes []string
		testdb.Must(t, db.Table("tungsten_users").Distinct().Pluck("password_hash", &hashes).Error)
		testdb.Equal(t, len(hashes), 2)
		for _, hash := range hashes {
			rest, ok := strings.CutPrefix(hash, "$argon2id$v=19$m=19456,t=2,p=1$")
			if !ok {
				t.Fatalf("the hash is %s", hash)
			}
			encodedSalt, key, _ := strings.Cut(rest, "$")
			salt, err := base64.RawStdEncoding.DecodeString(encodedSalt)
			testdb.Must(t, err)
			testdb.Equal(t, key, base64.RawStdEncoding.EncodeToString(argon2.IDKey([]byte(testpanel.Password), salt, 2, 19456, 1, 32)))
		}
	})
}

func TestAHashIsCheckedAtItsOwnCostAndADamagedOneMatchesNothing(t *testing.T) {
	db := testdb.SQLite(t)
	site := testpanel.Start(t, db, panel.Config{Auth: auth.Passwords().MaxFailures(100)})
	user, salt, encode := site.Account(), []byte("sixteen letters!"), base64.RawStdEncoding.EncodeToString
	saltAndKey := encode(salt) + "$" + encode(argon2.IDKey([]byte(testpanel.Password), salt, 1, 64, 2, 32))
	for hash, status := range map[string]int{
		"$argon2id$v=19$m=64,t=1,p=2$" + saltAndKey:         http.StatusSeeOther,
		"$argon2id$v=19$m=64,t=0,p=0$" + saltAndKey:         http.StatusUnprocessableEntity,
		"$argon2id$v=19$m=64,t=1,p=2$" + encode(salt) + "$": http.StatusUnprocessableEntity,
		testpanel.Password: http.StatusUnprocessableEntity,
		"":                 http.StatusUnprocessableEntity,
	} {
		testdb.Must(t, db.Exec("UPDATE tungsten_users SET password_hash = ?", hash).Error)
		site.Stranger().SignIn(user.Email, testpanel.Password).Expect(status)
	}
}

func TestCreateRefusesBadInputAndLeavesNothingBehind(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		accounts := testpanel.Start(t, db, panel.Config{}).Accounts
		kim, err := accounts.Create(t.Context(), auth.Account{Email: " Kim@Example.com ", Password: "12345678"})
		testdb.Must(t, err)
		testdb.Equal(t, kim, &panel.User{ID: kim.ID, Name: "kim", Email: "kim@example.com"})

		for _, c := range []struct{ email, name, password, want string }{
			{"KIM@example.com", "", "12345678", "Email is already taken."},
			{"Lee <lee@example.com>", "", "12345678", "Email must be an email address"},
			{strings.Repeat("l", 250) + "@example.com", "", "12345678", "Email must be an email address"},
			{"lee@example.com", "", "ééééééé", "Password must have at least 8 characters."},
			{"lee@example.com", "L\x00e", "12345678", "Name holds characters that cannot be stored."},
		} {
			_, err := accounts.Create(t.Context(), auth.Account{Email: c.email, Name: c.name, Password: c.password, Roles: []string{access.Administrator}})
			invalid, _ := errors.AsType[panel.Invalid](err)
			testdb.Contains(t, invalid.Error(), c.want)
		}
		_, err = accounts.Create(t.Context(), auth.Account{Email: "lee@example.com", Password: "12345678", Roles: []string{"editor", ""}})
		testdb.Contains(t, fmt.Sprint(err), "role")
		testdb.Equal(t, []int64{count(t, db, "tungsten_users"), count(t, db, "tungsten_rules")}, []int64{1, 0})
	})
}

func TestCreateBeforeThePanelExistsSaysSo(t *testing.T) {
	_, err := auth.Passwords().Create(t.Context(), auth.Account{Email: "kim@example.com", Password: testpanel.Password})
	testdb.Contains(t, fmt.Sprint(err), "only after panel.New")
}
