package importer

import (
	"errors"
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/spelling"
)

// Ambiguity is the error for a file that can be read in two ways. Options.Dates or Options.Decimals settles it.
type Ambiguity struct {
	// Date is true of a date such as 03/04/2025, and false of a number such as 1,234.
	Date bool
	// Column is a column's letter and heading, and Example one of its cells.
	Column, Example string
	// Text says all that in a sentence.
	Text string
}

func (a *Ambiguity) Error() string { return a.Text }

// conventions are how a column writes its numbers or dates.
type conventions struct {
	numbers  spelling.Numbers
	dates    spelling.Dates
	mark     spelling.Mark
	order    spelling.Order
	currency string
}

// surveyed is what only a whole file can tell.
type surveyed struct {
	// rows counts those to import, and width the cells of the widest.
	rows, width int
	// totalsRow is the number of a last row that only sums the others, or 0.
	totalsRow int
	repeats   *repeats
}

// survey reads the file once before any row is taken, so damage at its end is found before a write too.
func (f *file) survey() (err error) {
	var seen sightings
	defer func() { err = errors.Join(err, seen.close()) }()
	assigned, key := f.assigned(), f.keyColumns()
	var last sheets.Row
	err = f.table.Each(f.c, func(row sheets.Row) error {
		f.rows, f.width = f.rows+1, max(f.width, len(row.Cells))
		last.Number, last.Cells = row.Number, append(last.Cells[:0], row.Cells...)
		for _, col := range assigned {
			col.see(row.Cells[col.at])
		}
		return seen.addRow(assigned, key, row)
	})
	if err != nil {
		return f.worded(err)
	}
	if f.rows > 1 && f.isTotals(last) {
		f.rows, f.totalsRow = f.rows-1, last.Number
		f.note("import.note.totals", "Row", f.totalsRow)
	}
	if f.rows == 0 {
		return refuse("import.file.only_header")
	}
	if f.repeats, err = seen.repeats(f.c); err != nil {
		return err
	}
	if err := f.settleDates(assigned); err != nil {
		return err
	}
	return f.settleNumbers(assigned)
}

// isTotals knows a row that has the word for it, and otherwise only numbers where no text belongs.
func (f *file) isTotals(row sheets.Row) bool {
	words, sums := 0, 0
	for at, cell := range row.Cells {
		text := strings.TrimSpace(cell.Text)
		if text == "" {
			continue
		}
		_, isNumber := spelling.Number(text, spelling.Point)
		switch {
		case isNumber && (at >= len(f.columns) || f.columns[at].field == nil || f.columns[at].field.Kind == form.AsNumber && !f.columns[at].field.Key):
			sums++
		case slices.Contains([]string{spelling.Fold(f.c.T("table.export.total")), "total", "totals", "grandtotal", "sum"}, spelling.Fold(text)):
			words++
		default:
			return false
		}
	}
	return words == 1 && sums > 0
}

func (col *column) see(cell sheets.Cell) {
	if cell.Kind != sheets.Text {
		return
	}
	switch col.field.Kind {
	case form.AsDate, form.AsDateTime:
		col.dates.See(cell.Text)
	case form.AsNumber:
		col.numbers.See(cell.Text)
		if col.field.CurrencyCode != "" && col.currency == "" {
			if sign := spelling.Currency(cell.Text); !strings.EqualFold(sign, col.field.CurrencyCode) && !strings.Contains(sign, col.field.Currency) {
				col.currency = sign
			}
		}
	}
}

// agreed returns what all columns that prove anything prove.
func agreed[V comparable](columns []*column, proof func(*column) (V, string)) (all V) {
	var unknown V
	for _, col := range columns {
		if own, _ := proof(col); own != unknown && all != unknown && own != all {
			return unknown
		} else if own != unknown {
			all = own
		}
	}
	return all
}

func (f *file) settleDates(columns []*column) error {
	proof := func(col *column) (spelling.Order, string) { return col.dates.Order() }
	usual := agreed(columns, proof)
	for _, col := range columns {
		own, example := proof(col)
		switch col.order = own; {
		case f.Dates != "" && own == "":
			col.order = spelling.Order(f.Dates)
		case own != "" || example == "":
		case usual != "" && !col.dates.Mixed():
			col.order = usual
		default:
			return &Ambiguity{true, col.name(), example, f.c.T("import.ambiguous.date", "Column", col.name(), "Example", example)}
		}
	}
	return nil
}

func (f *file) settleNumbers(columns []*column) error {
	proof := func(col *column) (spelling.Mark, string) { return col.numbers.Mark() }
	usual := agreed(columns, proof)
	for _, col := range columns {
		own, example := proof(col)
		switch col.mark = own; {
		case f.Decimals != "" && own == "":
			col.mark = map[DecimalMark]spelling.Mark{Point: spelling.Point, Comma: spelling.Comma}[f.Decimals]
		case own != "" || example == "":
		case usual != "" && !col.numbers.Mixed():
			col.mark = usual
		case !col.numbers.Mixed() && f.exportMark(columns, example) != "":
			col.mark = f.exportMark(columns, example)
			f.note("import.note.decimals", "Column", col.name(), "Example", example)
		default:
			return &Ambiguity{false, col.name(), example, f.c.T("import.ambiguous.number", "Column", col.name(), "Example", example)}
		}
		if col.currency != "" {
			f.note("import.note.currency", "Column", col.name(), "Sign", col.currency, "Currency", col.field.CurrencyCode)
		}
	}
	return nil
}

// exportMark returns the decimal mark of a CSV export, if the file has the key as one does, and example is as one would write it.
func (f *file) exportMark(columns []*column, example string) spelling.Mark {
	mark := spelling.Point
	if f.book.Separator() == ';' {
		mark = spelling.Comma
	}
	if f.book.Workbook() || columns[0].at != 0 || !columns[0].field.Key || !strings.Contains(example, string(mark)) || spelling.Currency(example) != "" {
		return ""
	}
	return mark
}
