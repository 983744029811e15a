package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"reflect"
	"strings"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Value is a target that is no field of the record: it is worked out in Go or in SQL. It
// stands where a field's address does, in a column, a filter, a group or a default sort.
type Value struct {
	name  string
	build func(t *declaration, name string) (*model.Accessor, error)
}

// Name replaces the value's name in addresses and in JSON.
func (v *Value) Name(name string) *Value {
	v.name = name
	return v
}

// Computed is a value that Go works out from each record:
//
//	t.Money(table.Computed("Margin", func(c *panel.Context, p *Product) decimal.Decimal {
//		return p.Price.Sub(p.Cost)
//	}), "USD")
//
// V is a type that a field could have, and a nil pointer is no value. The label gives the
// name, as "Net total" gives net_total. Name the relations that value reads with [Table.Load].
// The database does not know the value, so it cannot be searched, sorted or filtered.
func Computed[T, V any](label string, value func(c *panel.Context, record *T) V) *Value {
	compute := erase.Func(func(c *panel.Context, record *T) any { return new(value(c, record)) })
	return computed(label, reflect.TypeFor[T](), reflect.TypeFor[V](), compute)
}

func computed(label string, of, result reflect.Type, compute func(*panel.Context, any) any) *Value {
	return &Value{build: func(t *declaration, name string) (*model.Accessor, error) {
		if of != t.model.Schema.ModelType {
			return nil, fmt.Errorf("%q is computed from a %s, but the table holds %s", label, of, t.model.Name())
		}
		field, err := t.deriveValue(name, label, result, nil)
		if err == nil {
			t.computed[field.Derived] = func(c *panel.Context, record any) any { return field.Column.Read(compute(c, record)) }
		}
		return field, err
	}}
}

// SQL is a value of the type V that the database works out, so it can be searched, sorted,
// filtered and summarized. Each question mark in expression stands for one of bindings:
//
//	t.Money(table.SQL[decimal.Decimal]("Stock value", "price * stock"), "USD")
//
// The label gives the name, as for [Computed].
func SQL[V any](label, expression string, bindings ...any) *Value {
	return written(label, reflect.TypeFor[V](), expression, bindings)
}

func written(label string, result reflect.Type, expression string, bindings []any) *Value {
	sql := dialect.Expr("?", dialect.Raw(expression))
	if marks := strings.Count(expression, "?"); bindings != nil && marks != len(bindings) {
		return &Value{build: func(*declaration, string) (*model.Accessor, error) {
			return nil, fmt.Errorf("%q has %d question marks for %d bindings; bind any text that holds one", label, marks, len(bindings))
		}}
	} else if bindings != nil {
		sql = dialect.Expr(expression, bindings...)
	}
	return inSQL(label, result, func(*panel.Context) clause.Expression { return sql })
}

// SQLFunc is [SQL] for an expression that depends on the request, as made by gorm.Expr.
func SQLFunc[V any](label string, expression func(c *panel.Context) clause.Expression) *Value {
	return inSQL(label, reflect.TypeFor[V](), expression)
}

func inSQL(label string, result reflect.Type, expression func(*panel.Context) clause.Expression) *Value {
	sql := dialect.Late(func(ctx context.Context) clause.Expression { return expression(panel.From(ctx)) })
	return &Value{build: func(t *declaration, name string) (*model.Accessor, error) {
		return t.deriveValue(name, label, result, sql)
	}}
}

func (t *declaration) deriveValue(name, label string, result reflect.Type, sql clause.Expression) (*model.Accessor, error) {
	like := model.ColumnOf(result)
	switch {
	case strings.TrimSpace(label) == "":
		return nil, errors.New("a computed value needs a label")
	case like.Kind == model.Unsupported:
		return nil, fmt.Errorf("%q is a %s, which is not text, a number, a boolean, a time, a slice or a map", label, result)
	}
	return t.model.Derive(&model.Derived{Name: cmp.Or(name, nameFrom(label)), Label: label, SQL: sql}, like), nil
}

// nameFrom drops what separates names in an address.
func nameFrom(label string) string {
	return model.Snake(strings.NewReplacer(",", " ", "[", " ", "]", " ").Replace(strings.ToLower(label)))
}
