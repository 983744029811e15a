package panel

import (
	"regexp"
	"slices"
	"unicode/utf8"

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
func (s *source) explain(c *Context, v dialect.Violation, record any, edits []Edit) Invalid {
	columns := s.blame(c, v, edits)
	message := violationMessages[v.Rule]
	if v.Rule == dialect.Unique && s.takenByTrash(c, columns, record) {
		message = "invalid.unique_trashed"
	}
	var problems Invalid
	for _, edit := range edits {
		field, ok := edit.Field.(*model.Accessor)
		if ok && slices.ContainsFunc(field.Columns(), func(column *model.Column) bool { return slices.Contains(columns, column) }) {
			problems = append(problems, Problem{Field: field.Name(), Message: message})
		}
	}
	switch {
	case problems != nil:
		return problems
	case len(columns) > 0:
		// The column is not among the edits, and perhaps not in the form at all.
		return Invalid{{Field: s.model.Access(columns[0]).Name(), Message: message}}
	default:
		return Invalid{{Message: message}}
	}
}

// blame finds the columns at fault. No database names them for every rule.
func (s *source) blame(c *Context, v dialect.Violation, edits []Edit) []*model.Column {
	var columns []*model.Column
	for _, name := range s.model.Dialect.Blame(c.DB(), s.model.Schema.Table, v) {
		if column := s.model.Column(name); column != nil {
			columns = append(columns, column)
		}
	}
	if columns != nil {
		return columns
	}
	constraint := v.Constraint
	if check, ok := s.model.Schema.ParseCheckConstraints()[constraint]; ok {
		constraint = check.Constraint
	}
	var suspects []*model.Column
	for _, edit := range edits {
		field, ok := edit.Field.(*model.Accessor)
		if !ok {
			continue
		}
		column := field.Columns()[0]
		mention := regexp.MustCompile(`(?i)(^|[^a-z0-9])` + regexp.QuoteMeta(column.DBName) + `($|[^a-z0-9])`)
		if mention.MatchString(constraint) || v.Rule == dialect.TooLong && s.exceedsLength(c, column, edit.Value) {
			columns = append(columns, column)
		}
		if (v.Rule != dialect.ForeignKey || column.Owner != nil) && (v.Rule != dialect.OutOfRange || column.Kind.Numeric()) {
			suspects = append(suspects, column)
		}
	}
	if columns == nil && len(suspects) == 1 {
		return suspects
	}
	return columns
}

func (s *source) exceedsLength(c *Context, column *model.Column, value any) bool {
	text, isText := value.(string)
	if !isText {
		return false
	}
	types, _ := c.DB().Migrator().ColumnTypes(s.model.New())
	for _, stored := range types {
		if length, known := stored.Length(); known && length > 0 && stored.Name() == column.DBName {
			return int64(utf8.RuneCountInString(text)) > length
		}
	}
	return false
}

// takenByTrash reports whether the row that holds the unique values is one that
// the user cannot find, because it was soft-deleted.
func (s *source) takenByTrash(c *Context, columns []*model.Column, record any) bool {
	if len(columns) == 0 || s.model.Trash() == nil {
		return false
	}
	where, err := s.model.Is(columns, model.Key(columns).Of(record))
	if err != nil {
		return false
	}
	holder, err := s.model.Holder(c.DB(), where)
	return err == nil && holder == model.Trashed
}
