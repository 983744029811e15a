package panel_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

const toastTitles = "#tg-toasts .tg-notice-title"

// toaster toasts TITLE at /toast/TITLE, and then redirects.
var toaster = onGet("/toast/:title", func(c *panel.Context) error {
	c.Toast(themes.Notice{Title: c.Param("title"), Color: themes.Success})
	return c.Redirect(c.URL())
})

func TestToastsOutliveRedirectsAndAreShownOnce(t *testing.T) {
	client := serve(t, panel.Config{}, toaster, onGet("/now", func(c *panel.Context) error {
		c.Toast(themes.Notice{Title: "Third"})
		return blankPage(c)
	})).User()
	client.Get("toast/First").Expect(http.StatusSeeOther)
	client.Get("toast/%3CSecond%3E").Expect(http.StatusSeeOther)
	testdb.Equal(t, client.Get("now").Texts(toastTitles), []string{"First", "<Second>", "Third"})
	testdb.Equal(t, client.Get("/admin").Texts(toastTitles), nil)
}

func TestOneUsersToastIsNotShownToAnother(t *testing.T) {
	site := serve(t, panel.Config{}, toaster)
	cookie := cookiesSet(site.User().Get("toast/Private"))[0]
	page := site.User().Get("/admin", "Cookie", cookie.Name+"="+cookie.Value).Expect(http.StatusOK)
	testdb.Equal(t, page.Texts(toastTitles), nil)
}

func TestTheNewestToastsAreShortenedToFitInACookie(t *testing.T) {
	redirect := serve(t, panel.Config{}, onGet("/many", func(c *panel.Context) error {
		for i := range 10 {
			c.Toast(themes.Notice{Title: strconv.Itoa(i) + strings.Repeat("é", 500), Text: strings.Repeat("<", 5000)})
		}
		return c.Redirect(c.URL())
	})).User().Get("many")
	if size := len(redirect.Header.Get("Set-Cookie")); size > 4096 {
		t.Errorf("the cookie has %d bytes, which browsers drop", size)
	}
	testdb.Equal(t, redirect.Follow().Find(toastTitles).Last().Text(), "9"+strings.Repeat("é", 118)+"…")
}
