// Package pairs edits a JSON object as a list of keys and texts. It keeps the
// object's order, and the type and spelling of each value that is not changed.
package pairs

import (
	"bytes"
	"encoding/json"
	"slices"
	"strings"
)

// Pair is one member of an object.
type Pair struct {
	Key string
	// Value is JSON.
	Value string
}

// Read returns an object's pairs in order, or false if the document is something
// else. No document, and an empty list, count as an empty object.
func Read(document string) (list []Pair, ok bool) {
	if document = strings.TrimSpace(document); document == "" || document == "null" || document == "[]" {
		return nil, true
	}
	decoder := json.NewDecoder(strings.NewReader(document))
	if start, _ := decoder.Token(); start != json.Delim('{') || !json.Valid([]byte(document)) {
		return nil, false
	}
	for decoder.More() {
		token, _ := decoder.Token() // The document is valid, so nothing below fails.
		key, _ := token.(string)
		var value json.RawMessage
		_ = decoder.Decode(&value)
		list = append(list, Pair{key, string(value)})
	}
	return list, true
}

// Write returns the pairs as an object.
func Write(list []Pair) string {
	members := make([]string, len(list))
	for i, pair := range list {
		members[i] = Quote(pair.Key) + ":" + pair.Value
	}
	return "{" + strings.Join(members, ",") + "}"
}

// Quote returns text as a JSON string. It leaves "&" and "<" as they are, so that a search finds them.
func Quote(text string) string {
	var out strings.Builder
	encoder := json.NewEncoder(&out)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(text) // A string always has a JSON form.
	return strings.TrimSuffix(out.String(), "\n")
}

// Text is the value as a user sees it: a string without its quotes, a null as
// nothing, and all else as JSON on one line.
func (p Pair) Text() string {
	var text string
	if json.Unmarshal([]byte(p.Value), &text) == nil {
		return text
	}
	var compact bytes.Buffer
	_ = json.Compact(&compact, []byte(p.Value))
	return compact.String()
}

// Edit returns the pairs for texts, which holds keys and values in turn. normal
// says what became of a stored text on its way through a browser.
//
// A pair that is as it was, or only has a new key, keeps its value. A changed value
// keeps its type if the new text has that type too. Any other is a string.
func Edit(stored []Pair, texts []string, normal func(string) string) []Pair {
	byKey, posted := map[string]Pair{}, map[string]bool{}
	for pair := range slices.Chunk(texts, 2) {
		posted[pair[0]] = true
	}
	orphans := map[string][]Pair{}
	for _, old := range stored {
		if key, text := normal(old.Key), normal(old.Text()); posted[key] {
			byKey[key] = old
		} else if text != "" {
			orphans[text] = append(orphans[text], old)
		}
	}
	list := make([]Pair, 0, len(texts)/2)
	for i := 0; i+1 < len(texts); i += 2 {
		text := texts[i+1]
		pair := Pair{strings.TrimSpace(texts[i]), Quote(text)}
		if old, known := byKey[texts[i]]; known {
			if pair.Key = old.Key; text == normal(old.Text()) {
				pair.Value = old.Value
			} else if kind := typeOf(old.Value); kind != '"' && kind != 'n' && kind == typeOf(strings.TrimSpace(text)) {
				pair.Value = strings.TrimSpace(text)
			}
		} else if renamed := orphans[text]; len(renamed) > 0 {
			pair.Value, orphans[text] = renamed[0].Value, renamed[1:]
		}
		list = append(list, pair)
	}
	return list
}

// typeOf names the type of a JSON value by a character that it can start with,
// and is 0 for text that is not JSON.
func typeOf(value string) byte {
	switch {
	case !json.Valid([]byte(value)):
		return 0
	case value[0] == 'f':
		return 't'
	case value[0] == '-', value[0] >= '0' && value[0] <= '9':
		return '0'
	default:
		return value[0]
	}
}
