package auth_test

import (
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/auth"
)

func fail(client *testpanel.Client, email string, times int) {
	for range times {
		client.SignIn(email, "not the password").Expect(http.StatusUnprocessableEntity)
	}
}

func TestFiveFailuresStopLoginsForAMinute(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := testpanel.Start(t, db, panel.Config{})
		email := site.Account().Email
		fail(site.Stranger(), email, 3)
		fail(site.Stranger(), strings.ToUpper(email), 2)

		refused := site.Stranger().SignIn(email, testpanel.Password).Expect(http.StatusTooManyRequests)
		wait, err := strconv.Atoi(refused.Header.Get("Retry-After"))
		if err != nil || wait < 1 || wait > 60 {
			t.Errorf("Retry-After is %d (%v)", wait, err)
		}
		testdb.Contains(t, refused.Text(".tg-error"), "limit of 5 failed attempts a minute", "Try again in "+strconv.Itoa(wait)+" second")
		// The count is the database's, and a refusal does not add to it.
		testpanel.Start(t, db, panel.Config{}).Stranger().SignIn(email, testpanel.Password).Expect(http.StatusTooManyRequests)
		testdb.Equal(t, count(t, db, "tungsten_attempts"), 5)

		age(t, db, "tungsten_attempts", time.Minute)
		site.Stranger().SignIn(email, testpanel.Password).Expect(http.StatusSeeOther)
	})
}

func TestALoginClearsOnlyItsOwnFailures(t *testing.T) {
	site := testpanel.Start(t, testdb.SQLite(t), panel.Config{Auth: auth.Passwords().MaxFailures(2)})
	email := site.Account().Email
	fail(site.Stranger(), "nobody@example.com", 2)
	for range 2 {
		fail(site.Stranger(), email, 1)
		site.Stranger().SignIn(email, testpanel.Password).Expect(http.StatusSeeOther)
	}
	site.Stranger().SignIn("nobody@example.com", "a guess").Expect(http.StatusTooManyRequests)
}

func TestFailuresAreCountedForEachAddress(t *testing.T) {
	for _, c := range []struct {
		name, first, second string
		proxies             []string
		want                int
	}{
		{"another address", "192.0.2.1", "192.0.2.2", []string{"127.0.0.1"}, http.StatusSeeOther},
		{"the same address", "192.0.2.1", "::ffff:192.0.2.1", []string{"127.0.0.1"}, http.StatusTooManyRequests},
		{"another IPv6 network", "2001:db8:0:1::1", "2001:db8:0:2::1", []string{"127.0.0.1"}, http.StatusSeeOther},
		{"the same IPv6 network", "2001:db8::1", "2001:db8::2", []string{"127.0.0.1"}, http.StatusTooManyRequests},
		{"a header that no trusted proxy sent", "192.0.2.1", "192.0.2.2", nil, http.StatusTooManyRequests},
	} {
		t.Run(c.name, func(t *testing.T) {
			site := testpanel.Start(t, testdb.SQLite(t), panel.Config{Auth: auth.Passwords().MaxFailures(1), TrustedProxies: c.proxies})
			form := site.Stranger().Get("login").Form().Set("email", site.Account().Email)
			form.Set("password", "a guess").Submit("X-Forwarded-For", c.first).Expect(http.StatusUnprocessableEntity)
			form.Set("password", testpanel.Password).Submit("X-Forwarded-For", c.second).Expect(c.want)
		})
	}
}

// atOnce posts the forms together, and counts the answers by status.
func atOnce(forms []*testpanel.Form) map[int]int {
	var group sync.WaitGroup
	statuses := make([]int, len(forms))
	for i, form := range forms {
		group.Go(func() { statuses[i] = form.Submit().Status })
	}
	group.Wait()
	counts := map[int]int{}
	for _, status := range statuses {
		counts[status]++
	}
	return counts
}

func TestConcurrentFailuresDoNotGetPastTheLimit(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := testpanel.Start(t, db, panel.Config{})
		email, forms := site.Account().Email, make([]*testpanel.Form, 16)
		for i := range forms {
			forms[i] = site.Stranger().Get("login").Form().Set("email", email).Set("password", "a guess")
		}
		counts := atOnce(forms)
		if checked := counts[http.StatusUnprocessableEntity]; checked > 5 || checked+counts[http.StatusTooManyRequests] != len(forms) {
			t.Errorf("the answers by status were %v", counts)
		}
	})
}

func TestConcurrentLoginsOfDifferentUsersAllSucceed(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := testpanel.Start(t, db, panel.Config{})
		forms := make([]*testpanel.Form, 8)
		for i := range forms {
			forms[i] = site.Stranger().Get("login").Form().Set("email", site.Account().Email).Set("password", testpanel.Password)
		}
		for range 2 {
			testdb.Equal(t, atOnce(forms), map[int]int{http.StatusSeeOther: len(forms)})
		}
	})
}
