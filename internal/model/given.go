package model

import (
	"context"
	"database/sql/driver"
	"maps"
	"reflect"
	"slices"
	"strings"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Over returns a query on the model that reads the rows of a subquery in place of its table.
func (m *Model) Over(db *gorm.DB, rows any) *gorm.DB {
	query := db.Model(m.New())
	query.Statement.Table = m.Schema.Table[strings.LastIndex(m.Schema.Table, ".")+1:]
	query.Statement.TableExpr = &clause.Expr{SQL: "( ? ) ?", Vars: []any{rows, dialect.Raw(m.Alias())}}
	return query
}

// numberColumn numbers the records that a program has given. Scanning it puts the record
// itself in place of what the database made of it, so nothing is rounded or left out.
const numberColumn = "tungsten_row"

// Numbered returns the model for queries from [Model.Given]. Its rows are in the order of
// their numbers, and find returns the record that has one.
func (m *Model) Numbered(find func(ctx context.Context, number int64) any) *Model {
	adapting.Lock()
	defer adapting.Unlock()
	if m.Schema.FieldsByDBName[numberColumn] == nil {
		fields := maps.Clone(m.Schema.FieldsByDBName)
		fields[numberColumn] = m.numberField(find)
		m.Schema.FieldsByDBName = fields
	}
	numbered := *m
	numbered.number = &Column{Field: m.Schema.FieldsByDBName[numberColumn]}
	return &numbered
}

// IsGiven reports whether the model is from [Model.Numbered].
func (m *Model) IsGiven() bool { return m.number != nil }

// numberField is known to GORM only by its column's name, so it is never migrated or written.
func (m *Model) numberField(find func(context.Context, int64) any) *schema.Field {
	return &schema.Field{
		Name: numberColumn, DBName: numberColumn, Schema: m.Schema, Readable: true, IgnoreMigration: true, NewValuePool: numbers{},
		Set: func(ctx context.Context, record reflect.Value, cell any) error {
			if number, ok := cell.(*int64); ok {
				if given := find(ctx, *number); given != nil {
					reflect.Indirect(record).Set(structOf(m.detached(given, specimenDepth)))
				}
			}
			return nil
		},
	}
}

type numbers struct{}

func (numbers) Get() any { return new(int64) }
func (numbers) Put(any)  {}

// detached copies a record so that loading its relations leaves the original alone.
func (m *Model) detached(record any, depth int) any {
	clone := m.Clone(record)
	for _, relation := range m.Relations {
		if related, ok := relation.related(structOf(clone)); ok && depth > 0 {
			copied, field := reflect.ValueOf(relation.Target.detached(related.Addr().Interface(), depth-1)), relation.reach(structOf(clone))
			if field.Kind() != reflect.Pointer {
				copied = copied.Elem()
			}
			field.Set(copied)
		}
	}
	return clone
}

// Given returns the subquery of records, which are pointers to a [Model.Numbered] model.
// Their numbers start at first.
func (m *Model) Given(db *gorm.DB, records []any, first int64) clause.Expression {
	columns := make([]dialect.GivenColumn, 0, len(m.Columns)+1)
	for _, column := range m.Columns {
		given := dialect.GivenColumn{Name: column.DBName, Values: make([]any, len(records))}
		for i, record := range records {
			given.Values[i] = column.given(db.Statement.Context, structOf(record))
		}
		given.Type = column.givenType(given.Values)
		columns = append(columns, given)
	}
	numbers := dialect.GivenColumn{Name: numberColumn, Type: dialect.IntegerType, Values: make([]any, len(records))}
	for i := range records {
		numbers.Values[i] = first + int64(i)
	}
	return dialect.Given(db, append(columns, numbers))
}

// OverGiven is [Model.Over] for the result of [Model.Given].
func (m *Model) OverGiven(db *gorm.DB, rows clause.Expression) *gorm.DB {
	return m.Over(db, rows).Set(numberColumn, m.number)
}

// scannedBy returns the model with any column that query has besides the model's own.
func (m *Model) scannedBy(query *gorm.DB) *Model {
	setting, _ := query.Get(numberColumn)
	number, ok := setting.(*Column)
	if !ok || slices.Contains(m.Columns, number) {
		return m
	}
	wider := *m
	wider.Columns, wider.blank = append(slices.Clip(m.Columns), number), nil
	return &wider
}

// given is the column's value as GORM would store it, which is what conditions compare with.
func (c *Column) given(ctx context.Context, record reflect.Value) any {
	plain := c.value(record)
	if c.Kind == Decimal || c.Kind == Float || c.Kind == JSON || plain == nil && c.Serializer == nil {
		return plain
	}
	stored, _ := c.ValueOf(ctx, record)
	if value, err := driver.DefaultParameterConverter.ConvertValue(stored); err == nil {
		return value
	}
	return plain
}

// givenType goes by the values, since a field's Value method can store it as another kind.
func (c *Column) givenType(values []any) dialect.Type {
	found := map[Kind]dialect.Type{
		Integer: dialect.IntegerType, Float: dialect.FloatType, Decimal: dialect.DecimalType, Bool: dialect.BoolType,
		Time: dialect.TimeType, Date: dialect.DateType, JSON: dialect.JSONType, Bytes: dialect.BytesType,
	}[c.Kind]
	if c.Kind == Decimal || c.Kind == Float || c.Kind == JSON {
		return found
	}
	if strings.EqualFold(string(c.DataType), "uuid") {
		return dialect.UUIDType
	}
	for _, value := range values {
		switch value.(type) {
		case nil, bool:
		case string:
			return dialect.TextType
		case []byte:
			return dialect.BytesType
		case time.Time:
			found = max(found, dialect.TimeType)
		case int64:
			found = dialect.IntegerType
		case float64:
			return dialect.FloatType
		default:
			return dialect.UnsignedType
		}
	}
	return found
}

// tieBreakers end an order so that it is a total one. Rows that have no key and agree in
// all these terms look alike.
func (m *Model) tieBreakers(descending bool) (terms []Term) {
	identity := m.Key
	if m.number != nil {
		identity = Key{m.number}
	}
	for _, column := range identity {
		terms = append(terms, Term{Value: dialect.Expr("?", dialect.Raw(m.qualify(m.Alias(), column))), Descending: descending})
	}
	if terms != nil {
		return terms
	}
	var exact []Term
	for _, column := range m.Columns {
		field := m.Access(column)
		if column.Kind == Unsupported || column.Secret() {
			continue
		}
		if terms = append(terms, field.Sort(descending)); field.Exact() != field.SQL() {
			exact = append(exact, Term{Value: field.Term(field.Exact()), Descending: descending, Nullable: true})
		}
	}
	return append(terms, exact...)
}

// Content writes all of a record that may be shown, so that only equal records give equal text.
func (m *Model) Content(record any) string {
	var content strings.Builder
	for _, column := range m.Columns {
		if !column.Secret() {
			content.WriteString(Fingerprint(column.value(structOf(record))) + "\x00")
		}
	}
	return content.String()
}
