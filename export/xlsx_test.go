package export_test

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

const firstWorksheet = "xl/worksheets/sheet1.xml"

func xlsx(t testing.TB, sheet export.Sheet, rows export.Rows) []byte {
	t.Helper()
	var out bytes.Buffer
	testdb.Must(t, export.XLSX(&out, sheet, rows))
	return out.Bytes()
}

func workbook(t testing.TB, sheet export.Sheet, values ...any) *excelize.File {
	t.Helper()
	return open(t, xlsx(t, sheet, cells(values...)))
}

func open(t testing.TB, file []byte) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(file))
	testdb.Must(t, err)
	t.Cleanup(func() { _ = book.Close() })
	return book
}

// part opens one file in a workbook's archive.
func part(t *testing.T, book []byte, name string) io.Reader {
	t.Helper()
	archive, err := zip.NewReader(bytes.NewReader(book), int64(len(book)))
	testdb.Must(t, err)
	file, err := archive.Open(name)
	testdb.Must(t, err)
	return file
}

func partText(t *testing.T, book []byte, name string) string {
	t.Helper()
	text, err := io.ReadAll(part(t, book, name))
	testdb.Must(t, err)
	return string(text)
}

func styleAt(t *testing.T, book *excelize.File, cell string) *excelize.Style {
	t.Helper()
	id, err := book.GetCellStyle("Values", cell)
	testdb.Must(t, err)
	style, err := book.GetStyle(id)
	testdb.Must(t, err)
	return style
}

func TestTheHeaderIsBoldAndFrozen(t *testing.T) {
	book := workbook(t, oneColumn(export.Format{}), "first")
	for cell, want := range map[string]bool{"A1": true, "A2": false} {
		font := styleAt(t, book, cell).Font
		testdb.Equal(t, font != nil && font.Bold, want)
	}
	panes, err := book.GetPanes("Values")
	testdb.Must(t, err)
	testdb.Equal(t, panes, excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"})
}

func TestAWorkbookWithoutRowsHasItsHeader(t *testing.T) {
	sheet := export.Sheet{Name: "Orders", Columns: []export.Column{{Heading: "Number"}, {Heading: "=Total\x7f"}}}
	rows, err := workbook(t, sheet).GetRows("Orders")
	testdb.Must(t, err)
	testdb.Equal(t, rows, [][]string{{"Number", "=Total\x7f"}})
}

func TestRowsBeyondOneSheetContinueOnASecondUnderTheSameHeader(t *testing.T) {
	t.Parallel()
	const total = 1_100_000
	sheet := oneColumn(export.Format{})
	sheet.Name = strings.Repeat("n", 31)
	sheet.Columns[0].Total = true
	book := xlsx(t, sheet, repeat(total, func(i int) any { return i }))
	testdb.Contains(t, partText(t, book, "xl/workbook.xml"), `name="`+sheet.Name+`"`, `name="`+sheet.Name[:27]+` (2)"`)

	testdb.Contains(t, partText(t, book, "xl/workbook.xml"), "!$A$1:$A$1048576<", "!$A$1:$A$51426<")
	// A formula on the second sheet would miss the rows of the first.
	testdb.Contains(t, partText(t, book, "xl/worksheets/sheet2.xml"), `"><v>604999450000</v></c><c r="B51428"`, `<autoFilter ref="$A$1:$A$51426"`)

	header, err := workbook(t, sheet).GetCellStyle(sheet.Name, "A1")
	testdb.Must(t, err)

	next := 0
	for number, want := range []int{excelize.TotalRows - 1, total - (excelize.TotalRows - 1)} {
		rows := bufio.NewScanner(part(t, book, "xl/worksheets/sheet"+strconv.Itoa(number+1)+".xml"))
		rows.Split(func(data []byte, _ bool) (int, []byte, error) {
			if row, _, whole := bytes.Cut(data, []byte("</row>")); whole {
				return len(row) + len("</row>"), row, nil
			}
			return 0, nil, nil
		})
		rows.Scan()
		testdb.Contains(t, rows.Text(), `state="frozen"`, `<c r="A1" s="`+strconv.Itoa(header)+`"`, "<t>Value</t>")
		count := 0
		for ; rows.Scan() && !strings.Contains(rows.Text(), "<t>Total</t>"); count, next = count+1, next+1 {
			name, value := `"A`+strconv.Itoa(count+2)+`"`, `"><v>`+strconv.Itoa(next)+"</v></c>"
			if row := rows.Text(); !strings.Contains(row, name) || !strings.HasSuffix(row, value) {
				t.Fatalf("sheet %d has %s, want %d in %s", number+1, row, next, name)
			}
		}
		testdb.Must(t, rows.Err())
		testdb.Equal(t, count, want)
	}
}

func TestTextTooLongForACellIsRefusedAndNeverCut(t *testing.T) {
	const limit = 32_767
	longest := strings.Repeat("é", limit)
	testdb.Equal(t, readCell(t, export.Format{}, longest).Shown == longest, true)
	for _, text := range []string{longest + "x", strings.Repeat("😀", limit/2+1), strings.Repeat("\x01", limit/2)} {
		err := export.XLSX(io.Discard, oneColumn(export.Format{}), cells("short", text))
		long, _ := errors.AsType[*export.TextTooLongError](err)
		testdb.Equal(t, long, &export.TextTooLongError{Heading: "Value", Row: 3, Limit: limit})
	}
}

func TestAHeadingTooLongForACellIsRefused(t *testing.T) {
	heading := strings.Repeat("x", 32_768)
	err := export.XLSX(io.Discard, export.Sheet{Columns: []export.Column{{Heading: heading}}}, cells())
	long, _ := errors.AsType[*export.TextTooLongError](err)
	testdb.Equal(t, long, &export.TextTooLongError{Heading: heading, Row: 1, Limit: 32_767})
}

func TestAWorkbookHoldsFromNoColumnsToAsManyAsExcel(t *testing.T) {
	for count, want := range map[int]string{0: `<row r="2"></row>`, excelize.MaxColumns: `<c r="XFD2"`} {
		sheet := export.Sheet{Columns: make([]export.Column, count)}
		testdb.Contains(t, partText(t, xlsx(t, sheet, table(slices.Repeat([]any{1}, count))), firstWorksheet), want)
	}
	err := export.XLSX(io.Discard, export.Sheet{Columns: make([]export.Column, excelize.MaxColumns+1)}, cells())
	testdb.Contains(t, fmt.Sprint(err), "holds 16384 columns, not 16385")
}

func TestTheFilterCoversTheHeaderAndTheDataButNotTheTotals(t *testing.T) {
	sheet := export.Sheet{Name: "Ada's orders", Columns: []export.Column{{Heading: "Name"}, {Heading: "Units", Total: true}}}
	book := xlsx(t, sheet, table([]any{"a", 1}, []any{"b", 2}))
	testdb.Contains(t, partText(t, book, firstWorksheet), `<autoFilter ref="$A$1:$B$3"`)
	testdb.Equal(t, open(t, book).GetDefinedName(), []excelize.DefinedName{
		{Name: "_xlnm._FilterDatabase", RefersTo: "'Ada''s orders'!$A$1:$B$3", Scope: sheet.Name},
	})
}
