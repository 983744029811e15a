package model

import (
	"slices"
	"strings"
)

// titleNames are the fields that usually name a record, best first.
var titleNames = [][]string{
	{"name"}, {"full_name"}, {"display_name"}, {"first_name", "last_name"}, {"title"},
	{"label"}, {"number"}, {"subject"}, {"username"}, {"email"}, {"code"}, {"slug"},
}

func (m *Model) titleFields() []*Accessor {
	for _, names := range titleNames {
		var fields []*Accessor
		for _, name := range names {
			named := func(c *Column) bool { return c.Kind == Text && len(c.path) == 1 && snake(c.path[0]) == name }
			if i := slices.IndexFunc(m.Columns, named); i >= 0 {
				fields = append(fields, m.Access(m.Columns[i]))
			}
		}
		if len(fields) == len(names) {
			return fields
		}
	}
	return nil
}

// Searchable returns the fields by which a record is found among others: those
// that name it, or else its key and its text.
func (m *Model) Searchable() []*Accessor {
	if len(m.Titles) > 0 {
		return m.Titles
	}
	var fields []*Accessor
	for _, column := range m.Columns {
		if (column.PrimaryKey && column.Kind != Bytes || column.FreeText()) && !column.Secret() {
			fields = append(fields, m.Access(column))
		}
	}
	return fields
}

// Join writes the values of fields with spaces between them.
func Join(record any, fields []*Accessor) string {
	var parts []string
	for _, field := range fields {
		if text := field.Kind.Format(field.Get(record)); text != "" {
			parts = append(parts, text)
		}
	}
	return strings.Join(parts, " ")
}

// Readable writes a record's key for people, without a URL's escapes.
func (k Key) Readable(record any) string {
	parts := make([]string, len(k))
	for i, value := range k.values(structOf(record)) {
		parts[i] = k[i].Kind.Format(value)
	}
	return strings.Join(parts, ", ")
}

// Presentable returns the fields that a page shows when none are declared: a
// relation in place of its foreign key, and nothing secret or binary.
func (m *Model) Presentable() []*Accessor {
	var fields []*Accessor
	for _, column := range m.Columns {
		switch {
		case column.Secret(), column.Kind == Unsupported, column.Kind == Bytes, column == m.Trash():
		case column.Owner == nil:
			fields = append(fields, m.Access(column))
		case column.Owner.Foreign[0] == column:
			fields = append(fields, &Accessor{Model: m, Kind: Link, Relation: column.Owner})
		}
	}
	return fields
}

var proseNames = []string{"body", "bio", "comment", "comments", "content", "description", "message", "note", "notes", "summary"}

// Prose reports whether the field is likely to hold several lines.
func (a *Accessor) Prose() bool {
	if a.Kind == JSON {
		return true
	}
	if !a.Direct() || !a.Column.FreeText() || slices.ContainsFunc(a.Model.Titles, func(t *Accessor) bool { return t.Column == a.Column }) {
		return false
	}
	name := a.Name()
	return slices.Contains(proseNames, name[strings.LastIndexAny(name, "_.")+1:]) || a.Length() > 500 ||
		strings.HasSuffix(strings.ToLower(string(a.Column.DataType)), "text")
}
