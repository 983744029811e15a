package model

import (
	"database/sql"
	"database/sql/driver"
	"encoding"
	"encoding/json"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm/schema"
)

var (
	timeType    = reflect.TypeFor[time.Time]()
	decimalType = reflect.TypeFor[decimal.Decimal]()
)

// codec converts between a field's Go type and plain values.
type codec struct {
	Kind Kind
	// Nullable is whether the Go type can say "no value".
	Nullable bool
	// Base is the type inside any pointer or sql.Null wrapper.
	Base reflect.Type
}

func codecFor(field *schema.Field) codec {
	c := codecOf(field.FieldType)
	columnType := strings.ToLower(string(field.DataType))
	switch {
	case strings.EqualFold(field.TagSettings["SERIALIZER"], "json"), columnType == "json", columnType == "jsonb":
		c.Kind = JSON
	case c.Kind == Time && columnType == "date":
		c.Kind = Date
	}
	return c
}

func codecOf(t reflect.Type) codec {
	var c codec
	for t.Kind() == reflect.Pointer || isNullWrapper(t) {
		c.Nullable = true
		if t.Kind() == reflect.Pointer {
			t = t.Elem()
		} else {
			t = t.Field(0).Type
		}
	}
	c.Base, c.Kind = t, kindOf(t)
	return c
}

// isNullWrapper recognises sql.NullString and the many types shaped like it.
func isNullWrapper(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && t.NumField() == 2 && t.Field(0).IsExported() &&
		t.Field(1).Name == "Valid" && t.Field(1).Type.Kind() == reflect.Bool
}

func kindOf(t reflect.Type) Kind {
	switch zero := reflect.Zero(t); {
	case t.Kind() == reflect.String:
		return Text
	case t.Kind() == reflect.Bool:
		return Bool
	case zero.CanInt(), zero.CanUint():
		return Integer
	case zero.CanFloat():
		return Float
	case t.ConvertibleTo(decimalType):
		return Decimal
	case t.ConvertibleTo(timeType):
		return Time
	case t == reflect.TypeFor[json.RawMessage]():
		return JSON
	case implements[driver.Valuer](t) && implements[sql.Scanner](t):
		return Text
	case isBytes(t):
		return Bytes
	default:
		return Unsupported
	}
}

func implements[I any](t reflect.Type) bool {
	return reflect.PointerTo(t).Implements(reflect.TypeFor[I]())
}

func isBytes(t reflect.Type) bool {
	return t.Kind() == reflect.Slice && t.Elem().Kind() == reflect.Uint8
}

func (c codec) isUUID() bool {
	return c.Kind == Text && c.Base.Kind() == reflect.Array && c.Base.Len() == 16 && c.Base.Elem().Kind() == reflect.Uint8
}

// FreeText reports whether the field holds any string, the empty one included.
func (c codec) FreeText() bool { return c.Kind == Text && c.Base.Kind() == reflect.String }

// Plain returns any Go value as a plain one, such as an enum constant's text.
func Plain(value any) any {
	if value == nil {
		return nil
	}
	holder := reflect.New(reflect.TypeOf(value)).Elem()
	holder.Set(reflect.ValueOf(value))
	return codecOf(holder.Type()).read(holder)
}

// Holdable reports whether a Go value is nil, or of a type that [Plain] knows.
func Holdable(value any) bool {
	return value == nil || codecOf(reflect.TypeOf(value)).Kind != Unsupported
}

// read returns the plain value of an addressable field.
func (c codec) read(v reflect.Value) any {
	for v.Type() != c.Base {
		switch {
		case v.Kind() == reflect.Pointer:
			if v = v.Elem(); !v.IsValid() {
				return nil
			}
		case v.Field(1).Bool():
			v = v.Field(0)
		default:
			return nil
		}
	}
	switch {
	case v.Kind() == reflect.String && (c.Kind != JSON || v.Len() > 0):
		return v.String()
	case c.Kind == JSON:
		return readJSON(v)
	case c.Kind == Bool:
		return v.Bool()
	case v.CanInt():
		return v.Int()
	case v.CanUint():
		return unsigned(v.Uint())
	case v.CanFloat():
		// The shortest text of a float32 is the number that somebody typed.
		number, _ := strconv.ParseFloat(strconv.FormatFloat(v.Float(), 'g', -1, v.Type().Bits()), 64)
		return number
	case c.Base == decimalType:
		return v.Interface()
	case c.Kind == Decimal:
		return v.Convert(decimalType).Interface()
	case c.Kind.Temporal():
		if c.Base != timeType {
			v = v.Convert(timeType)
		}
		if t, _ := reflect.TypeAssert[time.Time](v); !t.IsZero() {
			return t
		}
		return nil
	case c.Kind == Bytes && !v.IsNil():
		return v.Bytes()
	case c.Kind == Text:
		return readCustom(v.Addr().Interface())
	default:
		return nil
	}
}

func readJSON(v reflect.Value) any {
	var document []byte
	if isBytes(v.Type()) {
		document = v.Bytes()
	} else if v.Kind() != reflect.String {
		document, _ = json.Marshal(v.Addr().Interface())
	}
	if len(document) == 0 || string(document) == "null" {
		return nil
	}
	return string(document)
}

func readCustom(pointer any) any {
	if marshaler, ok := pointer.(encoding.TextMarshaler); ok {
		if text, err := marshaler.MarshalText(); err == nil {
			return string(text)
		}
	}
	valuer, ok := pointer.(driver.Valuer)
	if !ok {
		return nil
	}
	switch value, _ := valuer.Value(); value := value.(type) {
	case nil:
		return nil
	case []byte:
		return string(value)
	default:
		return Text.Format(value)
	}
}

// write stores a plain value in a field. Nil stores the type's zero value. It
// replaces rather than changes what the field points at, so copies stay intact.
func (c codec) write(field reflect.Value, value any) error {
	if value == nil {
		field.SetZero()
		return nil
	}
	if field.Type() == c.Base && c.writeAsIs(field, value) {
		return nil
	}
	if field.Kind() == reflect.Pointer && field.Type().Elem() == c.Base {
		fresh, err := c.typed(value)
		if err == nil {
			field.Set(fresh.Addr())
		}
		return err
	}
	fresh := reflect.New(field.Type()).Elem()
	v := fresh
	for v.Type() != c.Base {
		if v.Kind() == reflect.Pointer {
			v = allocate(v)
		} else {
			v.Field(1).SetBool(true)
			v = v.Field(0)
		}
	}
	if err := c.writeBase(v, value); err != nil {
		return err
	}
	field.Set(fresh)
	return nil
}

// writeAsIs stores a value that needs no conversion, and reports false for any other.
func (c codec) writeAsIs(v reflect.Value, value any) bool {
	switch plain := value.(type) {
	case string:
		if c.FreeText() && Storable(plain) {
			v.SetString(plain)
			return true
		}
	case bool:
		if c.Kind == Bool {
			v.SetBool(plain)
			return true
		}
	case int64:
		if v.CanInt() && !v.OverflowInt(plain) && c.Kind == Integer {
			v.SetInt(plain)
			return true
		}
	case time.Time:
		midnight := plain.Equal(plain.Truncate(24 * time.Hour))
		if year := plain.Year(); c.Base == timeType && plain.Location() == time.UTC && year >= 1 && year <= 9999 && (c.Kind == Time || c.Kind == Date && midnight) {
			v.Set(reflect.ValueOf(value))
			return true
		}
	}
	return false
}

func (c codec) writeBase(v reflect.Value, value any) error {
	if c.writeAsIs(v, value) {
		return nil
	}
	value, err := c.Kind.Parse(c.Kind.Format(value))
	if err != nil {
		return err
	}
	if number, ok := Number(value); ok {
		return writeNumber(v, number)
	}
	text, isText := value.(string)
	switch {
	case c.Kind == Unsupported:
		return ErrInvalid
	case c.Kind == JSON && !json.Valid([]byte(text)):
		return ErrInvalid
	case !isText, v.Kind() == reflect.String, c.Kind == JSON && isBytes(c.Base):
		v.Set(reflect.ValueOf(value).Convert(c.Base))
	case c.Kind == JSON:
		err = json.Unmarshal([]byte(text), v.Addr().Interface())
	default:
		err = writeCustom(v.Addr().Interface(), text)
	}
	if err != nil {
		return fmt.Errorf("%w: %w", ErrInvalid, err)
	}
	return nil
}

func writeCustom(pointer any, text string) error {
	switch target := pointer.(type) {
	case encoding.TextUnmarshaler:
		return target.UnmarshalText([]byte(text))
	case sql.Scanner:
		return target.Scan(text)
	default:
		return ErrInvalid
	}
}

func writeNumber(v reflect.Value, number decimal.Decimal) error {
	switch {
	case v.CanInt():
		n := number.BigInt()
		if !n.IsInt64() || v.OverflowInt(n.Int64()) {
			return ErrRange
		}
		v.SetInt(n.Int64())
	case v.CanUint():
		n := number.BigInt()
		if !n.IsUint64() || v.OverflowUint(n.Uint64()) {
			return ErrRange
		}
		v.SetUint(n.Uint64())
	case v.CanFloat():
		n, err := strconv.ParseFloat(number.String(), v.Type().Bits())
		if err != nil {
			return ErrRange
		}
		v.SetFloat(n)
	default:
		v.Set(reflect.ValueOf(number).Convert(v.Type()))
	}
	return nil
}

// typed returns a plain value in the field's own type, whose Value method, if
// it has one, knows how the database stores it.
func (c codec) typed(value any) (reflect.Value, error) {
	v := reflect.New(c.Base).Elem()
	return v, c.writeBase(v, value)
}
