package panel

import (
	"slices"
	"time"

	"github.com/tungsten-panel/tungsten/themes"
)

const toastCookie = "toasts"

// Toast shows a short notice on the next page that the user sees, after a
// redirect too. It offers those of calls that the user may make.
func (c *Context) Toast(notice themes.Notice, calls ...Call) {
	for _, call := range calls {
		// The work that the toast tells of is done, whatever becomes of its buttons.
		if action, offered, err := c.Offer(call); err != nil {
			c.report(err)
		} else if offered {
			notice.Actions = append(slices.Clip(notice.Actions), action)
		}
	}
	notice.Title, notice.Text = shorten(notice.Title, 120), shorten(notice.Text, 1000)
	c.toasts = append(c.toasts, notice)
}

func shorten(text string, most int) string {
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}

// carryToasts keeps the newest toasts that fit in a cookie.
func (c *Context) carryToasts() {
	const largestCookie = 3800
	if len(c.toasts) == 0 {
		return
	}
	for toasts := append(c.carriedToasts(), c.toasts...); len(toasts) > 0; {
		if signed, err := c.Sign(toastCookie, toasts); err == nil && len(signed) <= largestCookie {
			c.SetCookie(c.area().cookies+toastCookie, signed, time.Minute)
			return
		}
		switch oldest, letters := &toasts[0], len([]rune(toasts[0].Text)); {
		case len(toasts) == 1 && letters > 100:
			oldest.Text = shorten(oldest.Text, letters*3/4)
		case len(toasts) == 1 && len(oldest.Actions) > 0:
			oldest.Actions = oldest.Actions[:len(oldest.Actions)-1]
		default:
			toasts = toasts[1:]
		}
	}
}

func (c *Context) carriedToasts() (toasts []themes.Notice) {
	if cookie := c.Cookie(c.area().cookies + toastCookie); cookie != "" {
		c.Verify(toastCookie, cookie, &toasts)
	}
	return toasts
}

func (c *Context) takeToasts() []themes.Notice {
	if c.Cookie(c.area().cookies+toastCookie) != "" {
		c.SetCookie(c.area().cookies+toastCookie, "", 0)
	}
	return append(c.carriedToasts(), c.toasts...)
}
