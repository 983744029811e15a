package model

import (
	"database/sql/driver"
	"errors"
	"fmt"
	"net/url"
	"reflect"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Key is the columns that identify a row.
//
// As text, a key is its parts joined by commas, with every byte that a URL
// path could lose written as ~XX. Percent signs would not do: browsers and
// proxies undo %2E and %2F. The empty string is a lone tilde.
type Key []*Column

// reserved are keys that a route or a browser would take for something else.
var reserved = []string{"create", "export.xlsx", "export.csv", "-", ".", ".."}

// Of returns a record's key as text.
func (k Key) Of(record any) string { return k.text(k.values(structOf(record))) }

// Text writes the plain values of the key's columns as Of would.
func (k Key) Text(values ...any) string { return k.text(values) }

func (k Key) values(record reflect.Value) []any {
	values := make([]any, len(k))
	for i, column := range k {
		values[i] = column.value(record)
	}
	return values
}

func (k Key) text(values []any) string {
	var key strings.Builder
	for i, value := range values {
		if i > 0 {
			key.WriteByte(',')
		}
		part := k[i].Kind.Format(value)
		if part == "" {
			key.WriteByte('~')
		}
		for j, b := range []byte(part) {
			plain := 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || '0' <= b && b <= '9' || strings.IndexByte("-_.@", b) >= 0
			if plain && (j > 0 || !slices.Contains(reserved, part)) {
				key.WriteByte(b)
			} else {
				fmt.Fprintf(&key, "~%02X", b)
			}
		}
	}
	return key.String()
}

// parse reads a key's text into one plain value for each column.
func (k Key) parse(text string) ([]any, error) {
	parts := strings.SplitN(text, ",", len(k))
	if len(parts) != len(k) {
		return nil, ErrInvalid
	}
	values := make([]any, len(k))
	for i, part := range parts {
		if part == "~" {
			part = ""
		}
		part, err := url.PathUnescape(strings.NewReplacer("%", "%25", "~", "%").Replace(part))
		if err != nil {
			return nil, ErrInvalid
		}
		if values[i], err = k[i].Kind.Parse(part); err != nil {
			return nil, err
		}
	}
	return values, nil
}

// Plain returns the text of a key of one column without its escapes.
func (k Key) Plain(text string) (string, error) {
	values, err := k.parse(text)
	if err != nil {
		return "", err
	}
	return k[0].Kind.Format(values[0]), nil
}

// Canonical reports whether text is a key as Of writes it.
func (k Key) Canonical(text string) bool {
	values, err := k.parse(text)
	return err == nil && k.text(values) == text
}

// Is matches the row of m whose columns k hold the key written as text.
func (m *Model) Is(k Key, text string) (clause.Expression, error) { return m.is(m.Alias(), k, text) }

// Among matches the rows whose columns k hold one of the keys. A malformed one matches none.
func (m *Model) Among(k Key, texts []string) clause.Expression {
	return dialect.Any(m.Each(k, texts)...)
}

// Each returns the condition of Is for each key that is well formed.
func (m *Model) Each(k Key, texts []string) []clause.Expression {
	matches := make([]clause.Expression, 0, len(texts))
	for _, text := range texts {
		if match, err := m.Is(k, text); err == nil {
			matches = append(matches, match)
		}
	}
	return matches
}

// Few narrows a query to the rows that where picks by their keys, of which there are at most
// most. MariaDB would rather walk all of an index for another condition, such as that on a
// DeletedAt, so there the rows are taken out first. A LIMIT keeps it from merging them back.
func (m *Model) Few(query *gorm.DB, where clause.Expression, most int) *gorm.DB {
	if query = dialect.Own(query); m.Dialect != dialect.MySQL || query.Statement.TableExpr != nil {
		return query.Where(where)
	}
	name := m.Schema.Table
	query.Statement.Table = name[strings.LastIndex(name, ".")+1:]
	query.Statement.TableExpr = &clause.Expr{
		SQL: "(SELECT * FROM ? WHERE ? LIMIT ?) ?", Vars: []any{dialect.Raw(m.Dialect.Table(name)), where, most, dialect.Raw(m.Alias())},
	}
	return query
}

// KeyOf returns the key of a record of any model, where no database is at hand.
func KeyOf(record any) (string, error) {
	s, err := schema.Parse(record, &schemas, schema.NamingStrategy{})
	if err != nil {
		return "", err
	}
	return of(s, "").Key.Of(record), nil
}

var schemas sync.Map

// Only makes a query read just the key and the columns given, and run no hooks.
func (m *Model) Only(query *gorm.DB, columns []*Column) *gorm.DB {
	return query.Session(&gorm.Session{SkipHooks: true}).Select("?", m.list(slices.Concat(m.Key, columns)))
}

// Scan calls visit with each row of query, in a record that holds [Model.Only] those columns.
func (m *Model) Scan(query *gorm.DB, columns []*Column, visit func(record any) error) (err error) {
	query = m.Only(query, columns)
	rows, err := query.Rows()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	plain := query.Session(&gorm.Session{NewDB: true})
	for rows.Next() {
		record := m.New()
		if err := plain.ScanRows(rows, record); err != nil {
			return err
		}
		if err := visit(record); err != nil {
			return err
		}
	}
	return rows.Err()
}

func (m *Model) is(alias string, k Key, text string) (clause.Expression, error) {
	values, err := k.parse(text)
	if err != nil {
		return nil, err
	}
	parts := make([]clause.Expression, len(k))
	for i, column := range k {
		if parts[i], err = m.equals(m.qualify(alias, column), column, values[i]); err != nil {
			return nil, err
		}
	}
	return dialect.All(parts...), nil
}

// equals compares a column, written as sql, with a plain value.
func (m *Model) equals(sql string, c *Column, value any) (clause.Expression, error) {
	typed, err := c.typed(value)
	if err != nil {
		return nil, err
	}
	d, plain := m.Dialect, codec{Kind: c.Kind, Base: c.Base}.read(typed)
	bound := plain
	if valuer, ok := reflect.TypeAssert[driver.Valuer](typed.Addr()); ok && c.Kind != JSON {
		bound = valuer
	} else if n, ok := plain.(int64); ok {
		bound = d.Integer(n)
	} else if typed.Kind() == reflect.Float32 {
		// GORM stores a float32 widened, where other programs store its shortest form.
		return dialect.Expr("? IN (?, ?)", dialect.Raw(sql), plain, typed.Float()), nil
	}
	switch plain := plain.(type) {
	case time.Time:
		return d.At(sql, plain), nil
	case decimal.Decimal:
		// As text, 9.50 is not 9.5. A key stays text, so that it loses no digit.
		if c.Kind == Decimal && c.storedAsText() && c.PrimaryKey {
			break
		}
		if bound = dialect.Expr(d.AsNumber("?"), bound); c.storedAsText() {
			sql = d.AsNumber(sql)
		}
	}
	if c.Kind == JSON {
		sql = d.AsText(sql)
	}
	return dialect.Expr("? = ?", dialect.Raw(sql), bound), nil
}

// KeyOrder sorts by the primary key, which makes any order a total one.
func (m *Model) KeyOrder(descending bool) []clause.OrderByColumn {
	order := make([]clause.OrderByColumn, len(m.Key))
	for i, column := range m.Key {
		order[i] = m.Dialect.Order(m.qualify(m.Alias(), column), descending, false)
	}
	return order
}
