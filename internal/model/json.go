package model

import (
	"bytes"
	"encoding/json"
)

// Path names a value inside a JSON column.
type Path struct {
	// Field points at the column in a specimen.
	Field any
	Keys  []string
}

// getJSON reads the value at keys. One that is not of the kind reads as text.
func getJSON(document any, keys []string, kind Kind) any {
	raw := json.RawMessage(JSON.Format(document))
	for _, key := range keys {
		var object map[string]json.RawMessage
		if json.Unmarshal(raw, &object) != nil {
			return nil
		}
		raw = object[key]
	}
	text := string(raw)
	if text == "" || text == "null" {
		return nil
	}
	if kind == JSON {
		return text
	}
	_ = json.Unmarshal(raw, &text) // Only a string changes text, by losing its quotes.
	if value, err := kind.Parse(text); err == nil {
		return value
	}
	return text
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
