package panel

import (
	"regexp"
	"slices"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
)

var violationMessages = map[dialect.Rule]string{
	dialect.Unique: "invalid.unique", dialect.NotNull: "invalid.required", dialect.ForeignKey: "invalid.reference",
	dialect.Check: "invalid.check", dialect.TooLong: "invalid.too_long", dialect.OutOfRange: "invalid.range",
	dialect.BadValue: "invalid.value",
}

// explain turns a violated constraint into problems with the fields that caused
// it. It runs after the rollback, so it can ask the database.
func (r *row) explain(c *Context, v dialect.Violation) Invalid {
	columns := r.blame(c, v)
	message := violationMessages[v.Rule]
	if v.Rule == dialect.Unique && r.takenByTrash(c, columns) {
		message = "invalid.unique_trashed"
	}
	var problems Invalid
	for _, edit := range r.edits {
		field := asField(edit)
		if field != nil && slices.ContainsFunc(field.Columns(), func(column *model.Column) bool { return slices.Contains(columns, column) }) {
			problems = append(problems, Problem{Field: field.Name(), Message: message})
		}
	}
	switch {
	case problems != nil:
		return problems
	case len(columns) > 0:
		// The column is not among the edits, and perhaps not in the form at all.
		return Invalid{{Field: r.model.Access(columns[0]).Name(), Message: message}}
	default:
		return Invalid{{Message: message}}
	}
}

// blame finds the columns at fault. No database names them for every rule.
func (r *row) blame(c *Context, v dialect.Violation) []*model.Column {
	d, table := r.model.Dialect, r.model.Schema.Table
	if columns := r.columns(d.Blame(c.DB(), table, v)); columns != nil {
		return columns
	}
	var edited []*model.Column
	written := map[string]string{}
	for _, edit := range r.edits {
		if field := asField(edit); field != nil && field.Collection == nil && !field.Columns()[0].Loose {
			edited = append(edited, field.Columns()[0])
			for _, column := range field.Columns() {
				if value := r.model.Access(column).Get(r.record); value != nil && edit.Value != nil {
					written[column.DBName] = column.Kind.Format(value)
				}
			}
		}
	}
	if columns := r.columns(d.Probe(c.DB(), table, v, written)); columns != nil {
		return columns
	}
	return guess(v, edited)
}

func (r *row) columns(names []string) (columns []*model.Column) {
	for _, name := range names {
		if column := r.model.Column(name); column != nil {
			columns = append(columns, column)
		}
	}
	return columns
}

// guess blames the edited columns that the constraint is named after, or else
// the only one that could have broken the rule.
func guess(v dialect.Violation, edited []*model.Column) []*model.Column {
	var mentioned, suspects []*model.Column
	for _, column := range edited {
		if regexp.MustCompile(`(?i)(^|[^a-z0-9])` + regexp.QuoteMeta(column.DBName) + `($|[^a-z0-9])`).MatchString(v.Constraint) {
			mentioned = append(mentioned, column)
		}
		if (v.Rule != dialect.ForeignKey || column.Owner != nil) && (v.Rule != dialect.OutOfRange || column.Kind.Numeric()) {
			suspects = append(suspects, column)
		}
	}
	if mentioned == nil && len(suspects) == 1 {
		return suspects
	}
	return mentioned
}

// takenByTrash reports whether the row that holds the unique values is one that
// the user cannot find, because it was soft-deleted.
func (r *row) takenByTrash(c *Context, columns []*model.Column) bool {
	if len(columns) == 0 || r.model.Trash() == nil {
		return false
	}
	where, err := r.model.Is(columns, model.Key(columns).Of(r.record))
	if err != nil {
		return false
	}
	holder, err := r.model.Holder(c.DB(), where)
	return err == nil && holder == model.Trashed
}
