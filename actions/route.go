package actions

import (
	"net/http"
	"slices"
	"strconv"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
)

// leadsToPage is true of a preset that has no reason to open a modal.
func (a *Any) leadsToPage() bool {
	plain := !a.opens && !a.fromRecord && a.defaults == nil && a.beforeFill == nil && a.beforeSave == nil && a.afterSave == nil && a.then == nil
	return plain && (a.kind == creating || a.kind == viewing || a.kind == editing)
}

// freePath numbers a preset whose name is taken. Without pages, the modals have their addresses.
func (h *Host) freePath(mistakes *declare.Mistakes, m *mounted) string {
	path := map[placement]string{onPage: "-/", onSelection: "-/selection/"}[m.placement] + m.name
	switch {
	case m.members != nil:
		return "menu-" + strconv.Itoa(len(h.mounted))
	case m.placement == onPage && m.name == "create":
		path = m.name
	case m.placement == onRecord && m.kind == viewing && (m.leads || m.name == "view"):
		path = ""
	}
	if m.leads {
		return map[kind]string{creating: "create", editing: "edit"}[m.kind]
	}
	taken := func(path string) bool {
		return h.Pages && slices.Contains([]string{"", "create", "edit"}, path) ||
			h.find(m.placement, func(other *mounted) bool { return other.path == path && !other.leads }) != nil
	}
	if taken(path) && m.label == "" {
		mistakes.At(m.site, "the %s have another action or page named %q", h.Source.Plural(), m.name)
	}
	stem := path
	if stem == "" {
		stem = m.name
	}
	for n := 2; taken(path); n++ {
		path = stem + "-" + strconv.Itoa(n)
	}
	return path
}

func (m *mounted) routes() []panel.Route {
	if m.leads || m.url != nil {
		return nil
	}
	path := m.host.Source.Path()
	if m.placement == onRecord {
		path = m.host.Source.RecordPath()
	}
	if m.path != "" {
		path += "/" + m.path
	}
	return m.routesAt(panel.Route{Path: path, Allow: m.allowed})
}

func (m *mounted) routesAt(route panel.Route) (routes []panel.Route) {
	if route.Method, route.Handle = http.MethodGet, m.serve; m.placement != onSelection && m.download == nil {
		routes = append(routes, route)
	}
	if route.Method, route.Resumable = http.MethodPost, m.hasForm(); m.runs() || m.download != nil {
		routes = append(routes, route)
	}
	return routes
}
