package table

import (
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// pivotPrefix starts the names of a pivot's columns.
const pivotPrefix = "pivot."

// Pivot is the columns that a many-to-many relation's table takes from the join table.
type Pivot struct {
	tie       *model.Collection
	model     *model.Model
	columns   []pivotColumn
	relations []string
	position  *model.Accessor
	query     func(c *panel.Context) *gorm.DB
	move      func(c *panel.Context, key, to string, steps int) error
}

type pivotColumn struct {
	columnBase
	value func(c *panel.Context, link any) display.Value
}

// NewPivot runs the declaration of such columns, and of the links' order. If it is nil, the
// columns are derived from the model. A resource calls NewPivot for you.
func NewPivot[P, R any](r *panel.Registry, links *panel.Source[P], related *panel.Source[R], declaration func(t *Table[P], link *P)) (*Pivot, error) {
	tie := related.Tie()
	t, err := start[P](r)
	if err != nil {
		return nil, err
	}
	t.implied = tie.Links
	t.mistakes.Run(func() {
		if record, ok := t.specimen.Record.(*P); ok && declaration != nil {
			declaration(t, record)
			if slices.ContainsFunc(t.columns, func(col *column[P]) bool { return col.searchable || col.summed }) || t.filters != nil || t.tabs != nil || t.tabsBy != nil {
				t.mistakes.Add("a pivot's table takes columns, which can be sortable, and Reorder, but no search, sum, filter or tab")
			}
		} else {
			t.derive()
			t.columns = slices.DeleteFunc(t.columns, func(col *column[P]) bool { return col.format.Field.Columns()[0].PrimaryKey })
		}
	})
	if t.position != nil {
		links.KeepOrder(t.position)
	}
	p := &Pivot{tie: tie, model: t.model, relations: t.relations, position: t.position, query: links.Query, move: links.Move}
	for _, col := range t.columns {
		base := col.columnBase
		base.name, base.searchable = pivotPrefix+base.name, false
		p.columns = append(p.columns, pivotColumn{base, func(c *panel.Context, link any) display.Value {
			typed, _ := link.(*P)
			return col.value(c, typed)
		}})
	}
	return p, t.mistakes.Err()
}

// links reads the links to records, by the keys that they point at.
func (p *Pivot) links(c *panel.Context, records ...any) (map[string]any, error) {
	rows, err := p.model.Load(p.query(c).Where(p.tie.LinksTo(records...)), p.relations...)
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
		return p.model.Key.Of(link), nil
	}
	return "", panel.ErrNotFound
}

// linkOf returns the link of one of the loaded rows, or an empty one if it has just gone.
func (q *query[T]) linkOf(record *T) any {
	if link := q.links[q.config.Pivot.tie.References.Of(record)]; link != nil {
		return link
	}
	return q.config.Pivot.model.New()
}
