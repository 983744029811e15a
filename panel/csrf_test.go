package panel_test

import (
	"net/http"
	"net/url"
	"sync/atomic"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

func countPosts(posts *atomic.Int64) panel.Plugin {
	return onPost("/act", func(c *panel.Context) error { return c.JSON(posts.Add(1)) })
}

func TestAPostNeedsThisBrowsersToken(t *testing.T) {
	var posts atomic.Int64
	site := serve(t, panel.Config{}, countPosts(&posts))
	client := site.User()
	token := csrfToken(client)
	for _, wrong := range []string{"", ".", "x" + token, token[:len(token)-1], csrfToken(site.User())} {
		page := client.Post("act", url.Values{"_csrf": {wrong}}).Expect(http.StatusForbidden)
		testdb.Contains(t, page.Text("main"), "This page has expired, so nothing was changed.")
	}
	client.Post("act?_csrf="+url.QueryEscape(token), nil).Expect(http.StatusForbidden)
	testdb.Equal(t, posts.Load(), 0)
	client.Post("act", url.Values{"_csrf": {token}}).Expect(http.StatusOK)
	testdb.Equal(t, posts.Load(), 1)
}

func TestEachPageHasAnotherTokenAndAllStayValid(t *testing.T) {
	client := serve(t, panel.Config{}, countPosts(new(atomic.Int64))).User()
	first, second := csrfToken(client), csrfToken(client)
	if first == second {
		t.Error("two pages have the same token")
	}
	for _, token := range []string{second, first} {
		client.Post("act", url.Values{"_csrf": {token}}).Expect(http.StatusOK)
	}
}

func TestALoginNeedsATokenToo(t *testing.T) {
	site := serve(t, panel.Config{})
	login := url.Values{"email": {site.Account().Email}, "password": {testpanel.Password}, "_csrf": {csrfToken(site.Stranger())}}
	client := site.Stranger()
	client.Post("login", login).Expect(http.StatusForbidden)
	client.Get("/admin").Expect(http.StatusSeeOther)
}

func TestAPostFromAnotherSiteIsRefusedEvenWithAToken(t *testing.T) {
	var posts atomic.Int64
	site := serve(t, panel.Config{}, countPosts(&posts))
	client := site.User()
	form := url.Values{"_csrf": {csrfToken(client)}}
	for _, header := range [][]string{{"Sec-Fetch-Site", "cross-site"}, {"Sec-Fetch-Site", "same-site"}, {"Origin", "https://example.com"}, {"Origin", "null"}} {
		testdb.Contains(t, client.Post("act", form, header...).Expect(http.StatusForbidden).Text("main"), "came from another site")
	}
	testdb.Equal(t, posts.Load(), 0)
	client.Post("act", form, "Sec-Fetch-Site", "same-origin").Expect(http.StatusOK)
	client.Post("act", form, "Origin", site.Origin).Expect(http.StatusOK)
	client.Get("/admin", "Sec-Fetch-Site", "cross-site").Expect(http.StatusOK)
}

func TestWithoutATokenNoRecordChangesAndAFormKeepsItsInput(t *testing.T) {
	db := withMemos(t, testdb.SQLite(t), "first")
	admin := testpanel.Start(t, db, panel.Config{}, resource.New[memo]()).Admin()
	admin.Get("memos/1/delete").Form().Set("_csrf", "stale").Submit().Expect(http.StatusForbidden)
	admin.Get("memos/create").Form().Set("text", "new").Set("_csrf", "stale").Submit().Expect(http.StatusForbidden)
	again := admin.Get("memos/1/edit").Form().Set("text", "changed").Set("_csrf", "stale").Submit().Expect(http.StatusForbidden)
	testdb.Equal(t, storedMemos(t, db), []string{"first"})

	again.Form().Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, storedMemos(t, db), []string{"changed"})
}
