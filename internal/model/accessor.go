package model

import (
	"cmp"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gorm.io/gorm/schema"
)

// Accessor reaches one value of a record: a column, a place inside a JSON
// column, or a relation, on the record itself or through its belongs-to relations.
type Accessor struct {
	Model *Model
	Kind  Kind
	// Via are the relations that lead to the record holding the value.
	Via []*Relation
	// A link has a Relation, Links and Children a Collection, and the rest a Column.
	Column     *Column
	Relation   *Relation
	Collection *Collection
	// Keys lead to the value inside a JSON column.
	Keys []string
	// Derived is set if no field holds the value, and Column then only describes its type.
	Derived *Derived
	// Across is set if the value is one of the items of a relation, from which Via then starts.
	Across *Across
	// found is set by [Accessor.Inside].
	found *found
}

// Access returns the accessor of one of the model's own columns.
func (m *Model) Access(c *Column) *Accessor { return &Accessor{Model: m, Kind: c.Kind, Column: c} }

// AsLink returns a foreign key as the relation that it stands for, under the
// foreign key's own name. Any other accessor is returned as it is.
func (a *Accessor) AsLink() *Accessor {
	if a.Column == nil || a.Column.Owner == nil || len(a.Column.Owner.Foreign) > 1 {
		return a
	}
	relation := *a.Column.Owner
	relation.path = a.Column.path
	return &Accessor{Model: a.Model, Kind: Link, Via: a.Via, Relation: &relation, Across: a.Across}
}

// LinkTo returns a column as a link to the primary key of target, which the model
// does not declare. Such a link never has its record loaded.
func (a *Accessor) LinkTo(target *Model) *Accessor {
	field := &schema.Field{Name: cmp.Or(strings.TrimSuffix(strings.TrimSuffix(a.Column.Name, "IDs"), "ID"), a.Column.Name)}
	relation := &Relation{place: a.Column.place, Field: field, Target: target, Foreign: Key{a.Column}, References: target.Key, detached: true}
	return &Accessor{Model: a.Model, Kind: Link, Relation: relation}
}

// Follow returns the accessor of a field of the record that the link a points at.
func (a *Accessor) Follow(field *Accessor) *Accessor {
	followed := *field
	followed.Model, followed.Across = a.Model, a.Across
	if a.Across == nil || len(a.Relation.path) > 0 { // An item holds its fields itself.
		followed.Via = slices.Concat(a.Via, []*Relation{a.Relation}, field.Via)
	}
	return &followed
}

// Beyond undoes Follow. It returns nil if field does not lie behind the link a.
func (a *Accessor) Beyond(field *Accessor) *Accessor {
	if a.Kind != Link || len(field.Via) != len(a.Via)+1 || field.Via[len(a.Via)].Field != a.Relation.Field || field.Kind == Link {
		return nil
	}
	beyond := *field
	beyond.Model, beyond.Via = a.Relation.Target, nil
	return &beyond
}

func (a *Accessor) goPath() []string {
	var path []string
	if a.Across != nil {
		path = slices.Clone(a.Across.Collection.path)
	}
	for _, relation := range a.Via {
		path = append(path, relation.path...)
	}
	return append(path, a.place().path...)
}

// Name is the field's name in URLs, forms and JSON, such as "customer.name".
func (a *Accessor) Name() string {
	if a.Derived != nil {
		return a.Derived.Name
	}
	if a.found != nil {
		return a.found.name
	}
	if own := a.place().path; a.Across == nil && a.Via == nil && a.Keys == nil && len(own) == 1 {
		return fieldName(own[0])
	}
	path := a.goPath()
	for i, step := range path {
		path[i] = fieldName(step)
	}
	return strings.Join(append(path, a.Keys...), ".")
}

// Label is the field's name for people, such as "Customer name".
func (a *Accessor) Label() string {
	if a.Derived != nil {
		return a.Derived.Label
	}
	if a.found != nil {
		return a.found.label
	}
	path := a.goPath()
	if len(a.Keys) > 0 {
		path = a.Keys[len(a.Keys)-1:]
	} else if a.Kind == Link {
		path[len(path)-1] = a.Relation.Field.Name
	}
	return Capital(Noun(strings.Join(path, " ")))
}

// String describes the field to a programmer, such as "Order.Customer.Name".
func (a *Accessor) String() string {
	if a.Derived != nil {
		return strconv.Quote(a.Derived.Label)
	}
	return a.Model.Name() + "." + strings.Join(append(a.goPath(), a.Keys...), ".")
}

// Needs is the path of relations that must be loaded to show the value, in
// GORM's notation, or "" for none.
func (a *Accessor) Needs() string {
	var names []string
	if a.Across != nil {
		names = append(names, a.Across.Collection.Field.Name)
	}
	for _, relation := range a.Via {
		names = append(names, relation.Field.Name)
	}
	if a.Collection != nil {
		names = append(names, a.Collection.Field.Name)
	} else if a.Kind == Link && !a.Relation.detached {
		names = append(names, a.Relation.Field.Name)
	}
	return strings.Join(names, ".")
}

// Stored names the column of a value that is no relation, as [Loader.Only] takes it.
func (a *Accessor) Stored() string { return strings.TrimPrefix(a.Needs()+"."+a.Column.DBName, ".") }

// Columns returns the columns that store the value. A collection has none.
func (a *Accessor) Columns() []*Column {
	switch {
	case a.Collection != nil:
		return nil
	case a.Kind == Link:
		return a.Relation.Foreign
	default:
		return []*Column{a.Column}
	}
}

// Direct reports whether the value is a whole column, of any record.
func (a *Accessor) Direct() bool { return a.Column != nil && len(a.Keys) == 0 }

// holder returns the struct that holds the value, unless a relation is empty.
func (a *Accessor) holder(record any) (reflect.Value, bool) {
	v, ok := structOf(record), true
	for i := 0; ok && i < len(a.Via); i++ {
		v, ok = a.Via[i].related(v)
	}
	return v, ok
}

func (r *Relation) related(owner reflect.Value) (reflect.Value, bool) {
	field, ok := r.find(owner)
	if !ok || r.detached || field.IsZero() {
		return field, false
	}
	return reflect.Indirect(field), true
}

// Related returns the loaded record that a link points at, or nil.
func (a *Accessor) Related(record any) any {
	if holder, ok := a.holder(record); ok {
		if related, ok := a.Relation.related(holder); ok {
			return related.Addr().Interface()
		}
	}
	return nil
}

// SetRelated gives record the record that its link points at.
func (a *Accessor) SetRelated(record, related any) {
	if !a.Relation.detached {
		allocate(a.Relation.reach(structOf(record))).Set(structOf(related))
	}
}

// Get returns the field's plain value in record, a pointer to the model.
func (a *Accessor) Get(record any) any {
	if values, ok := record.(Values); ok {
		return values[a.Derived]
	}
	holder, ok := a.holder(record)
	switch {
	case !ok, a.Kind == Children:
		return nil
	case a.Kind == Links:
		var keys []string
		for _, item := range a.Items(record) {
			keys = append(keys, a.Collection.References.Of(item))
		}
		return JoinList(Text, keys)
	case a.Kind == Link:
		return a.Relation.key(holder)
	case len(a.Keys) > 0:
		return a.fromJSON(a.Column.value(holder))
	default:
		return a.Column.value(holder)
	}
}

// key returns the key that the owner points at, or nil. A foreign key that
// cannot be nil says "none" with its zero value, unless such a record exists.
func (r *Relation) key(owner reflect.Value) any {
	values := r.Foreign.values(owner)
	if slices.Contains(values, nil) {
		return nil
	}
	_, loaded := r.related(owner)
	if !loaded && !slices.ContainsFunc(r.Foreign, func(c *Column) bool { return !c.reach(owner).IsZero() }) {
		return nil
	}
	return r.References.text(values)
}

// Set stores a plain value in a field of the record itself.
func (a *Accessor) Set(record, value any) error {
	v := structOf(record)
	if a.Collection != nil {
		return ErrInvalid
	}
	if a.Kind == Link {
		return a.Relation.link(v, value)
	}
	if len(a.Keys) > 0 {
		document, err := setJSON(a.Column.value(v), a.Keys, a.Kind, value)
		if err != nil {
			return err
		}
		value = document
	}
	return a.Column.write(a.Column.reach(v), value)
}

func (r *Relation) link(owner reflect.Value, key any) (err error) {
	values := make([]any, len(r.Foreign))
	if key != nil {
		if values, err = r.References.parse(Text.Format(key)); err != nil {
			return err
		}
	}
	if err := r.Foreign.write(owner, values); err != nil || r.detached {
		return err
	}
	r.reach(owner).SetZero() // The loaded record is no longer the linked one.
	return nil
}

// Parse reads text as a plain value that the field can hold.
func (a *Accessor) Parse(text string) (any, error) {
	if a.Kind == Link {
		values, err := a.Relation.References.parse(text)
		if err != nil {
			return nil, err
		}
		for i, column := range a.Relation.Foreign {
			if _, err := column.typed(values[i]); err != nil {
				return nil, err
			}
		}
		return a.Relation.References.text(values), nil
	}
	if !a.Direct() {
		return a.Kind.Parse(text)
	}
	if a.Column.FreeText() {
		return Text.Parse(text)
	}
	typed, err := a.Column.typed(text)
	if err != nil {
		return nil, err
	}
	return a.Column.read(typed), nil
}
