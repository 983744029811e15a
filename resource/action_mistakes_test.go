package resource_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type depot struct {
	ID      uint
	Name    string
	Pallets []pallet
	Twins   []depot `gorm:"many2many:depot_twins"`
}

type pallet struct {
	ID      uint
	Name    string
	DepotID uint
}

func TestEveryMistakeInAnActionIsReportedAtItsLine(t *testing.T) {
	var wrong marks
	nothing := func(*panel.Context, *depot) error { return nil }
	depots := resource.New[depot]().Table(func(t *table.Table[depot], d *depot) {
		wrong.next("must hold only small letters", "not a name in the Heroicons", "the shortcut")
		t.RowActions(actions.New[depot]("Open Up").Icon("door").Shortcut("Ctrl-O").Run(nothing))
		wrong.next("does nothing")
		t.RowActions(actions.New[depot]("idle"))
		wrong.next("cannot also run")
		t.RowActions(actions.New[depot]("both").URL("/").Run(nothing))
		wrong.next(`another action or page named "edit"`)
		t.RowActions(actions.New[depot]("edit").Run(nothing))
		wrong.next("can Load only")
		t.RowActions(actions.New[depot]("load").Load(func(d *depot) any { return &d.Name }).Run(nothing))
		wrong.next("belongs in a list's header", "belongs in a relation manager")
		t.RowActions(actions.Create[depot](), actions.Detach[depot]())
		wrong.next("needs a record")
		t.HeaderActions(actions.Delete[depot]())
		wrong.next("not a selection")
		t.BulkActions(actions.Replicate[depot]())
		wrong.next("cannot take a selection")
		t.BulkActions(actions.New[depot]("first").Run(nothing).Then(actions.Delete[depot]()))
		wrong.next("cannot hold a position")
		t.Reorder(&d.Name)
		wrong.next("has no trash")
		t.TrashedFilter()
	}).Form(func(f *form.Form[depot], d *depot) {
		wrong.next("is over pallet, but stands where the record is a depot", "are not records")
		f.Select(&d.Name).Values("a").Actions(actions.Edit[pallet]()).CreateOption(actions.Create[depot]())
		wrong.next("CreateOption takes actions.Create")
		f.MultiSelect(&d.Twins).CreateOption(actions.Edit[depot]())
	})
	wrong.next("must say who may use it")
	open := actions.New[actions.None]("open").Run(func(*panel.Context, *actions.None) error { return nil })
	wrong.next("needs a resource for pallet")
	homeless := actions.Delete[pallet]()
	wrong.check(t, startWith(t, depots, open, homeless))
}

func TestEveryMistakeInARelationIsReportedAtItsLine(t *testing.T) {
	var wrong marks
	depots := resource.New[depot]().Relations(func(r *resource.Relations[depot], d *depot) {
		wrong.next("does not point at a has-many")
		resource.Relation[pallet](r, &d.Name)
		wrong.next("Pallets is not a has-many, has-one or many-to-many relation to depot")
		resource.Relation[depot](r, &d.Pallets)
		wrong.next("so they have no pivot")
		resource.Pivot[pallet](resource.Relation[pallet](r, &d.Pallets))
		wrong.next("give it to the database's SetupJoinTable")
		resource.Pivot[pallet](resource.Relation[depot](r, &d.Twins))
		wrong.next(`the slug "pallets" is in use`)
		resource.Relation[pallet](r, &d.Pallets)
	})
	wrong.next("stand on a record's pages")
	simple := resource.New[pallet]().Simple().RecordActions(actions.Delete[pallet]())
	wrong.check(t, startWith(t, depots, simple))
}
