package panel

import (
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/themes"
)

// A form posted after its session has expired travels through the login page in
// hidden inputs, so the server stores nothing for a stranger. It is then shown
// again, never saved: only the user's own next post does that.
const (
	resumeRoute  = "_resume"
	resumeParam  = "_resume_param."
	resumePrefix = "_resume_field."
)

// Resuming reports whether the request holds a form's input that must be shown
// again instead of being saved. The write path refuses to run meanwhile.
func (c *Context) Resuming() bool { return c.resuming }

// Interrupted returns hidden inputs that carry a form's input through a login
// page, or nil if there is none. It is for an [Auth], during its Challenge and
// on any failed login after it.
func (c *Context) Interrupted() templ.Component {
	carried := url.Values{}
	if c.route.Resumable {
		carried.Set(resumeRoute, c.route.Path)
		for name, value := range c.request.params {
			carried.Set(resumeParam+name, value)
		}
	}
	for name, values := range c.form {
		if c.route.Resumable {
			carried[resumePrefix+name] = values
		} else if strings.HasPrefix(name, resumeRoute) {
			carried[name] = values
		}
	}
	if !carried.Has(resumeRoute) {
		return nil
	}
	var inputs []templ.Component
	for _, name := range slices.Sorted(maps.Keys(carried)) {
		for _, value := range carried[name] {
			inputs = append(inputs, themes.Hidden(name, value))
		}
	}
	return templ.Join(inputs...)
}

// Continue answers the login that has just identified user. It shows the form
// that [Context.Interrupted] carried, or else redirects to next.
func (c *Context) Continue(user *User, next string) error {
	c.user = user
	route := c.panel.route(http.MethodPost, c.panel.config.Path+c.form.Get(resumeRoute))
	if route == nil || !route.Resumable || route.Site {
		return c.Redirect(c.Local(next, c.URL()))
	}
	path := strings.Split(route.Path, "/")
	for i, part := range path {
		if name, ok := strings.CutPrefix(part, ":"); ok {
			c.request.params[name] = c.form.Get(resumeParam + name)
			path[i] = url.PathEscape(c.Param(name))
		}
	}
	c.request.URL = &url.URL{Path: c.panel.config.Path + strings.Join(path, "/")}
	form := url.Values{}
	for name, values := range c.form {
		if name, ok := strings.CutPrefix(name, resumePrefix); ok {
			form[name] = values
		}
	}
	c.route, c.form, c.resuming, c.verified = route, form, true, false
	c.SetHeader("Hx-Replace-Url", c.request.URL.Path)
	if err := c.localize(); err != nil {
		return err
	}
	return c.run(route)
}
