package model

import (
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/shopspring/decimal"
	"gorm.io/gorm/schema"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

var sizedType = regexp.MustCompile(`(?i)^\s*(?:(decimal|numeric)|n?(?:var)?char|character(?: varying)?)\s*\(\s*(\d+)\s*(?:,\s*(\d+)\s*)?\)`)

// Length is the most characters that the column holds, or 0 if unlimited.
func (a *Accessor) Length() int {
	if !a.Direct() || !a.Column.FreeText() {
		return 0
	}
	if match := sizedType.FindStringSubmatch(string(a.Column.DataType)); match != nil && match[1] == "" {
		length, _ := strconv.Atoi(match[2])
		return length
	}
	return a.Column.Size
}

// Digits returns how many digits the column holds in all and after the point.
// Both are -1 if the model does not say.
func (a *Accessor) Digits() (precision, scale int) {
	if !a.Direct() || !a.Kind.Numeric() {
		return -1, -1
	}
	if match := sizedType.FindStringSubmatch(string(a.Column.DataType)); match != nil && match[1] != "" {
		precision, _ = strconv.Atoi(match[2])
		scale, _ = strconv.Atoi(match[3])
		return precision, scale
	}
	if a.Column.Precision > 0 {
		return a.Column.Precision, a.Column.Scale
	}
	return -1, -1
}

// Fits reports whether the column keeps every digit of number.
func (a *Accessor) Fits(number decimal.Decimal) bool {
	if precision, scale := a.Digits(); precision > 0 && number.Abs().GreaterThanOrEqual(decimal.New(1, int32(precision-scale))) {
		return false
	}
	if a.Model.Dialect != dialect.SQLite || !a.Direct() || a.Kind != Decimal || a.Column.Loose || a.Column.storedAsText() {
		return true
	}
	// SQLite turns a decimal into a float, unless it is a whole number.
	float := number.InexactFloat64()
	return number.IsInteger() && number.BigInt().IsInt64() || !math.IsInf(float, 0) && decimal.NewFromFloat(float).Equal(number)
}

// storedAsText is true of a decimal whose tag gives no type: GORM makes it text.
func (c *Column) storedAsText() bool {
	return c.DataType == schema.String || strings.EqualFold(string(c.DataType), "text")
}

var clockType = regexp.MustCompile(`(?i)^\s*time\b`)

// HoldsClock reports whether text is kept in a column of the database's type for a time of day.
func (c *Column) HoldsClock() bool {
	return c.Kind == Text && clockType.MatchString(string(c.DataType))
}
