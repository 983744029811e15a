package resource

import (
	"cmp"
	"errors"
	"reflect"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// Relations is the declaration of a resource's relation managers.
type Relations[T any] struct{ d *relations }

type relations struct {
	specimen *model.Specimen
	mistakes declare.Mistakes
	declared []relation
}

// relation is a resource for the records in one field of another's.
type relation struct {
	*declaration
	field string
}

// Relations declares the tables of related records that stand, in tabs, on a record's view
// and edit pages. record is not a real one: it only lends the addresses of its fields.
//
//	Relations(func(r *resource.Relations[Customer], c *Customer) {
//		resource.Relation[Order](r, &c.Orders)
//	})
func (r *Resource[T]) Relations(declaration func(r *Relations[T], record *T)) *Resource[T] {
	r.d.relations = func(d *relations) { declaration(&Relations[T]{d}, erase.As[T](d.specimen.Record)) }
	return r
}

// Relation adds a manager for a has-many, has-one, many-to-many or polymorphic relation to
// records of R. It returns a resource for them, which is configured as any other.
//
// What it does not declare comes from R's own resource, without the fields and columns that
// name the parent, or else from the model. That resource's access rules, scope and policies
// hold here too. If there is none, the records go by the parent's: changing them is updating it.
func Relation[R, T any](relations *Relations[T], field any) *Resource[R] {
	return &Resource[R]{relations.d.add(reflect.TypeFor[R](), field)}
}

func (r *relations) add(of reflect.Type, field any) *declaration {
	added := &declaration{model: of, site: declare.Here(), related: true}
	switch tie, owner := r.specimen.Tie(field), reflect.TypeOf(r.specimen.Record).Elem().Name(); {
	case tie == nil:
		r.mistakes.Add("the %T does not point at a has-many, has-one or many-to-many relation of the %s that the declaration was given", field, owner)
	case tie.Target.Schema.ModelType != of:
		r.mistakes.Add("%s.%s is not a has-many, has-one or many-to-many relation to %s", owner, tie.Field.Name, of.Name())
	default:
		r.declared = append(r.declared, relation{added, tie.Field.Name})
	}
	return added
}

// Pages gives a [Relation] list, create, view and edit pages under its parent's address, such as
// /customers/7/orders/3/edit, in place of modals. It can then have Relations of its own.
func (r *Resource[T]) Pages() *Resource[T] {
	r.d.paged = true
	return r
}

// nest adds a relation's pages under those of its parent.
func (p *pages) nest(registry *panel.Registry, r relation) error {
	source, err := panel.Nest(registry, p.source, r.field, r.source)
	if err != nil {
		return r.site.Errorf("%w", err)
	}
	nested := &pages{declaration: *r.declaration, source: source, icon: cmp.Or(r.icon, usualIcon), parent: p}
	if nested.home, _ = registry.Provided(homeKey{r.model}).(*pages); nested.home != nil {
		nested.inherit()
	}
	p.managers = append(p.managers, nested)
	return errors.Join(r.mistakes.Err(), nested.build(registry))
}

// inherit takes from the model's own resource what the relation does not declare.
func (p *pages) inherit() {
	p.icon = cmp.Or(p.declaration.icon, p.home.icon)
	if p.inherited = p.table.Derived(); p.inherited {
		p.table = p.home.table
	}
	if p.infolist.Derived() && p.form.Derived() {
		p.infolist = p.home.infolist
	}
	if p.form.Derived() {
		p.form = p.home.form
	}
	if p.recordActions == nil && p.paged {
		p.recordActions = p.home.recordActions
	}
}

// relate gives a relation's table the actions that attach and detach. Records that cannot be
// without a parent are not offered for taking from another, unless the table asks for that.
func (p *pages) relate(registry *panel.Registry, hosting *actions.HostConfig, config *table.Config) (err error) {
	tie := p.source.Tie()
	if config.Inherited = p.inherited; p.pivot != nil {
		err = p.pivot.build(registry, p.source, hosting, config)
	}
	if !tie.Optional() || p.declaration.source.ReadOnly {
		return err
	}
	detach := actions.Detach[actions.None]().Any()
	config.Relation = table.Actions{Header: []*actions.Any{actions.Attach[actions.None]().Any()}, Row: []*actions.Any{detach}, Bulk: []*actions.Any{detach}}
	if hosting.Pivot != nil {
		config.Relation.Row = []*actions.Any{actions.EditPivot[actions.None]().Any(), detach}
	}
	if tie.Joined() {
		// Other parents share these records, so deleting one is not what a user here is likely to mean.
		config.Defaults.Row, config.Defaults.Bulk = config.Defaults.Row[:min(len(config.Defaults.Row), 1)], nil
	}
	return err
}

func (p *pages) buildRelations(registry *panel.Registry) error {
	r := &relations{specimen: p.source.Shape().Specimen()}
	r.mistakes.Run(func() { p.relations(r) })
	for _, declared := range r.declared {
		r.mistakes.Include(p.nest(registry, declared))
	}
	return r.mistakes.Err()
}
