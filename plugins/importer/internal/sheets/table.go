package sheets

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// Table is a sheet's header and the rows under it.
type Table struct {
	// HeaderRow is the header's number, counted as [Row.Number] is.
	HeaderRow int
	// Headings go by column position, with their spaces trimmed. A column with
	// none has "", and two columns may have the same.
	Headings []string

	book  *Book
	sheet int
}

// Table finds the header from the shape of the sheet's first rows.
func (b *Book) Table(sheet int) (*Table, error) { return b.TableWith(sheet, nil) }

// TableWith is like [Book.Table], but prefers the early row in which the most
// headings are known.
func (b *Book) TableWith(sheet int, known func(heading string) bool) (*Table, error) {
	var (
		early []Row
		size  int
	)
	err := b.peek(sheet, func(row Row) error {
		row.Cells = slices.Clone(row.Cells)
		early = append(early, row)
		for _, cell := range row.Cells {
			size += len(cell.Text)
		}
		if len(early) == earlyRows || size > maxRowBytes {
			return errEnough
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if len(early) == 0 {
		return nil, &Error{Cause: NoRows}
	}
	header := headerByShape(early)
	if b.text != nil && b.text.doubtful {
		header = max(slices.IndexFunc(early, func(row Row) bool { return row.undivided }), 0)
	}
	if known != nil {
		header = headerByHeadings(early, header, known)
	}
	return b.tableUnder(sheet, early[header]), nil
}

// TableAt takes the given row as the header. With 0 there is no header, and
// every row is a row of the table, which has as many columns as the first.
func (b *Book) TableAt(sheet, headerRow int) (*Table, error) {
	var table *Table
	err := b.peek(sheet, func(row Row) error {
		switch {
		case row.Number < headerRow:
			return nil
		case row.Number == headerRow:
			table = b.tableUnder(sheet, row)
		case headerRow == 0:
			table = b.tableUnder(sheet, Row{Cells: make([]Cell, len(row.Cells))})
		}
		return errEnough
	})
	switch {
	case err != nil:
		return nil, err
	case table != nil:
		return table, nil
	case headerRow == 0:
		return nil, &Error{Cause: NoRows}
	default:
		return nil, &Error{Cause: NoHeader, Row: headerRow}
	}
}

// peek visits a sheet's rows until visit has had enough.
func (b *Book) peek(sheet int, visit func(Row) error) error {
	if !b.has(sheet) {
		return fmt.Errorf("sheets: there is no sheet %d among the file's %d", sheet, len(b.Sheets()))
	}
	if err := b.walk(context.Background(), sheet, 0, visit); !errors.Is(err, errEnough) {
		return err
	}
	return nil
}

func (b *Book) tableUnder(sheet int, header Row) *Table {
	headings := make([]string, len(header.Cells))
	for i, cell := range header.Cells {
		headings[i] = strings.TrimSpace(cell.Shown())
	}
	if header.undivided && b.text.hint == 0 {
		// Under a single heading, the comma in 12,50 is a part of the value.
		whole := *b.text
		whole.separator = noSeparator
		b = &Book{text: &whole}
	}
	return &Table{HeaderRow: header.Number, Headings: headings, book: b, sheet: sheet}
}

// Each visits the rows under the header, but for those that hold only spaces or
// nothing. It stops at the first error from visit, and returns it. Every call
// reads the file anew.
func (t *Table) Each(ctx context.Context, visit func(Row) error) error {
	filledOut := make([]Cell, len(t.Headings))
	return t.book.walk(ctx, t.sheet, len(filledOut), func(row Row) error {
		if row.Number <= t.HeaderRow {
			return nil
		}
		if len(row.Cells) < len(filledOut) {
			clear(filledOut[copy(filledOut, row.Cells):])
			row.Cells = filledOut
		}
		return visit(row)
	})
}
