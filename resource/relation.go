package resource

import (
	"cmp"
	"reflect"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// Relations is the declaration of a resource's relation managers.
type Relations[T any] struct {
	specimen *model.Specimen
	mistakes declare.Mistakes
	builders []func(registry *panel.Registry, parent *pages[T]) (manager, error)
}

// Relations declares the tables of related records that stand, in tabs, on a record's view
// and edit pages. record is not a real one: it only lends the addresses of its fields.
//
//	Relations(func(r *resource.Relations[Customer], c *Customer) {
//		resource.Relation[Order](r, &c.Orders)
//	})
func (r *Resource[T]) Relations(declaration func(r *Relations[T], record *T)) *Resource[T] {
	r.relations = declaration
	return r
}

// relation is what a resource has as a relation manager.
type relation[R any] struct {
	// pivot, which may be nil, completes what the relation's actions and table are made from.
	pivot func(registry *panel.Registry, source *panel.Source[R], hosting *actions.HostConfig[R], config *table.Config[R]) error
}

// Relation adds a manager for a has-many, has-one, many-to-many or polymorphic relation to
// records of R. It returns a resource for them, which is configured as any other.
//
// What it does not declare comes from R's own resource, without the fields and columns that
// name the parent, or else from the model. That resource's access rules, scope and policies
// hold here too. If there is none, the records go by the parent's: changing them is updating it.
func Relation[R, T any](relations *Relations[T], field any) *Resource[R] {
	r := &Resource[R]{declaration[R]{site: declare.Here(), relation: &relation[R]{}}}
	tie := relations.specimen.Tie(field)
	if tie == nil {
		relations.mistakes.Add("the %T does not point at a has-many, has-one or many-to-many relation of the %s that the declaration was given",
			field, reflect.TypeFor[T]().Name())
		return r
	}
	relations.builders = append(relations.builders, func(registry *panel.Registry, parent *pages[T]) (manager, error) {
		source, err := panel.Nest(registry, parent.source, tie.Field.Name, r.source)
		if err != nil {
			return nil, r.site.Errorf("%w", err)
		}
		return r.nest(registry, source, parent)
	})
	return r
}

// Pages gives a [Relation] list, create, view and edit pages under its parent's address, such as
// /customers/7/orders/3/edit, in place of modals. It can then have Relations of its own.
func (r *Resource[T]) Pages() *Resource[T] {
	r.paged = true
	return r
}

func (r *Resource[T]) nest(registry *panel.Registry, source *panel.Source[T], under parent) (manager, error) {
	var mistakes declare.Mistakes
	mistakes.Include(r.mistakes.Err())
	p := &pages[T]{declaration: r.declaration, source: source, icon: cmp.Or(r.icon, usualIcon), parent: under}
	if p.home, _ = registry.Provided(homeKey[T]{}).(*Resource[T]); p.home != nil {
		p.inherit()
	}
	mistakes.Include(p.build(registry))
	return p, mistakes.Err()
}

// inherit takes from the model's own resource what the relation does not declare.
func (p *pages[T]) inherit() {
	p.icon = cmp.Or(p.declaration.icon, p.home.icon, usualIcon)
	if p.inherited = p.table == nil; p.inherited {
		p.table = p.home.table
	}
	if p.infolist == nil && p.form == nil {
		p.infolist = p.home.infolist
	}
	if p.form == nil {
		p.form = p.home.form
	}
	if p.recordActions == nil && p.paged {
		p.recordActions = p.home.recordActions
	}
}

// relate gives a relation's table the actions that attach and detach. Records that cannot be
// without a parent are not offered for taking from another, unless the table asks for that.
func (p *pages[T]) relate(registry *panel.Registry, hosting *actions.HostConfig[T], config *table.Config[T]) (err error) {
	tie := p.source.Tie()
	if config.Inherited = p.inherited; p.relation.pivot != nil {
		err = p.relation.pivot(registry, p.source, hosting, config)
	}
	if !tie.Optional() {
		return err
	}
	detach := actions.Detach[T]()
	config.Relation = table.Actions[T]{Header: []*actions.Action[T]{actions.Attach[T]()}, Row: []*actions.Action[T]{detach}, Bulk: []*actions.Action[T]{detach}}
	if hosting.Pivot != nil {
		config.Relation.Row = []*actions.Action[T]{actions.EditPivot[T](), detach}
	}
	if tie.Joined() {
		// Other parents share these records, so deleting one is not what a user here is likely to mean.
		config.Defaults.Row, config.Defaults.Bulk = config.Defaults.Row[:1], nil
	}
	return err
}

func (p *pages[T]) buildRelations(registry *panel.Registry) error {
	m, err := model.Parse(registry.DB(), reflect.TypeFor[T]())
	if err != nil {
		return err
	}
	r := &Relations[T]{specimen: m.Specimen()}
	r.mistakes.Run(func() {
		record, _ := r.specimen.Record.(*T)
		p.relations(r, record)
	})
	for _, build := range r.builders {
		built, err := build(registry, p)
		r.mistakes.Include(err)
		p.managers = append(p.managers, built)
	}
	return r.mistakes.Err()
}
