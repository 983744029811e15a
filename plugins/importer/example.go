package importer

import (
	"io"
	"time"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
)

// example sends a file with a column for each field that can be set, and one row that shows how to write them.
func (t *target) example(extension string, format func(io.Writer, export.Sheet, export.Rows) error) func(*panel.Context) error {
	return func(c *panel.Context) error {
		intake, err := t.Editor().Intake(c)
		if err != nil {
			return err
		}
		sheet, row := export.Sheet{Name: c.T(t.Source().Plural())}, []any{}
		for _, field := range intake.Fields() {
			if field.Settable && !field.Foreign {
				column, cell := exampleOf(c, field)
				sheet.Columns, row = append(sheet.Columns, column), append(row, cell)
			}
		}
		name := export.FileName(c.T("import.example.file", "Name", t.Source().Slug()), extension)
		return c.Download(name, export.ContentType(extension), func(_ *panel.Context, w io.Writer) error {
			return format(w, sheet, func(write func([]any) error) error { return write(row) })
		})
	}
}

func exampleOf(c *panel.Context, field form.IntakeField) (export.Column, any) {
	column, now := export.Column{Heading: field.Label}, time.Now().In(c.Locale().Zone()).Truncate(time.Minute)
	switch {
	case field.Kind == form.AsBoolean:
		return column, field.Example == "true"
	case field.Kind == form.AsDate:
		column.Format = export.Date()
		return column, now
	case field.Kind == form.AsDateTime:
		return column, now
	case field.Example != "":
		return column, field.Example
	case field.Kind == form.AsNumber:
		return column, 10
	case field.Kind == form.AsTime:
		return column, "14:30"
	case field.Required:
		return column, c.T("import.example.text", "Label", field.Label)
	default:
		return column, nil
	}
}
