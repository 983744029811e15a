package panel

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/themes"
)

// A token is bound to the browser by a cookie of its own rather than to the
// session, so that it works on the login page and after signing in again.
const (
	csrfCookie = "tungsten_csrf"
	csrfField  = "_csrf"
)

// CSRFField is the hidden input that every posted form must hold.
func (c *Context) CSRFField() templ.Component {
	if c.browser == "" {
		if c.browser = c.Cookie(csrfCookie); c.browser == "" {
			c.browser = rand.Text()
			c.SetCookie(csrfCookie, c.browser, 0)
		}
	}
	// A token that differs in each page cannot be guessed from compressed sizes.
	return themes.Hidden(csrfField, c.csrfToken(rand.Text(), c.browser))
}

func (c *Context) csrfToken(salt, browser string) string {
	return salt + "." + c.panel.mac(sha256.Size, "csrf", salt, browser)
}

func (c *Context) hasCSRFToken() bool {
	token, browser := c.form.Get(csrfField), c.Cookie(csrfCookie)
	salt, _, _ := strings.Cut(token, ".")
	return browser != "" && hmac.Equal([]byte(token), []byte(c.csrfToken(salt, browser)))
}
