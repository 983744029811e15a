package form

import (
	"errors"
	"strings"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// edits validates the input inside the save's transaction, against the locked
// record, and returns the fields to write.
func (s *sheet[T]) edits(c *panel.Context, record *T) ([]panel.Edit, error) {
	var edits []panel.Edit
	var problems panel.Invalid
	for _, f := range s.fields {
		if !f.shown(c, record) {
			continue
		}
		if f.locked(c, record, s.creating) {
			if s.creating && f.initial != nil {
				edits = append(edits, panel.Edit{Field: f.format.Field, Value: f.initial})
			}
			continue
		}
		value, err := s.validate(c, f, record)
		if invalid, ok := errors.AsType[panel.Invalid](err); ok {
			invalid[0].Field = f.name
			problems = append(problems, invalid[0])
		} else if err != nil {
			return nil, err
		} else if s.touched(f) {
			edit := panel.Edit{Field: f.format.Field, Value: value}
			if !s.creating {
				edit.Seen = s.state.Fields[f.name].Value
			}
			edits = append(edits, edit)
		}
	}
	if problems != nil {
		return nil, problems
	}
	return edits, nil
}

// validate checks only that an untouched field is not missing. Old data that
// breaks a newer rule must not stop somebody from changing another field.
func (s *sheet[T]) validate(c *panel.Context, f *field[T], record *T) (any, error) {
	text := s.texts[f.name]
	_, toggle := f.control.(toggleControl)
	switch {
	case f.required && (strings.TrimSpace(text) == "" || toggle && text == switchedOff):
		return nil, refuse("invalid.required")
	case text == "" || !s.touched(f):
		return f.empty(), nil
	case !model.Storable(text):
		return nil, refuse("invalid.text")
	}
	value, err := f.control.parse(c, record, text)
	if err == nil && f.unique {
		err = s.checkUnique(c, f.format.Field, value)
	}
	return value, err
}

func (s *sheet[T]) checkUnique(c *panel.Context, field *model.Accessor, value any) error {
	m := field.Model
	same, err := field.In(value)
	if err != nil {
		return refuse(field.Kind.Message(err))
	}
	conditions := []clause.Expression{same}
	if !s.creating {
		itself, err := m.Is(m.Key, s.key)
		if err != nil {
			return err
		}
		conditions = append(conditions, dialect.Expr("NOT ( ? )", itself))
	}
	var holder model.Holder
	possible, err := m.Dialect.Try(c.DB(), func() (err error) {
		holder, err = m.Holder(c.DB(), dialect.All(conditions...))
		return err
	})
	switch {
	case err != nil:
		return err
	case !possible:
		return refuse("invalid.value")
	case holder == model.Nobody:
		return nil
	case holder == model.Trashed:
		return refuse("invalid.unique_trashed")
	default:
		return refuse("invalid.unique")
	}
}

// parseValue reads text as the field's own type.
func parseValue(field *model.Accessor, text string) (any, error) {
	value, err := field.Parse(text)
	if err != nil {
		return nil, refuse(field.Kind.Message(err))
	}
	return value, nil
}
