package table

import (
	"net/http"
	"net/url"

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
	v, err := l.viewAt(c, l.config.Source.URL(c), nil)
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

// Embed returns the table for another page, which is at path and holds no other table. The
// table's state is in that page's address, beside the parameters in kept.
func (l *List) Embed(c *panel.Context, path string, kept url.Values) (templ.Component, error) {
	v, err := l.viewAt(c, path, kept)
	if err != nil {
		return nil, err
	}
	v.canExport = false
	return listView(c, v), nil
}

func (l *List) viewAt(c *panel.Context, path string, kept url.Values) (*view, error) {
	q, err := l.open(c, c.Impatient(), c.RawQuery(), kept)
	if err != nil {
		return nil, err
	}
	return q.view(path)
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
		key := l.config.Source.Key(record)
		data[i] = map[string]any{"_key": key, "_url": l.config.Source.URL(c, key)}
		for _, col := range q.columns {
			data[i][col.name] = col.format.JSON(c, q.subject(col, record))
		}
	}
	return c.JSON(map[string]any{"data": data, "meta": meta})
}

// filterOptions answers a select filter's search.
func (l *List) filterOptions(c *panel.Context) error {
	q := l.forRequest(c)
	for _, f := range q.filters {
		if f, ok := f.(*selectFilter); ok && f.name == c.QueryValue("name") {
			offer, err := f.format.Choices.Offer(c, nil, q.visible(), c.QueryValue("search"))
			if err != nil {
				return err
			}
			return c.JSON(offer)
		}
	}
	return panel.ErrNotFound
}
