package table

import (
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// DateColumn shows a day, or a day and a time.
type DateColumn struct{ Column[*DateColumn] }

// Date adds a column for the day of a time, in the user's time zone. A field
// tagged gorm:"type:date" is the same day in every zone.
func (t *Table[T]) Date(target any) *DateColumn { return t.d.date(target, display.Date) }

// DateTime adds a column for a day and a time, in the user's time zone.
func (t *Table[T]) DateTime(target any) *DateColumn { return t.d.date(target, display.DateTime) }

// Since adds a column for how far a time is from now, as in "3 days ago". The time itself is
// the tooltip, and what JSON and exports hold.
func (t *Table[T]) Since(target any) *DateColumn { return t.d.since(target) }

func (t *declaration) date(target any, style display.Style) *DateColumn {
	c := &DateColumn{}
	return c.bind(c, t.add(target, style))
}

func (t *declaration) since(target any) *DateColumn {
	c := t.date(target, display.DateTime)
	col, field := c.column, c.column.format.Field
	col.draw = func(r *row) templ.Component {
		values := col.values(r)
		if values == nil {
			return nil
		}
		if field.Across == nil {
			if at, ok := field.Get(col.subject(r)).(time.Time); ok && field.Kind == model.Date {
				return since(r.c.Locale().SinceDay(at, time.Now()), values[0].Label, field.Kind.Format(at))
			} else if ok {
				return since(r.c.Locale().Since(at, time.Now()), values[0].Label, at.UTC().Format(time.RFC3339))
			}
		}
		return valueList(r.c, values, nil, true)
	}
	return c
}
