package model

import (
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gorm.io/gorm/schema"
)

// Struct describes a struct that no table holds, such as an item of a JSON list.
// The fields of inner structs count as its own, and slices and maps as JSON. The
// tags size and type bound a field as they would a column.
func Struct(t reflect.Type) (*Model, error) {
	if t.Kind() != reflect.Struct {
		return nil, fmt.Errorf("%s is not a struct", t)
	}
	m := &Model{Schema: &schema.Schema{Name: t.Name(), ModelType: t}}
	m.addFields(t, place{}, nil)
	return m, nil
}

func (m *Model) addFields(t reflect.Type, outer place, within []reflect.Type) {
	within = append(slices.Clip(within), t)
	for field := range t.Fields() {
		at := place{slices.Concat(outer.index, field.Index), outer.path}
		inner := field.Type
		if inner.Kind() == reflect.Pointer {
			inner = inner.Elem()
		}
		opens := inner.Kind() == reflect.Struct && codecOf(field.Type).Kind == Unsupported
		if !field.Anonymous || !opens {
			at.path = append(slices.Clip(at.path), field.Name)
		}
		switch {
		case !field.IsExported() && (!field.Anonymous || field.Type.Kind() != reflect.Struct):
		case !opens:
			m.Columns = append(m.Columns, looseColumn(field, at))
		case !slices.Contains(within, inner):
			m.addFields(inner, at, within)
		}
	}
}

// looseColumn describes a field that is not a column of any table.
func looseColumn(field reflect.StructField, at place) *Column {
	tags := schema.ParseTagSetting(field.Tag.Get("gorm"), ";")
	size, _ := strconv.Atoi(tags["SIZE"])
	described := &schema.Field{
		Name: field.Name, DBName: snake(strings.Join(at.path, "_")), FieldType: field.Type, IndirectFieldType: field.Type,
		TagSettings: tags, DataType: schema.DataType(tags["TYPE"]), Size: size, Creatable: true, Updatable: true,
	}
	c := &Column{Field: described, codec: codecFor(described), place: at, Loose: true}
	if kind := c.Base.Kind(); (kind == reflect.Slice || kind == reflect.Map) && !isBytes(c.Base) {
		c.Kind = JSON
	}
	return c
}

// Clone returns a copy of record that can be changed through accessors without
// changing the original.
func (m *Model) Clone(record any) any {
	clone := m.New()
	structOf(clone).Set(structOf(record))
	copied := map[uintptr]bool{}
	for _, column := range append(slices.Clip(m.Columns), m.Transient...) {
		v := structOf(clone)
		for _, i := range column.index[:len(column.index)-1] {
			if v = v.Field(i); v.Kind() != reflect.Pointer {
				continue
			}
			if v.IsNil() {
				break
			}
			if !copied[v.Pointer()] {
				own := reflect.New(v.Type().Elem())
				own.Elem().Set(v.Elem())
				v.Set(own)
				copied[own.Pointer()] = true
			}
			v = v.Elem()
		}
	}
	return clone
}

// Copy gives a field of record the value that it has in from, exactly.
func (a *Accessor) Copy(record, from any) {
	if len(a.Keys) > 0 {
		if value := a.Get(from); Fingerprint(value) != Fingerprint(a.Get(record)) {
			_ = a.Set(record, value) // A document that is no object has no value to lose.
		}
		return
	}
	if a.Column != nil && len(a.Column.index) == 1 {
		structOf(record).Field(a.Column.index[0]).Set(structOf(from).Field(a.Column.index[0]))
		return
	}
	places := make([]place, 0, 2)
	for _, column := range a.Columns() {
		places = append(places, column.place)
	}
	if a.Collection != nil || a.Kind == Link && !a.Relation.detached {
		places = append(places, a.place())
	}
	for _, p := range places {
		if value, ok := p.find(structOf(from)); ok {
			p.reach(structOf(record)).Set(value)
		} else if field, ok := p.find(structOf(record)); ok {
			field.SetZero()
		}
	}
}

// Plain returns a programmer's value as a plain one that the field can hold.
func (a *Accessor) Plain(value any) (any, error) {
	plain := Plain(value)
	if v := reflect.Indirect(reflect.ValueOf(value)); v.IsValid() && codecOf(v.Type()).Kind == Unsupported {
		document, err := marshal(value)
		if err != nil || a.Kind != Links && !a.HoldsJSON() {
			return nil, ErrInvalid
		}
		if string(document) != "null" {
			plain = string(document)
		}
	}
	if plain == nil || plain == "" && a.Kind != Text || a.Kind == Links {
		return plain, nil
	}
	return a.Parse(a.Kind.Format(plain))
}

// KindOf is the kind of the plain values that stand for those of t.
func KindOf(t reflect.Type) Kind {
	return looseCodec(t).Kind
}

func looseCodec(t reflect.Type) codec {
	c := codecOf(t)
	if c.Kind == Unsupported {
		c.Kind = JSON
	}
	return c
}

// As returns a plain value as a V. Nil is the zero value.
func As[V any](plain any) (value V, err error) {
	err = looseCodec(reflect.TypeFor[V]()).write(reflect.ValueOf(&value).Elem(), plain)
	return value, err
}

// Copied returns the fields that a copy of a record takes over: all but its generated key,
// its timestamps and its secrets.
func (m *Model) Copied() (fields []*Accessor) {
	for _, c := range m.Columns {
		own := c.AutoIncrement || c.AutoCreateTime > 0 || c.AutoUpdateTime > 0 || c.PrimaryKey && c.Generated() || c == m.trash
		if !own && !c.Secret() && c.Creatable && c.Kind != Unsupported {
			fields = append(fields, m.Access(c))
		}
	}
	return fields
}
