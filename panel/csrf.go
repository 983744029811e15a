package panel

import (
	"context"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"io"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/themes"
)

// A token is bound to the browser by a cookie of its own rather than to the
// session, so that it works on the login page and after signing in again.
const (
	csrfCookie = "csrf"
	csrfField  = "_csrf"
)

// CSRFField is the hidden input that every posted form must hold.
func (c *Context) CSRFField() templ.Component {
	field := themes.Hidden(csrfField, c.CSRFToken())
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		return region.Apart(ctx, w, "<!--"+csrfField+"-->", field)
	})
}

// CSRFToken is the value of [Context.CSRFField], for a script to post as "_csrf".
func (c *Context) CSRFToken() string {
	// A token that differs in each page cannot be guessed from compressed sizes.
	return c.csrfToken(rand.Text(), c.browserID())
}

// browserID names the browser, and gives it a name if it has none.
func (c *Context) browserID() string {
	if name := c.area().cookies + csrfCookie; c.browser == "" {
		if c.browser = c.Cookie(name); c.browser == "" {
			c.browser = rand.Text()
			c.SetCookie(name, c.browser, 0)
		}
	}
	return c.browser
}

func (c *Context) csrfToken(salt, browser string) string {
	return salt + "." + c.panel.mac(sha256.Size, "csrf", salt, browser)
}

func (c *Context) hasCSRFToken() bool {
	token := c.form.Get(csrfField)
	salt, _, _ := strings.Cut(token, ".")
	c.browser = c.Cookie(c.area().cookies + csrfCookie)
	return c.browser != "" && hmac.Equal([]byte(token), []byte(c.csrfToken(salt, c.browser)))
}
