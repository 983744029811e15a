// Package jsonkeys finds the keys of JSON documents whose shapes differ, and gives each a kind and a name.
package jsonkeys

import (
	"bytes"
	"cmp"
	"database/sql/driver"
	"encoding/json"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/tungsten-panel/tungsten/internal/model"
)

const (
	// Depth is how many keys a path has at most. What lies deeper is one value.
	Depth = 3
	// longestKey is in bytes. A longer one is data, and no name for an address.
	longestKey = 200
	// mostPerDocument bounds what is kept of an object that is used as a map.
	mostPerDocument = 1000
	// separator joins the keys of a path. No key that is kept holds it.
	separator = "\x00"
)

// shape is a set of the kinds of value that a key has been seen with.
type shape uint8

const (
	number shape = 1 << iota
	boolean
	day
	instant
	text
	// object has keys that are paths of their own, unless it is empty.
	object
	emptyObject
	// secret holds a key that nobody should see.
	secret
)

// Document is the keys of one document. It is scanned from the document's text, so that a cached
// sample holds none of the values. What is not an object has no keys.
type Document struct{ shapes map[string]shape }

// Scan implements sql.Scanner.
func (d *Document) Scan(value any) error {
	raw, _ := value.([]byte)
	if text, ok := value.(string); ok {
		raw = []byte(text)
	}
	var members map[string]any
	decoder := json.NewDecoder(bytes.NewReader(raw))
	decoder.UseNumber()
	if d.shapes = map[string]shape{}; json.Valid(raw) && decoder.Decode(&members) == nil {
		d.add("", members, 1)
	}
	return nil
}

// Value implements driver.Valuer, which makes GORM treat a Document as a column.
func (Document) Value() (driver.Value, error) { return "", nil }

func (d *Document) add(prefix string, members map[string]any, depth int) {
	for _, key := range slices.Sorted(maps.Keys(members)) {
		// The decoder writes U+FFFD for what it cannot read, and no database would find that key.
		if len(d.shapes) >= mostPerDocument || len(key) > longestKey || strings.ContainsAny(key, separator+"\uFFFD") {
			continue
		}
		path, value := prefix+key, members[key]
		if model.SecretName(path) {
			continue
		}
		inner, opens := value.(map[string]any)
		switch {
		case opens && len(inner) == 0:
			d.shapes[path] = emptyObject
		case opens && depth < Depth:
			d.shapes[path] = object
			d.add(path+separator, inner, depth+1)
		default:
			d.shapes[path] = shapeOf(value)
		}
		if holdsSecret(value) {
			d.shapes[path] |= secret
		}
	}
}

func shapeOf(value any) shape {
	switch v := value.(type) {
	case nil:
		return 0
	case bool:
		return boolean
	case json.Number:
		return number
	case string:
		if _, err := time.Parse(time.DateOnly, v); err == nil {
			return day
		}
		if model.IsUTC(v) {
			return instant
		}
	}
	return text
}

func holdsSecret(value any) bool {
	switch v := value.(type) {
	case []any:
		return slices.ContainsFunc(v, holdsSecret)
	case map[string]any:
		for key, inner := range v {
			if model.SecretName(key) || holdsSecret(inner) {
				return true
			}
		}
	}
	return false
}

// Key is a place in the documents at which some have a value.
type Key struct {
	Path []string
	// Kind is Float, Bool, Date or Time if nearly all of the values are one of those, and otherwise Text.
	Kind model.Kind
	// Name is unique among the keys, and can stand in a list in an address. Label is unique too.
	Name, Label string
	// Documents is how many have the key.
	Documents int
}

var kinds = map[shape]model.Kind{number: model.Float, boolean: model.Bool, day: model.Date, instant: model.Time}

// Find returns the keys of documents, in the order of their paths. It leaves out those that look
// like secrets, and those whose values would show one.
func Find(documents []Document) []Key {
	shapes, counts, values := map[string]shape{}, map[string]int{}, map[string][]shape{}
	for _, document := range documents {
		for path, seen := range document.shapes {
			shapes[path] |= seen
			if counts[path]++; seen != 0 {
				values[path] = append(values[path], seen)
			}
		}
	}
	var keys []Key
	for path, seen := range shapes {
		// An object that is never anything else is shown by its own keys.
		if seen&secret == 0 && seen&^emptyObject != object {
			keys = append(keys, Key{Path: strings.Split(path, separator), Kind: kindOf(values[path]), Documents: counts[path]})
		}
	}
	slices.SortFunc(keys, byPath)
	name(keys)
	return keys
}

// kindOf goes by four in five of the values, so that one odd row does not turn everybody's numbers into text.
func kindOf(values []shape) model.Kind {
	counts := map[shape]int{}
	for _, value := range values {
		if counts[value]++; counts[value]*5 >= len(values)*4 {
			return cmp.Or(kinds[value], model.Text)
		}
	}
	return model.Text
}

func byPath(a, b Key) int {
	caseless := func(a, b string) int { return strings.Compare(strings.ToLower(a), strings.ToLower(b)) }
	return cmp.Or(slices.CompareFunc(a.Path, b.Path, caseless), slices.Compare(a.Path, b.Path))
}

// MostCommon returns at most limit of keys, in their order.
func MostCommon(keys []Key, limit int) []Key {
	kept := slices.Clone(keys)
	slices.SortStableFunc(kept, func(a, b Key) int { return b.Documents - a.Documents })
	kept = kept[:min(len(kept), limit)]
	slices.SortFunc(kept, byPath)
	return kept
}
