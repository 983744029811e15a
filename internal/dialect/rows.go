package dialect

import (
	"encoding/hex"
	"encoding/json"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// Type is the SQL type of a [GivenColumn].
type Type int

// The types.
const (
	TextType Type = iota
	IntegerType
	// UnsignedType is for whole numbers beyond a BIGINT. SQLite takes them all for its greatest integer.
	UnsignedType
	FloatType
	DecimalType
	BoolType
	TimeType
	DateType
	JSONType
	BytesType
	// UUIDType is text, except on PostgreSQL, which compares no text with a UUID.
	UUIDType
)

// GivenColumn is a column of rows that no table holds.
type GivenColumn struct {
	Name string
	Type Type
	// Values holds a driver's value or a decimal for each row.
	Values []any
}

// Given selects rows that no table holds. They travel as one bound JSON document, so the
// statement is the same size however many there are. A value that some database cannot
// hold, such as NaN, is NULL on all of them.
func Given(db *gorm.DB, columns []GivenColumn) clause.Expression {
	d, zone := Of(db), zoneOf(db)
	rows, read := make([][]any, len(columns[0].Values)), make([]string, len(columns))
	for i := range rows {
		rows[i] = make([]any, len(columns))
		for j, column := range columns {
			rows[i][j] = d.givenText(column.Type, column.Values[i], zone)
		}
	}
	encoded, _ := json.Marshal(rows) // Texts and nils always encode.
	document, defined := string(encoded), make([]string, len(columns))
	for i, column := range columns {
		name := d.Quote(column.Name)
		read[i] = d.givenValue(column, i) + " AS " + name
		defined[i] = fmt.Sprintf("%s %s PATH '$[%d]'", name, column.inMySQL(), i)
	}
	selected := Raw(strings.Join(read, ", "))
	switch d {
	case Postgres:
		return Expr("SELECT ? FROM jsonb_array_elements(CAST(CAST(? AS TEXT) AS JSONB)) tungsten_given", selected, document)
	case MySQL:
		return Expr("SELECT ? FROM JSON_TABLE(?, '$[*]' COLUMNS (?)) tungsten_given", selected, document, Raw(strings.Join(defined, ", ")))
	default:
		return Expr("SELECT ? FROM json_each(?) tungsten_given", selected, document)
	}
}

var plainUUID = regexp.MustCompile(`^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$`)

// givenText writes a value as the text that the database casts back, or returns nil.
func (d Dialect) givenText(t Type, value any, zone *time.Location) any {
	switch v := value.(type) {
	case nil:
		return nil
	case bool:
		return map[bool]string{false: "0", true: "1"}[v]
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			return nil
		}
		return strconv.FormatFloat(v, 'g', -1, 64)
	case time.Time:
		return d.givenTime(t, v, zone)
	case []byte:
		if t == BytesType {
			return hex.EncodeToString(v)
		}
		return d.givenText(t, string(v), zone)
	case string:
		if t == JSONType && !json.Valid([]byte(v)) || t == UUIDType && !plainUUID.MatchString(v) {
			return nil
		}
		return strings.ReplaceAll(v, "\x00", "\uFFFD")
	default:
		return fmt.Sprint(v)
	}
}

func (d Dialect) givenTime(t Type, at time.Time, zone *time.Location) any {
	const clock = "2006-01-02 15:04:05.999999"
	switch {
	case at.IsZero() || at.UTC().Year() < 1 || at.UTC().Year() > 9999:
		return nil
	case t == DateType:
		return at.Format(time.DateOnly)
	case d == MySQL:
		return at.In(zone).Format(clock)
	case d == SQLite:
		return at.UTC().Format(clock + "999-07:00")
	default:
		return at.UTC().Format(clock + "-07:00")
	}
}

// zoneOf is the zone in which MySQL's driver writes the times that are bound. It is read
// by reflection, since only panel/database links the drivers.
func zoneOf(db *gorm.DB) *time.Location {
	v := reflect.ValueOf(db.Dialector)
	for _, name := range []string{"Config", "DSNConfig", "Loc"} {
		if v = reflect.Indirect(v); v.Kind() != reflect.Struct {
			return time.UTC
		}
		v = v.FieldByName(name)
	}
	if v.IsValid() {
		if zone, _ := reflect.TypeAssert[*time.Location](v); zone != nil {
			return zone
		}
	}
	return time.UTC
}

// givenValue reads the nth cell of a row.
func (d Dialect) givenValue(column GivenColumn, n int) string {
	switch d {
	case Postgres:
		cell := fmt.Sprintf("(tungsten_given.value ->> %d)", n)
		if column.Type == BytesType {
			return "decode(" + cell + ", 'hex')"
		}
		return "CAST(" + cell + " AS " + postgresTypes[column.Type] + ")"
	case MySQL:
		cell := "tungsten_given." + d.Quote(column.Name)
		if column.Type == BytesType {
			return "UNHEX(" + cell + ")"
		}
		return cell
	default:
		cell := fmt.Sprintf("json_extract(tungsten_given.value, '$[%d]')", n)
		if column.Type == BytesType {
			return "unhex(" + cell + ")"
		}
		// The cast also gives the affinity by which a number equals its text.
		return "CAST(" + cell + " AS " + sqliteTypes[column.Type] + ")"
	}
}

var (
	postgresTypes = map[Type]string{
		TextType: "TEXT", IntegerType: "BIGINT", FloatType: "DOUBLE PRECISION", DecimalType: "NUMERIC", BoolType: "BOOLEAN",
		TimeType: "TIMESTAMPTZ", DateType: "DATE", JSONType: "JSON", UnsignedType: "NUMERIC", UUIDType: "UUID",
	}
	sqliteTypes = map[Type]string{
		TextType: "TEXT", IntegerType: "INTEGER", FloatType: "REAL", DecimalType: "NUMERIC", BoolType: "INTEGER",
		TimeType: "TEXT", DateType: "TEXT", JSONType: "BLOB", UnsignedType: "INTEGER", UUIDType: "TEXT",
	}
	mysqlTypes = map[Type]string{
		IntegerType: "BIGINT", UnsignedType: "DECIMAL(20)", FloatType: "DOUBLE", BoolType: "TINYINT", TimeType: "DATETIME(6)", DateType: "DATE",
	}
)

func (c GivenColumn) inMySQL() string {
	if name, fixed := mysqlTypes[c.Type]; fixed {
		return name
	}
	if c.Type != DecimalType {
		return "LONGTEXT CHARACTER SET utf8mb4"
	}
	// Zeros that no value has would be found by a search.
	const mostDecimals = 30
	scale := 0
	for _, value := range c.Values {
		if number, ok := value.(decimal.Decimal); ok {
			scale = max(scale, -int(number.Exponent()))
		}
	}
	return fmt.Sprintf("DECIMAL(65,%d)", min(scale, mostDecimals))
}
