package form

import (
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// match finds each row's record, with a query for each unique field and one for the keys.
func (a *arrival) match(c *panel.Context, rows []*arriving) error {
	given, holders := make([]string, len(rows)), make([][]string, len(rows))
	for i, row := range rows {
		given[i] = row.givenKey()
	}
	wanted := slices.Clone(given)
	for _, f := range a.unique {
		held, err := a.holders(c, f, rows)
		if err != nil {
			return err
		}
		for i := range rows {
			if given[i] == "" {
				holders[i], wanted = append(holders[i], held[i]...), append(wanted, held[i]...)
			}
		}
	}
	reached, err := a.reached(c, wanted)
	if err != nil {
		return err
	}
	taken := map[string]bool{"": false}
	for i, row := range rows {
		own := slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(append(holders[i], given[i])))), func(key string) bool { return !reached[key] })
		switch {
		case row.result.Err != nil:
		case len(own) > 1:
			row.result.Err = panel.Invalid{{Message: "invalid.several_records", Params: []any{"Plural", a.editor.source.Plural()}}}
		case len(own) == 1 && taken[own[0]]:
			row.result.Err = panel.Invalid{{Message: "invalid.same_record", Params: []any{"Noun", a.editor.source.Noun()}}}
		case len(own) == 1:
			row.key, taken[own[0]] = own[0], true
		case given[i] != "" && slices.ContainsFunc(a.fields, func(f IntakeField) bool { return !f.Settable }):
			row.result.Err = row.unknownKey()
		}
	}
	return nil
}

// givenKey returns the row's key, or "" if it has only part of one or none.
func (row *arriving) givenKey() string {
	m := row.editor.scope.model
	var values []any
	for _, part := range row.Intake.key {
		text := row.texts[part.Name()]
		if text == "" {
			return ""
		}
		value, err := part.Parse(text)
		if err != nil {
			row.result.Err = row.unknownKey()
			return ""
		}
		values = append(values, value)
	}
	return m.Key.Text(values...)
}

func (row *arriving) unknownKey() error {
	var labels, texts []string
	for _, f := range row.fields {
		if f.Key {
			labels, texts = append(labels, f.Label), append(texts, row.texts[f.Name])
		}
	}
	return panel.Invalid{{Message: "invalid.unknown_key", Params: []any{"Noun", row.editor.source.Noun(), "Label", strings.Join(labels, ", "), "Key", strings.Join(texts, ", ")}}}
}

// reached returns those of keys that are records in the user's scope.
func (a *arrival) reached(c *panel.Context, keys []string) (map[string]bool, error) {
	m, reached := a.editor.scope.model, map[string]bool{}
	if keys = slices.DeleteFunc(keys, func(key string) bool { return key == "" }); len(keys) == 0 {
		return nil, nil
	}
	matches, err := m.Possible(c.DB(), m.Key, m.Each(m.Key, keys))
	if err != nil {
		return nil, err
	}
	return reached, m.Scan(m.Few(a.editor.source.Query(c), dialect.Any(matches...), len(keys)), nil, func(record any) error {
		reached[m.Key.Of(record)] = true
		return nil
	})
}

// holders returns for each row the keys of all records that have its value of a unique field, and notes the
// values that none has. The first row with such a value gets it, unless a hook might take it first.
func (a *arrival) holders(c *panel.Context, f *field, rows []*arriving) ([][]string, error) {
	field, m := f.accessor(), a.editor.scope.model
	prints := make([]string, len(rows))
	var values []any
	for i, row := range rows {
		if text := strings.TrimSpace(row.texts[f.name]); text != "" {
			if value, err := field.Parse(text); err == nil {
				prints[i], values = model.Fingerprint(value), append(values, value)
			}
		}
	}
	held, keys := make([][]string, len(rows)), map[string][]string{}
	if values == nil {
		return held, nil
	}
	note := func(values []any) (bool, error) {
		return m.Dialect.Try(c.DB(), func() error {
			return m.Scan(c.DB().Model(m.New()).Unscoped().Where(field.AnyOf(values)), field.Columns(), func(record any) error {
				own := model.Fingerprint(field.Get(record))
				keys[own] = append(keys[own], m.Key.Of(record))
				return nil
			})
		})
	}
	possible, err := note(values)
	// A value that the column cannot even hold must not hide the holders of the others.
	for i := 0; !possible && err == nil && i < len(values); i++ {
		_, err = note(values[i : i+1])
	}
	free := map[string]bool{}
	for i, own := range prints {
		if free[own] && rows[i].result.Err == nil {
			rows[i].result.Err = a.worded(named(Refuse("invalid.unique"), f.name))
		}
		held[i], free[own] = keys[own], own != "" && keys[own] == nil
	}
	if possible && (a.rehearses || !a.editor.scope.hooked() && !m.HasSaveHooks()) {
		a.free[f] = free
	}
	return held, err
}
