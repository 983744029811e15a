// Package model knows a GORM model's shape: its fields and how to reach them,
// its key, and how to read and write its rows exactly.
package model

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"gorm.io/gorm"
	"gorm.io/gorm/schema"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Model describes one struct type as stored in one database. It is read-only
// once parsed.
type Model struct {
	Schema  *schema.Schema
	Dialect dialect.Dialect
	// Columns are the stored fields, in the struct's order.
	Columns []*Column
	// Transient are the fields tagged gorm:"-", which only a form can reach.
	Transient []*Column
	// Relations are the belongs-to relations.
	Relations   []*Relation
	Collections []*Collection
	// Singles are the has-one relations.
	Singles []*Collection
	// Key is the primary key. It is empty for a model without one.
	Key Key
	// Titles are the fields that name a record. There may be none.
	Titles []*Accessor
	trash  *Column
	// number is nil unless the model is from [Model.Numbered].
	number *Column
	// blank is what a [Draft] knows of a record that is all zero. It is nil if no table holds the model.
	blank *atomic.Pointer[[]drafted]
}

// Column is one stored field.
type Column struct {
	*schema.Field
	codec
	place
	// Owner is the belongs-to relation whose foreign key includes this column.
	Owner *Relation
	// Loose is true of a field that no table holds.
	Loose bool
}

// Relation is a belongs-to relation.
type Relation struct {
	place
	Field  *schema.Field
	Target *Model
	// Foreign are the owner's columns, which point at References in the target.
	Foreign, References Key
	// detached is true if the owner has no field for the related record.
	detached bool
}

// Parse describes the struct type t.
func Parse(db *gorm.DB, t reflect.Type) (*Model, error) {
	if t.Kind() != reflect.Struct {
		return nil, fmt.Errorf("a model must be a struct, and %s is not", t)
	}
	statement := gorm.Statement{DB: db}
	if err := statement.Parse(reflect.New(t).Interface()); err != nil {
		return nil, fmt.Errorf("GORM cannot read the model %s: %w", t, err)
	}
	return of(statement.Schema, dialect.Of(db)), nil
}

func of(s *schema.Schema, d dialect.Dialect) *Model {
	if known, ok := parsed.Load(s); ok {
		if m, ok := known.(*Model); ok {
			return m
		}
	}
	m := build(s, d, map[*schema.Schema]*Model{})
	parsed.Store(s, m)
	return m
}

// parsed holds the model of each schema. GORM keeps one schema for each type
// and database, so this grows no further than GORM's own cache.
var parsed sync.Map

func build(s *schema.Schema, d dialect.Dialect, built map[*schema.Schema]*Model) *Model {
	if m, ok := built[s]; ok {
		return m
	}
	m := &Model{Schema: s, Dialect: d, blank: new(atomic.Pointer[[]drafted])}
	built[s] = m
	for _, field := range s.Fields {
		if field.DBName != "" && field.Readable && s.FieldsByDBName[field.DBName] == field {
			m.Columns = append(m.Columns, &Column{Field: field, codec: codecFor(field), place: locate(s.ModelType, field)})
		} else if field.TagSettings["-"] != "" && !field.Readable {
			m.Transient = append(m.Transient, looseColumn(field.StructField, locate(s.ModelType, field)))
		}
	}
	for _, field := range s.PrimaryFields {
		if column := m.Column(field.DBName); column != nil {
			m.Key = append(m.Key, column)
		}
	}
	m.Titles, m.trash = m.titleFields(), m.findTrash()
	for _, r := range s.Relationships.BelongsTo {
		relation := &Relation{place: locate(s.ModelType, r.Field), Field: r.Field, Target: build(r.FieldSchema, d, built)}
		for _, reference := range r.References {
			relation.Foreign = append(relation.Foreign, m.Column(reference.ForeignKey.DBName))
			relation.References = append(relation.References, relation.Target.Column(reference.PrimaryKey.DBName))
		}
		if slices.Contains(relation.Foreign, nil) || slices.Contains(relation.References, nil) {
			continue
		}
		for _, column := range relation.Foreign {
			column.Owner = relation
		}
		m.Relations = append(m.Relations, relation)
	}
	for _, r := range slices.Concat(s.Relationships.HasMany, s.Relationships.Many2Many, s.Relationships.HasOne) {
		m.collect(r, built)
	}
	return m
}

// Name is the struct's name, without type arguments.
func (m *Model) Name() string {
	name, _, _ := strings.Cut(m.Schema.Name, "[")
	return name
}

// New returns a pointer to an empty record.
func (m *Model) New() any { return reflect.New(m.Schema.ModelType).Interface() }

// Column finds a column by its name in the database.
func (m *Model) Column(name string) *Column {
	for _, column := range m.Columns {
		if strings.EqualFold(column.DBName, name) {
			return column
		}
	}
	return nil
}

// Alias is the quoted name by which a query on the model knows its table.
func (m *Model) Alias() string {
	name := m.Schema.Table
	return m.Dialect.Quote(name[strings.LastIndex(name, ".")+1:])
}

func (m *Model) qualify(alias string, c *Column) string {
	return alias + "." + m.Dialect.Quote(c.DBName)
}

// Generated reports whether GORM or the database fills the column by itself.
func (c *Column) Generated() bool {
	return c.AutoIncrement || c.AutoCreateTime > 0 || c.AutoUpdateTime > 0 || c.PrimaryKey && c.isUUID() && c.Owner == nil ||
		c.HasDefaultValue && c.DefaultValueInterface == nil && !strings.EqualFold(c.DefaultValue, "null")
}

// value reads the column from a record.
func (c *Column) value(record reflect.Value) any {
	field, ok := c.find(record)
	if !ok {
		return nil
	}
	return c.read(field)
}

// place is where a field lies in its struct, through embedded structs.
type place struct {
	index []int
	// path holds the field's Go names, without those of anonymous structs.
	path []string
}

func locate(t reflect.Type, field *schema.Field) place {
	var p place
	for _, name := range field.BindNames {
		for t.Kind() == reflect.Pointer {
			t = t.Elem()
		}
		step, _ := t.FieldByName(name)
		p.index = append(p.index, step.Index...)
		if !step.Anonymous || len(p.index) == len(field.BindNames) {
			p.path = append(p.path, name)
		}
		t = step.Type
	}
	return p
}

// find returns the field, unless a nil embedded pointer stands in the way.
func (p place) find(record reflect.Value) (reflect.Value, bool) {
	field, err := record.FieldByIndexErr(p.index)
	return field, err == nil
}

// reach returns the field, and allocates embedded pointers on the way to it.
func (p place) reach(record reflect.Value) reflect.Value {
	for _, i := range p.index {
		record = allocate(record).Field(i)
	}
	return record
}

func allocate(v reflect.Value) reflect.Value {
	for v.Kind() == reflect.Pointer {
		if v.IsNil() {
			v.Set(reflect.New(v.Type().Elem()))
		}
		v = v.Elem()
	}
	return v
}

func structOf(record any) reflect.Value { return reflect.ValueOf(record).Elem() }

// Zero reports whether the column holds its type's zero value in record.
func (c *Column) Zero(record any) bool {
	field, ok := c.find(structOf(record))
	return !ok || field.IsZero()
}
