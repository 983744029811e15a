package export_test

import (
	"math"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func summed(format export.Format) export.Sheet {
	sheet := oneColumn(format)
	sheet.Columns[0].Total = true
	return sheet
}

func TestTheTotalsRowIsBoldAndFollowsAnEmptyRow(t *testing.T) {
	sheet := export.Sheet{Name: "Values", TotalLabel: "Summe", Columns: []export.Column{
		{Heading: "Units", Total: true}, {Heading: "Name"}, {Heading: "Year"}, {Heading: "Price", Format: export.Money("$", 2), Total: true},
	}}
	book := open(t, xlsx(t, sheet, table([]any{1, "a", 2025, 1000.1}, []any{2, "b", 2026, 0.2})))
	rows, err := book.GetRows("Values")
	testdb.Must(t, err)
	testdb.Equal(t, rows[3:], [][]string{nil, {"3", "Summe", "", "$1,000.30"}})
	testdb.Equal(t, styleAt(t, book, "B5").Font.Bold && styleAt(t, book, "D5").Font.Bold, true)
}

func TestTheLabelFollowsTheLastColumnWhenAllAreSummed(t *testing.T) {
	rows, err := workbook(t, summed(export.Format{}), 1, 2).GetRows("Values")
	testdb.Must(t, err)
	testdb.Equal(t, rows, [][]string{{"Value"}, {"1"}, {"2"}, nil, {"3", "Total"}})
}

func TestATotalIsExactAndIsAFormulaOnlyWhereThatGivesTheSame(t *testing.T) {
	exact := decimal.RequireFromString
	for _, c := range []struct {
		values       []any
		want, stored string
	}{
		{[]any{0.1, 0.2}, "formula", "0.3"},
		{[]any{1, int64(2), exact("-0.005"), exact("1e3"), nil, "on request"}, "formula", "1002.995"},
		{[]any{1.0 / 3, 1.0 / 3}, "formula", "0.6666666666666666"},
		{nil, "number", "0"},
		{[]any{int64(1e15 + 1), int64(-1e15 + 1)}, "number", "2"},
		{[]any{1, true, time.Date(2026, 3, 31, 0, 0, 0, 0, time.UTC)}, "number", "1"},
		{[]any{exact("99999999999999.9"), exact("0.01")}, "text", "99999999999999.91"},
		{slices.Repeat([]any{int64(1e15 - 1)}, 10_000), "text", "9999999999999990000"},
		{[]any{1, math.Inf(1)}, "text", "+Inf"},
		{[]any{1, math.NaN()}, "text", "NaN"},
	} {
		book, name := workbook(t, summed(export.Format{}), c.values...), "A"+strconv.Itoa(len(c.values)+3)
		stored, err := book.GetCellValue("Values", name, excelize.Options{RawCellValue: true})
		testdb.Must(t, err)
		got := "number"
		if kind, _ := book.GetCellType("Values", name); kind == excelize.CellTypeInlineString {
			got = "text"
		} else if formula, _ := book.GetCellFormula("Values", name); formula != "" {
			testdb.Equal(t, formula, "SUBTOTAL(9,A2:A"+strconv.Itoa(len(c.values)+1)+")")
			got = "formula"
		}
		testdb.Equal(t, []string{got, stored}, []string{c.want, c.stored})
	}
}

func TestTotalsThatDoNotFitAFullWorksheetGoOnTheNext(t *testing.T) {
	t.Parallel()
	book := xlsx(t, summed(export.Format{}), repeat(excelize.TotalRows-2, func(int) any { return 1 }))
	testdb.Contains(t, partText(t, book, "xl/worksheets/sheet2.xml"), "<t>Value</t>", `"><v>1048574</v></c><c r="B3"`)
}
