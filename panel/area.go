package panel

import (
	"net/http"
	"slices"
)

// A panel serves two areas: itself, under its path, and the application's public
// site, whose routes start at the server's root. They share no cookie, stream or
// asset address, so the panel's path can be closed to the public at a proxy.
type area struct {
	// own starts the paths that are not pages. A dash is never a slug or a key.
	own string
	// cookies starts the names of the kernel's own cookies.
	cookies string
	// assets are the application's own, and files the names of those that each page links.
	assets map[string]*asset
	files  []string
	// version is a fingerprint of all the area's assets, and assetPath is where they are served.
	version, assetPath string
}

const sitePrefix = "/-/site"

func (c *Context) area() *area {
	if c.OnSite() {
		return &c.panel.site
	}
	return &c.panel.inner
}

// OnSite reports whether the request is for a route of the public site.
func (c *Context) OnSite() bool { return c.route != nil && c.route.Site }

func (c *Context) own() string { return c.area().own }

// home is the start page of the request's area.
func (c *Context) home() string {
	if c.OnSite() {
		return "/"
	}
	return c.URL()
}

// openAreas adds the routes that pages rely on, before any that could hide them.
func (p *Panel) openAreas(r *Registry) error {
	p.inner, p.site = area{own: p.config.Path + "/-", cookies: "tungsten_"}, area{own: sitePrefix, cookies: "tungsten_site_"}
	routes := []Route{{Method: http.MethodGet, Path: "/-" + navigationRoute, Allow: SignedIn, Live: true, Handle: refreshNavigation}}
	routes = append(routes,
		Route{Method: http.MethodPost, Path: "/-" + uploadRoute, Allow: SignedIn, Handle: serveUpload},
		Route{Method: http.MethodGet, Path: "/-" + privateFileRoute, Allow: SignedIn, Handle: servePrivateFile})
	for _, site := range []bool{false, true} {
		prefix := map[bool]string{false: "/-", true: sitePrefix}[site]
		routes = append(routes,
			Route{Method: http.MethodGet, Path: prefix + assetRoute, Public: true, Site: site, anonymous: true, Handle: serveAsset},
			Route{Method: http.MethodGet, Path: prefix + publicFileRoute, Public: true, Site: site, anonymous: true, Handle: servePublicFile},
			Route{Method: http.MethodPost, Path: prefix + eventsRoute, Public: true, Site: site, anonymous: true, Handle: p.serveEvents})
	}
	return r.Route(slices.Concat(routes, paletteRoutes(), bellRoutes())...)
}
