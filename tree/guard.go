package tree

import (
	"context"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/panel"
)

// table is all rows of the model, whoever may see them, and those in the trash too. The tree must stay whole for everybody.
func (d *declaration) table(c *panel.Context) *gorm.DB {
	return d.Model.Dialect.Latest(c.DB().Model(d.Model.New()).Unscoped()).Session(&gorm.Session{SkipHooks: true})
}

// lock makes the model's writes take turns. Two moves that are each harmless could otherwise close a cycle together.
func (d *declaration) lock(c *panel.Context) error {
	return d.Model.Dialect.Serialize(d.table(c).Order(d.Model.Ordering().Clause()), d.Model.Schema.Table)
}

// spot is where among its new siblings a node is to stand. Without one, a node with a new parent comes last.
type spot struct {
	key string
	// beside is a sibling, or "" for the first place.
	beside string
	after  bool
	// last asks for the end, also under the parent that the node has.
	last bool
}

type spotKey struct{}

// put moves a node through the write path.
func (d *declaration) put(c *panel.Context, source *panel.AnySource, parent string, at *spot, key string) error {
	edit := panel.Edit{Field: d.Parent}
	if parent != "" {
		edit.Value = parent
	}
	_, err := source.Write(c.With(context.WithValue(c, spotKey{}, at)), panel.Update, key, panel.AnyChange{
		Edits: func(*panel.Context, any) ([]panel.Edit, error) { return []panel.Edit{edit}, nil },
	})
	return err
}

func (d *declaration) refuse(message string, params ...any) error {
	return panel.Invalid{{Field: d.Parent.Name(), Message: message, Params: params}}
}

func (d *declaration) guard(c *panel.Context, w panel.Writing) (after func() error, err error) {
	key, parent := d.Model.Key.Of(w.Record), d.ParentOf(w.Record)
	at, _ := c.Value(spotKey{}).(*spot)
	if at != nil && at.key != key {
		at = nil
	}
	switch w.Operation {
	case panel.Delete, panel.ForceDelete:
		return d.vacate(c, w, key)
	case panel.Restore:
		return nil, d.checkRestore(c, key)
	case panel.Create:
		key = ""
	default:
		if d.Left != nil { // Only a move changes the numbers.
			d.Left.Copy(w.Record, w.Loaded)
			d.Right.Copy(w.Record, w.Loaded)
		}
		if at == nil && parent == d.ParentOf(w.Loaded) {
			return nil, nil
		}
	}
	if err := d.check(c, w.Record, key, parent); err != nil {
		return nil, err
	}
	return d.place(c, w.Record, key, parent, at)
}

// check refuses a parent for the node with a key, which is "" for a new one.
func (d *declaration) check(c *panel.Context, record any, key, parent string) error {
	all := d.table(c)
	before, err := d.Path(all, key, d.maxDepth+1)
	if err != nil {
		return err
	}
	above, err := d.Path(all, parent, d.maxDepth+1)
	if err != nil {
		return err
	}
	var holders []any
	if parent != "" {
		if holders, err = d.Model.Load(c.Related(d.Model.New()).Where(d.Is(parent)).Limit(1)); err != nil {
			return err
		}
	}
	stays := len(before) > 1 && before[1] == parent || len(before) == 1 && parent == ""
	switch {
	case parent != "" && (above == nil || holders == nil) && !stays:
		return d.refuse("tree.refused.parent")
	case key != "" && slices.Contains(above, key):
		return d.refuse("tree.refused.cycle")
	case d.withinRoots && key != "" && !stays && (above == nil || last(above) != last(before)):
		return d.refuse("tree.refused.root")
	case d.allowsMove != nil && !d.allowsMove(c, record, last(holders)):
		return d.refuse("tree.refused.rule")
	case len(above) < len(before) && len(before) <= d.maxDepth:
		return nil // It gets no deeper.
	}
	height, room := 1, d.maxDepth-len(above)
	if key != "" {
		if height, err = d.Height(all, key, max(room, 0)+1); err != nil {
			return err
		}
	}
	if height > room && !stays {
		return d.refuse("tree.refused.depth", "Count", d.maxDepth)
	}
	return nil
}

func last[V any](values []V) (value V) {
	if len(values) > 0 {
		return values[len(values)-1]
	}
	return value
}

// place gives a node its order under a parent.
func (d *declaration) place(c *panel.Context, record any, key, parent string, at *spot) (after func() error, err error) {
	all := d.table(c)
	if !d.Ordered() {
		return nil, nil
	}
	mended := false
	if d.Left != nil {
		if mended, err = d.Mend(all); err != nil {
			return nil, err
		}
	}
	// Roots of other scopes are no siblings, unless one numbering runs through them all.
	among := all
	if parent == "" && d.Left == nil {
		among = d.Model.Dialect.Latest(c.Related(d.Model.New()).Unscoped())
	}
	siblings, err := d.Nodes(among.Where(d.Under(parent)))
	if err != nil {
		return nil, err
	}
	siblings = slices.DeleteFunc(siblings, func(n hierarchy.Node) bool { return n.Key == key })
	index := len(siblings)
	if at != nil && !at.last {
		if index = slices.IndexFunc(siblings, func(n hierarchy.Node) bool { return n.Key == at.beside }); index < 0 && at.beside != "" {
			return nil, d.refuse("tree.refused.moved")
		} else if at.after || at.beside == "" {
			index++
		}
	}
	if d.Left != nil {
		return func() error {
			err := d.Settle(all, d.Model.Key.Of(record), parent, last(siblings[:index]).Key, key == "")
			if err == nil && mended {
				_, err = d.Mend(all) // A cycle has no right numbers until a move has opened it.
			}
			return err
		}, nil
	}
	position, err := d.MakeRoom(all, siblings, index)
	if err != nil {
		return nil, err
	}
	if key == "" || d.Position.Get(record) != any(position) {
		return nil, d.Position.Set(record, position)
	}
	// The record may have been read before another of its batch shifted it, and then this is no change to it.
	return func() error { return all.Where(d.Is(key)).UpdateColumn(d.Position.Column.DBName, position).Error }, nil
}

// vacate applies the rule for deleting to a node's children.
func (d *declaration) vacate(c *panel.Context, w panel.Writing, key string) (after func() error, err error) {
	all, forGood := d.table(c), w.Operation == panel.ForceDelete || d.Model.Trash() == nil
	if d.Left != nil {
		if _, err := d.Mend(all); err != nil {
			return nil, err
		}
	}
	node, err := d.Node(all, key)
	if err != nil || node.Key == "" {
		return nil, err // Another record of its batch has taken it along.
	}
	counted := all
	if !forGood {
		counted = d.Model.Dialect.Latest(c.DB().Model(d.Model.New()))
	}
	children, err := d.Nodes(counted.Where(d.Under(key)))
	if err != nil {
		return nil, err
	}
	if err := d.dispose(c, w, node, children); err != nil || d.Left == nil || !forGood {
		return nil, err
	}
	node, err = d.Node(all, key)
	return func() error { return d.Close(all, node) }, err
}

type deletingKey struct{}

func (d *declaration) dispose(c *panel.Context, w panel.Writing, node hierarchy.Node, children []hierarchy.Node) error {
	// In a cycle, a child is one of those that are being deleted.
	deleting, _ := c.Value(deletingKey{}).([]string)
	deleting = append(slices.Clip(deleting), node.Key)
	children = slices.DeleteFunc(children, func(n hierarchy.Node) bool { return slices.Contains(deleting, n.Key) })
	if len(children) > 0 && d.onDelete == Refuse {
		return panel.Halt(c.T("tree.refused.children", "Title", w.Source.Title(c, w.Record), "Count", len(children)))
	}
	c, source := c.With(context.WithValue(c, deletingKey{}, deleting)), w.Source.Home(c).WithTrashed()
	for _, child := range children {
		var err error
		if d.onDelete == Lift {
			err = d.put(c, source, node.Parent, &spot{key: child.Key, beside: node.Key}, child.Key)
		} else {
			_, err = source.Write(c, w.Operation, child.Key, panel.AnyChange{})
		}
		if isRefusal(err) {
			return panel.Halt(c.T("tree.refused.child", "Title", w.Source.Title(c, w.Record)))
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (d *declaration) checkRestore(c *panel.Context, key string) error {
	node, err := d.Node(d.table(c), key)
	if err != nil || node.Parent == "" {
		return err
	}
	parent, err := d.Node(d.Model.Dialect.Latest(c.DB().Model(d.Model.New())), node.Parent)
	if err == nil && parent.Key == "" {
		return panel.Halt(c.T("tree.refused.restore"))
	}
	return err
}
