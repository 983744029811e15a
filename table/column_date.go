package table

import "github.com/tungsten-panel/tungsten/internal/display"

// DateColumn shows a day, or a day and a time.
type DateColumn struct{ Column[*DateColumn] }

// Date adds a column for the day of a time, in the panel's time zone. A field
// tagged gorm:"type:date" is the same day in every zone.
func (t *Table[T]) Date(target any) *DateColumn { return t.d.date(target, display.Date) }

// DateTime adds a column for a day and a time, in the panel's time zone.
func (t *Table[T]) DateTime(target any) *DateColumn { return t.d.date(target, display.DateTime) }

func (t *declaration) date(target any, style display.Style) *DateColumn {
	c := &DateColumn{}
	c.self, c.column = c, t.add(target, style)
	return c
}
