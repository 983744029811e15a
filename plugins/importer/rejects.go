package importer

import (
	"encoding/json"
	"errors"
	"io"
	"strconv"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/spelling"
)

// rejects are all rejected rows, in their order.
type rejects struct{ scratch }

func (r *rejects) add(more []Reject) error {
	for _, reject := range more {
		if err := json.NewEncoder(r).Encode(reject); err != nil {
			return err
		}
	}
	return nil
}

func (f *file) ownHeadings() [2]string {
	return [2]string{f.c.T("import.rejected.row"), f.c.T("import.rejected.reason")}
}

// isOwnHeading knows the columns that a file of rejected rows adds, when that comes back.
func (f *file) isOwnHeading(heading string) bool {
	own := f.ownHeadings()
	return heading == own[0] || heading == own[1]
}

// writeRejected writes the rejected rows as the file has them, each after its number and its reason.
func (w *work) writeRejected(out io.Writer) error {
	own := w.ownHeadings()
	sheet := export.Sheet{Name: w.Sheet, Separator: w.book.Separator(), Columns: []export.Column{{Heading: own[0]}, {Heading: own[1]}}}
	var kept []int
	for at := range w.width {
		var column export.Column
		if at < len(w.columns) {
			column.Heading = w.columns[at].heading
		}
		if !w.isOwnHeading(column.Heading) {
			kept, sheet.Columns = append(kept, at), append(sheet.Columns, column)
		}
	}
	spooled, err := w.rejects.reader()
	if err != nil {
		return err
	}
	format, decoder, next := export.CSV, json.NewDecoder(spooled), Reject{}
	if w.book.Workbook() {
		format = export.XLSX
	}
	return format(out, sheet, func(write func([]any) error) error {
		err := w.table.Each(w.c, func(row sheets.Row) error {
			if row.Number > next.Row {
				if err := decoder.Decode(&next); err != nil {
					return err
				}
			}
			if row.Number != next.Row {
				return nil
			}
			cells := append(make([]any, 0, len(sheet.Columns)), next.Row, next.Reason)
			for _, at := range kept {
				if cells = append(cells, nil); at < len(row.Cells) {
					cells[len(cells)-1] = typed(row.Cells[at])
				}
			}
			return write(cells)
		})
		if errors.Is(err, io.EOF) {
			return nil
		}
		return err
	})
}

// typed returns a cell as the package export takes it.
func typed(cell sheets.Cell) any {
	switch cell.Kind {
	case sheets.Number:
		if number, err := decimal.NewFromString(cell.Text); err == nil && cell.Shown() == cell.Text {
			return number
		}
	case sheets.Bool:
		yes, _ := strconv.ParseBool(cell.Text)
		return yes
	case sheets.DateTime:
		if moment, ok := spelling.Date(cell.Text, ""); ok {
			return moment.Time
		}
	default:
	}
	return cell.Shown()
}
