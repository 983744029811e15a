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
	t.implied, t.pivots = tie.Links, true
	t.mistakes.Run(func() {
		if !declared.Derived() {
			declared.run(t)
			t.check()
			beyond := func(col *column) bool {
				own := t.needs([]*column{col})
				return col.searchable || col.summaries != nil || col.input != nil || own.derived != nil || own.collected != nil
			}
			if slices.ContainsFunc(t.columns, beyond) || t.filters != nil || t.tabs != nil || t.tabsBy != nil || t.groups != nil {
				t.mistakes.Add("a pivot's table takes columns for its fields, which can be sortable, and Reorder, but no search, summary, input, filter, group or tab")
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
	rows, err := p.table.model.Load(p.source.Query(c).Where(p.tie.LinksTo(records...)), p.table.needs(p.table.columns).joined...)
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

// link gives each row its link.
func (p *Pivot) link(c *panel.Context, rows []*row) error {
	records := make([]any, len(rows))
	for i, r := range rows {
		records[i] = r.record
	}
	links, err := p.links(c, records...)
	for _, r := range rows {
		if r.link = (&row{c: c, record: links[p.tie.References.Of(r.record)]}); r.link.record == nil {
			r.link.record = p.table.model.New() // It has gone since the rows were read.
		}
	}
	return err
}
