package export

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

const (
	// byteOrderMark tells Excel that the file is UTF-8.
	byteOrderMark = "\uFEFF"
	// csvChunk is how many bytes are gathered for one write.
	csvChunk = 32 << 10
	// brokenOff ends a failed file. Its quote is never closed, so that a program
	// refuses the file, and a person reads why.
	brokenOff = `"INCOMPLETE FILE: the export failed here`
)

// CSV writes a header and the rows as UTF-8 with a byte-order mark, with
// sheet.Separator between cells and a line feed after each row.
//
// Text that a spreadsheet would run as a formula gets an apostrophe before it.
// If the rows fail after part of the file was written, it ends with a line that
// says so and is not valid CSV.
func CSV(w io.Writer, sheet Sheet, rows Rows) error {
	separator := cmp.Or(sheet.Separator, ',')
	if !strings.ContainsRune(",;\t|", separator) {
		return fmt.Errorf("export: the separator must be a comma, semicolon, tab or pipe, not %q", separator)
	}
	file := &csvFile{w: w, columns: sheet.Columns, separator: byte(separator), out: []byte(byteOrderMark)}
	if err := file.write(sheet.headings()); err != nil {
		return err
	}
	if err := sheet.each(rows, file.write); err != nil {
		if file.open {
			_, _ = io.WriteString(w, brokenOff) // The first error is the one to report.
		}
		return err
	}
	return file.flush()
}

type csvFile struct {
	w         io.Writer
	columns   []Column
	separator byte
	out       []byte
	// open is whether w has taken part of the file, and refused none.
	open bool
}

func (f *csvFile) write(row []any) (err error) {
	rowStart := len(f.out)
	for i, cell := range row {
		if i > 0 {
			f.out = append(f.out, f.separator)
		}
		if text, ok := cell.(string); ok {
			f.text(defuse(text))
			continue
		}
		start := len(f.out)
		if f.out, err = f.columns[i].Format.appendText(f.out, cell); err != nil {
			return err
		}
		// The Excel that expects semicolons reads 12.50 as text, or as a date.
		if f.separator == ';' {
			if point := bytes.IndexByte(f.out[start:], '.'); point >= 0 {
				f.out[start+point] = ','
			}
		}
	}
	if len(row) == 1 && len(f.out) == rowStart {
		f.out = append(f.out, `""`...) // Readers skip an empty line.
	}
	if f.out = append(f.out, '\n'); len(f.out) < csvChunk {
		return nil
	}
	return f.flush()
}

func (f *csvFile) text(text string) {
	first, _ := utf8.DecodeRuneInString(text)
	// Some readers trim spaces, and PostgreSQL takes \. for the end of the data.
	quoted := unicode.IsSpace(first) || text == `\.`
	for i := 0; i < len(text) && !quoted; i++ {
		quoted = text[i] == f.separator || text[i] == '"' || text[i] == '\n' || text[i] == '\r'
	}
	if !quoted {
		f.out = append(f.out, text...)
		return
	}
	f.out = append(f.out, '"')
	f.out = append(f.out, strings.ReplaceAll(text, `"`, `""`)...)
	f.out = append(f.out, '"')
}

func (f *csvFile) flush() error {
	if len(f.out) == 0 {
		return nil
	}
	_, err := f.w.Write(f.out)
	f.out, f.open = f.out[:0], err == nil
	return err
}

// defuse also marks text that already looks defused, so that a reader can undo
// it by dropping one apostrophe.
func defuse(text string) string {
	if start := strings.TrimLeft(text, "' "); start != "" && strings.IndexByte("=+-@\t\r\n", start[0]) >= 0 {
		return "'" + text
	}
	return text
}
