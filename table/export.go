package table

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"slices"
	"time"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

// Export says what file to make of a list. Its zero value is a workbook of all rows.
type Export struct {
	// Query holds the list's parameters, as its address does.
	Query string
	// CSV asks for that in place of a workbook. Separator is as in an [export.Sheet].
	CSV       bool
	Separator rune
	// Totals adds a row of sums to a workbook.
	Totals bool
	// Columns are those to write. Nil means the key, those that are shown, and those that are only for exports.
	Columns []ExportColumn
	// Page takes only the page that Query names. Keys, if it is not nil, takes only those rows, and Except leaves some out.
	Page         bool
	Keys, Except []string
	// Tree takes all records in the order of their tree, each with its level.
	Tree bool
}

// ExportColumn is a column by its name. An empty Heading is the column's own.
type ExportColumn struct{ Name, Heading string }

// File is an export that is ready to be written.
type File struct {
	Export
	q       *query
	columns []*column
	sheet   export.Sheet
}

// Export checks what is asked for, and that the user may export the list.
func (l *List) Export(c *panel.Context, asked Export) (*File, error) {
	if !l.canExport(c) {
		return nil, panel.ErrForbidden
	}
	q, err := l.openStrictly(c, asked.Query)
	if err != nil {
		return nil, err
	}
	f := &File{Export: asked, q: q, sheet: export.Sheet{Name: c.T(model.Capital(l.config.Source.Plural())), Separator: asked.Separator, TotalLabel: c.T("table.export.total")}}
	if asked.Tree && l.config.Outline == nil {
		q.complain("table.problem.unknown", treeParam)
	}
	offered, usual := q.exportable(asked.Tree)
	if asked.Columns == nil {
		for _, col := range offered[:usual] {
			f.add(col, "")
		}
	}
	for _, wanted := range asked.Columns {
		if col := named(offered, wanted.Name); col != nil {
			f.add(col, wanted.Heading)
		} else {
			q.complain("table.problem.malformed", "column", "Value", brief(wanted.Name))
		}
	}
	switch {
	case q.problems != nil:
		return nil, q.refusal()
	case f.columns == nil:
		return nil, panel.Halt("table.export.no_columns")
	}
	if asked.Totals {
		for i, col := range f.columns {
			f.sheet.Columns[i].Total = slices.Contains(totalled(offered), col)
		}
	}
	return f, nil
}

func (f *File) add(col *column, heading string) {
	if heading == "" {
		heading = col.label(f.q.c)
	}
	f.columns, f.sheet.Columns = append(f.columns, col), append(f.sheet.Columns, export.Column{Heading: heading, Format: col.cellFormat()})
}

// Name is the file's, with the day.
func (f *File) Name() string {
	day := time.Now().In(f.q.c.Locale().Zone()).Format(time.DateOnly)
	return export.FileName(f.q.config.Source.Slug()+"-"+day, f.extension())
}

func (f *File) extension() string {
	if f.CSV {
		return "csv"
	}
	return "xlsx"
}

// Count returns about how many rows the file will have.
func (f *File) Count(c *panel.Context) (int, error) {
	switch {
	case f.Page:
		return f.q.pageSize() * f.q.pagesInScroll(), nil
	case f.Keys != nil:
		return len(f.Keys), nil
	case f.Tree:
		return signal.NewQuery[any](f.q.all()).Total(c)
	}
	total, err := signal.NewQuery[any](f.q.matching()).Total(c)
	return max(total-len(f.Except), 0), err
}

// Write writes the rows as they are at one moment, and returns how many. progress, which may be
// nil, is told after each. After an error, what w has taken is incomplete.
func (f *File) Write(c *panel.Context, w io.Writer, progress func(rows int)) (rows int, err error) {
	format, cells := export.XLSX, make([]any, len(f.columns))
	if f.CSV {
		format = export.CSV
	}
	err = format(w, f.sheet, func(write func([]any) error) error {
		return f.each(c, func(r *row) (err error) {
			for i, col := range f.columns {
				if cells[i], err = col.exported(r); err != nil {
					return fmt.Errorf("table: the column %q: %w", col.name, err)
				}
			}
			if rows++; progress != nil {
				progress(rows)
			}
			return write(cells)
		})
	})
	if long, ok := errors.AsType[*export.TextTooLongError](err); ok {
		params := []any{"Label", long.Heading, "Row", long.Row, "Limit", long.Limit}
		return rows, &panel.Error{Status: http.StatusUnprocessableEntity, Message: "table.export.too_long", Params: params}
	}
	return rows, err
}
