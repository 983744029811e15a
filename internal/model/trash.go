package model

import (
	"reflect"

	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Trash returns the column that marks a soft-deleted row, if there is one.
func (m *Model) Trash() *Column { return m.trash }

func (m *Model) findTrash() *Column {
	for _, column := range m.Columns {
		if _, ok := reflect.New(column.IndirectFieldType).Interface().(schema.DeleteClausesInterface); ok {
			return column
		}
	}
	return nil
}

// Trashed reports whether a record has been deleted softly.
func (m *Model) Trashed(record any) bool { return m.trash != nil && !m.trash.Zero(record) }

// InTrash matches the soft-deleted rows, in a query that is unscoped.
func (m *Model) InTrash() clause.Expression {
	column := dialect.Raw(m.qualify(m.Alias(), m.trash))
	if m.trash.Kind.Numeric() {
		return dialect.Expr("? <> 0", column)
	}
	return dialect.Expr("? IS NOT NULL", column)
}

// Restore takes the draft's record out of the trash.
func (d *Draft) Restore() { d.model.trash.reach(structOf(d.record)).SetZero() }
