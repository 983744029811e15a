package resource

import (
	"errors"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// PivotFields is the declaration of the fields that a join table, of the model P, has of its own.
type PivotFields[P any] struct {
	table func(*table.Table[P], *P)
	form  func(*form.Form[P], *P)
}

// Pivot shows the fields of a many-to-many [Relation]'s join table as columns, asks for them when
// a record is attached, and lets the user edit them. P is the model that GORM's SetupJoinTable
// was given. What is not declared is derived from it.
func Pivot[P, R any](relation *Resource[R]) *PivotFields[P] {
	fields, site := &PivotFields[P]{}, declare.Here()
	if relation.relation == nil {
		relation.mistakes.Add("Pivot takes what Relation has returned")
		return fields
	}
	relation.relation.pivot = func(registry *panel.Registry, related *panel.Source[R], hosting *actions.HostConfig[R], config *table.Config[R]) error {
		links, err := panel.NestPivot[P](registry, related)
		if err != nil {
			return site.Errorf("%w", err)
		}
		columns, tableErr := table.NewPivot(registry, links, related, fields.table)
		editor, formErr := form.NewPivot(registry, links, related, fields.form)
		config.Pivot, hosting.Pivot = columns, (&pivot[P, R]{related, editor, columns}).serve
		config.Exports = false // A stream of rows would need a query for each link.
		return errors.Join(tableErr, formErr)
	}
	return fields
}

// Table declares the columns, which follow the related records' own. With Reorder, it keeps
// each parent's records in an order of their own.
func (p *PivotFields[P]) Table(declaration func(t *table.Table[P], link *P)) *PivotFields[P] {
	p.table = declaration
	return p
}

// Form declares the fields that attaching asks for, and that can be edited later.
func (p *PivotFields[P]) Form(declaration func(f *form.Form[P], link *P)) *PivotFields[P] {
	p.form = declaration
	return p
}

type pivot[P, R any] struct {
	related *panel.Source[R]
	editor  *form.Editor[P]
	columns *table.Pivot
}

// serve implements [actions.HostConfig.Pivot].
func (p *pivot[P, R]) serve(c *panel.Context, at form.Place, related *R, change panel.Change[R]) (form.Outcome, error) {
	var link *P
	if related != nil {
		key, err := p.columns.Key(c, related)
		if err != nil {
			return form.Outcome{}, err
		}
		if link, err = p.editor.Find(c, key); err != nil {
			return form.Outcome{}, err
		}
	}
	hosting := form.Hosting[P]{Place: at}
	hosting.Change.BeforeSave = func(c *panel.Context, link *P) (err error) {
		if related == nil {
			if related, err = p.related.Linkable(c, link); err != nil {
				return err
			}
		}
		return change.BeforeSave(c, related)
	}
	hosting.Change.AfterSave = func(c *panel.Context, _ *P) error { return change.AfterSave(c, related) }
	return p.editor.Serve(c, link, hosting)
}
