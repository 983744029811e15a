package resource

import (
	"errors"
	"reflect"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// PivotFields is the declaration of the fields that a join table, of the model P, has of its own.
type PivotFields[P any] struct{ d *pivot }

type pivot struct {
	model reflect.Type
	site  declare.Site
	table table.Declaration
	form  form.Declaration
}

// Pivot shows the fields of a many-to-many [Relation]'s join table as columns, asks for them when
// a record is attached, and lets the user edit them. P is the model that GORM's SetupJoinTable
// was given. What is not declared is derived from it.
func Pivot[P, R any](relation *Resource[R]) *PivotFields[P] {
	if !relation.d.related {
		relation.d.mistakes.Add("Pivot takes what Relation has returned")
	}
	relation.d.pivot = &pivot{model: reflect.TypeFor[P](), site: declare.Here()}
	return &PivotFields[P]{relation.d.pivot}
}

// Table declares the columns, which follow the related records' own. With Reorder, it keeps
// each parent's records in an order of their own.
func (p *PivotFields[P]) Table(declaration func(t *table.Table[P], link *P)) *PivotFields[P] {
	p.d.table = table.Declare(declaration)
	return p
}

// Form declares the fields that attaching asks for, and that can be edited later.
func (p *PivotFields[P]) Form(declaration func(f *form.Form[P], link *P)) *PivotFields[P] {
	p.d.form = form.Fields(declaration)
	return p
}

// build completes what a relation's actions and table are made from.
func (p *pivot) build(registry *panel.Registry, related *panel.AnySource, hosting *actions.HostConfig, config *table.Config) error {
	links, err := panel.NestPivot(registry, related, p.model)
	if err != nil {
		return p.site.Errorf("%w", err)
	}
	columns, tableErr := table.NewPivot(links, related, p.table)
	editor, formErr := form.NewPivot(registry, links, related, p.form)
	config.Pivot, hosting.Pivot = columns, (&linkEditor{related, editor, columns}).serve
	return errors.Join(tableErr, formErr)
}

type linkEditor struct {
	related *panel.AnySource
	editor  *form.Editor
	columns *table.Pivot
}

// serve implements [actions.HostConfig.Pivot].
func (p *linkEditor) serve(c *panel.Context, at form.Place, related any, change panel.AnyChange) (form.Outcome, error) {
	var link any
	if related != nil {
		key, err := p.columns.Key(c, related)
		if err != nil {
			return form.Outcome{}, err
		}
		if link, err = p.editor.Find(c, key); err != nil {
			return form.Outcome{}, err
		}
	}
	hosting := form.Hosting{Place: at}
	hosting.Change.BeforeSave = func(c *panel.Context, link any) (err error) {
		if related == nil {
			if related, err = p.related.Linkable(c, link); err != nil {
				return err
			}
		}
		return change.BeforeSave(c, related)
	}
	hosting.Change.AfterSave = func(c *panel.Context, _ any) error { return change.AfterSave(c, related) }
	return p.editor.Serve(c, link, hosting)
}
