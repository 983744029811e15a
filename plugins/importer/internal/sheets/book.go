package sheets

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
)

const (
	defaultUnpacked = 1 << 30
	// headBytes is how much of a file is looked at to tell what it is.
	headBytes = 8 << 10
	// maxRowBytes and maxColumns bound the memory that one row takes.
	maxRowBytes = 8 << 20
	maxColumns  = 16384
)

// Limits bounds the work that a file can cause.
type Limits struct {
	// Unpacked is the most bytes that a workbook may unpack to. The default is 1 GiB.
	Unpacked int64
}

// Book is an open file. It is safe for concurrent use.
type Book struct {
	// One of these is nil.
	text     *textFile
	workbook *workbook
}

// Open tells what kind of file it has, and prepares to read it. The file must
// stay open and unchanged until the book is closed.
func Open(file io.ReaderAt, size int64, limits Limits) (*Book, error) {
	content := io.NewSectionReader(file, 0, size)
	head := make([]byte, min(size, headBytes))
	if _, err := io.ReadFull(content, head); err != nil {
		return nil, cutShort(err)
	}
	var (
		book Book
		err  error
	)
	switch {
	case bytes.HasPrefix(head, []byte(zipSignature)), bytes.HasPrefix(head, []byte(emptyZipSignature)):
		book.workbook, err = openWorkbook(content, cmp.Or(limits.Unpacked, defaultUnpacked))
	case bytes.HasPrefix(head, []byte(compoundSignature)):
		err = refuseCompound(content)
	default:
		book.text, err = openText(content, head)
	}
	if err != nil {
		return nil, err
	}
	return &book, nil
}

// Close removes the book's temporary files. It leaves the file itself open.
func (b *Book) Close() error {
	if b.workbook == nil {
		return nil
	}
	return b.workbook.shared.close()
}

// Workbook reports whether the file is xlsx, and not text.
func (b *Book) Workbook() bool { return b.workbook != nil }

// Sheets names the worksheets in order. A text file has one, named "".
func (b *Book) Sheets() []string {
	if b.workbook == nil {
		return []string{""}
	}
	names := make([]string, len(b.workbook.sheets))
	for i, sheet := range b.workbook.sheets {
		names[i] = sheet.name
	}
	return names
}

// Hidden reports whether a spreadsheet program hides the sheet.
func (b *Book) Hidden(sheet int) bool {
	return b.workbook != nil && b.has(sheet) && b.workbook.sheets[sheet].hidden
}

// Separator is what divides the cells of a text file. It is a comma for a file
// that has none, and 0 for a workbook.
func (b *Book) Separator() rune {
	if b.text == nil {
		return 0
	}
	if b.text.separator == noSeparator {
		return ','
	}
	return rune(b.text.separator)
}

// Encoding is "UTF-8", "UTF-16LE", "UTF-16BE" or "Windows-1252" for a text
// file, and "" for a workbook.
func (b *Book) Encoding() string {
	if b.text == nil {
		return ""
	}
	return string(b.text.encoding)
}

func (b *Book) has(sheet int) bool { return 0 <= sheet && sheet < len(b.Sheets()) }

// errEnough ends a walk early.
var errEnough = errors.New("sheets: enough rows")

// rowReader gives rows in order, empty ones too, and then io.EOF.
type rowReader interface {
	next() (Row, error)
	close()
}

// walk visits the rows that have a value, each without the blank cells that end
// it beyond the first width.
func (b *Book) walk(ctx context.Context, sheet, width int, visit func(Row) error) (err error) {
	var rows rowReader
	if b.workbook == nil {
		rows = b.text.rows()
	} else if rows, err = b.workbook.rows(ctx, sheet); err != nil {
		return err
	}
	defer rows.close()
	for {
		if err := ctx.Err(); err != nil {
			return err
		}
		row, err := rows.next()
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return err
		}
		used := len(row.Cells)
		for used > 0 && row.Cells[used-1].blank() {
			used--
		}
		if used == 0 {
			continue
		}
		row.Cells = row.Cells[:max(used, min(width, len(row.Cells)))]
		if err := visit(row); err != nil {
			return err
		}
	}
}

// cutShort explains an early end of input, and passes on any other error.
func cutShort(err error) error {
	if errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
		return &Error{Cause: Truncated}
	}
	return err
}
