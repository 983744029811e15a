package model

import (
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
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
