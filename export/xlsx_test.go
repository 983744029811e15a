package export_test

import (
	"archive/zip"
	"bufio"
	"bytes"
	"errors"
	"io"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func xlsx(t testing.TB, sheet export.Sheet, rows export.Rows) []byte {
	t.Helper()
	var out bytes.Buffer
	testdb.Must(t, export.XLSX(&out, sheet, rows))
	return out.Bytes()
}

func workbook(t testing.TB, sheet export.Sheet, values ...any) *excelize.File {
	t.Helper()
	book, err := excelize.OpenReader(bytes.NewReader(xlsx(t, sheet, cells(values...))))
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

func TestSheetNamesAreFittedToExcelsRules(t *testing.T) {
	for name, want := range map[string]string{
		"Invoice lines":         "Invoice lines",
		"Sheet1":                "Sheet1",
		"sheet1":                "sheet1",
		"R&D <new>":             "R&D <new>",
		"In/out: [2026]?":       "In out   2026",
		"'Quoted'":              "Quoted",
		"Two\nlines":            "Two lines",
		"":                      "Sheet",
		"***":                   "Sheet",
		"history":               "history (1)",
		strings.Repeat("é", 40): strings.Repeat("é", 31),
		strings.Repeat("😀", 40): strings.Repeat("😀", 15),
	} {
		sheet := oneColumn(export.Format{})
		sheet.Name = name
		book := workbook(t, sheet, "first")
		testdb.Equal(t, book.GetSheetList(), []string{want})
		rows, err := book.GetRows(want)
		testdb.Must(t, err)
		testdb.Equal(t, rows, [][]string{{"Value"}, {"first"}})
	}
}

func TestRowsBeyondOneSheetContinueOnASecondUnderTheSameHeader(t *testing.T) {
	t.Parallel()
	const total = 1_100_000
	sheet := oneColumn(export.Format{})
	sheet.Name = strings.Repeat("n", 31)
	book := xlsx(t, sheet, repeat(total, func(i int) any { return i }))
	testdb.Contains(t, partText(t, book, "xl/workbook.xml"), `name="`+sheet.Name+`"`, `name="`+sheet.Name[:27]+` (2)"`)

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
		testdb.Contains(t, rows.Text(), `state="frozen"`, `<c r="A1" s="1"`, "<t>Value</t>")
		count := 0
		for ; rows.Scan(); count, next = count+1, next+1 {
			if cell := `"A` + strconv.Itoa(count+2) + `"><v>` + strconv.Itoa(next) + "</v></c>"; !strings.HasSuffix(rows.Text(), cell) {
				t.Fatalf("sheet %d has %s, want %s", number+1, rows.Text(), cell)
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

func TestTheArchiveIsSentWhileItIsMadeRatherThanHeldInMemory(t *testing.T) {
	var total, largest int
	out := writerFunc(func(p []byte) { total, largest = total+len(p), max(largest, len(p)) })
	testdb.Must(t, export.XLSX(out, orderSheet, orders(20_000)))
	if largest > total/4 {
		t.Errorf("%d of the workbook's %d bytes came in one write", largest, total)
	}
}
