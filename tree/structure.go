package tree

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// structure is what a declaration says about its shape, until that is settled.
type structure struct {
	// tie is the field that hangs nodes together, and tieSite where it was named.
	tie        *model.Accessor
	toChildren bool
	tieSite    declare.Site
	// orderLinks resolves the position in the join table.
	orderLinks func(join *hierarchy.Join)
	partitioning
}

// Parent names the belongs-to relation, or the foreign key, by which a record points at its parent.
// A many-to-many relation makes a graph, in which a node has several parents. The default is the
// model's one belongs-to or has-many relation to itself.
func (t *Tree[T]) Parent(target any) { t.d.setTie(target, false) }

// Children is [Tree.Parent] for the has-many or many-to-many relation that leads down. For records
// from a function it can be a plain list, tagged gorm:"-", and the function then returns the roots.
func (t *Tree[T]) Children(target any) { t.d.setTie(target, true) }

func (d *declaration) setTie(target any, toChildren bool) {
	if d.tie != nil || d.Nested != nil {
		d.mistakes.Add("the nodes hang together in one way, so the tree takes Parent or Children, once")
		return
	}
	if toChildren && d.Model.IsGiven() {
		if d.Nested = hierarchy.NestedAt(d.specimen.Record, target); d.Nested == nil {
			d.mistakes.Add("Children needs the address of a field that lists further records of %s", d.Model.Name())
		}
		return
	}
	tie, err := d.specimen.Input(target, model.Text)
	d.mistakes.Check(err)
	d.tie, d.toChildren, d.tieSite = tie, toChildren, declare.Here()
}

// Key names the unique field by which nodes know each other, if that is neither the primary key nor
// what their relation refers to.
func (t *Tree[T]) Key(target any) {
	if field := t.d.column(target, "a column", func(*model.Accessor) bool { return true }); field != nil {
		t.d.Key = model.Key{field.Column}
	}
}

// Order names the integer field that holds a node's place among its siblings. Without it, or
// [Tree.NestedSet], siblings go by their labels, and a move only changes the parent.
func (t *Tree[T]) Order(position any) { t.d.Position = t.d.integer(position) }

// OrderLinks is [Tree.Order] for a graph, whose join table has the model Link:
// OrderLinks(t, func(l *TopicLink) any { return &l.Position }). The roots go by their labels.
func OrderLinks[T, Link any](t *Tree[T], position func(link *Link) any) {
	site := declare.Here()
	t.d.orderLinks = func(join *hierarchy.Join) {
		specimen := join.Links.Model.Specimen()
		if link := erase.As[Link](specimen.Record); link == nil {
			t.d.mistakes.At(site, "OrderLinks needs the model of the join table; give it to the database's SetupJoinTable before panel.New")
		} else if field, err := specimen.Resolve(position(link), model.Integer); err != nil || !isPosition(field) {
			t.d.mistakes.At(site, "OrderLinks needs the address of an integer column of the join table")
		} else {
			join.Links.Position = field
		}
	}
}

// NestedSet names the integer fields of a nested set, which every write then keeps right. They
// are the order of siblings. A model without a relation to itself needs no parent key.
func (t *Tree[T]) NestedSet(left, right any) {
	if t.d.Left, t.d.Right = t.d.integer(left), t.d.integer(right); t.d.Left == nil || t.d.Right == nil {
		t.d.Left, t.d.Right = nil, nil
	}
}

func isPosition(field *model.Accessor) bool {
	return field.Kind == model.Integer && field.Direct() && field.Via == nil && !field.Column.PrimaryKey
}

func (d *declaration) integer(target any) *model.Accessor {
	return d.column(target, "an integer column", isPosition)
}

func (d *declaration) column(target any, what string, fits func(*model.Accessor) bool) *model.Accessor {
	field := d.resolve(target).Field
	if field != nil && (!field.Direct() || field.Via != nil || !fits(field)) {
		d.mistakes.Add("%s is not %s of the record itself", field, what)
		return nil
	}
	return field
}

// settle completes the shape, which has no Key afterwards if it is of no use.
func (d *declaration) settle() {
	var err error
	if d.tie != nil {
		if err = d.Tie(d.tie, d.toChildren); err != nil {
			d.mistakes.At(d.tieSite, "%w", err)
		}
	}
	if err == nil {
		err = d.Complete()
		d.mistakes.Check(err)
	}
	if d.Join != nil && d.orderLinks != nil {
		d.orderLinks(d.Join)
	}
	if d.Position != nil && d.Left != nil {
		d.mistakes.Add("a nested set is its own order, so the tree takes Order or NestedSet, not both")
	}
	switch {
	case err != nil:
		d.Key = nil
	case d.Join == nil && d.orderLinks != nil:
		d.mistakes.Add("OrderLinks is for a graph, whose Parent or Children is a many-to-many relation")
	case d.Join != nil && (d.withinRoots || slices.ContainsFunc([]*model.Accessor{d.Position, d.Left, d.Partition}, func(f *model.Accessor) bool { return f != nil })):
		d.mistakes.Add("a node of a graph stands in several places, so it takes OrderLinks, but no Order, NestedSet, Partition or WithinRoots")
	}
}
