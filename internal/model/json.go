package model

import (
	"bytes"
	"encoding/json"
	"regexp"
	"slices"
	"strings"
	"time"
	"unicode"

	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Path names a value inside a JSON column.
type Path struct {
	// Field points at the column in a specimen.
	Field any
	Keys  []string
}

// found is what a key that was found in the data is called.
type found struct{ name, label string }

// Inside returns the accessor of a key that was found in the field's documents.
func (a *Accessor) Inside(path []string, kind Kind, name, label string) *Accessor {
	inside := *a
	inside.Kind, inside.Keys, inside.found = kind, slices.Concat(a.Keys, path), &found{name, label}
	return &inside
}

// PathTo returns the keys that lead from the field's documents to another field, if that lies inside them.
func (a *Accessor) PathTo(other *Accessor) (path []string, inside bool) {
	if other == nil || other.Column != a.Column || other.Across != nil || !slices.Equal(other.Via, a.Via) ||
		len(other.Keys) <= len(a.Keys) || !slices.Equal(other.Keys[:len(a.Keys)], a.Keys) {
		return nil, false
	}
	return other.Keys[len(a.Keys):], true
}

// Document selects the field's JSON. It casts nothing, since PostgreSQL would write bytes in hexadecimal.
func (a *Accessor) Document() clause.Expression {
	stored := *a
	stored.Kind = Text
	return stored.Term(stored.SQL())
}

// SecretName reports whether a key suggests, as [Column.Secret] does, that nobody should see its value.
func SecretName(key string) bool {
	parts := strings.FieldsFunc(key, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) })
	column := Column{Field: &schema.Field{}, place: place{path: parts}}
	return column.Secret() || strings.EqualFold(key, "authorization") || strings.EqualFold(key, "cookie")
}

// IsUTC reports whether text is a time that SQL can compare as text.
func IsUTC(text string) bool {
	_, err := time.Parse(time.RFC3339Nano, text)
	return err == nil && strings.HasSuffix(text, "Z")
}

// inJSON is the value at the accessor's keys in SQL, where sql is the document.
func (a *Accessor) inJSON(sql string) string {
	switch d := a.Model.Dialect; {
	case a.Kind.Numeric():
		return d.JSONNumber(sql, a.Keys)
	case a.Kind == Bool:
		return d.JSONBool(sql, a.Keys)
	default:
		return d.JSONText(sql, a.Keys)
	}
}

var jsonNumber = regexp.MustCompile(dialect.JSONNumberPattern)

// fromJSON reads what inJSON does. A value that is not of the accessor's kind reads as text.
func (a *Accessor) fromJSON(document any) any {
	raw := json.RawMessage(JSON.Format(document))
	if !json.Valid(raw) {
		return nil
	}
	for _, key := range a.Keys {
		raw = member(raw, key, a.Model.Dialect.FirstKeyWins())
	}
	text := string(raw)
	if text == "" || text == "null" {
		return nil
	}
	if a.Kind == JSON {
		return text
	}
	_ = json.Unmarshal(raw, &text) // Only a string changes text, by losing its quotes.
	value, err := a.Kind.Parse(text)
	switch {
	case err != nil, a.Kind.Numeric() && !jsonNumber.MatchString(text), a.found != nil && a.Kind == Time && !IsUTC(text):
		return strings.ReplaceAll(text, "\x00", "\uFFFD")
	case a.Kind == Float:
		return floatIfExact(value)
	default:
		return value
	}
}

// floatIfExact leaves a decimal only where a float would lose digits.
func floatIfExact(value any) any {
	number, _ := Number(value)
	if back, ok := Number(number.InexactFloat64()); ok && back.Equal(number) {
		return number.InexactFloat64()
	}
	return value
}

// member returns the value of a key in valid JSON, or nil if that is no object with the key.
func member(object json.RawMessage, key string, firstWins bool) (value json.RawMessage) {
	decoder := json.NewDecoder(bytes.NewReader(object))
	if opening, _ := decoder.Token(); opening != json.Delim('{') {
		return nil
	}
	for decoder.More() && (value == nil || !firstWins) {
		var raw json.RawMessage
		name, _ := decoder.Token()
		if decoder.Decode(&raw) != nil {
			return nil
		}
		if name == key {
			value = raw
		}
	}
	return value
}

// setJSON returns the document with value at keys, and all else as it was.
func setJSON(document any, keys []string, kind Kind, value any) (string, error) {
	var object map[string]json.RawMessage
	if text := JSON.Format(document); text != "" && json.Unmarshal([]byte(text), &object) != nil {
		return "", ErrInvalid
	}
	if object == nil {
		object = map[string]json.RawMessage{}
	}
	var err error
	switch key := keys[0]; {
	case len(keys) > 1:
		var inner string
		inner, err = setJSON(string(object[key]), keys[1:], kind, value)
		object[key] = json.RawMessage(inner)
	case value == nil:
		delete(object, key)
	case kind.Numeric(), kind == Bool, kind == JSON:
		object[key] = json.RawMessage(kind.Format(value))
	default:
		object[key], err = marshal(kind.Format(value))
	}
	if err != nil {
		return "", err
	}
	changed, err := marshal(object)
	return string(changed), err
}

// marshal leaves "&" and "<" as they are, so that a search finds them.
func marshal(value any) ([]byte, error) {
	var out bytes.Buffer
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	err := encoder.Encode(value)
	return bytes.TrimSpace(out.Bytes()), err
}
