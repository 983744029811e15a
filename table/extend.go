package table

import (
	"maps"
	"slices"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
)

// Extend adds columns, filters, tabs and groups that depend on the request, such as a column
// for each warehouse. extend runs for every request, with a table of its own, and takes the
// addresses of the record that it is given. Its columns stand where Extend is called. A mistake
// in it fails that request, and it cannot add actions.
func (t *Table[T]) Extend(extend func(c *panel.Context, t *Table[T], record *T) error) {
	t.d.extend(func(q *query, own *declaration) error {
		return extend(q.c, &Table[T]{own}, erase.As[T](own.specimen.Record))
	})
}

func (t *declaration) extend(extend func(q *query, own *declaration) error) {
	before, over := len(t.columns), t.over
	t.extensions = append(t.extensions, func(q *query, own *declaration) error {
		// Earlier extensions have put their columns before these.
		at := before + len(own.columns) - len(q.List.table.columns)
		later := slices.Clone(own.columns[at:])
		own.over = over
		err := extend(q, own)
		own.columns, own.over = slices.Concat(own.columns[:at], own.columns[at+len(later):], later), ""
		return err
	})
}

// extended returns the declaration with what its extensions add for this request.
func (q *query) extended() (*declaration, error) {
	if q.table.extensions == nil {
		return q.table, nil
	}
	own := *q.table
	own.columns, own.filters, own.relations = slices.Clone(own.columns), slices.Clone(own.filters), slices.Clone(own.relations)
	own.tabs, own.groups, own.checks = slices.Clone(own.tabs), slices.Clone(own.groups), nil
	own.values, own.computed, own.mistakes = maps.Clone(own.values), maps.Clone(own.computed), declare.Mistakes{}
	for _, extend := range own.extensions {
		if err := extend(q, &own); err != nil {
			return nil, err
		}
	}
	own.check()
	return &own, own.mistakes.Err()
}
