package hierarchy

import (
	"cmp"
	"fmt"
	"reflect"
	"slices"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// Declared is the key under which a panel keeps the *Shape of a model's first tree.
type Declared struct{ Model reflect.Type }

// Tie says how nodes hang together. field is a relation of the model to itself, or the column that
// holds the parent's key. toChildren is whether it leads down. Set any Key of your own first.
func (s *Shape) Tie(field *model.Accessor, toChildren bool) error {
	c := field.Collection
	switch {
	case c != nil && c.Target.Schema.ModelType != s.Model.Schema.ModelType, field.Via != nil, c == nil && field.Kind != model.Link && !field.Direct():
		return fmt.Errorf("%s does not point at another %s", field, s.Model.Name())
	case c != nil && c.Joined():
		return s.join(c, toChildren)
	case c != nil && !toChildren, c == nil && toChildren:
		return fmt.Errorf("%s leads the other way; name the relation to the parent with Parent, or the list of children with Children", field)
	case c != nil && len(c.Foreign) > 1:
		return fmt.Errorf("%s has a key of several columns", field)
	case c != nil:
		field = s.Model.Access(s.Model.Column(c.Foreign[0].DBName))
		if err := s.keyedBy(c.Own); err != nil {
			return err
		}
	}
	if field = field.AsLink(); field.Kind != model.Link {
		field = field.LinkTo(s.Model)
		if s.Key != nil {
			field.Relation.References = s.Key
		}
	}
	if field.Relation.Target.Schema.ModelType != s.Model.Schema.ModelType || field.Columns()[0].PrimaryKey {
		return fmt.Errorf("%s does not point at another %s", field, s.Model.Name())
	}
	s.Parent = field
	return s.keyedBy(field.Relation.References)
}

// keyedBy takes the columns that a relation points at for the key.
func (s *Shape) keyedBy(key model.Key) error {
	switch {
	case len(key) != 1:
		return fmt.Errorf("a tree needs a key of one column, which %s lacks; name a unique field with Key", s.Model.Name())
	case s.Key != nil && !s.Key[0].Is(key[0]):
		return fmt.Errorf("the nodes point at each other's %s, so their key cannot be %s", key[0].Name, s.Key[0].Name)
	}
	s.Key = model.Key{s.Model.Column(key[0].DBName)}
	return nil
}

// Complete derives what has not been said: the tie from the model's one relation to itself, and
// the key from the primary key.
func (s *Shape) Complete() error {
	if s.Parent == nil && s.Join == nil && s.Nested == nil {
		up, down := s.relations()
		switch {
		case len(up) == 1:
			return s.Tie(up[0], false)
		case len(up) == 0 && len(down) == 1:
			return s.Tie(down[0], true)
		case len(up)+len(down) > 0 || s.Left == nil:
			return fmt.Errorf("%s has %d relations to itself that could make a tree, so name the one to its parent with Parent", s.Model.Name(), cmp.Or(len(up), len(down)))
		}
	}
	if s.Key == nil {
		return s.keyedBy(s.Model.Key)
	}
	return nil
}

// relations are the model's belongs-to and has-many relations to itself. A many-to-many one does not say which way it leads.
func (s *Shape) relations() (up, down []*model.Accessor) {
	own := s.Model.Schema.ModelType
	for _, r := range s.Model.Relations {
		if r.Target.Schema.ModelType == own && !r.Foreign[0].PrimaryKey {
			up = append(up, &model.Accessor{Model: s.Model, Kind: model.Link, Relation: r})
		}
	}
	for _, c := range s.Model.Collections {
		if c.Target.Schema.ModelType == own && !c.Joined() {
			down = append(down, s.Model.Collection(c.Field.Name))
		}
	}
	return up, down
}

// Alike reports whether two shapes of one model hang their nodes together in the same way.
func (s *Shape) Alike(other *Shape) bool {
	switch {
	case s.Join != nil && other.Join != nil:
		return s.Join.Links.Model.Schema.Table == other.Join.Links.Model.Schema.Table
	case s.Left != nil && other.Left != nil && same(s.Left, other.Left):
		return true
	default:
		return s.Parent != nil && other.Parent != nil && same(s.Parent, other.Parent)
	}
}

func same(a, b *model.Accessor) bool { return a.Columns()[0].Is(b.Columns()[0]) }

// Merge adds the fields of a shape that is Alike, and reports those in which the two differ.
func (s *Shape) Merge(other *Shape) error {
	own := []**model.Accessor{&s.Parent, &s.Position, &s.Left, &s.Right, &s.Partition}
	theirs := []*model.Accessor{other.Parent, other.Position, other.Left, other.Right, other.Partition}
	if s.Join != nil {
		own, theirs = append(own, &s.Join.Links.Position), append(theirs, other.Join.Links.Position)
	}
	for i, field := range own {
		if *field != nil && theirs[i] != nil && !same(*field, theirs[i]) {
			return fmt.Errorf("another tree of %s has %s where this one has %s", s.Model.Name(), *field, theirs[i])
		}
		*field = cmp.Or(*field, theirs[i])
	}
	if s.Position != nil && s.Left != nil {
		return fmt.Errorf("a nested set is its own order, so the trees of %s take Order or NestedSet, not both", s.Model.Name())
	}
	return nil
}

// Copy returns a shape with the same fields.
func (s *Shape) Copy() *Shape {
	c := &Shape{Model: s.Model, Key: s.Key, Parent: s.Parent, Nested: s.Nested, Position: s.Position, Left: s.Left, Right: s.Right, Partition: s.Partition}
	if s.Join != nil {
		c.Join = &Join{Links: s.Join.Links.Copy()}
	}
	return c
}

// NestedAt finds the field of the struct record, at the address target, that lists records of the same type.
func NestedAt(record, target any) (index []int) {
	own, pointer := reflect.ValueOf(record).Elem(), reflect.ValueOf(target)
	lists := []reflect.Type{reflect.SliceOf(own.Type()), reflect.SliceOf(reflect.PointerTo(own.Type()))}
	for _, field := range reflect.VisibleFields(own.Type()) {
		value, err := own.FieldByIndexErr(field.Index)
		if err == nil && field.IsExported() && slices.ContainsFunc(lists, field.Type.AssignableTo) && pointer.Kind() == reflect.Pointer && value.Addr().Equal(pointer) {
			return field.Index
		}
	}
	return nil
}
