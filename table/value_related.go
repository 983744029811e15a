package table

import (
	"cmp"
	"context"
	"fmt"
	"reflect"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// RelatedValue is a [Value] over the records of a has-many, has-one or many-to-many relation.
// They are those within their own resource's scope, without any in the trash.
type RelatedValue struct {
	name     string
	relation any
	field    func(item any) any
	scope    panel.Scope
	figure   func(x *model.Across, field *model.Accessor) (*model.Accessor, error)
}

// Name replaces the value's name in addresses and in JSON.
func (v *RelatedValue) Name(name string) *RelatedValue {
	v.name = name
	return v
}

// Where counts only the related records within a scope.
func (v *RelatedValue) Where(scope panel.Scope) *RelatedValue {
	v.scope = scope
	return v
}

// CountOf is the number of a relation's records. CountOf(&c.Orders) is named orders_count.
func CountOf(relation any) *RelatedValue { return &RelatedValue{relation: relation, figure: counted} }

// Exists is whether a relation has any record. Exists(&c.Orders) is named orders_exists.
func Exists(relation any) *RelatedValue { return &RelatedValue{relation: relation, figure: existing} }

// SumOf adds up a field of a relation's records, and is 0 if there are none. This one is named
// orders_sum_total:
//
//	table.SumOf(&c.Orders, func(o *Order) any { return &o.Total })
func SumOf[R any](relation *[]R, field func(item *R) any) *RelatedValue {
	return &RelatedValue{relation: relation, field: picker(field), figure: summed}
}

// AverageOf is as [SumOf], with avg in its name. It has no value if there are no records.
func AverageOf[R any](relation *[]R, field func(item *R) any) *RelatedValue {
	return &RelatedValue{relation: relation, field: picker(field), figure: averaged}
}

// MinOf is the least number, time or text in a field of a relation's records, with min in its name.
func MinOf[R any](relation *[]R, field func(item *R) any) *RelatedValue {
	return &RelatedValue{relation: relation, field: picker(field), figure: extreme("MIN", "min", "Least")}
}

// MaxOf is the greatest, with max in its name.
func MaxOf[R any](relation *[]R, field func(item *R) any) *RelatedValue {
	return &RelatedValue{relation: relation, field: picker(field), figure: extreme("MAX", "max", "Greatest")}
}

// EachOf is a field of each of a relation's records. A column lists the values, and a search or
// a filter finds the rows that have such a record. This one is named items.product:
//
//	table.EachOf(&o.Items, func(i *OrderItem) any { return &i.Product })
//
// The relation's own address stands for the records themselves.
func EachOf[R any](relation *[]R, field func(item *R) any) *RelatedValue {
	return &RelatedValue{relation: relation, field: picker(field)}
}

// picker takes a pointer to a related record, whether the relation holds records or pointers.
func picker[R any](field func(*R) any) func(item any) any {
	return func(item any) any {
		if pointer, holdsPointers := item.(R); holdsPointers {
			return field(&pointer)
		}
		return field(erase.As[R](item))
	}
}

func (v *RelatedValue) build(t *declaration, assumed model.Kind) (field *model.Accessor, err error) {
	collection := t.specimen.Tie(v.relation)
	if collection == nil {
		return nil, fmt.Errorf("the %T does not point at a has-many, has-one or many-to-many relation of the %s that the declaration was given", v.relation, t.model.Name())
	}
	x := &model.Across{Owner: t.model, Collection: collection, Reach: func(ctx context.Context) *gorm.DB {
		c := panel.From(ctx)
		items := c.Related(collection.Target.New())
		if v.scope == nil {
			return items
		}
		return collection.Target.Narrow(items, func(items *gorm.DB) *gorm.DB { return v.scope(c, items) })
	}}
	if v.field != nil {
		item := collection.Target.Specimen()
		if field, err = item.Resolve(v.field(item.Record), assumed); err != nil {
			return nil, err
		}
	}
	switch {
	case v.figure == nil && (v.scope != nil || v.name != ""):
		return nil, fmt.Errorf("EachOf stands for all of %s under their own name, so it takes neither Where nor Name", collection.Field.Name)
	case v.figure == nil && field == nil:
		return x.Item(), nil
	case v.figure == nil:
		return x.Field(field), nil
	}
	if field, err = v.figure(x, field); err == nil {
		field.Derived.Name = cmp.Or(v.name, field.Derived.Name)
	}
	return field, err
}

// figureOf derives a value that is named after the relation, an operation and any field.
func figureOf(x *model.Across, operation, label string, field *model.Accessor, like *model.Column, sql func(value string) string) *model.Accessor {
	name := x.Item().Name() + "_" + operation
	if field != nil {
		name, label = name+"_"+field.Name(), label+" "+model.Noun(field.Label())+" of "+model.Noun(x.Item().Label())
	}
	return x.Owner.Derive(&model.Derived{Name: name, Label: label, SQL: x.Aggregate(field, sql)}, like)
}

func counted(x *model.Across, _ *model.Accessor) (*model.Accessor, error) {
	return figureOf(x, "count", x.Item().Label(), nil, model.ColumnOf(reflect.TypeFor[int64]()), func(string) string { return "COUNT(*)" }), nil
}

func existing(x *model.Across, _ *model.Accessor) (*model.Accessor, error) {
	label := "Has " + model.Noun(x.Item().Label())
	field := figureOf(x, "exists", label, nil, model.ColumnOf(reflect.TypeFor[bool]()), func(string) string { return "1" })
	field.Derived.SQL = dialect.Expr("EXISTS ( ? )", field.Derived.SQL)
	return field, nil
}

func summed(x *model.Across, field *model.Accessor) (*model.Accessor, error) {
	if !field.Kind.Numeric() {
		return nil, fmt.Errorf("%s is not a number, so it has no sum", field)
	}
	_, scale := field.Digits()
	return figureOf(x, "sum", "Sum of", field, field.Total(), func(value string) string {
		return "COALESCE(" + x.Owner.Dialect.Sum(value, scale) + ", 0)"
	}), nil
}

func averaged(x *model.Across, field *model.Accessor) (*model.Accessor, error) {
	if !field.Kind.Numeric() {
		return nil, fmt.Errorf("%s is not a number, so it has no average", field)
	}
	_, scale := field.Digits()
	like := model.ColumnOf(reflect.TypeFor[decimal.Decimal]())
	if field.Kind == model.Float {
		like = field.Like()
	}
	return figureOf(x, "avg", "Average", field, like, func(value string) string {
		return x.Owner.Dialect.Average(value, scale)
	}), nil
}

func extreme(function, operation, label string) func(*model.Across, *model.Accessor) (*model.Accessor, error) {
	return func(x *model.Across, field *model.Accessor) (*model.Accessor, error) {
		if !field.Ordered() {
			return nil, fmt.Errorf("%s is not a number, a time or text, so it has no least or greatest value", field)
		}
		return figureOf(x, operation, label, field, field.Like(), func(value string) string { return field.Extreme(function, value) }), nil
	}
}
