package form

import (
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/pairs"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// KeyValueField is a JSON object, as a table of its keys and values.
type KeyValueField struct {
	Field[*KeyValueField]
	control *keyValueControl
}

// KeyValue adds a table in which the user adds, changes, removes and reorders the pairs
// of a JSON object. A value that is not changed keeps its type, and a new one is a string.
// A Go map and a jsonb column sort their keys, so their rows cannot be reordered.
func (f *Form[T]) KeyValue(target any) *KeyValueField {
	if accessor, err := f.scope.specimen.Input(target, model.JSON); err == nil {
		target = accessor
	}
	control := &keyValueControl{format: f.scope.resolve(target, display.Text)}
	field := &KeyValueField{control: control}
	return field.bind(field, f.scope.add(control.format, control)).FullWidth()
}

// Headings replaces the titles of the two columns, "Key" and "Value".
func (f *KeyValueField) Headings(key, value string) *KeyValueField {
	f.control.table.KeyLabel, f.control.table.ValueLabel = key, value
	return f
}

// Placeholders are shown in an empty key and an empty value.
func (f *KeyValueField) Placeholders(key, value string) *KeyValueField {
	f.control.table.KeyPlaceholder, f.control.table.ValuePlaceholder = key, value
	return f
}

// AddLabel replaces the text of the button that adds a row.
func (f *KeyValueField) AddLabel(label string) *KeyValueField {
	f.control.table.AddLabel = label
	return f
}

// FixedKeys lets the user change only the values. A new record has the keys of its [Field.Default].
func (f *KeyValueField) FixedKeys() *KeyValueField {
	f.control.table.FixedKeys = true
	return f
}

// keyValueControl has two texts for each pair: its key and its value.
type keyValueControl struct {
	format *display.Format
	table  themes.Pairs
}

var _ viewer = (*keyValueControl)(nil)

func (k *keyValueControl) check() error {
	if field := k.format.Field; !field.HoldsJSON() || !holdsShape(field, reflect.Map) {
		return fmt.Errorf("%s does not hold a JSON object with any keys; use a map, a json.RawMessage or a string", field)
	}
	return nil
}

func (*keyValueControl) texts(_ *panel.Context, value any) (texts []string) {
	list, _ := pairs.Read(model.JSON.Format(value))
	for _, pair := range list {
		texts = append(texts, pair.Key, pair.Text())
	}
	return texts
}

func (*keyValueControl) normal(texts []string) (kept []string) {
	for row := range slices.Chunk(texts, 2) {
		if key, value := row[0], last(row[1:]); strings.TrimSpace(key+value) != "" {
			kept = append(kept, lineEndings.Replace(key), lineEndings.Replace(value))
		}
	}
	return kept
}

func keysIn(texts []string) (keys []string) {
	for row := range slices.Chunk(texts, 2) {
		keys = append(keys, row[0])
	}
	return keys
}

// cleared keeps fixed keys, whose rows the user cannot remove.
func (k *keyValueControl) cleared(in *input) any {
	if k.table.FixedKeys && in.initial != nil {
		return in.initial
	}
	return "{}"
}

func (k *keyValueControl) parse(in *input) (any, error) {
	stored, isObject := pairs.Read(model.JSON.Format(in.initial))
	if !isObject {
		return nil, Refuse("invalid.not_pairs")
	}
	if k.table.FixedKeys && !slices.Equal(keysIn(in.texts), keysIn(in.opening)) {
		return nil, Refuse("invalid.fixed_keys")
	}
	list, seen := pairs.Edit(stored, in.texts, lineEndings.Replace), map[string]bool{}
	for i, pair := range list {
		switch {
		case pair.Key == "":
			return nil, Refuse("invalid.missing_key", "Value", pair.Text())
		case seen[pair.Key]:
			return nil, Refuse("invalid.duplicate_key", "Key", pair.Key)
		case !k.holds(pair):
			// A map of numbers, say, wants the text without quotes.
			if list[i].Value = strings.TrimSpace(pair.Text()); !json.Valid([]byte(list[i].Value)) || !k.holds(list[i]) {
				return nil, Refuse("invalid.pair", "Key", pair.Key)
			}
		}
		seen[pair.Key] = true
	}
	document := pairs.Write(list)
	if size := k.format.Field.Length(); size > 0 && utf8.RuneCountInString(document) > size {
		return nil, Refuse("invalid.too_long")
	}
	return parseValue(k.format.Field, document)
}

func (k *keyValueControl) holds(pair pairs.Pair) bool {
	_, err := k.format.Field.Parse(pairs.Write([]pairs.Pair{pair}))
	return err == nil
}

func (k *keyValueControl) labelled(c *panel.Context) themes.Pairs {
	table, column := k.table, k.format.Field.Column
	table.KeyLabel, table.ValueLabel = c.T(cmp.Or(table.KeyLabel, "pairs.key")), c.T(cmp.Or(table.ValueLabel, "pairs.value"))
	table.AddLabel = c.T(cmp.Or(table.AddLabel, "pairs.add"))
	table.Sorted = column.Base.Kind() == reflect.Map || strings.EqualFold(string(column.DataType), "jsonb")
	return table
}

func (k *keyValueControl) render(in *input) (templ.Component, error) {
	return themes.PairsInput(in.view(), k.labelled(in.c())), nil
}

func (k *keyValueControl) describe(in *input) string {
	var lines strings.Builder
	for row := range slices.Chunk(k.texts(in.c(), k.format.Field.Get(in.stored())), 2) {
		fmt.Fprintf(&lines, "\n%s: %s", row[0], row[1])
	}
	return lines.String()
}

func (k *keyValueControl) show(in *input) (templ.Component, error) {
	value := k.format.Field.Get(in.stored())
	if texts := k.texts(in.c(), value); len(texts) > 0 {
		return themes.PairList(k.labelled(in.c()), texts), nil
	}
	if _, isObject := pairs.Read(model.JSON.Format(value)); isObject {
		return display.Value{}.Show(), nil
	}
	return nil, nil
}
