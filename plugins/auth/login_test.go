package auth_test

import (
	"net/http"
	"net/url"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
)

func TestTheRightPasswordSignsInWhateverTheCaseOfTheAddress(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := testpanel.Start(t, db, panel.Config{})
		user, client := site.Account(), site.Stranger()
		testdb.Equal(t, signedIn(t, client), false)
		home := client.SignIn(" "+strings.ToUpper(user.Email), testpanel.Password).Follow().Expect(http.StatusOK)
		testdb.Contains(t, home.Text(".tg-account"), "Sample User", user.Email)
		testdb.Equal(t, client.Get("login").Header.Get("Location"), "/admin")
	})
}

func TestAWrongPasswordAndAnUnknownAccountGetTheSameAnswer(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := testpanel.Start(t, db, panel.Config{})
		user, client := site.Account(), site.Stranger()
		for _, login := range [][2]string{
			{user.Email, strings.ToUpper(testpanel.Password)}, {user.Email, ""}, {"", ""},
			{"nobody@example.com", testpanel.Password}, {user.Email + "\x00", testpanel.Password},
			{strings.Replace(user.Email, "@e", "@é", 1), testpanel.Password}, {"\xff😀" + strings.Repeat("x", 1000), testpanel.Password},
		} {
			page := client.SignIn(login[0], login[1]).Expect(http.StatusUnprocessableEntity)
			testdb.Equal(t, page.Text(".tg-error"), "That email address and password do not match an account.")
		}
		again := client.SignIn(user.Email, "not the password").Form().Values
		testdb.Equal(t, []string{again.Get("email"), again.Get("password")}, []string{user.Email, ""})
		testdb.Equal(t, signedIn(t, client), false)
		testdb.Equal(t, count(t, db, "tungsten_sessions"), 0)
	})
}

func TestALoginLeadsBackToThePageThatWasAskedFor(t *testing.T) {
	site := testpanel.Start(t, testdb.SQLite(t), panel.Config{})
	user := site.Account()
	const wanted = "/admin/orders/a%2Fb?tab=paid&filter%5Bstatus%5D=a+b"
	failed := site.Stranger().Get(wanted).Follow().Form().Set("email", user.Email).Set("password", "a slip").Submit()
	done := failed.Form().Set("password", testpanel.Password).Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, done.Header.Get("Location"), wanted)
}

func TestALoginNeverLeadsOutOfThePanel(t *testing.T) {
	for _, home := range []string{"/admin", "/"} {
		site := testpanel.Start(t, testdb.SQLite(t), panel.Config{Path: home})
		member := site.User()
		outside := []string{"https://example.com/admin", "//example.com/admin", "///example.com", `/\example.com`, "/\t/example.com", "javascript:void(0)", "orders"}
		if home != "/" {
			outside = append(outside, "/other", "/administration", "/admin/../other", "/admin/%2e%2e/other", "/admin/..")
		}
		for _, next := range outside {
			form := site.Stranger().Get("login").Form().Set("email", member.User.Email).Set("password", testpanel.Password).Set("next", next)
			for _, page := range []*testpanel.Page{form.Submit(), member.Get("login?next=" + url.QueryEscape(next))} {
				if got := page.Expect(http.StatusSeeOther).Header.Get("Location"); got != home {
					t.Errorf("next=%q led from %s to %q", next, home, got)
				}
			}
		}
	}
}

func TestAStrangerWhoAsksForJSONGets401(t *testing.T) {
	page := testpanel.Start(t, testdb.SQLite(t), panel.Config{}).Stranger().Get("/admin", "Accept", "application/json")
	testdb.Equal(t, page.Expect(http.StatusUnauthorized).Body, `{"error":"Sign in and try again."}`)
}
