package live

import (
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// shape is what is known of a component's struct.
type shape struct {
	// properties are the fields that are kept between requests.
	properties []field
	// fields holds all fields, those of nested structs included.
	fields map[place]field
}

type field struct {
	// name is the Go path in snake_case, such as "message.email".
	name, label string
	index       []int
	kept        bool
}

// place includes the type, because a struct and its first field share an address.
type place struct {
	offset uintptr
	typ    reflect.Type
}

func snake(name string) string {
	return strings.ToLower(strings.ReplaceAll(model.Noun(name), " ", "_"))
}

// derived is a Signal that each request makes anew.
type derived interface{ Invalidate() }

func shapeOf(t reflect.Type) (*shape, error) {
	if embedded, _ := t.FieldByName("Base"); embedded.Type != reflect.TypeFor[Base]() {
		return nil, fmt.Errorf("%s must embed live.Base, and not a pointer to it", t)
	}
	s := &shape{fields: map[place]field{}}
	s.index(t, 0, field{kept: true})
	for _, property := range s.properties {
		typ := t.FieldByIndex(property.index).Type
		if typ.Kind() == reflect.Pointer && isValue(typ) {
			return nil, fmt.Errorf("the property %s of %s would overwrite a shared Signal in each request; hold a signal.Value itself, or unexport the field", property.name, t)
		}
		if _, err := json.Marshal(reflect.New(typ).Interface()); err != nil || typ.Kind() == reflect.Interface {
			return nil, fmt.Errorf("the property %s of %s is a %s, which JSON cannot keep between requests; unexport the field", property.name, t, typ)
		}
	}
	return s, nil
}

func (s *shape) index(t reflect.Type, offset uintptr, parent field) {
	for i := range t.NumField() {
		member := t.Field(i)
		if member.Type == reflect.TypeFor[Base]() {
			continue
		}
		own := field{
			name: strings.TrimPrefix(parent.name+"."+snake(member.Name), "."), label: model.Capital(model.Noun(member.Name)),
			index: append(slices.Clip(parent.index), i),
			kept:  parent.kept && member.IsExported() && member.Tag.Get("json") != "-" && !member.Type.Implements(reflect.TypeFor[derived]()),
		}
		if member.Anonymous && member.Type.Kind() == reflect.Struct {
			// An embedded struct's fields count as its owner's, as they do in Go.
			own.name, own.kept = parent.name, parent.kept
		} else if own.kept && parent.name == "" {
			s.properties = append(s.properties, own)
		}
		s.fields[place{offset + member.Offset, member.Type}] = own
		if member.Type.Kind() == reflect.Struct && (member.IsExported() || member.Anonymous) && !isValue(reflect.PointerTo(member.Type)) {
			s.index(member.Type, offset+member.Offset, own)
		}
	}
}

// find returns the field of component that target points at.
func (s *shape) find(component reflect.Value, target any) (field, error) {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() == reflect.Pointer && !pointer.IsNil() {
		if found, ok := s.fields[place{pointer.Pointer() - component.Addr().Pointer(), pointer.Type().Elem()}]; ok {
			return found, nil
		}
	}
	return field{}, fmt.Errorf("the %T does not point at a field of %s, or of a struct in it", target, component.Type())
}

// within reports whether the field is outer, or lies in it.
func (f field) within(outer field) bool {
	return len(f.index) >= len(outer.index) && slices.Equal(f.index[:len(outer.index)], outer.index)
}
