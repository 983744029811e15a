package table

import (
	"net/http"
	"net/url"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// List serves a declared table, under its source's path.
type List struct {
	table   *declaration
	config  Config
	buttons buttons
	// exportTask writes a file that is too large to wait for.
	exportTask *panel.Task[Export]
}

// Routes returns all of the list's routes but its page.
func (l *List) Routes() []panel.Route {
	path := l.config.Source.Path()
	routes := append(l.viewRoutes(),
		panel.Route{Method: http.MethodGet, Path: path + "/-/filter-options", Allow: l.canView, Handle: l.filterOptions},
		panel.Route{Method: http.MethodPost, Path: path + "/" + rememberPath, Allow: l.canView, Handle: l.remember})
	if l.config.Editor != nil {
		routes = append(routes,
			panel.Route{Method: http.MethodGet, Path: path + "/" + cellOptionsPath, Allow: l.canEdit, Handle: l.cellOptions},
			panel.Route{Method: http.MethodPost, Path: l.config.Source.RecordPath() + "/" + cellPath, Allow: l.canEdit, Handle: l.saveCell})
	}
	routes = append(routes, l.exportRoutes()...)
	if l.table.position != nil || l.ordersLinks() {
		routes = append(routes, panel.Route{Method: http.MethodPost, Path: l.config.Source.RecordPath() + "/" + movePath, Allow: l.canView, Handle: l.move})
	}
	return routes
}

func (l *List) canView(c *panel.Context) bool { return l.config.Source.Can(c, access.View) }

func (l *List) canExport(c *panel.Context) bool {
	return l.canView(c) && l.config.Source.Can(c, access.Export)
}

// Show makes the table for the request's address the body of page, and its header's actions the page's.
// kept are the parameters that belong to something else on the page.
func (l *List) Show(c *panel.Context, page *panel.Page, kept url.Values) error {
	q, err := l.openPage(c, Place{Path: l.config.Source.URL(c), Kept: kept}, true)
	if err != nil {
		return err
	}
	v, err := q.view()
	if err != nil {
		return err
	}
	q.addViews(v)
	if lasting := q.lasting(q.state); lasting.tab != q.state.tab && q.problems == nil && !q.asSaved {
		page.Address = lasting.at(v.Path)
	}
	for _, button := range v.header {
		page.Actions = append(page.Actions, themes.Trigger(button, themes.AsButton))
	}
	v.header = nil
	page.Body, page.Static, page.Poll = listView(c, v), l.table.static, l.table.poll
	return nil
}

// HasDateFilter reports whether a [Place] can give the list its days.
func (l *List) HasDateFilter() bool { return l.table.firstDateFilter() != nil }

// Embed returns the table for another page, whose address then holds its state.
func (l *List) Embed(c *panel.Context, at Place) (templ.Component, error) {
	q, err := l.openPage(c, at, false)
	if err != nil {
		return nil, err
	}
	v, err := q.view()
	if err != nil {
		return nil, err
	}
	return listView(c, v), nil
}
