package auth_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/plugins/auth"
)

// startEmpty serves a panel without users, and returns the path of its set-up link.
func startEmpty(t *testing.T, db *gorm.DB) (*testpanel.Site, string) {
	t.Helper()
	site, output := start(t, db, auth.Passwords())
	_, link, ok := strings.Cut(output, "Create the first administrator at "+site.Origin)
	if !ok {
		t.Fatalf("no set-up link in %q", output)
	}
	return site, strings.TrimSpace(link)
}

func setupForm(client *testpanel.Client, link, email string) *testpanel.Form {
	return client.Get(link).Expect(http.StatusOK).Form().Set("name", "Kim Ödman").Set("email", email).Set("password", testpanel.Password)
}

func TestTheSetupLinkCreatesTheFirstAdministratorOnce(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site, link := startEmpty(t, db)
		late := setupForm(site.Stranger(), link, "lee@example.com")
		form := setupForm(site.Stranger(), link, "kim@example.com")
		refused := form.Set("password", "short").Submit().Expect(http.StatusUnprocessableEntity)
		testdb.Equal(t, refused.Text(".tg-error"), "Password must have at least 8 characters.")

		home := refused.Form().Set("password", testpanel.Password).Submit().Follow().Expect(http.StatusOK)
		testdb.Contains(t, home.Text(".tg-account"), "Kim Ödman")
		testdb.Equal(t, isAdministrator(t, db, site.Panel, "kim@example.com"), true)
		site.Stranger().SignIn("kim@example.com", testpanel.Password).Expect(http.StatusSeeOther)

		testdb.Contains(t, site.Stranger().Get(link).Expect(http.StatusNotFound).Text("main"), "has been used or has expired")
		late.Submit().Expect(http.StatusNotFound)
		testdb.Equal(t, count(t, db, "tungsten_users"), 1)
		_, output := start(t, db, auth.Passwords())
		testdb.Equal(t, strings.Contains(output, "setup"), false)
	})
}

func TestSetupNeedsThePrintedTokenWithinADay(t *testing.T) {
	db := testdb.SQLite(t)
	site, link := startEmpty(t, db)
	var stored string
	testdb.Must(t, db.Raw("SELECT hash FROM tungsten_tokens").Scan(&stored).Error)
	for _, token := range []string{"", "WRONG", stored} {
		site.Stranger().Get("setup?token=" + token).Expect(http.StatusNotFound)
		setupForm(site.Stranger(), link, "kim@example.com").Set("token", token).Submit().Expect(http.StatusNotFound)
	}
	age(t, db, "tungsten_tokens", 23*time.Hour)
	form := setupForm(site.Stranger(), link, "kim@example.com")
	age(t, db, "tungsten_tokens", time.Hour)
	form.Submit().Expect(http.StatusNotFound)
	testdb.Equal(t, count(t, db, "tungsten_users"), 0)
}

func TestTheSetupLinkEndsWhenAnAccountIsMadeAnotherWay(t *testing.T) {
	site, link := startEmpty(t, testdb.SQLite(t))
	site.Account()
	site.Stranger().Get(link).Expect(http.StatusNotFound)
}

func TestConcurrentUsesOfTheSetupLinkMakeOneAccount(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		startEmpty(t, db) // An earlier start has left a link too.
		site, link := startEmpty(t, db)
		forms := make([]*testpanel.Form, 6)
		for i := range forms {
			forms[i] = setupForm(site.Stranger(), link, "user"+strconv.Itoa(i)+"@example.com")
		}
		testdb.Equal(t, atOnce(forms), map[int]int{http.StatusSeeOther: 1, http.StatusNotFound: len(forms) - 1})
		testdb.Equal(t, count(t, db, "tungsten_users"), 1)
	})
}
