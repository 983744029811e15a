package export

import (
	"archive/zip"
	"errors"
	"io"
	"strconv"
	"unicode/utf8"

	"github.com/klauspost/compress/flate"
	"github.com/xuri/excelize/v2"
)

// XLSX writes the rows as a workbook with a bold, frozen header. Rows that do
// not fit on one worksheet continue on the next, under the same header.
//
// The rows are spooled to a temporary file, so nothing is written to w until
// the last one has been produced.
func XLSX(w io.Writer, sheet Sheet, rows Rows) (err error) {
	book := &workbook{Sheet: sheet, file: excelize.NewFile()}
	defer func() { err = errors.Join(err, book.file.Close()) }()
	if err := book.addStyles(); err != nil {
		return err
	}
	if err := book.addWorksheet(); err != nil {
		return err
	}
	if err := sheet.each(rows, book.write); err != nil {
		return err
	}
	if err := book.stream.Flush(); err != nil {
		return err
	}
	// Left alone, excelize builds the whole archive in memory. Aiming its zip
	// writer at w leaves that buffer empty.
	book.file.SetZipWriter(func(io.Writer) excelize.ZipWriter {
		zipped := zip.NewWriter(w)
		zipped.RegisterCompressor(zip.Deflate, func(w io.Writer) (io.WriteCloser, error) { return flate.NewWriter(w, 2) })
		return archive{zipped}
	})
	_, err = book.file.WriteTo(io.Discard)
	return err
}

type workbook struct {
	Sheet
	file   *excelize.File
	stream *excelize.StreamWriter
	// worksheets counts those begun, and row is the last written on the newest.
	worksheets, row int

	headerStyle, textStyle, timeStyle int
	columnStyles                      []int
	cells                             []any
}

func (b *workbook) addStyles() (err error) {
	add := func(style *excelize.Style) int {
		id, failure := b.file.NewStyle(style)
		err = errors.Join(err, failure)
		return id
	}
	coded := func(code string) int { return add(&excelize.Style{CustomNumFmt: &code}) }
	b.headerStyle = add(&excelize.Style{Font: &excelize.Font{Bold: true}})
	// Excel's text format keeps 00530 as text even after somebody edits the cell.
	b.textStyle = add(&excelize.Style{NumFmt: 49})
	b.timeStyle = coded(DateTime().code)
	b.columnStyles = make([]int, len(b.Columns))
	for i, column := range b.Columns {
		if column.Format.code != "" {
			b.columnStyles[i] = coded(column.Format.code)
		}
	}
	return err
}

func (b *workbook) addWorksheet() (err error) {
	b.worksheets++
	name := worksheetName(b.Name, b.worksheets)
	if b.worksheets == 1 {
		err = b.file.SetSheetName(b.file.GetSheetName(0), name)
	} else if err = b.stream.Flush(); err == nil {
		_, err = b.file.NewSheet(name)
	}
	if err != nil {
		return err
	}
	if b.stream, err = b.file.NewStreamWriter(name); err != nil {
		return err
	}
	header := make([]any, len(b.Columns))
	for i, column := range b.Columns {
		header[i] = excelize.Cell{StyleID: b.headerStyle, Value: escape(column.Heading)}
		// A number or date too wide for its column would show as ####.
		width := min(max(utf8.RuneCountInString(column.Heading)+3, len(column.Format.code)+2, 16), 60)
		if err := b.stream.SetColWidth(i+1, i+1, float64(width)); err != nil {
			return err
		}
	}
	if err := b.stream.SetPanes(&excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}); err != nil {
		return err
	}
	b.row = 1
	return b.stream.SetRow("A1", header)
}

func (b *workbook) write(row []any) error {
	if b.row == excelize.TotalRows {
		if err := b.addWorksheet(); err != nil {
			return err
		}
	}
	b.row++
	b.cells = b.cells[:0]
	for i, value := range row {
		cell, err := b.cell(i, value)
		if err != nil {
			return err
		}
		b.cells = append(b.cells, cell)
	}
	return b.stream.SetRow("A"+strconv.Itoa(b.row), b.cells)
}
