package model

import (
	"context"
	"database/sql"
	"math"
	"reflect"
	"time"

	"github.com/shopspring/decimal"
)

// target takes one column of a row, and is used again for the next.
type target interface {
	// into is what to give to Rows.Scan.
	into() any
	null() bool
	// store puts what was scanned in the column's field of a struct, which must be empty.
	store(ctx context.Context, record reflect.Value) error
}

// targetOf scans the commonest types directly. GORM's way allocates twice for each cell.
func targetOf(c *Column) target {
	// A column that has been taught to scan in another way has other targets in its pool.
	usual := c.Base != nil && reflect.TypeOf(c.NewValuePool.Get()) == reflect.PointerTo(reflect.PointerTo(c.Base))
	if !usual || c.Serializer != nil || c.FieldType != c.Base || len(c.index) > 1 {
		return &pooled{column: c}
	}
	switch {
	case c.Base == timeType:
		return &direct[time.Time]{column: c}
	case c.Base == decimalType:
		return &direct[decimal.Decimal]{column: c}
	case implements[sql.Scanner](c.Base):
	case c.Base.Kind() == reflect.String:
		return &direct[string]{column: c}
	case c.Base.Kind() == reflect.Bool:
		return &direct[bool]{column: c}
	case c.Base.Kind() == reflect.Int64, c.Base.Kind() == reflect.Int && c.Base.Bits() == 64:
		return &direct[int64]{column: c}
	case c.Base.Kind() == reflect.Uint64, c.Base.Kind() == reflect.Uint && c.Base.Bits() == 64:
		return &direct[uint64]{column: c}
	}
	return &pooled{column: c}
}

func isDirectTime(c *Column) bool {
	_, is := targetOf(c).(*direct[time.Time])
	return is
}

type direct[V any] struct {
	column *Column
	sql.Null[V]
}

func (d *direct[V]) Scan(source any) error {
	// These would otherwise be converted by way of text, or of long arithmetic.
	switch into := any(&d.V).(type) {
	case *uint64:
		if n, ok := source.(int64); ok && n >= 0 {
			*into, d.Valid = uint64(n), true
			return nil
		}
	case *decimal.Decimal:
		if float, ok := source.(float64); ok {
			*into, d.Valid = decimalOf(float), true
			return nil
		}
	case *time.Time:
		if text, ok := source.(string); ok {
			if *into, d.Valid = usualTime(text); d.Valid {
				return nil
			}
			source = timeOrText(text)
		}
	}
	if d.V, d.Valid = source.(V); d.Valid {
		return nil
	}
	return d.Null.Scan(source)
}

// decimalOf is decimal.NewFromFloat, and quick for the few decimals that money has.
func decimalOf(float float64) decimal.Decimal {
	const exact = 1e15
	for places, scale := int32(0), 1.0; places <= 4; places, scale = places+1, scale*10 {
		if units := math.Round(float * scale); math.Abs(units) < exact && units/scale == float {
			return decimal.New(int64(units), -places)
		}
	}
	return decimal.NewFromFloat(float)
}

func (d *direct[V]) into() any { return d }

func (d *direct[V]) null() bool { return !d.Valid }

func (d *direct[V]) store(_ context.Context, record reflect.Value) error {
	switch field := record.Field(d.column.index[0]); value := any(&d.V).(type) {
	case *string:
		field.SetString(*value)
	case *bool:
		field.SetBool(*value)
	case *int64:
		field.SetInt(*value)
	case *uint64:
		field.SetUint(*value)
	default:
		field.Set(reflect.ValueOf(value).Elem())
	}
	return nil
}

type pooled struct {
	column *Column
	value  any
}

func (p *pooled) into() any {
	p.value = p.column.NewValuePool.Get()
	return p.value
}

// null reads one of GORM's targets, which are pointers to pointers.
func (p *pooled) null() bool {
	v := reflect.ValueOf(p.value).Elem()
	return v.Kind() == reflect.Pointer && v.IsNil()
}

func (p *pooled) store(ctx context.Context, record reflect.Value) error {
	defer p.column.NewValuePool.Put(p.value)
	return p.column.Set(ctx, record, p.value)
}
