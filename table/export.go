package table

import (
	"errors"
	"io"
	"net/http"
	"path"
	"slices"
	"time"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

type exportFile struct {
	name, contentType string
	write             func(io.Writer, export.Sheet, export.Rows) error
}

var (
	xlsxFile = exportFile{"export.xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", export.XLSX}
	csvFile  = exportFile{"export.csv", "text/csv; charset=utf-8", export.CSV}
)

// export streams all pages of the Signal that the list itself shows.
func (l *List) export(file exportFile) func(*panel.Context) error {
	return func(c *panel.Context) error {
		q, err := l.openStrictly(c, c.RawQuery())
		if err != nil {
			return err
		}
		rows, columns := q.rows(l.table.relations), q.exported()
		sheet := export.Sheet{Name: model.Capital(l.config.Source.Plural())}
		for _, col := range columns {
			sheet.Columns = append(sheet.Columns, export.Column{Heading: col.label(c), Format: col.format.CellFormat()})
		}
		name := l.config.Source.Slug() + "-" + time.Now().In(c.Locale().Zone()).Format(time.DateOnly) + path.Ext(file.name)
		err = c.Download(name, file.contentType, func(c *panel.Context, w io.Writer) error {
			cells := make([]any, len(columns))
			return file.write(w, sheet, func(write func([]any) error) error {
				return rows.Each(c, func(record *any) error {
					for i, col := range columns {
						cells[i] = col.cell(c, *record)
					}
					return write(cells)
				})
			})
		})
		if long, ok := errors.AsType[*export.TextTooLongError](err); ok {
			params := []any{"Label", long.Heading, "Row", long.Row, "Limit", long.Limit}
			return &panel.Error{Status: http.StatusUnprocessableEntity, Message: "table.export.too_long", Params: params}
		}
		return err
	}
}

// exported returns a column for each part of the key, then the visible columns.
// One that shows just the key is not repeated.
func (q *query) exported() []*column {
	var keys []*column
	rest := slices.Clone(q.columns)
	for _, part := range q.table.model.Key {
		field := q.table.model.Access(part)
		key := &column{
			format: &display.Format{Field: field, Choices: &choice.Set{Field: field}},
			label:  func(*panel.Context) string { return field.Label() },
		}
		shown := func(col *column) bool {
			return col.name == field.Name() && col.text == nil && !col.format.Choices.Declared()
		}
		if at := slices.IndexFunc(rest, shown); at >= 0 {
			key, rest = rest[at], slices.Delete(slices.Clone(rest), at, at+1)
		}
		keys = append(keys, key)
	}
	return append(keys, rest...)
}
