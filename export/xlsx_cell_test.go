package export_test

import (
	"math"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// cell is what a spreadsheet finds in a cell, and what it shows.
type cell struct{ Kind, Stored, Shown string }

func textCell(text string) cell { return cell{"text", text, text} }

func readCell(t *testing.T, format export.Format, value any) (found cell) {
	t.Helper()
	book := workbook(t, oneColumn(format), value)
	kind, err := book.GetCellType("Values", "A2")
	testdb.Must(t, err)
	// A cell that names no type is a number.
	found.Kind = map[excelize.CellType]string{excelize.CellTypeUnset: "number", excelize.CellTypeInlineString: "text", excelize.CellTypeBool: "boolean"}[kind]
	found.Stored, err = book.GetCellValue("Values", "A2", excelize.Options{RawCellValue: true})
	testdb.Must(t, err)
	found.Shown, err = book.GetCellValue("Values", "A2")
	testdb.Must(t, err)
	formula, err := book.GetCellFormula("Values", "A2")
	testdb.Must(t, err)
	testdb.Equal(t, formula, "")
	return found
}

func TestCellsHaveTheirTypesAndFormats(t *testing.T) {
	evening := time.Date(2026, 3, 31, 18, 0, 0, 0, time.FixedZone("", -10*3600))
	for _, c := range []struct {
		format export.Format
		value  any
		want   cell
	}{
		{value: -5, want: cell{"number", "-5", "-5"}},
		{value: 0.25, want: cell{"number", "0.25", "0.25"}},
		{value: decimal.Zero, want: cell{"number", "0", "0"}},
		{value: true, want: cell{"boolean", "1", "TRUE"}},
		{value: false, want: cell{"boolean", "0", "FALSE"}},
		{value: evening, want: cell{"number", "46112.75", "2026-03-31 18:00:00"}},
		{export.Number(0), int64(1234567), cell{"number", "1234567", "1,234,567"}},
		{export.Number(1), 1234.56, cell{"number", "1234.56", "1,234.6"}},
		{export.Money("$", 2), decimal.RequireFromString("2328.6"), cell{"number", "2328.6", "$2,328.60"}},
		{export.Money("CHF ", 2), decimal.RequireFromString("-5"), cell{"number", "-5", "-CHF 5.00"}},
		{export.Date(), evening, cell{"number", "46112", "2026-03-31"}},
		{export.DateTime(), evening, cell{"number", "46112.75", "2026-03-31 18:00:00"}},
		{export.Money("$", 2), nil, cell{"number", "", ""}},
		{export.Money("$", 2), "on request", textCell("on request")},
	} {
		testdb.Equal(t, readCell(t, c.format, c.value), c.want)
	}
}

func TestTextStaysTextInAWorkbook(t *testing.T) {
	for _, text := range []string{"00530", "=1+1", "+49 30 1234", "@home", "-5", "1e5", "TRUE", "2026-03-31", " padded ", "<b>&amp;", "two\r\nlines\t"} {
		testdb.Equal(t, readCell(t, export.Format{}, text), textCell(text))
	}
}

func TestOnlyShortTextHasExcelsTextFormat(t *testing.T) {
	book := workbook(t, oneColumn(export.Format{}), "00530", strings.Repeat("x", 256))
	testdb.Equal(t, []int{styleAt(t, book, "A2").NumFmt, styleAt(t, book, "A3").NumFmt}, []int{49, 0})
}

func TestNumbersThatAWorkbookWouldChangeAreText(t *testing.T) {
	for _, digits := range []string{"1234567890123456", "-0.1234567890123456", "12345678901234567890.12", "0." + strings.Repeat("0", 400) + "1"} {
		testdb.Equal(t, readCell(t, export.Format{}, decimal.RequireFromString(digits)), textCell(digits))
	}
	testdb.Equal(t, readCell(t, export.Format{}, int64(math.MinInt64)), textCell("-9223372036854775808"))
	testdb.Equal(t, readCell(t, export.Format{}, int64(1e15+1)), textCell("1000000000000001"))
	testdb.Equal(t, readCell(t, export.Number(2), math.NaN()), textCell("NaN"))

	testdb.Equal(t, readCell(t, export.Number(0), int64(1e15-1)), cell{"number", "999999999999999", "999,999,999,999,999"})
	testdb.Equal(t, readCell(t, export.Number(2), decimal.RequireFromString("1234567890123.45")), cell{"number", "1234567890123.45", "1,234,567,890,123.45"})
}

func TestDatesOutsideExcelsCalendarAreText(t *testing.T) {
	day := func(year int, month time.Month, day int) cell {
		return readCell(t, export.Date(), time.Date(year, month, day, 0, 0, 0, 0, time.UTC))
	}
	testdb.Equal(t, day(1, 1, 1), textCell("0001-01-01"))
	testdb.Equal(t, day(1900, 2, 28), textCell("1900-02-28"))
	testdb.Equal(t, day(1900, 3, 1), cell{"number", "61", "1900-03-01"})
	testdb.Equal(t, day(1969, 12, 31), cell{"number", "25568", "1969-12-31"})
	testdb.Equal(t, day(9999, 12, 31), cell{"number", "2958465", "9999-12-31"})
	testdb.Equal(t, day(10000, 1, 1), textCell("10000-01-01"))
}

func TestAFloatIsTextOnlyWhereASpreadsheetWouldChangeIt(t *testing.T) {
	for value, want := range map[float64]string{
		1.0 / 3: "0.3333333333333333", 0.30000000000000004: "0.30000000000000004", 1e18: "1000000000000000000", 6e23 / 7: "85714285714285710000000", 1e-300: "1E-300",
	} {
		found := readCell(t, export.Format{}, value)
		testdb.Equal(t, []string{found.Kind, found.Stored}, []string{"number", want})
	}
	for value, want := range map[float64]string{1 << 53: "9007199254740992", 5e-324: "5e-324", math.MaxFloat64: "1.7976931348623157e+308"} {
		testdb.Equal(t, readCell(t, export.Format{}, value), textCell(want))
	}
	testdb.Equal(t, readCell(t, export.Money("$", 2), 12345678901234.56), textCell("12345678901234.56"))
}

func TestATimeIsADateCellThatKeepsItsMicroseconds(t *testing.T) {
	for _, nanoseconds := range []int{1e3, 123456e3, 999999999} {
		found := readCell(t, export.DateTime(), time.Date(2026, 3, 31, 23, 59, 59, nanoseconds, time.UTC))
		serial, err := strconv.ParseFloat(found.Stored, 64)
		testdb.Must(t, err)
		testdb.Equal(t, int64(math.Round((serial-46112)*86400e6)), 86399e6+int64(nanoseconds/1e3))
	}
	endOfTime := time.Date(9999, 12, 31, 23, 59, 59, 999999e3, time.UTC)
	testdb.Equal(t, readCell(t, export.DateTime(), endOfTime), textCell("9999-12-31 23:59:59.999999"))
}

func TestAFormatForAnotherTypeDoesNotDisguiseAValue(t *testing.T) {
	testdb.Equal(t, readCell(t, export.Date(), 46112).Shown, "46112")
	testdb.Equal(t, readCell(t, export.Money("$", 2), time.Date(2026, 3, 31, 18, 0, 0, 0, time.UTC)).Shown, "2026-03-31 18:00:00")
}
