package model

import (
	"slices"
	"strings"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// inOwnJSON reports whether the value lies inside a JSON column of the record itself.
func (a *Accessor) inOwnJSON() bool {
	return len(a.Keys) > 0 && a.Via == nil && a.Across == nil && a.Derived == nil
}

// searchJSON is [Search] for fields of which some lie in JSON. It reads each document once for
// all of its keys, and only in the rows whose text could match.
func searchJSON(fields []*Accessor, text string) clause.Expression {
	var m *Model
	var others []*Accessor
	var columns []*Column
	paths := map[*Column][][]string{}
	for _, field := range fields {
		if !field.inOwnJSON() {
			others = append(others, field)
			continue
		}
		if m = field.Model; paths[field.Column] == nil {
			columns = append(columns, field.Column)
		}
		paths[field.Column] = append(paths[field.Column], field.Keys)
	}
	d, words := m.Dialect, slices.Compact(slices.Sorted(slices.Values(strings.Fields(text))))
	if len(words) == 0 {
		return dialect.All()
	}
	eachWord := func(words []string, inJSON func(word string) clause.Expression) clause.Expression {
		all := make([]clause.Expression, len(words))
		for i, word := range words {
			all[i] = dialect.Any(Search(others, word), inJSON(word))
		}
		return dialect.All(all...)
	}
	documents, values := make([]string, len(columns)), make([]string, len(columns))
	for i, column := range columns {
		documents[i] = m.qualify(m.Alias(), column)
		values[i] = d.JSONTexts(documents[i], paths[column])
	}
	// The first test only saves time, which a few long words do as well as all.
	const mostTelling = 3
	slices.SortStableFunc(words, func(a, b string) int { return len(b) - len(a) })
	possible := eachWord(words[:min(len(words), mostTelling)], func(word string) clause.Expression {
		places := make([]clause.Expression, len(documents))
		for i, document := range documents {
			places[i] = d.MayHold(document, word)
		}
		return dialect.Any(places...)
	})
	return dialect.All(possible, d.Sharing(d.Spaced(values), func(sql string) clause.Expression {
		return eachWord(words, func(word string) clause.Expression { return d.Contains(sql, word) })
	}))
}
