package export_test

import (
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// csvColumn writes a sheet of one column, and reads it back with its heading.
func csvColumn(t *testing.T, sheet export.Sheet, values ...any) (column []string) {
	t.Helper()
	var out strings.Builder
	testdb.Must(t, export.CSV(&out, sheet, cells(values...)))
	text, marked := strings.CutPrefix(out.String(), "\uFEFF")
	if !marked {
		t.Error("the file has no byte-order mark")
	}
	records, err := csv.NewReader(strings.NewReader(text)).ReadAll()
	testdb.Must(t, err)
	for _, record := range records {
		column = append(column, record[0])
	}
	return column
}

func TestCSVWritesEachValueExactly(t *testing.T) {
	late := time.Date(2026, 3, 31, 23, 30, 5, 250e6, time.FixedZone("", -5*3600))
	long := strings.Repeat("x", 40_000)
	for _, c := range []struct {
		format export.Format
		value  any
		want   string
	}{
		{value: "00530", want: "00530"},
		{value: "Gonçalves, \"Luís\"\nBrazil", want: "Gonçalves, \"Luís\"\nBrazil"},
		{value: "a\x00b\x1b_x0041_", want: "a\x00b\x1b_x0041_"},
		{value: long, want: long},
		{value: true, want: "TRUE"},
		{value: -5, want: "-5"},
		{value: -0.5, want: "-0.5"},
		{value: 1e21, want: "1000000000000000000000"},
		{value: int64(math.MaxInt64), want: "9223372036854775807"},
		{value: decimal.RequireFromString("-12345678901234567890.123456789"), want: "-12345678901234567890.123456789"},
		{export.Money("$", 2), decimal.RequireFromString("1234.5"), "1234.50"},
		{export.Money("$", 2), decimal.RequireFromString("0.125"), "0.125"},
		{export.Number(2), 7, "7.00"},
		{export.Number(2), math.Inf(-1), "-Inf"},
		{export.Date(), late, "2026-03-31"},
		{export.DateTime(), late, "2026-03-31 23:30:05.25"},
		{export.Date(), time.Date(1815, 12, 10, 0, 0, 0, 0, time.UTC), "1815-12-10"},
	} {
		testdb.Equal(t, csvColumn(t, oneColumn(c.format), c.value), []string{"Value", c.want})
	}
}

func TestCSVDefusesTextThatWouldRunAsAFormula(t *testing.T) {
	for _, text := range []string{"=1+1", "+49 30 1234", "@home", "-5", "\t=1", " =1", "'=1+1"} {
		sheet := export.Sheet{Columns: []export.Column{{Heading: text}}}
		testdb.Equal(t, csvColumn(t, sheet, text), []string{"'" + text, "'" + text})
	}
	testdb.Equal(t, csvColumn(t, oneColumn(export.Format{}), "'tis", "a=b", "'"), []string{"Value", "'tis", "a=b", "'"})
}

func TestCSVKeepsARowWhoseOnlyCellIsEmpty(t *testing.T) {
	testdb.Equal(t, csvColumn(t, oneColumn(export.Format{}), "a", nil, "b", ""), []string{"Value", "a", "", "b", ""})
}

func TestCSVStopsAskingForRowsWhenTheWriterFails(t *testing.T) {
	var produced int
	err := export.CSV(&fullDisk{}, oneColumn(export.Format{}), repeat(1_000_000, func(int) any {
		produced++
		return "0123456789"
	}))
	if !errors.Is(err, errDiskFull) || produced > 10_000 {
		t.Errorf("got %v after %d rows", err, produced)
	}
}

func TestCSVTakesASeparatorAndHasADecimalCommaWithSemicolons(t *testing.T) {
	row := []any{"1.5, a", "b;c", "d|e\tf", "g\r\nh\ri\n", decimal.New(12345, -1), -0.5, time.Date(2026, 3, 31, 9, 30, 5, 250e6, time.UTC)}
	sheet := export.Sheet{Columns: []export.Column{4: {Format: export.Money("€", 2), Total: true}, 6: {}}}
	for separator, want := range map[rune]string{
		0:    ",,,,,,\n\"1.5, a\",b;c,d|e\tf,\"g\r\nh\ri\n\",1234.50,-0.5,2026-03-31 09:30:05.25\n",
		';':  ";;;;;;\n1.5, a;\"b;c\";d|e\tf;\"g\r\nh\ri\n\";1234,50;-0,5;2026-03-31 09:30:05,25\n",
		'|':  "||||||\n1.5, a|b;c|\"d|e\tf\"|\"g\r\nh\ri\n\"|1234.50|-0.5|2026-03-31 09:30:05.25\n",
		'\t': "\t\t\t\t\t\t\n1.5, a\tb;c\t\"d|e\tf\"\t\"g\r\nh\ri\n\"\t1234.50\t-0.5\t2026-03-31 09:30:05.25\n",
	} {
		var out strings.Builder
		sheet.Separator = separator
		testdb.Must(t, export.CSV(&out, sheet, table(row)))
		testdb.Equal(t, out.String(), "\uFEFF"+want)
	}
}

func TestCSVRefusesAnyOtherSeparator(t *testing.T) {
	for _, separator := range []rune{':', '"', '\n', 'Ĭ', -1} {
		err := export.CSV(&fullDisk{}, export.Sheet{Separator: separator}, cells())
		testdb.Contains(t, fmt.Sprint(err), "must be a comma, semicolon, tab or pipe")
	}
}

func TestCSVThatFailsHalfwayCannotBeReadAsAWholeFile(t *testing.T) {
	var out strings.Builder
	testdb.Equal(t, errors.Is(export.CSV(&out, orderSheet, thenLost(orders(2000))), errLost), true)
	_, err := csv.NewReader(strings.NewReader(out.String())).ReadAll()
	testdb.Equal(t, errors.Is(err, csv.ErrQuote), true)
	testdb.Contains(t, out.String(), "\n\"INCOMPLETE FILE")
}
