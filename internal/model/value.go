package model

import (
	"encoding/hex"
	"errors"
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/shopspring/decimal"
)

// Kind is what a field holds, whatever Go type wraps it.
//
// Values cross this package's border in one of a few plain types: nil for no
// value, string, bool, int64, float64, decimal.Decimal, time.Time and []byte.
type Kind int

// The kinds of field.
const (
	Unsupported Kind = iota
	Text
	Integer
	Float
	Decimal
	Bool
	// Time is an instant, and Date a day that is the same in every time zone.
	Time
	Date
	// JSON is a document, whose value is its text.
	JSON
	Bytes
	// Link is a belongs-to relation, whose value is the related record's key.
	Link
	// Links is a many-to-many relation, whose value is a JSON list of keys.
	Links
	// Children is a has-many relation. It has items, but no value.
	Children
)

// Numeric reports whether values of the kind are numbers.
func (k Kind) Numeric() bool { return k == Integer || k == Float || k == Decimal }

// Temporal reports whether values of the kind are times.
func (k Kind) Temporal() bool { return k == Time || k == Date }

// The reasons for which a field cannot hold a value.
var (
	ErrInvalid  = errors.New("not a value of the field's type")
	ErrFraction = errors.New("not a whole number")
	ErrRange    = errors.New("outside the range of the field's type")
)

// Format writes a plain value as text, exactly. Parse reads it back.
func (k Kind) Format(value any) string {
	switch v := value.(type) {
	case nil:
		return ""
	case string:
		return v
	case int64:
		return strconv.FormatInt(v, 10)
	case float64:
		return strconv.FormatFloat(v, 'f', -1, 64)
	case time.Time:
		if k == Date {
			return v.Format(time.DateOnly)
		}
		return v.UTC().Format(time.RFC3339Nano)
	case []byte:
		return hex.EncodeToString(v)
	default:
		return fmt.Sprint(v)
	}
}

var timeLayouts = []string{
	time.RFC3339Nano, time.DateOnly, "2006-01-02 15:04:05.999999999Z07:00",
	"2006-01-02 15:04:05.999999999", "2006-01-02T15:04:05.999999999",
}

// Parse reads text as a plain value of the kind.
func (k Kind) Parse(text string) (any, error) {
	switch {
	case !Storable(text):
	case k.Numeric():
		number, err := parseNumber(text)
		if err == nil && k == Integer {
			return wholeNumber(number)
		}
		return number, err
	case k == Bool:
		if value, err := strconv.ParseBool(text); err == nil {
			return value, nil
		}
	case k.Temporal():
		for _, layout := range timeLayouts {
			// MySQL's driver refuses to send any other year.
			if value, err := time.Parse(layout, text); err == nil && value.UTC().Year() >= 1 && value.UTC().Year() <= 9999 {
				return value, nil
			}
		}
	case k == Bytes:
		if value, err := hex.DecodeString(text); err == nil {
			return value, nil
		}
	default:
		return text, nil
	}
	return nil, ErrInvalid
}

// Storable reports whether every database can hold text.
func Storable(text string) bool { return utf8.ValidString(text) && !strings.Contains(text, "\x00") }

// parseNumber bounds the exponent, since "1e999999999" would fill the memory.
func parseNumber(text string) (decimal.Decimal, error) {
	const mostDigits = 400
	if len(text) > mostDigits {
		return decimal.Zero, ErrRange
	}
	number, err := decimal.NewFromString(text)
	if err != nil || strings.Contains(text, ".-") || strings.Contains(text, ".+") {
		return decimal.Zero, ErrInvalid
	}
	if number.Exponent() > mostDigits || number.Exponent() < -mostDigits {
		return decimal.Zero, ErrRange
	}
	return number, nil
}

func wholeNumber(number decimal.Decimal) (any, error) {
	if !number.IsInteger() {
		return nil, ErrFraction
	}
	if n := number.BigInt(); n.IsInt64() {
		return n.Int64(), nil
	}
	return number, nil
}

// Number returns a plain value as a decimal, if it is a finite number.
func Number(value any) (decimal.Decimal, bool) {
	switch v := value.(type) {
	case int64:
		return decimal.NewFromInt(v), true
	case float64:
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			return decimal.NewFromFloat(v), true
		}
	case decimal.Decimal:
		return v, true
	}
	return decimal.Zero, false
}

func unsigned(n uint64) any {
	if n > math.MaxInt64 {
		return decimal.NewFromBigInt(new(big.Int).SetUint64(n), 0)
	}
	return int64(n)
}

// Message is the catalogue's message for a value that a field of the kind refused.
func (k Kind) Message(err error) string {
	switch {
	case errors.Is(err, ErrRange):
		return "invalid.range"
	case errors.Is(err, ErrFraction), k == Integer:
		return "invalid.whole"
	case k.Numeric():
		return "invalid.number"
	case k == JSON:
		return "invalid.json"
	default:
		return "invalid.value"
	}
}
