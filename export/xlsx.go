package export

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/xuri/excelize/v2"
)

const (
	// sampleBytes is how much XML is held back to fit the columns to: about
	// 80,000 ordinary cells.
	sampleBytes = 4 << 20
	// chunkBytes is how much XML is compressed at a time after that.
	chunkBytes = 256 << 10
	// worksheetBytes keeps a worksheet under 4 GiB, with room for its last rows.
	// Past that, Excel wants a zip header that a stream cannot go back to mend.
	worksheetBytes = 3584 << 20
)

// XLSX writes the rows as a workbook with a bold, frozen header, a filter and
// fitted columns. Rows that do not fit on one worksheet continue on the next,
// under the same header.
//
// The first 80,000 cells or so are held back to measure them. From then on the
// file is sent as it is made, from another goroutine, which ends before XLSX
// returns. If w fails, so does the rows' write. After any error, what w has
// taken is not a valid workbook.
func XLSX(w io.Writer, sheet Sheet, rows Rows) (err error) {
	if len(sheet.Columns) > excelize.MaxColumns {
		return fmt.Errorf("export: a workbook holds %d columns, not %d; export as CSV instead", excelize.MaxColumns, len(sheet.Columns))
	}
	b := &workbook{sheet: sheet, frame: newFrame(), archive: newArchive(w)}
	defer func() { err = errors.Join(err, b.archive.wait(), b.frame.file.Close()) }()
	if err := b.addColumns(); err != nil {
		return err
	}
	if err := b.beginWorksheet(); err != nil {
		return err
	}
	if err := sheet.each(rows, b.write); err != nil {
		return err
	}
	if err := b.writeTotals(); err != nil {
		return err
	}
	if err := b.endWorksheet(); err != nil {
		return err
	}
	return b.archive.finish(b.frame.otherParts)
}

// workbook writes the rows' XML itself, into the frame that excelize builds.
// Excelize's StreamWriter takes several times as long, and spools every row to
// disk before it sends a byte.
type workbook struct {
	sheet   Sheet
	frame   *frame
	archive *archive
	styles  styles
	columns []column
	// sampled is whether the columns' widths are settled.
	sampled bool

	// The rest describes the newest worksheet. row is its last row written, and
	// filtered the last with data.
	row, filtered int
	rowName       []byte
	// rowLines is the height of that row, and rowTagEnd where in out its tag closes.
	rowLines, rowTagEnd int
	// out is the XML not yet sent, and sent counts the bytes before it.
	out  []byte
	sent int64
}

// column is a Column on its way into a workbook.
type column struct {
	Column
	letters string
	styles  columnStyles
	width   width
	sum     sum
}

func (b *workbook) addColumns() error {
	b.styles = newStyles(b.frame.file)
	b.columns = make([]column, len(b.sheet.Columns))
	for i, described := range b.sheet.Columns {
		b.columns[i] = b.newColumn(i, described)
	}
	return b.styles.err
}

func (b *workbook) newColumn(index int, described Column) column {
	letters, _ := excelize.ColumnNumberToName(index + 1) // XLSX has checked the number of columns.
	return column{Column: described, letters: letters, styles: b.styles.forColumn(described)}
}

func (b *workbook) beginWorksheet() error {
	if err := b.frame.addWorksheet(b.sheet.Name); err != nil {
		return err
	}
	b.row, b.filtered, b.sent = 0, 1, 0
	b.beginRow()
	for i := range b.sheet.Columns {
		c := &b.columns[i]
		c.width.fitHeading(c.Heading)
		b.rowLines = max(b.rowLines, c.width.lines(c.Heading))
		if err := b.appendText(c, c.styles.header, c.Heading); err != nil {
			return err
		}
	}
	b.endRow()
	return nil
}

func (b *workbook) endWorksheet() error {
	if err := b.send(true); err != nil {
		return err
	}
	end, err := b.frame.worksheetEnd(len(b.sheet.Columns), b.filtered)
	if err != nil {
		return err
	}
	b.out, err = b.archive.send(append(b.out, end...))
	return err
}

// makeRoom goes on to the next worksheet if so many more rows do not fit.
func (b *workbook) makeRoom(rows int) error {
	if b.row+rows <= excelize.TotalRows && b.sent < worksheetBytes {
		return nil
	}
	if err := b.endWorksheet(); err != nil {
		return err
	}
	return b.beginWorksheet()
}

func (b *workbook) write(row []any) error {
	if err := b.makeRoom(1); err != nil {
		return err
	}
	b.beginRow()
	for i, value := range row {
		if err := b.appendCell(&b.columns[i], value); err != nil {
			return err
		}
	}
	b.endRow()
	b.filtered = b.row
	if len(b.out) >= sampleBytes || b.sampled && len(b.out) >= chunkBytes {
		return b.send(false)
	}
	return nil
}

func (b *workbook) beginRow() {
	b.row++
	b.rowName = strconv.AppendInt(b.rowName[:0], int64(b.row), 10)
	b.out = append(b.out, `<row r="`...)
	b.out = append(b.out, b.rowName...)
	b.out = append(b.out, `">`...)
	b.rowLines, b.rowTagEnd = 1, len(b.out)-1
}

func (b *workbook) endRow() {
	// LibreOffice would leave the row one line high, and draw it over the next.
	if b.rowLines > 1 {
		height := min(b.rowLines*lineHeight, excelize.MaxRowHeight)
		b.out = slices.Insert(b.out, b.rowTagEnd, fmt.Appendf(nil, ` ht="%d"`, height)...)
	}
	b.out = append(b.out, `</row>`...)
}

// send hands over the rows so far, after the start of their worksheet if they
// are its first. last is whether the worksheet ends with them.
func (b *workbook) send(last bool) (err error) {
	if b.sent == 0 {
		if !b.sampled && !last {
			for i := range b.columns {
				b.columns[i].width.allowForMore(b.columns[i].Column)
			}
		}
		b.sampled = true
		start, err := b.frame.worksheetStart(widthsXML(b.columns))
		if err != nil {
			return err
		}
		if err := b.archive.begin(b.frame.worksheetPart(), start); err != nil {
			return err
		}
	}
	b.sent += int64(len(b.out))
	b.out, err = b.archive.send(b.out)
	return err
}
