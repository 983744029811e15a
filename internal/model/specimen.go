package model

import (
	"errors"
	"fmt"
	"reflect"
	"slices"
)

// specimenDepth is how many relations a declaration can follow.
const specimenDepth = 3

// Specimen is an empty record whose fields are known by their addresses, so
// that a declaration can name a field as &o.Customer.Name.
type Specimen struct {
	// Record is a pointer to the model's struct.
	Record any
	model  *Model
	fields map[address]*Accessor
	// inputs are the collections and transient fields, which only Input resolves.
	inputs map[address]*Accessor
}

// address includes the type, because a struct and its first field share an address.
type address struct {
	pointer uintptr
	typ     reflect.Type
}

// Specimen returns a new specimen of the model.
func (m *Model) Specimen() *Specimen { return m.SpecimenAt(m.New()) }

// SpecimenAt makes a specimen of record, a pointer to the model's struct.
func (m *Model) SpecimenAt(record any) *Specimen {
	s := &Specimen{Record: record, model: m, fields: map[address]*Accessor{}, inputs: map[address]*Accessor{}}
	s.index(m, structOf(record), nil)
	for _, column := range m.Transient {
		s.inputs[addressOf(column.reach(structOf(record)))] = m.Access(column)
	}
	for _, c := range m.Collections {
		s.inputs[addressOf(c.reach(structOf(record)))] = c.access(m)
	}
	return s
}

func addressOf(field reflect.Value) address { return address{field.Addr().Pointer(), field.Type()} }

// Behind returns the specimen of the record that a link of the record itself
// points at. A collection gets one item for it, so that &p.Tags[0].Name is a field.
func (s *Specimen) Behind(a *Accessor) *Specimen {
	if a.Collection == nil && a.Relation.detached {
		return a.Relation.Target.Specimen()
	}
	if a.Collection == nil {
		return a.Relation.Target.SpecimenAt(allocate(a.Relation.reach(structOf(s.Record))).Addr().Interface())
	}
	if len(a.Items(s.Record)) == 0 {
		a.SetItems(s.Record, []any{a.Collection.Target.New()})
	}
	return a.Collection.Target.SpecimenAt(a.Items(s.Record)[0])
}

// Input is Resolve for a form, which also reaches collections and transient fields.
func (s *Specimen) Input(target any, kind Kind) (*Accessor, error) {
	if pointer := reflect.ValueOf(target); pointer.Kind() == reflect.Pointer && !pointer.IsNil() {
		if a, ok := s.inputs[addressOf(pointer.Elem())]; ok && a.Kind != Unsupported {
			return a, nil
		}
	}
	return s.Resolve(target, kind)
}

func (s *Specimen) index(m *Model, record reflect.Value, via []*Relation) {
	add := func(field reflect.Value, a *Accessor) {
		a.Model, a.Via = s.model, via
		s.fields[addressOf(field)] = a
	}
	for _, column := range m.Columns {
		add(column.reach(record), &Accessor{Kind: column.Kind, Column: column})
	}
	for _, relation := range m.Relations {
		field := relation.reach(record)
		add(field, &Accessor{Kind: Link, Relation: relation})
		if len(via) < specimenDepth {
			s.index(relation.Target, allocate(field), append(slices.Clip(via), relation))
		}
	}
}

// Resolve returns the accessor for a pointer into the specimen, or for a Path.
// A value inside JSON has no Go type, so it is taken to be of the kind given.
func (s *Specimen) Resolve(target any, kind Kind) (*Accessor, error) {
	switch target := target.(type) {
	case *Accessor:
		return target, nil
	case Path:
		return s.resolvePath(target, kind)
	}
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return nil, fmt.Errorf("got %T instead of a field's address; write & before the field", target)
	}
	a, ok := s.fields[addressOf(pointer.Elem())]
	if !ok {
		return nil, fmt.Errorf("the %T does not point at a column or belongs-to relation of the %s that the declaration was given",
			target, s.model.Name())
	}
	if a.Kind == Unsupported {
		return nil, fmt.Errorf("%s is a %s, which is not text, a number, a boolean, a time or JSON", a, a.Column.FieldType)
	}
	return a, nil
}

func (s *Specimen) resolvePath(path Path, kind Kind) (*Accessor, error) {
	column, err := s.Resolve(path.Field, kind)
	if err != nil {
		return nil, err
	}
	if !column.HoldsJSON() {
		return nil, fmt.Errorf("%s does not hold JSON", column)
	}
	if len(path.Keys) == 0 {
		return nil, errors.New("a JSON path needs at least one key")
	}
	a := *column
	a.Kind, a.Keys = kind, path.Keys
	return &a, nil
}
