package table

import (
	"net/http"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/signal"
)

// List serves a declared table, under its source's slug.
type List[T any] struct {
	table  *Table[T]
	config Config[T]
}

// Routes returns the routes of the list's exports and of its filters' options.
func (l *List[T]) Routes() []panel.Route {
	path := "/" + l.config.Source.Slug()
	return []panel.Route{
		{Method: http.MethodGet, Path: path + "/" + xlsxFile.name, Allow: l.canExport, Handle: l.export(xlsxFile)},
		{Method: http.MethodGet, Path: path + "/" + csvFile.name, Allow: l.canExport, Handle: l.export(csvFile)},
		{Method: http.MethodGet, Path: path + "/-/filter-options", Allow: l.canView, Handle: l.filterOptions},
	}
}

func (l *List[T]) canView(c *panel.Context) bool { return c.Can(access.View, l.config.Source.Slug()) }

func (l *List[T]) canExport(c *panel.Context) bool {
	return l.canView(c) && c.Can(access.Export, l.config.Source.Slug())
}

// Show makes the table for the request's address the body of page. whenEmpty,
// which may be nil, is offered when there are no records at all.
func (l *List[T]) Show(c *panel.Context, page *panel.Page, whenEmpty templ.Component) error {
	q, err := l.open(c, c.Impatient())
	if err != nil {
		return err
	}
	v, err := q.view()
	if err != nil {
		return err
	}
	v.whenEmpty = whenEmpty
	page.Body, page.Static, page.Poll = listView(c, v), l.table.static, l.table.poll
	return nil
}

// JSON answers with the page of rows that the request's address describes.
func (l *List[T]) JSON(c *panel.Context) error {
	type tabJSON struct {
		Slug  string `json:"slug"`
		Label string `json:"label"`
		Count int    `json:"count"`
	}
	type metaJSON struct {
		signal.Meta
		Tabs []tabJSON `json:"tabs"`
	}
	q, err := l.openStrictly(c)
	if err != nil {
		return err
	}
	result, err := q.rows().Get(c)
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
	data := signal.Pluck(result, func(record *T) map[string]any {
		key := l.config.Source.Key(record)
		row := map[string]any{"_key": key, "_url": c.URL(l.config.Source.Slug(), key)}
		for _, col := range q.columns {
			row[col.name] = col.format.JSON(c, record)
		}
		return row
	})
	return c.JSON(map[string]any{"data": data, "meta": meta})
}

// filterOptions answers a select filter's search.
func (l *List[T]) filterOptions(c *panel.Context) error {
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
