package model

import (
	"database/sql"
	"database/sql/driver"
	"reflect"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"
)

// Scanned holds whatever a database returned for an expression.
type Scanned struct{ value any }

// Scan implements sql.Scanner.
func (s *Scanned) Scan(value any) error {
	if bytes, ok := value.([]byte); ok {
		value = slices.Clone(bytes)
	}
	s.value = value
	return nil
}

// Value implements driver.Valuer, which makes GORM treat Scanned as a column.
func (s Scanned) Value() (driver.Value, error) { return s.value, nil }

// GormDataType tells GORM that Scanned is not a relation.
func (Scanned) GormDataType() string { return "scanned" }

// Text is the value as the database wrote it.
func (s Scanned) Text() string {
	if bytes, ok := s.value.([]byte); ok {
		return string(bytes)
	}
	return Text.Format(Plain(s.value))
}

// Sum reads the result of a SUM. A float is cut to the 15 digits that it holds
// exactly, which drops the noise of binary fractions.
func (s Scanned) Sum() decimal.Decimal {
	text := s.Text()
	if float, ok := s.value.(float64); ok {
		text = strconv.FormatFloat(float, 'g', 15, 64)
	}
	sum, _ := parseNumber(text) // The sum of no rows is NULL, which reads as zero.
	return sum
}

// Read returns the plain value of the accessor's Exact expression, as scanned.
func (a *Accessor) Read(s Scanned) any {
	if s.value == nil {
		return nil
	}
	if a.Direct() && a.Kind != JSON {
		typed := reflect.New(a.Column.Base)
		if scanner, ok := reflect.TypeAssert[sql.Scanner](typed); ok && scanner.Scan(s.value) == nil {
			return a.Column.read(typed.Elem())
		}
	}
	if bytes, ok := s.value.([]byte); ok && a.Kind == Bytes {
		return bytes
	}
	// The field's own type rounds a float32 to what the record shows.
	if value, err := a.Parse(s.Text()); err == nil {
		if float, ok := value.(float64); ok && a.Derived != nil {
			return a.denoised(float).InexactFloat64()
		}
		return value
	}
	return s.Text()
}
