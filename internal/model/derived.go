package model

import (
	"reflect"
	"strconv"

	"github.com/shopspring/decimal"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Derived describes a value that no field of the record holds.
type Derived struct {
	Name, Label string
	// SQL is an expression in a query on the model. It is nil for a value that Go works out.
	SQL clause.Expression
}

// Values holds what has been derived for one record. The accessor of a derived
// value reads from it, in place of the record.
type Values map[*Derived]any

// Derive returns the accessor of a derived value, which has the type and the size of like.
func (m *Model) Derive(d *Derived, like *Column) *Accessor {
	column := *like
	column.Owner = nil
	return &Accessor{Model: m, Kind: column.Kind, Column: &column, Derived: d}
}

// ColumnOf describes values of a Go type, for [Model.Derive].
func ColumnOf(t reflect.Type) *Column {
	return looseColumn(reflect.StructField{Name: "Value", Type: t}, place{})
}

// Read returns the plain value of a pointer to a value of the column's Go type.
func (c *Column) Read(pointer any) any { return c.read(reflect.ValueOf(pointer).Elem()) }

// Queryable reports whether the database can work the value out.
func (a *Accessor) Queryable() bool { return a.Derived == nil || a.Derived.SQL != nil }

// Term turns text that was made from [Accessor.SQL] or [Accessor.Exact] into a part of a statement.
func (a *Accessor) Term(sql string) clause.Expression {
	return a.filled(dialect.Expr("?", dialect.Raw(sql)))
}

func (a *Accessor) filled(sql clause.Expression) clause.Expression {
	if a.Derived == nil {
		return sql
	}
	return dialect.Fill(sql, a.Derived.SQL)
}

// NumberColumn describes exact numbers with so many decimals, or -1 if that is unknown.
func NumberColumn(scale int) *Column {
	column := ColumnOf(decimalType)
	if scale >= 0 {
		column.Precision, column.Scale = 65, scale
	}
	return column
}

// Like describes the field's values, for a value that is derived from them.
func (a *Accessor) Like() *Column {
	switch _, scale := a.Digits(); {
	case a.Kind == Decimal:
		return NumberColumn(scale)
	case a.Direct():
		return a.Column
	case a.Kind.Numeric():
		return ColumnOf(reflect.TypeFor[float64]())
	case a.Kind.Temporal():
		like := ColumnOf(timeType)
		like.Kind = a.Kind
		return like
	default:
		return ColumnOf(reflect.TypeFor[string]())
	}
}

// Ordered reports whether the field's values have a least and a greatest.
func (a *Accessor) Ordered() bool { return a.Kind.Numeric() || a.Kind.Temporal() || a.freeText() }

// Extreme is MIN or MAX, as function says, of SQL that holds the field's values.
func (a *Accessor) Extreme(function, sql string) string {
	if a.Direct() && a.Kind.Temporal() {
		return a.Model.Dialect.ExtremeTime(function, sql)
	}
	return function + "(" + sql + ")"
}

// Present is [Accessor.SQL], but NULL for the time that GORM stores for an unset field.
func (a *Accessor) Present() string {
	if a.Direct() && a.Kind.Temporal() && a.Derived == nil {
		return a.Model.Dialect.UnlessZero(a.SQL())
	}
	return a.SQL()
}

// Total describes the sum of the field's values.
func (a *Accessor) Total() *Column {
	if _, scale := a.Digits(); a.Kind != Float || scale >= 0 {
		return NumberColumn(scale)
	}
	return a.Like()
}

// Sum reads the result of a SUM of the field's values, which is zero for no rows.
func (a *Accessor) Sum(s Scanned) decimal.Decimal {
	sum := s.Sum()
	if _, scale := a.Digits(); a.Kind != Float || scale >= 0 {
		return sum
	}
	return a.denoised(sum.InexactFloat64())
}

// denoised cuts a float to the digits that the field's type holds, which drops the noise of binary fractions.
func (a *Accessor) denoised(float float64) decimal.Decimal {
	digits := 15
	if a.Direct() && a.Column.Base.Kind() == reflect.Float32 {
		digits = 7
	}
	number, _ := parseNumber(strconv.FormatFloat(float, 'g', digits, 64)) // An infinite sum reads as zero.
	return number
}
