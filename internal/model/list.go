package model

import (
	"encoding/json"
	"reflect"
	"strings"

	"gorm.io/gorm/schema"
)

func (a *Accessor) place() place {
	switch {
	case a.Collection != nil:
		return a.Collection.place
	case a.Kind == Link:
		return a.Relation.place
	default:
		return a.Column.place
	}
}

// Items returns pointers to the structs of a collection, or of a slice that is
// stored as JSON.
func (a *Accessor) Items(record any) (items []any) {
	list, ok := a.holder(record)
	if ok {
		list, ok = a.place().find(list)
	}
	if !ok {
		return nil
	}
	for _, item := range list.Seq2() {
		if item.Kind() != reflect.Pointer {
			items = append(items, item.Addr().Interface())
		} else if !item.IsNil() {
			items = append(items, item.Interface())
		}
	}
	return items
}

// SetItems gives the record a new slice of items. If that holds values, it holds copies.
func (a *Accessor) SetItems(record any, items []any) {
	field := a.place().reach(structOf(record))
	list := reflect.MakeSlice(field.Type(), len(items), len(items))
	for i, item := range items {
		if value := reflect.ValueOf(item); field.Type().Elem().Kind() == reflect.Pointer {
			list.Index(i).Set(value)
		} else {
			list.Index(i).Set(value.Elem())
		}
	}
	field.Set(list)
}

// HoldsJSON reports whether the field can hold a JSON document as its text.
func (a *Accessor) HoldsJSON() bool { return a.Kind == JSON || a.Direct() && a.Column.FreeText() }

// Element returns an accessor that converts one value of a list, under the list's
// name. It reaches no value of any record. A list of no Go type holds text.
func (a *Accessor) Element() *Accessor {
	if c := a.Collection; c != nil {
		return &Accessor{Model: a.Model, Kind: Link, Relation: &Relation{place: c.place, Field: c.Field, Target: c.Target, Foreign: c.References, References: c.References, detached: true}}
	}
	t := reflect.TypeFor[string]()
	if base := a.Column.Base; a.Direct() && base.Kind() == reflect.Slice && !isBytes(base) && base.Elem().Kind() != reflect.Interface {
		t = base.Elem()
	}
	column := &Column{Field: &schema.Field{Name: a.Column.Name, FieldType: t}, codec: codecOf(t), place: a.Column.place}
	return &Accessor{Model: a.Model, Kind: column.Kind, Column: column}
}

// SplitList returns the values of a JSON list as texts. Any other text is a list of one.
func SplitList(document any) []string {
	text := JSON.Format(document)
	var values []json.RawMessage
	if text != "" && json.Unmarshal([]byte(text), &values) != nil {
		return []string{text}
	}
	texts := make([]string, 0, len(values))
	for _, value := range values {
		if text := string(value); text != "null" {
			_ = json.Unmarshal(value, &text) // Only a string changes text, by losing its quotes.
			texts = append(texts, text)
		}
	}
	return texts
}

// JoinList writes texts, which are values of a kind, as a JSON list.
func JoinList(kind Kind, texts []string) string {
	if kind.Numeric() || kind == Bool {
		return "[" + strings.Join(texts, ",") + "]"
	}
	document, _ := marshal(append([]string{}, texts...))
	return string(document)
}
