package export

import (
	"bufio"
	"encoding/csv"
	"io"
	"strings"
)

// byteOrderMark tells Excel that the file is UTF-8.
const byteOrderMark = "\uFEFF"

// CSV writes a header and the rows as comma-separated UTF-8.
//
// Text that a spreadsheet would run as a formula gets an apostrophe before it.
// After an error, what was written to w is incomplete.
func CSV(w io.Writer, sheet Sheet, rows Rows) error {
	buffer := bufio.NewWriterSize(w, 32<<10)
	if _, err := buffer.WriteString(byteOrderMark); err != nil {
		return err
	}
	out := csv.NewWriter(buffer)
	record := make([]string, len(sheet.Columns))
	for i, column := range sheet.Columns {
		record[i] = defuse(column.Heading)
	}
	writeRecord := func() error {
		if len(record) == 1 && record[0] == "" {
			// Readers skip an empty line. out writes through this same buffer.
			_, err := buffer.WriteString("\"\"\n")
			return err
		}
		return out.Write(record)
	}
	if err := writeRecord(); err != nil {
		return err
	}
	err := rows(func(row []any) (err error) {
		if err := sheet.check(row); err != nil {
			return err
		}
		for i, cell := range row {
			if text, ok := cell.(string); ok {
				record[i] = defuse(text)
			} else if record[i], err = sheet.Columns[i].Format.text(cell); err != nil {
				return err
			}
		}
		return writeRecord()
	})
	if err != nil {
		return err
	}
	out.Flush()
	return out.Error()
}

// defuse also marks text that already looks defused, so that a reader can undo
// it by dropping one apostrophe.
func defuse(text string) string {
	if start := strings.TrimLeft(text, "' "); start != "" && strings.IndexByte("=+-@\t\r\n", start[0]) >= 0 {
		return "'" + text
	}
	return text
}
