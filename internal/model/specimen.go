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
}

// address includes the type, because a struct and its first field share an address.
type address struct {
	pointer uintptr
	typ     reflect.Type
}

// Specimen returns a new specimen of the model.
func (m *Model) Specimen() *Specimen {
	s := &Specimen{Record: m.New(), model: m, fields: map[address]*Accessor{}}
	s.index(m, structOf(s.Record), nil)
	return s
}

func (s *Specimen) index(m *Model, record reflect.Value, via []*Relation) {
	add := func(field reflect.Value, a *Accessor) {
		a.Model, a.Via = s.model, via
		s.fields[address{field.Addr().Pointer(), field.Type()}] = a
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
	a, ok := s.fields[address{pointer.Pointer(), pointer.Type().Elem()}]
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
	if column.Kind != JSON && (column.Kind != Text || !column.Column.FreeText()) {
		return nil, fmt.Errorf("%s does not hold JSON", column)
	}
	if len(path.Keys) == 0 {
		return nil, errors.New("a JSON path needs at least one key")
	}
	a := *column
	a.Kind, a.Keys = kind, path.Keys
	return &a, nil
}
