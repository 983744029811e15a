package model

import (
	"context"
	"reflect"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// The conditions in this file match no record whose value is NULL, and through a relation to
// many records they match if one of those does. [dialect.Not] gives all the other records.

// Holding matches records whose text has phrase at an anchor, whatever its case and accents.
func (a *Accessor) Holding(phrase string, at dialect.Anchor) clause.Expression {
	return a.through(a.Model.Dialect.Holds(a.local(), phrase, at))
}

// Bound is one side of a range of numbers. Its Operator is <, <=, > or >=.
type Bound struct {
	Operator string
	Number   decimal.Decimal
}

// ParseBound reads a number with no more digits than every database compares.
func ParseBound(text string) (decimal.Decimal, bool) {
	const mostWhole, mostDecimals = 30, 20
	n, err := parseNumber(text)
	return n, err == nil && n.Abs().LessThan(decimal.New(1, mostWhole)) && n.Equal(n.Truncate(mostDecimals))
}

// Within matches records whose number keeps all of bounds.
func (a *Accessor) Within(bounds ...Bound) clause.Expression {
	d, sql := a.Model.Dialect, a.local()
	if a.Direct() && a.Kind == Decimal && a.Column.storedAsText() {
		sql = d.AsNumber(sql)
	}
	if a.Derived != nil && a.Kind == Decimal {
		sql = d.Reckoned(sql)
	}
	all := make([]clause.Expression, len(bounds))
	for i, bound := range bounds {
		number := a.nearest(bound.Number, bound.Operator == ">=" || bound.Operator == "<")
		all[i] = dialect.Expr("? "+bound.Operator+" ?", dialect.Raw(sql), d.Number(number, a.Kind == Float))
	}
	return a.through(dialect.All(all...))
}

// nearest moves a bound to a number that the field can hold, without changing which values keep
// it. least is whether the bound parts the values below n from the rest.
func (a *Accessor) nearest(n decimal.Decimal, least bool) decimal.Decimal {
	_, scale := a.Digits()
	if a.Kind == Integer {
		scale = 0
	}
	switch {
	case a.Direct() && a.Column.Base.Kind() == reflect.Float32:
		// GORM stores a float32 widened, where other programs store its shortest form.
		widened := decimal.NewFromFloat(float64(float32(n.InexactFloat64())))
		if least {
			return decimal.Min(n, widened)
		}
		return decimal.Max(n, widened)
	case a.Kind == Float || scale < 0:
		return n
	case least:
		return n.RoundCeil(int32(scale))
	default:
		return n.RoundFloor(int32(scale))
	}
}

// firstDay is later than the zero time, which stands for no time at all.
var firstDay = time.Date(2, 1, 1, 0, 0, 0, 0, time.UTC)

// Between is [Accessor.During] without the records that hold the zero time.
func (a *Accessor) Between(start, end time.Time) clause.Expression {
	if start.Before(firstDay) {
		start = firstDay
	}
	return a.During(start, end)
}

// Truth matches records whose boolean is yes, or else is false. An integer is true unless it is 0.
func (a *Accessor) Truth(yes bool) clause.Expression {
	sql := dialect.Raw(a.local())
	switch {
	case !a.Direct():
		return a.through(dialect.Expr("? = ?", sql, Bool.Format(yes)))
	case a.Kind == Bool:
		return a.through(dialect.Expr("? = ?", sql, yes))
	case yes:
		return a.through(dialect.Expr("? <> 0", sql))
	default:
		return a.through(dialect.Expr("? = 0", sql))
	}
}

// Filled matches records that have a value: not NULL, the empty text, the zero time, or the
// zero by which a foreign key that cannot be nil says "none".
func (a *Accessor) Filled() clause.Expression {
	switch column := a.Columns()[0]; {
	case a.IsItem():
		return a.Across.Any(nil)
	case a.Kind.Temporal():
		return a.Between(time.Time{}, time.Time{})
	case a.Kind == Text, a.Kind == JSON, a.Kind == Link && column.Kind == Text:
		return a.through(dialect.Expr("? > 0", dialect.Raw(a.Model.Dialect.Length(a.local()))))
	case a.Kind == Link && column.Kind == Integer && column.FieldType == column.Base:
		return a.through(dialect.Expr("? <> 0", dialect.Raw(a.local())))
	default:
		return a.through(dialect.Expr("? IS NOT NULL", dialect.Raw(a.local())))
	}
}

// OneOf is [Accessor.Among] without the texts that the database says the column cannot hold.
func (a *Accessor) OneOf(db *gorm.DB, texts ...string) (_ clause.Expression, err error) {
	matches := make([]clause.Expression, len(texts))
	for i, text := range texts {
		if matches[i], err = a.Among(text); err != nil {
			return nil, err
		}
	}
	possible, err := a.Model.Possible(db, a.Columns(), matches)
	if len(possible) == len(matches) {
		// All values together need only one subquery on a related table.
		return a.Among(texts...)
	}
	return dialect.Any(possible...), err
}

// Into matches records whose link, of one column, holds one of the values that a subquery selects.
func (a *Accessor) Into(values clause.Expression) clause.Expression {
	return a.through(dialect.Expr("? IN ( ? )", dialect.Raw(a.local()), values))
}

// IsItem reports whether the accessor is that of [Across.Item].
func (a *Accessor) IsItem() bool {
	return a.Across != nil && a.Kind == Link && len(a.Relation.path) == 0
}

// Holders turns a query on the model into one on the records that hold the value, which differ
// across a relation to many, and returns the accessor for that query.
func (a *Accessor) Holders(ctx context.Context, rows *gorm.DB) (*Accessor, *gorm.DB) {
	if a.Across == nil {
		return a, rows
	}
	own := *a
	own.Model, own.Across = a.Across.Collection.Target, nil
	return &own, a.Across.itemsOf(ctx, rows)
}

// LinkedFrom matches the related records that a link of one of rows points at.
func (a *Accessor) LinkedFrom(ctx context.Context, rows *gorm.DB) clause.Expression {
	link, rows := a.Holders(ctx, rows)
	var foreign []any
	for _, column := range link.Relation.Foreign {
		part := Accessor{Model: link.Model, Via: link.Via, Column: column}
		foreign = append(foreign, dialect.Raw(part.SQL()))
	}
	marks := "?"
	for range foreign[1:] {
		marks += ", ?"
	}
	return dialect.Expr("( ? ) IN ( ? )", link.Relation.Target.list(link.Relation.References), rows.Select(marks, foreign...))
}
