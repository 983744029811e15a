package live

import (
	"cmp"
	"net/http"
	"reflect"
	"regexp"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
)

// Component is a pointer to a struct that embeds [Base].
type Component interface {
	// Declare says what the browser may do. It runs first in each request, on a
	// value that has no state yet, and must say the same each time.
	Declare(d *Declaration)
	// View draws the component. It must change nothing.
	View(c *panel.Context) templ.Component
	base() *Base
}

// pointer is a Component that points at a T.
type pointer[T any] interface {
	*T
	Component
}

// Definition is a type of component as a panel knows it. It is a [panel.Plugin].
type Definition[T any] struct {
	definition
	component func(*T) Component
}

type definition struct {
	site   declare.Site
	typ    reflect.Type
	name   string
	create func() Component
	allow  func(c *panel.Context) bool
	public bool
	page   *page
	link   *panel.NavigationItem
	shape  *shape
}

// definitionKey finds a type's definition in a panel.
type definitionKey struct{ typ reflect.Type }

// New defines the component T. It needs [Definition.Allow] or [Definition.Public].
func New[T any, P pointer[T]]() *Definition[T] {
	d := &Definition[T]{component: func(value *T) Component { return P(value) }}
	d.site, d.typ = declare.Here(), reflect.TypeFor[T]()
	return d.Create(func() *T { return new(T) })
}

// Create makes the value that each request starts from: with its defaults, and
// with services in its unexported fields. The default is the zero value.
func (d *Definition[T]) Create(create func() *T) *Definition[T] {
	d.create = func() Component { return d.component(create()) }
	return d
}

// Name names the component in addresses and to scripts. The default is its type's
// name in kebab-case.
func (d *Definition[T]) Name(name string) *Definition[T] {
	d.name = name
	return d
}

// Allow says which signed-in users get the component. It is asked on each request.
func (d *Definition[T]) Allow(allow func(c *panel.Context) bool) *Definition[T] {
	d.allow = allow
	return d
}

// Public opens the component to everybody, and lets it stand on the public site.
func (d *Definition[T]) Public() *Definition[T] {
	d.public = true
	return d
}

// Page makes the component a page of the panel. path starts at the panel's own.
func (d *Definition[T]) Page(path, title string) *Definition[T] {
	d.page = &page{path: path, title: title}
	return d
}

// Navigation links the component's [Definition.Page] from the sidebar.
func (d *Definition[T]) Navigation(icon, group string) *Definition[T] {
	d.link = &panel.NavigationItem{Icon: icon, Group: group}
	return d
}

// SitePage makes the component a page of the public site, and so Public. path starts
// at the server's root. layout surrounds the component, which is its children.
func (d *Definition[T]) SitePage(path, title string, layout templ.Component) *Definition[T] {
	d.page = &page{path: path, title: title, site: true, layout: layout}
	return d.Public()
}

var validName = regexp.MustCompile(`^[a-z0-9][a-z0-9-]*$`)

// Register implements [panel.Plugin].
func (d *Definition[T]) Register(r *panel.Registry) error {
	own := d.definition
	return own.register(r)
}

func (d *definition) register(r *panel.Registry) error {
	var mistakes declare.Mistakes
	typeName, _, _ := strings.Cut(d.typ.Name(), "[")
	d.name = cmp.Or(d.name, strings.ReplaceAll(snake(typeName), "_", "-"))
	if !validName.MatchString(d.name) {
		mistakes.At(d.site, "the component's name %q must hold only small letters, digits and dashes; choose one with Name", d.name)
	}
	if d.allow == nil && !d.public {
		mistakes.At(d.site, "the component %s must say who may use it, with Allow or Public", typeName)
	}
	var err error
	if d.shape, err = shapeOf(d.typ); err != nil {
		mistakes.At(d.site, "%w", err)
		return mistakes.Err()
	}
	mistakes.Run(func() { mistakes.Include(d.instance(nil).mistakes.Err()) })
	if err := mistakes.Err(); err != nil {
		return err
	}
	r.Provide(definitionKey{d.typ}, d)
	if err := r.Route(d.routes()...); err != nil {
		return d.site.Errorf("the component %s needs another Name or path: %w", typeName, err)
	}
	if d.link != nil {
		return d.addLink(r)
	}
	return nil
}

func (d *definition) allows(c *panel.Context) bool {
	return (d.public || c.User() != nil) && (d.allow == nil || d.allow(c))
}

// The component's own routes are at these paths, in the panel and on the site.
const (
	panelRoutes = "/-/components/"
	siteRoutes  = "/-/site/components/"
)

func (d *definition) address(c *panel.Context) string {
	if c.OnSite() {
		return siteRoutes + d.name
	}
	return c.URL(panelRoutes[1:] + d.name)
}

func (d *definition) routes() (routes []panel.Route) {
	add := func(path string, site, live bool, get, post func(*panel.Context) error) {
		route := panel.Route{Method: http.MethodGet, Path: path, Site: site, Public: d.public, Allow: d.allows, Live: live, Handle: get}
		routes = append(routes, route)
		route.Method, route.Live, route.Handle = http.MethodPost, false, post
		routes = append(routes, route)
	}
	add(panelRoutes+d.name, false, true, d.refresh, d.update)
	if d.public {
		add(siteRoutes+d.name, true, true, d.refresh, d.update)
	}
	if d.page != nil {
		add(d.page.path, d.page.site, false, d.showPage, d.showPage)
	}
	return routes
}
