package model

import (
	"errors"
	"slices"
	"strconv"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// ReadTerms returns what expressions are for each of records, in one query on the model for
// each Batch of them. They are all NULL for a record that the query no longer finds.
func (m *Model) ReadTerms(query *gorm.DB, records []any, terms []clause.Expression) ([][]Scanned, error) {
	selected, keys := []clause.Expression{dialect.Expr("?", m.list(m.Key))}, make([]string, len(records))
	for _, term := range terms {
		selected = append(selected, m.Dialect.AsStored(term))
	}
	for i, record := range records {
		keys[i] = m.Key.Of(record)
	}
	query, found := query.Session(&gorm.Session{SkipHooks: true}), map[string][]Scanned{}
	for batch := range slices.Chunk(keys, Batch) {
		few := m.Few(query, m.Among(m.Key, batch), len(batch)).Select("?", clause.CommaExpression{Exprs: selected})
		if err := m.scanTerms(few, len(terms), found); err != nil {
			return nil, err
		}
	}
	values := make([][]Scanned, len(records))
	for i, key := range keys {
		if values[i] = found[key]; values[i] == nil {
			values[i] = make([]Scanned, len(terms))
		}
	}
	return values, nil
}

func (m *Model) scanTerms(query *gorm.DB, terms int, found map[string][]Scanned) (err error) {
	rows, err := query.Rows()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	key, targets := make([]any, len(m.Key)), make([]any, len(m.Key)+terms)
	for rows.Next() {
		cells := make([]Scanned, len(targets))
		for i := range cells {
			targets[i] = &cells[i]
		}
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		for i, column := range m.Key {
			key[i] = m.Access(column).Read(cells[i])
		}
		found[m.Key.text(key)] = cells[len(key):]
	}
	return rows.Err()
}

// Null reports whether the database gave NULL.
func (s Scanned) Null() bool { return s.value == nil }

// Binding returns the value for a comparison with the expression that it came from.
func (s Scanned) Binding() any {
	if float, ok := s.value.(float32); ok {
		return float64(float)
	}
	return s.value
}

// MarshalText keeps the value's type, in a first letter.
func (s Scanned) MarshalText() ([]byte, error) {
	switch v := s.Binding().(type) {
	case nil:
		return []byte("n"), nil
	case int64:
		return strconv.AppendInt([]byte("i"), v, 10), nil
	case float64:
		return strconv.AppendFloat([]byte("f"), v, 'g', -1, 64), nil
	case bool:
		return strconv.AppendBool([]byte("y"), v), nil
	case time.Time:
		return v.AppendText([]byte("t"))
	case []byte:
		return []byte("b" + Bytes.Format(v)), nil
	default:
		return []byte("s" + s.Text()), nil
	}
}

// UnmarshalText undoes MarshalText.
func (s *Scanned) UnmarshalText(text []byte) (err error) {
	if len(text) == 0 {
		return ErrInvalid
	}
	switch rest := string(text[1:]); text[0] {
	case 'n':
		s.value = nil
	case 'i':
		s.value, err = strconv.ParseInt(rest, 10, 64)
	case 'f':
		s.value, err = strconv.ParseFloat(rest, 64)
	case 'y':
		s.value, err = strconv.ParseBool(rest)
	case 't':
		s.value, err = time.Parse(time.RFC3339Nano, rest)
	case 'b':
		s.value, err = Bytes.Parse(rest)
	default:
		s.value = rest
	}
	return err
}

// Foreign returns the one column by which a link points at its record.
func (a *Accessor) Foreign() *Accessor {
	column := a.Relation.Foreign[0]
	return &Accessor{Model: a.Model, Kind: column.Kind, Via: a.Via, Column: column}
}
