package table

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// pivotPrefix starts the names of a pivot's columns.
const pivotPrefix = "pivot."

// Pivot is the columns that a many-to-many relation's table takes from the join table.
type Pivot struct {
	tie    *model.Collection
	source *panel.AnySource
	table  *declaration
}

// NewPivot runs the declaration of such columns, and of the links' order. A resource calls it for you.
func NewPivot(links, related *panel.AnySource, declared Declaration) (*Pivot, error) {
	t, tie := start(links.Shape()), related.Tie()
	t.implied = tie.Links
	t.mistakes.Run(func() {
		if !declared.Derived() {
			declared.run(t)
			if slices.ContainsFunc(t.columns, func(col *column) bool { return col.searchable || col.summed }) || t.filters != nil || t.tabs != nil || t.tabsBy != nil {
				t.mistakes.Add("a pivot's table takes columns, which can be sortable, and Reorder, but no search, sum, filter or tab")
			}
		} else {
			t.derive()
			t.columns = slices.DeleteFunc(t.columns, func(col *column) bool { return col.format.Field.Columns()[0].PrimaryKey })
		}
	})
	if t.position != nil {
		links.KeepOrder(t.position)
	}
	for _, col := range t.columns {
		col.name, col.searchable, col.linked = pivotPrefix+col.name, false, true
	}
	return &Pivot{tie: tie, source: links, table: t}, t.mistakes.Err()
}

// links reads the links to records, by the keys that they point at.
func (p *Pivot) links(c *panel.Context, records ...any) (map[string]any, error) {
	rows, err := p.table.model.Load(p.source.Query(c).Where(p.tie.LinksTo(records...)), p.table.relations...)
	links := map[string]any{}
	for _, row := range rows {
		links[p.tie.Linked.Of(row)] = row
	}
	return links, err
}

// Key returns the key of the link to a related record.
func (p *Pivot) Key(c *panel.Context, related any) (string, error) {
	links, err := p.links(c, related)
	if err != nil {
		return "", err
	}
	for _, link := range links {
		return p.source.Key(link), nil
	}
	return "", panel.ErrNotFound
}

// subject returns the record that holds a column's value: the row's own, or its link.
func (q *query) subject(col *column, record any) any {
	if !col.linked {
		return record
	}
	if link := q.links[q.config.Pivot.tie.References.Of(record)]; link != nil {
		return link
	}
	return q.config.Pivot.table.model.New() // It has gone since the rows were read.
}
