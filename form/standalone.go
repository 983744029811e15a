package form

import (
	"cmp"
	"net/http"
	"net/url"
	"reflect"
	"regexp"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/live"
	"github.com/tungsten-panel/tungsten/themes"
)

// Standalone is a form over a plain struct, outside any resource. It is a
// [panel.Plugin], and can be a page or stand in any page or component.
type Standalone[T any] struct {
	site    declare.Site
	name    string
	declare func(f *Form[T], value *T)
	submit  func(c *panel.Context, value *T) error
	label   string
	allow   func(c *panel.Context) bool
	public  bool

	path, title string
	start       func(c *panel.Context) (*T, error)
	link        *panel.NavigationItem
	// pageOnly is true of a form that no view shows, whose start is then never the browser's word.
	pageOnly bool
}

// NewStandalone declares a form over T. name stands in its address and in its elements'
// ids. It needs [Standalone.Allow] or [Standalone.Public].
func NewStandalone[T any](name string, declaration func(f *Form[T], value *T)) *Standalone[T] {
	return &Standalone[T]{site: declare.Here(), name: name, declare: declaration}
}

// Allow says which signed-in users get the form. It is asked on each request.
func (s *Standalone[T]) Allow(allow func(c *panel.Context) bool) *Standalone[T] {
	s.allow = allow
	return s
}

// Public opens the form to everybody, and lets it stand on the public site.
func (s *Standalone[T]) Public() *Standalone[T] {
	s.public = true
	return s
}

// Submit labels the form's button, and says what it does with a valid value. fn runs in
// a transaction between the form's hooks, and once for a post that is sent twice. It
// can show a toast, redirect, and refuse as a hook can.
func (s *Standalone[T]) Submit(label string, fn func(c *panel.Context, value *T) error) *Standalone[T] {
	s.label, s.submit = label, fn
	return s
}

// Submitted is the event with which the form tells the page's components of a value
// that was submitted. They hear it with [live.Listen].
func (s *Standalone[T]) Submitted() live.Event[T] { return live.NewEvent[T](s.name + "-submitted") }

// Page makes the form a page of the panel. path starts at the panel's own. start gives
// the value that the form opens with, as for [Standalone.Show], and may be nil.
func (s *Standalone[T]) Page(path, title string, start func(c *panel.Context) (*T, error)) *Standalone[T] {
	s.path, s.title, s.start = path, title, start
	return s
}

// Navigation links the form's [Standalone.Page] from the sidebar.
func (s *Standalone[T]) Navigation(icon, group string) *Standalone[T] {
	s.link = &panel.NavigationItem{Icon: icon, Group: group}
	return s
}

var validName = regexp.MustCompile(`^[a-z][a-z0-9-]*$`)

// Register implements [panel.Plugin].
func (s *Standalone[T]) Register(r *panel.Registry) error {
	m, err := model.Struct(reflect.TypeFor[T]())
	if err != nil {
		return s.site.Errorf("%w", err)
	}
	root := newScope(&declaration{registry: r}, m, nil)
	declareIn(root, s.declare)
	mistakes := &root.mistakes
	switch {
	case !validName.MatchString(s.name):
		mistakes.At(s.site, "the form's name %q must hold only small letters, digits and dashes", s.name)
	case s.allow == nil && !s.public:
		mistakes.At(s.site, "the form %q must say who may use it, with Allow or Public", s.name)
	case s.link != nil && (s.path == "" || !themes.HasIcon(s.link.Icon)):
		mistakes.At(s.site, "the form %q needs a Page, and an icon of the Heroicons outline set, for its Navigation", s.name)
	default:
		if err := r.Route(s.routes()...); err != nil {
			mistakes.At(s.site, "the form %q needs another name or path: %w", s.name, err)
		}
	}
	if s.link != nil {
		link := *s.link
		link.Label, link.Path, link.Visible = s.title, s.path, s.allows
		r.Navigation(link)
	}
	r.Provide(s, root)
	return root.check()
}

func (s *Standalone[T]) allows(c *panel.Context) bool {
	return (s.public || c.User() != nil) && (s.allow == nil || s.allow(c))
}

// The form's own route is at these paths, in the panel and on the site.
const (
	panelRoutes = "/-/forms/"
	siteRoutes  = "/-/site/forms/"
)

func (s *Standalone[T]) routes() []panel.Route {
	post := panel.Route{Method: http.MethodPost, Path: panelRoutes + s.name, Public: s.public, Allow: s.allows, Resumable: true, Handle: s.postEmbedded}
	var routes []panel.Route
	if !s.pageOnly {
		routes = append(routes, post)
	}
	if s.public {
		post.Path, post.Site = siteRoutes+s.name, true
		routes = append(routes, post)
	}
	if s.path != "" {
		routes = append(routes,
			panel.Route{Method: http.MethodGet, Path: s.path, Public: s.public, Allow: s.allows, Handle: s.showPage},
			panel.Route{Method: http.MethodPost, Path: s.path, Public: s.public, Allow: s.allows, Resumable: true, Handle: s.postPage})
	}
	return routes
}

func (s *Standalone[T]) venue(c *panel.Context, embedded bool, from origin) venue {
	v := venue{purpose: "standalone " + s.name, submit: themes.Action{Label: c.T(cmp.Or(s.label, "form.submit"))}, embedded: embedded, origin: from}
	switch {
	case !embedded:
		v.address = c.URL(s.path[1:])
		return v
	case c.OnSite():
		v.address = siteRoutes + s.name
	default:
		v.address = c.URL(panelRoutes[1:] + s.name)
	}
	if v.name = s.name; from.Key != "" {
		v.name += "-" + url.QueryEscape(from.Key)
	}
	return v
}
