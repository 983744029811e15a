package table

import (
	"net/http"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// List serves a declared table, under its source's path.
type List struct {
	table   *declaration
	config  Config
	buttons buttons
	// joined and collected are the relations that a page loads for its columns and actions.
	joined, collected []string
}

// Routes returns the routes of the list's exports, its filters' options and its moves.
func (l *List) Routes() []panel.Route {
	path := l.config.Source.Path()
	routes := []panel.Route{{Method: http.MethodGet, Path: path + "/-/filter-options", Allow: l.canView, Handle: l.filterOptions}}
	if l.config.Exports {
		routes = append(routes,
			panel.Route{Method: http.MethodGet, Path: path + "/" + xlsxFile.name, Allow: l.canExport, Handle: l.export(xlsxFile)},
			panel.Route{Method: http.MethodGet, Path: path + "/" + csvFile.name, Allow: l.canExport, Handle: l.export(csvFile)})
	}
	if l.table.position != nil || l.ordersLinks() {
		routes = append(routes, panel.Route{Method: http.MethodPost, Path: l.config.Source.RecordPath() + "/" + movePath, Allow: l.canView, Handle: l.move})
	}
	return routes
}

func (l *List) canView(c *panel.Context) bool { return l.config.Source.Can(c, access.View) }

func (l *List) canExport(c *panel.Context) bool {
	return l.config.Exports && l.canView(c) && l.config.Source.Can(c, access.Export)
}

// Show makes the table for the request's address the body of page, and its header's actions the page's.
func (l *List) Show(c *panel.Context, page *panel.Page) error {
	v, err := l.viewAt(c, Place{Path: l.config.Source.URL(c)})
	if err != nil {
		return err
	}
	for _, button := range v.header {
		page.Actions = append(page.Actions, themes.Trigger(button, themes.AsButton))
	}
	v.header = nil
	page.Body, page.Static, page.Poll = listView(c, v), l.table.static, l.table.poll
	return nil
}

// Embed returns the table for another page, whose address then holds its state.
func (l *List) Embed(c *panel.Context, at Place) (templ.Component, error) {
	v, err := l.viewAt(c, at)
	if err != nil {
		return nil, err
	}
	v.canExport = false
	return listView(c, v), nil
}

func (l *List) viewAt(c *panel.Context, at Place) (*view, error) {
	q, err := l.open(c, c.Impatient(), c.RawQuery(), at)
	if err != nil {
		return nil, err
	}
	return q.view()
}

// JSON answers with the page of rows that the request's address describes.
func (l *List) JSON(c *panel.Context) error {
	type tabJSON struct {
		Slug  string `json:"slug"`
		Label string `json:"label"`
		Count int    `json:"count"`
	}
	type metaJSON struct {
		signal.Meta
		Tabs []tabJSON `json:"tabs"`
	}
	q, err := l.openStrictly(c, c.RawQuery())
	if err != nil {
		return err
	}
	result, err := q.rows(l.table.relations).Get(c)
	if err != nil {
		return err
	}
	records, err := q.complete(result, nil)
	if err != nil {
		return err
	}
	badges, err := q.badges()
	if err != nil {
		return err
	}
	meta := metaJSON{result.Meta(), make([]tabJSON, len(q.tabs))}
	for i, t := range q.tabs {
		meta.Tabs[i] = tabJSON{t.Value, t.Label, badges[i]}
	}
	data := make([]map[string]any, len(records))
	for i, record := range records {
		data[i] = l.config.Source.Identity(c, record)
		for _, col := range q.columns {
			data[i][col.name] = col.format.JSON(c, q.subject(col, record))
		}
	}
	return c.JSON(map[string]any{"data": data, "meta": meta})
}
