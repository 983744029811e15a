package form

import (
	"strings"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// derive adds a field for each of the model's presentable columns and relations.
func (s *scope) derive() {
	var timestamps []*model.Accessor
	for _, accessor := range s.model.Presentable() {
		column := accessor.Columns()[0]
		switch {
		case s.bound(column):
		case column.AutoCreateTime > 0 || column.AutoUpdateTime > 0:
			timestamps = append(timestamps, accessor)
		case !column.PrimaryKey || !column.Generated() || column.Owner != nil:
			s.deriveInput(accessor)
		}
	}
	for _, accessor := range timestamps {
		s.deriveField(accessor).viewOnly = true
	}
}

// deriveInput is deriveField with the rules that the column implies.
func (s *scope) deriveInput(accessor *model.Accessor) *field {
	field, column := s.deriveField(accessor), accessor.Columns()[0]
	_, toggle := field.control.(toggleControl)
	// A hook may fill in a key that the user leaves empty.
	mustHave := column.NotNull || column.PrimaryKey && !s.model.Schema.BeforeCreate || accessor.Kind == model.Link && !column.Nullable
	if mustHave && !toggle && !column.HasDefaultValue && accessor.Keys == nil {
		field.required = []condition{constant(true)}
	}
	field.createOnly = column.PrimaryKey
	return field
}

func (s *scope) deriveField(a *model.Accessor) *field {
	f := s.form()
	choices, _ := choice.New(a) // Select reports an enum's mistakes.
	switch {
	case a.Kind == model.Link:
		return f.Select(a).Searchable().field
	case choices.Declared():
		return f.Select(a).field
	case a.Kind == model.Bool:
		return f.Toggle(a).field
	case a.Kind == model.Integer:
		// Thousands separators would be wrong for a year or a code.
		return f.Text(a).field
	case a.Kind.Numeric():
		return f.Number(a).field
	case a.Kind == model.Date:
		return f.Date(a).field
	case a.Kind == model.Time:
		return f.DateTime(a).field
	case a.Prose():
		return f.Textarea(a).field
	case a.Direct() && a.Column.FreeText() && strings.HasSuffix(a.Name(), "email"):
		return f.Text(a).Email().field
	default:
		return f.Text(a).field
	}
}
