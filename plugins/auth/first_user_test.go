package auth_test

import (
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/plugins/auth"
)

const demoEmail, demoPassword = "demo@example.com", "the demo password"

func demo() *auth.Accounts { return auth.Passwords().Demo(demoEmail, demoPassword) }

func setAdministrator(t *testing.T, email, password string) {
	t.Setenv("TUNGSTEN_ADMIN_EMAIL", email)
	t.Setenv("TUNGSTEN_ADMIN_PASSWORD", password)
}

func isAdministrator(t *testing.T, db *gorm.DB, p *panel.Panel, email string) bool {
	t.Helper()
	var id string
	testdb.Must(t, db.Raw("SELECT id FROM tungsten_users WHERE email = ?", email).Scan(&id).Error)
	return p.Access().Allows(id, access.Delete, "anything")
}

func TestTheEnvironmentCreatesAnAdministratorButNeverReplacesAPassword(t *testing.T) {
	for _, kind := range testdb.Kinds {
		t.Run(kind, func(t *testing.T) {
			db := testdb.Open(t, testdb.URL(t, kind))
			for _, password := range []string{"the first password", "the second password"} {
				setAdministrator(t, "Kim@example.com", password)
				site, output := start(t, db, auth.Passwords())
				testdb.Equal(t, output, "Tungsten is running at "+site.Origin+"/admin\n")
				site.Stranger().SignIn("kim@example.com", "the first password").Expect(http.StatusSeeOther)
				site.Stranger().SignIn("kim@example.com", "the second password").Expect(http.StatusUnprocessableEntity)
				testdb.Equal(t, isAdministrator(t, db, site.Panel, "kim@example.com"), true)
			}
		})
	}
}

func TestAnIncompleteAdministratorInTheEnvironmentStopsTheStart(t *testing.T) {
	for _, c := range [][3]string{
		{"kim@example.com", "", "at least 8 characters"}, {"kim@example.com", "s3cr3t", "at least 8 characters"}, {"", "long s3cr3t", "email address"},
	} {
		setAdministrator(t, c[0], c[1])
		_, err := panel.New(testdb.SQLite(t), panel.Config{Auth: auth.Passwords()})
		testdb.Contains(t, fmt.Sprint(err), "TUNGSTEN_ADMIN_EMAIL", "TUNGSTEN_ADMIN_PASSWORD", c[2])
		testdb.Equal(t, strings.Contains(fmt.Sprint(err), "s3cr3t"), false)
	}
}

func TestConcurrentStartsShareOneAdministrator(t *testing.T) {
	setAdministrator(t, "kim@example.com", testpanel.Password)
	for _, kind := range testdb.Kinds {
		t.Run(kind, func(t *testing.T) {
			address := testdb.URL(t, kind)
			var group sync.WaitGroup
			var panels [3]*panel.Panel
			var errs [3]error
			for i := range panels {
				db := testdb.Open(t, address)
				group.Go(func() { panels[i], errs[i] = panel.New(db, panel.Config{Auth: auth.Passwords()}) })
			}
			group.Wait()
			db := testdb.Open(t, address)
			for i, p := range panels {
				testdb.Must(t, errs[i])
				testdb.Equal(t, isAdministrator(t, db, p, "kim@example.com"), true)
				testdb.Must(t, p.Shutdown(t.Context()))
			}
			testdb.Equal(t, []int64{count(t, db, "tungsten_users"), count(t, db, "tungsten_rules")}, []int64{1, 1})
		})
	}
}

func TestTheDemoPasswordIsPrintedAndWorksOnLoopbackOnly(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site, output := start(t, db, demo())
		testdb.Contains(t, output, "Sign in as "+demoEmail+" with the password "+demoPassword)
		site.Stranger().SignIn(demoEmail, "").Expect(http.StatusUnprocessableEntity)
		cookie := sessionOf(t, site.Stranger().SignIn(demoEmail, demoPassword))
		testdb.Equal(t, opens(site, cookie.Value), true)
		testdb.Equal(t, isAdministrator(t, db, site.Panel, demoEmail), true)

		var printed testpanel.Buffer
		public, err := panel.New(db, panel.Config{Auth: demo(), Output: &printed})
		testdb.Must(t, err)
		visitor := serveExposed(t, public)
		visitor.Get("/admin", "Cookie", sessionCookie+"="+cookie.Value).Expect(http.StatusSeeOther)
		visitor.SignIn(demoEmail, demoPassword).Expect(http.StatusUnprocessableEntity)
		testdb.Contains(t, printed.String(), "/admin/setup?token=")
		testdb.Equal(t, strings.Contains(printed.String(), demoPassword), false)
	})
}

func TestTheDemoPasswordStopsWorkingOnceASecondListenerIsExposed(t *testing.T) {
	site, _ := start(t, testdb.SQLite(t), demo())
	serveExposed(t, site.Panel).SignIn(demoEmail, demoPassword).Expect(http.StatusUnprocessableEntity)
}

func TestTheEnvironmentsAdministratorEndsTheDemoPassword(t *testing.T) {
	db := testdb.SQLite(t)
	start(t, db, demo())
	for _, email := range []string{"kim@example.com", demoEmail} {
		setAdministrator(t, email, testpanel.Password)
		site, output := start(t, db, demo())
		testdb.Equal(t, strings.Contains(output, "Sign in as"), false)
		site.Stranger().SignIn(demoEmail, demoPassword).Expect(http.StatusUnprocessableEntity)
		site.Stranger().SignIn(email, testpanel.Password).Expect(http.StatusSeeOther)
	}
}

func TestADemoSessionDoesNotOutliveTheDemoWhenItsAccountGetsAPassword(t *testing.T) {
	db := testdb.SQLite(t)
	trial, _ := start(t, db, demo())
	cookie := sessionOf(t, trial.Stranger().SignIn(demoEmail, demoPassword))
	setAdministrator(t, demoEmail, testpanel.Password)
	site, _ := start(t, db, demo())
	testdb.Equal(t, opens(site, cookie.Value), false)
}
