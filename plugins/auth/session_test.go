package auth_test

import (
	"net/http"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/auth"
)

const sessionCookie = "tungsten_session"

func sessionOf(t *testing.T, page *testpanel.Page) *http.Cookie {
	t.Helper()
	for _, cookie := range (&http.Response{Header: page.Header}).Cookies() {
		if cookie.Name == sessionCookie {
			return cookie
		}
	}
	t.Fatalf("the answer (%d) sets no session cookie", page.Status)
	return nil
}

// opens reports whether a copy of a cookie signs another browser in.
func opens(site *testpanel.Site, cookie string) bool {
	return site.Stranger().Get("/admin", "Cookie", sessionCookie+"="+cookie).Status == http.StatusOK
}

func TestSigningOutEndsThatSessionOnTheServer(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := testpanel.Start(t, db, panel.Config{})
		phone, laptop := site.User(), site.Stranger()
		cookie := sessionOf(t, laptop.SignIn(phone.User.Email, testpanel.Password))
		laptop.Get("logout").Expect(http.StatusNotFound)
		laptop.Post("logout", nil).Expect(http.StatusForbidden)
		testdb.Equal(t, opens(site, cookie.Value), true)

		out := laptop.Get("/admin").FormAt(`form[action="/admin/logout"]`).Submit()
		testdb.Equal(t, out.Header.Get("Location"), "/admin/login")
		testdb.Equal(t, sessionOf(t, out).MaxAge, -1)
		testdb.Equal(t, opens(site, cookie.Value), false)
		testdb.Equal(t, signedIn(t, phone), true)
	})
}

func TestASessionEndsAfterItsLifetimeAndIsSweptAway(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := testpanel.Start(t, db, panel.Config{Auth: auth.Passwords().SessionLifetime(time.Hour)})
		client := site.Stranger()
		testdb.Equal(t, sessionOf(t, client.SignIn(site.Account().Email, testpanel.Password)).MaxAge, 3600)
		age(t, db, "tungsten_sessions", 50*time.Minute)
		testdb.Equal(t, signedIn(t, client), true)
		age(t, db, "tungsten_sessions", 10*time.Minute)
		testdb.Equal(t, signedIn(t, client), false)

		site.User()
		testdb.Equal(t, count(t, db, "tungsten_sessions"), 1)
	})
}

func TestASessionHoldsOnAnotherInstanceUntilItsUserIsDeleted(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		first, second := testpanel.Start(t, db, panel.Config{}), testpanel.Start(t, db, panel.Config{})
		cookie := sessionOf(t, first.Stranger().SignIn(first.Account().Email, testpanel.Password))
		testdb.Equal(t, opens(second, cookie.Value), true)
		testdb.Must(t, db.Exec("DELETE FROM tungsten_users").Error)
		testdb.Equal(t, opens(second, cookie.Value), false)
	})
}

func TestTheSessionCookieIsHiddenFromScriptsAndNotStored(t *testing.T) {
	db := testdb.SQLite(t)
	site := testpanel.Start(t, db, panel.Config{})
	cookie := sessionOf(t, site.Stranger().SignIn(site.Account().Email, testpanel.Password))
	testdb.Equal(t, []any{cookie.HttpOnly, cookie.SameSite, cookie.Path, cookie.MaxAge}, []any{true, http.SameSiteLaxMode, "/admin", 7 * 24 * 3600})
	var stored string
	testdb.Must(t, db.Raw("SELECT hash FROM tungsten_sessions").Scan(&stored).Error)
	testdb.Equal(t, []bool{opens(site, cookie.Value), opens(site, stored)}, []bool{true, false})
}

func TestSigningInAgainReplacesTheSession(t *testing.T) {
	site := testpanel.Start(t, testdb.SQLite(t), panel.Config{})
	form := site.Stranger().Get("login").Form().Set("email", site.Account().Email).Set("password", testpanel.Password)
	old, fresh := sessionOf(t, form.Submit()), sessionOf(t, form.Submit())
	testdb.Equal(t, []bool{opens(site, old.Value), opens(site, fresh.Value)}, []bool{false, true})
}
