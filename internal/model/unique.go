package model

import (
	"database/sql/driver"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Holder is who has a value that should be unique.
type Holder int

// The holders of a value.
const (
	Nobody Holder = iota
	Live
	Trashed
)

// Holder looks for a row that matches where. It sees past every scope, as a
// unique index does.
func (m *Model) Holder(db *gorm.DB, where clause.Expression) (Holder, error) {
	query := db.Model(m.New()).Where(where).Session(&gorm.Session{})
	var rows int64
	if err := query.Count(&rows).Error; err != nil || rows > 0 {
		return Live, err
	}
	if m.Trash() != nil {
		if err := query.Unscoped().Count(&rows).Error; err != nil || rows > 0 {
			return Trashed, err
		}
	}
	return Nobody, nil
}

// IsUnique reports whether the model's tags give the column a unique index of its own, over all rows.
func (m *Model) IsUnique(c *Column) bool {
	// GORM's own list of the indexes writes to the schema, which requests share.
	index := func(c *Column) (name, settings string) {
		name, settings, _ = strings.Cut(c.TagSettings["UNIQUEINDEX"], ",")
		return name, strings.ToLower(settings)
	}
	name, settings := index(c)
	shared := func(other *Column) bool {
		own, _ := index(other)
		return other != c && own == name && name != "UNIQUEINDEX"
	}
	return c.Unique || name != "" && !strings.Contains(settings, "where") && !slices.ContainsFunc(m.Columns, shared)
}

// AnyOf matches the rows whose column of text or integers has one of many plain values. It may
// match other spellings of a text too.
func (a *Accessor) AnyOf(values []any) clause.Expression {
	if implements[driver.Valuer](a.Column.Base) || a.Kind != Text {
		if exact, err := a.In(values...); err == nil {
			return exact
		}
	}
	return a.through(dialect.Expr("? IN ?", dialect.Raw(a.local()), values))
}
