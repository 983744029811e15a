// Package treeselect chooses nodes of a tree, for a form's field and a table's filter alike.
//
// The browser keeps only a draft. For each tick it asks the server, which alone knows the nodes that are not loaded.
package treeselect

import (
	"fmt"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Ticking is what a tick means.
type Ticking int

// The ways to tick.
const (
	// One replaces the choice.
	One Ticking = iota
	// Each chooses only that node.
	Each
	// Parents and Leaves choose all of its branch. They differ in which of those nodes are stored.
	Parents
	Leaves
	// Heads chooses the node, which stands for its branch.
	Heads
)

// Settings is a declared picker.
type Settings struct {
	Ticking    Ticking
	LeavesOnly bool
	// Disabled holds values that cannot be chosen, and DisabledScope keeps the related records that cannot.
	Disabled      []string
	DisabledScope panel.Scope
	// Parent is the related model's column that points at a parent. It is nil unless it was named.
	Parent *model.Accessor

	// own serves if it was named, or if no tree is declared.
	own *hierarchy.Shape
}

// Check settles the shape of a relation's records, once the declaration is complete. What depends
// on other declarations is reported when all have been made.
func (s *Settings) Check(r *panel.Registry, site declare.Site, set *choice.Set) error {
	if !set.Related() {
		if !set.Declared() || s.Parent != nil || s.DisabledScope != nil {
			return fmt.Errorf("the tree for %s needs Options with Children, or else a relation, which alone takes Parent and DisableWhere", set.Field)
		}
		return nil
	}
	own := &hierarchy.Shape{Model: set.Field.Relation.Target}
	if s.Parent != nil {
		if err := own.Tie(own.Model.Access(own.Model.Column(s.Parent.Column.DBName)), false); err != nil {
			return err
		}
	}
	if own.Complete() == nil {
		s.own = own
	}
	r.Finally(func() error {
		if _, err := s.shape(r.Provided, set); err != nil {
			return site.Errorf("%w", err)
		}
		return nil
	})
	return nil
}

func (s *Settings) shape(provided func(key any) any, set *choice.Set) (*hierarchy.Shape, error) {
	relation := set.Field.Relation
	shape, _ := provided(hierarchy.Declared{Model: relation.Target.Schema.ModelType}).(*hierarchy.Shape)
	if shape == nil || s.Parent != nil {
		shape = s.own
	}
	switch {
	case shape == nil:
		return nil, fmt.Errorf("the records of %s are no tree; give their resource a Tree, or name their parent key with Parent", set.Field)
	case len(relation.References) != 1 || !relation.References[0].Is(shape.Key[0]) && !relation.References[0].PrimaryKey:
		return nil, fmt.Errorf("%s points at neither the primary key of its records nor the key of their tree", set.Field)
	default:
		return shape, nil
	}
}

// Picker is a declared picker as one request has it. It reads the tree only when that is needed.
type Picker struct {
	*Settings
	c   *panel.Context
	set *choice.Set
	// self is the value of the record that is being edited, if the field would hang it in its own
	// tree: under the chosen nodes, or with above, over them.
	self  string
	above bool

	outline            *hierarchy.Outline
	disabled, ruledOut map[string]bool
}

// Open returns the picker over a set's choices.
func (s *Settings) Open(c *panel.Context, set *choice.Set) *Picker {
	return &Picker{Settings: s, c: c, set: set}
}

// For returns the picker for the field of a stored record. If that names the record's parents or
// children, what would close a cycle is ruled out.
func (p *Picker) For(field *model.Accessor, record any) *Picker {
	if !p.set.Related() || field.Model.Schema.ModelType != p.set.Field.Relation.Target.Schema.ModelType {
		return p
	}
	shape, err := p.shape(p.c.Provided, p.set)
	if err != nil {
		return p // Reading the tree reports it.
	}
	own := Picker{Settings: p.Settings, c: p.c, set: p.set, self: p.set.Field.Relation.References.Of(record)}
	switch links := field.Collection; {
	case links == nil && shape.Parent != nil && field.Columns()[0].Is(shape.Parent.Columns()[0]):
	case links != nil && shape.Join != nil && links.Holder.Schema.Table == shape.Join.Links.Model.Schema.Table:
		own.above = links.Linked[0].DBName == shape.Join.Links.Key[0].DBName
	default:
		return p
	}
	return &own
}

func (p *Picker) read() (err error) {
	if p.outline != nil {
		return nil
	}
	disabled := slices.Clone(p.Disabled)
	var outline *hierarchy.Outline
	if p.set.Related() {
		outline, disabled, err = p.readRecords(disabled)
	} else {
		outline, err = p.readOptions()
	}
	if err != nil {
		return err
	}
	p.outline, p.disabled, p.ruledOut = outline, setOf(disabled), map[string]bool{}
	if p.self != "" {
		if p.ruledOut = outline.Below(p.self); p.above {
			p.ruledOut = outline.Ancestors(p.self)
		}
		p.ruledOut[p.self] = true
	}
	return nil
}

func setOf(values []string) map[string]bool {
	set := make(map[string]bool, len(values))
	for _, value := range values {
		set[value] = true
	}
	return set
}

func (p *Picker) readOptions() (*hierarchy.Outline, error) {
	choices, err := p.set.List(p.c, nil)
	nodes := make([]hierarchy.Node, len(choices))
	for i, option := range choices {
		nodes[i] = hierarchy.Node{Key: option.Value, Parent: option.Parent}
	}
	return hierarchy.Arranged(nodes), err
}

func (p *Picker) readRecords(disabled []string) (*hierarchy.Outline, []string, error) {
	shape, err := p.shape(p.c.Provided, p.set)
	if err != nil {
		return nil, nil, err
	}
	rows, values := p.set.Records(p.c), p.set.Field.Relation.References
	outline, err := shape.Outline(p.c, rows, p.set.Labels()...)
	if err != nil {
		return nil, nil, err
	}
	if !values[0].Is(shape.Key[0]) {
		outline = outline.ByRows()
	}
	if p.DisabledScope != nil {
		barred := shape.Model.Narrow(rows, func(rows *gorm.DB) *gorm.DB { return p.DisabledScope(p.c, rows) })
		err = shape.Model.Scan(barred, shape.Key, func(record any) error {
			disabled = append(disabled, values.Of(record))
			return nil
		})
	}
	return outline, disabled, err
}

// Matching is the condition that a field holds one of values, or anything under one.
func (p *Picker) Matching(field *model.Accessor, values []string) (clause.Expression, error) {
	if !p.set.Related() {
		if err := p.read(); err != nil {
			return nil, err
		}
		return field.OneOf(p.c.DB(), p.inOrder(p.withBranches(values))...)
	}
	shape, err := p.shape(p.c.Provided, p.set)
	if err != nil {
		return nil, err
	}
	references := p.set.Field.Relation.References
	heads, err := shape.Model.Possible(p.c.DB(), references, shape.Model.Each(references, values))
	return field.Into(shape.Branches(p.c.Related(shape.Model.New()), heads, references[0])), err
}
