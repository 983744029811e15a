package sheets

import (
	"context"
	"io"
	"unicode/utf8"
)

// sheetRows reads a worksheet.
type sheetRows struct {
	ctx  context.Context
	book *workbook
	tag  *scanner
	// inData is set within the element that holds the rows.
	inData bool
	row    Row
	// value and formula are those of the current cell.
	value, formula []byte
}

func (w *workbook) rows(ctx context.Context, sheet int) (rowReader, error) {
	tag, err := w.archive.scan(w.sheets[sheet].part)
	if err != nil {
		return nil, err
	}
	return &sheetRows{ctx: ctx, book: w, tag: tag}, nil
}

func (r *sheetRows) close() { r.tag.close() }

func (r *sheetRows) next() (Row, error) {
	for r.tag.next() {
		if r.inData && r.tag.opens("row") {
			r.readRow()
			return r.row, r.tag.err
		}
		if string(r.tag.name) == "sheetData" {
			r.inData = !r.tag.closing
		}
	}
	if r.tag.err != nil {
		return Row{}, r.tag.err
	}
	// Only the end of the shared strings shows that those already used were sound.
	if err := r.book.shared.finish(r.ctx); err != nil {
		return Row{}, err
	}
	return Row{}, io.EOF
}

func (r *sheetRows) readRow() {
	previous, numbered := r.row.Number, false
	r.row = Row{Number: previous + 1, Cells: r.row.Cells[:0]}
	for name, value, rest := cutAttribute(r.tag.attributes); name != nil; name, value, rest = cutAttribute(rest) {
		if string(name) == "r" {
			r.row.Number, numbered = r.index(value), true
			break
		}
	}
	column, size := -1, 0
	for depth := r.tag.depth; r.tag.inside(depth); {
		if !r.tag.opens("c") {
			continue
		}
		column++
		kind, style := storedNumber, 0
		for name, value, rest := cutAttribute(r.tag.attributes); name != nil; name, value, rest = cutAttribute(rest) {
			switch string(name) {
			case "r":
				var digits []byte
				if column, digits = cutColumn(value); !numbered && len(digits) > 0 {
					r.row.Number, numbered = r.index(digits), true
				}
			case "s":
				style = r.index(value)
			case "t":
				kind = storedAs(value)
			}
		}
		cell := r.readCell(kind, style)
		switch size += len(cell.Text); {
		case column < 0 || column >= maxColumns:
			r.tag.damaged()
		case size > maxRowBytes:
			r.tag.fail(&Error{Cause: LongRow, Row: r.row.Number})
		case cell.Kind != Empty:
			for len(r.row.Cells) <= column {
				r.row.Cells = append(r.row.Cells, Cell{})
			}
			r.row.Cells[column] = cell
		}
	}
	if r.row.Number <= previous || !r.tag.closes("row") {
		r.tag.damaged()
	}
}

// cutColumn splits a reference such as B7 into its column, from 0, and the rest.
func cutColumn(reference []byte) (column int, rest []byte) {
	for len(reference) > 0 && isASCIILetter(reference[0]) && column <= maxColumns {
		column, reference = column*26+int(reference[0]|0x20-'a')+1, reference[1:]
	}
	return column - 1, reference
}

// index reads the number of a row, a style or a shared string.
func (r *sheetRows) index(digits []byte) (number int) {
	for _, digit := range digits {
		if !isDigit(digit) || len(digits) > 9 {
			r.tag.damaged()
			return 0
		}
		number = number*10 + int(digit-'0')
	}
	return number
}

// text makes a string of what a cell holds.
func (r *sheetRows) text(stored []byte) string {
	if !utf8.Valid(stored) {
		r.tag.damaged()
	}
	return unescape(string(stored))
}
