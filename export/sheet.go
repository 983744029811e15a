package export

import "fmt"

// Sheet describes the rows to write.
type Sheet struct {
	// Name names the worksheet. What Excel forbids in a name is left out.
	Name    string
	Columns []Column
	// TotalLabel names a workbook's totals row, in the first column that is not
	// summed, or after the last if all are. The default is "Total".
	TotalLabel string
	// Separator parts the cells of CSV: ',' (the default), ';', '\t' or '|'.
	// With a semicolon, numbers have a decimal comma.
	Separator rune
}

// Column describes one cell of each row.
type Column struct {
	Heading string
	// Format is how the cells look. The zero Format suits text and plain numbers.
	Format Format
	// Total sums the column's numbers in a last row of a workbook. CSV is data
	// for programs, and never has that row.
	Total bool
}

// Rows produces the rows by calling write for each. It must stop and return
// the error when write fails. It may reuse the slice that it passes.
type Rows func(write func(row []any) error) error

// each calls write for each row. A row that failed fails the export even if
// rows carries on, since the file would pass for a whole one without it.
func (s Sheet) each(rows Rows, write func(row []any) error) error {
	var failed error
	err := rows(func(row []any) error {
		if failed == nil && len(row) != len(s.Columns) {
			failed = fmt.Errorf("export: a row has %d cells for %d columns", len(row), len(s.Columns))
		}
		if failed == nil {
			failed = write(row)
		}
		return failed
	})
	if err != nil {
		return err
	}
	return failed
}

func (s Sheet) headings() []any {
	row := make([]any, len(s.Columns))
	for i, column := range s.Columns {
		row[i] = column.Heading
	}
	return row
}
