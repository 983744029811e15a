package tree

import (
	"context"
	"reflect"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/panel"
)

// keeper guards every write to a model's records, so that they stay a tree. Trees that hang them together
// in the same way share one, whose shape has the fields of them all.
type keeper struct {
	*hierarchy.Shape
	trees []*declaration
}

type keepersKey struct{ model reflect.Type }

// joinKeeper gives the tree its keeper. That of a read-only one only inspects moves.
func (v *View) joinKeeper() error {
	r, key := v.config.Registry, keepersKey{v.config.Source.Model()}
	keepers, _ := r.Provided(key).([]*keeper)
	if at := slices.IndexFunc(keepers, func(k *keeper) bool { return k.Alike(v.Shape) }); at >= 0 && v.stored() {
		v.keeper = keepers[at]
		v.keeper.trees = append(v.keeper.trees, v.declaration)
		return v.keeper.Merge(v.Shape)
	}
	if v.keeper = (&keeper{v.Copy(), []*declaration{v.declaration}}); v.stored() {
		r.Provide(key, append(keepers, v.keeper))
		r.Guard(key.model, panel.Guard{Prepare: v.keeper.lock, BeforeSave: v.keeper.guard})
	}
	return nil
}

// covering returns the trees whose rules hold in a partition.
func (k *keeper) covering(partition string) []*declaration {
	return slices.DeleteFunc(slices.Clone(k.trees), func(d *declaration) bool { return !d.shows(partition) })
}

// depth is the most levels that all of trees allow, or with none, that any does.
func (k *keeper) depth(trees []*declaration) int {
	byDepth := func(a, b *declaration) int { return a.maxDepth - b.maxDepth }
	if len(trees) == 0 {
		return slices.MaxFunc(k.trees, byDepth).maxDepth
	}
	return slices.MinFunc(trees, byDepth).maxDepth
}

// table is all rows of the model, whoever may see them, and those in the trash too. The tree must stay whole for everybody.
func (k *keeper) table(c *panel.Context) *gorm.DB {
	return k.outsideTrash(c).Unscoped().Session(&gorm.Session{})
}

func (k *keeper) outsideTrash(c *panel.Context) *gorm.DB {
	return k.Model.Dialect.Latest(c.DB().Model(k.Model.New())).Session(&gorm.Session{SkipHooks: true})
}

// lock makes the model's writes take turns. Two moves that are each harmless could otherwise close a cycle together.
func (k *keeper) lock(c *panel.Context) error {
	return k.Model.Dialect.Serialize(k.table(c).Order(k.Model.Ordering().Clause()), k.Model.Schema.Table)
}

// inspect reads what the rules need to know of the whole table.
func (k *keeper) inspect(c *panel.Context) (inspection, error) {
	places, err := k.Places(c, k.table(c))
	return inspection{k, c, places, k.lookUpIn(c.Related(k.Model.New()))}, err
}

func (k *keeper) lookUpIn(rows *gorm.DB) func(key string) (any, error) {
	return func(key string) (any, error) {
		if key == "" {
			return nil, nil
		}
		records, err := k.Model.Load(rows.Where(k.Is(key)).Limit(1))
		return last(records), err
	}
}

func (k *keeper) refuse(message string, params ...any) error {
	return panel.Invalid{{Field: k.trees[0].field(), Message: message, Params: params}}
}

type spotKey struct{ *keeper }

// put moves the record with a primary key through the write path.
func (k *keeper) put(c *panel.Context, source *panel.AnySource, row string, at spot) error {
	var edits []panel.Edit
	if k.Parent != nil {
		edits = append(edits, panel.Edit{Field: k.Parent, Value: orNil(at.Parent)})
	}
	if k.Partition != nil {
		edits = append(edits, panel.Edit{Field: k.Partition, Value: orNil(at.Partition)})
	}
	return update(c.With(context.WithValue(c, spotKey{k}, &at)), source, row, edits...)
}

func update(c *panel.Context, source *panel.AnySource, row string, edits ...panel.Edit) error {
	_, err := source.Write(c, panel.Update, row, panel.AnyChange{Edits: func(*panel.Context, any) ([]panel.Edit, error) { return edits, nil }})
	return err
}

func orNil(text string) any {
	if text == "" {
		return nil
	}
	return text
}

func setPartition(s *hierarchy.Shape, record any, partition string) error {
	if s.Partition == nil {
		return nil
	}
	return s.Partition.Set(record, orNil(partition))
}

// asked returns the spot that a move or "Add a child" has in mind for the record, or nil.
func (k *keeper) asked(c *panel.Context, w panel.Writing) *spot {
	if w.Operation != panel.Create {
		if at, _ := c.Value(spotKey{k}).(*spot); at != nil && at.Key == k.KeyOf(w.Loaded) {
			return at
		}
		return nil
	}
	for _, d := range k.trees {
		for _, action := range d.adders {
			if parent, serves := action.Serves(c); serves && parent != nil {
				return &spot{Parent: k.KeyOf(parent), Last: true}
			}
		}
	}
	return nil
}

// guard implements [panel.Guard].
func (k *keeper) guard(c *panel.Context, w panel.Writing) (after func() error, err error) {
	switch {
	case w.Operation == panel.Delete || w.Operation == panel.ForceDelete:
		return k.vacate(c, w)
	case w.Operation == panel.Restore:
		return nil, k.checkRestore(c, k.KeyOf(w.Loaded))
	case k.Join != nil:
		return k.guardLinks(c, w)
	}
	if k.Left != nil && w.Operation != panel.Create { // Only a move changes the numbers.
		k.Left.Copy(w.Record, w.Loaded)
		k.Right.Copy(w.Record, w.Loaded)
	}
	old, asked := k.NodeOf(w.Loaded), k.asked(c, w)
	at := spot{Last: true}
	if asked != nil {
		at = *asked
	}
	if at.Key, at.Partition = old.Key, k.PartitionOf(w.Record); k.Parent != nil {
		at.Parent = k.ParentOf(w.Record)
	}
	follows := c.Value(followingKey{k}) == any(old.Key)
	if w.Operation == panel.Create {
		at.Key = ""
	} else if asked == nil && at.Parent == old.Parent && (at.Partition == old.Partition || follows) {
		return k.rekey(c, w), nil
	}
	return k.relocate(c, w, at)
}

// rekey returns the step that keeps a node's children with it when its key changes, or nil.
func (k *keeper) rekey(c *panel.Context, w panel.Writing) func() error {
	old, key := k.KeyOf(w.Loaded), k.KeyOf(w.Record)
	if k.Parent == nil || w.Operation == panel.Create || old == key {
		return nil
	}
	return func() error {
		child := k.Model.New()
		if err := k.Parent.Set(child, key); err != nil {
			return err
		}
		return k.table(c).Where(k.Under(old)).Select(k.Parent.Columns()[0].DBName).UpdateColumns(child).Error
	}
}

// inTurn joins steps, of which any may be nil.
func inTurn(steps ...func() error) func() error {
	return func() error {
		for _, step := range steps {
			if step == nil {
				continue
			}
			if err := step(); err != nil {
				return err
			}
		}
		return nil
	}
}
