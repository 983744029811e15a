package table

import (
	"cmp"
	"slices"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

type tabJSON struct {
	Slug  string `json:"slug"`
	Label string `json:"label"`
	Count int    `json:"count"`
}

type metaJSON struct {
	signal.Meta
	Tabs []tabJSON `json:"tabs"`
}

// JSON answers with the page of rows that the request's address describes. Its pages are
// numbered, however the table's own are, and it has the columns that are hidden too.
func (l *List) JSON(c *panel.Context) error {
	q, err := l.openStrictly(c, c.RawQuery())
	if err != nil {
		return err
	}
	if cmp.Or(q.state.after, q.state.before) != "" {
		q.complain("table.problem.cursor", "page")
		return q.refusal()
	}
	columns := slices.DeleteFunc(slices.Clone(q.columns), func(col *column) bool { return col.drawnOnly })
	needs := q.table.needs(columns)
	result, err := q.rows(needs.joined).Get(c)
	if err != nil {
		return err
	}
	rows, err := q.complete(c, result.Data(), needs)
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
	data := make([]map[string]any, len(rows))
	for i, r := range rows {
		data[i] = l.config.Source.Identity(c, r.record)
		for _, col := range columns {
			data[i][col.name] = col.json(r)
		}
	}
	return c.JSON(map[string]any{"data": data, "meta": meta})
}
