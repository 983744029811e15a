package display

import (
	"encoding/json"
	"math"
	"time"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Exact writes a stored number in full, with at least the format's decimals.
func (f *Format) Exact(stored any) string {
	amount, ok := f.Amount(stored)
	if !ok {
		return f.Field.Kind.Format(stored)
	}
	if places := int32(f.Decimals); places > 0 && amount.Equal(amount.Truncate(places)) {
		return amount.StringFixed(places)
	}
	return amount.String()
}

// JSON returns the value for a program to read. Money and decimals are strings,
// since a JSON number would lose digits in most readers.
func (f *Format) JSON(c *panel.Context, record any) any {
	stored := f.Field.Get(record)
	if yes, ok := f.truth(stored); ok {
		return yes
	}
	if _, isDecimal := stored.(decimal.Decimal); isDecimal || f.Style == Money && stored != nil {
		return f.Exact(stored)
	}
	switch v := stored.(type) {
	case time.Time:
		if f.dateOnly() {
			return f.Local(c, v).Format(time.DateOnly)
		}
		return f.Local(c, v).Format(time.RFC3339Nano)
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return f.Field.Kind.Format(v)
		}
	case []byte:
		return f.Field.Kind.Format(v)
	case string:
		if f.Field.Kind == model.Link {
			return f.Value(c, record).Label
		}
		if f.Field.Kind == model.JSON && json.Valid([]byte(v)) {
			return json.RawMessage(v)
		}
	}
	return stored
}

// Cell returns the value for an export.
func (f *Format) Cell(c *panel.Context, record any) any {
	if f.named() {
		return f.Choices.Of(c, record).Label
	}
	stored := f.Field.Get(record)
	if yes, ok := f.truth(stored); ok {
		return yes
	}
	switch v := stored.(type) {
	case time.Time:
		return f.Local(c, v)
	case []byte:
		return f.Field.Kind.Format(v)
	}
	if f.MinorUnits {
		if amount, ok := f.Amount(stored); ok {
			return amount
		}
	}
	return stored
}

// CellFormat is how the values of Cell look in a workbook.
func (f *Format) CellFormat() export.Format {
	switch {
	case f.Style == Money:
		return export.Money(f.Symbol, f.Decimals)
	case f.Style == Number && (f.Decimals >= 0 || f.Field.Kind == model.Integer):
		return export.Number(max(f.Decimals, 0))
	case f.Field.Kind.Temporal() && f.dateOnly():
		return export.Date()
	case f.Field.Kind.Temporal():
		return export.DateTime()
	default:
		return export.Format{}
	}
}
