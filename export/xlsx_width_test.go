package export_test

import (
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func widthOf(t *testing.T, column export.Column, values ...any) float64 {
	t.Helper()
	width, err := workbook(t, export.Sheet{Name: "Values", Columns: []export.Column{column}}, values...).GetColWidth("Values", "A")
	testdb.Must(t, err)
	return width
}

func TestColumnsAreAsWideAsWhatTheyShow(t *testing.T) {
	noon := time.Date(2026, 3, 31, 12, 0, 0, 0, time.UTC)
	for _, c := range []struct {
		column export.Column
		value  any
		want   float64
	}{
		{value: 1, want: 8},
		{value: "0123456789", want: 12},
		{value: "東京都千代田区", want: 16},
		{value: "short\n0123456789\nshort", want: 12},
		{value: strings.Repeat("long ", 100), want: 60},
		{value: 1.0 / 3, want: 13},
		{value: int64(123456789012345), want: 17},
		{value: noon, want: 21},
		{export.Column{Format: export.Date()}, noon, 12},
		{export.Column{Format: export.Money("$", 2)}, decimal.New(-1234567, 0), float64(len("-$1,234,567.00") + 2)},
		{export.Column{Heading: "0123456789"}, 1, 15},
	} {
		testdb.Equal(t, widthOf(t, c.column, nil, c.value, nil), c.want)
	}
}

func TestAColumnIsWideEnoughForItsTotal(t *testing.T) {
	width := widthOf(t, export.Column{Format: export.Number(0), Total: true}, 999_999_999, 1)
	testdb.Equal(t, width > float64(len("1,000,000,000")+2), true)
}

func TestNumbersAndDatesAfterTheMeasuredRowsHaveRoom(t *testing.T) {
	sheet := export.Sheet{Columns: []export.Column{{Format: export.Money("$", 2)}, {Format: export.DateTime()}, {}}}
	book := open(t, xlsx(t, sheet, func(write func([]any) error) error {
		text := strings.Repeat("x", 30_000)
		return repeat(150, func(int) any { return nil })(func([]any) error { return write([]any{999.99, nil, text}) })
	}))
	for column, later := range map[string]string{"A": "$999,999.99", "B": "2026-03-31 12:00:00"} {
		if width, err := book.GetColWidth("Sheet", column); width <= float64(len(later)) {
			t.Errorf("a width of %v is too little for %s (%v)", width, later, err)
		}
	}
}

func TestANumberOrDateTooWideForItsColumnShrinksToFit(t *testing.T) {
	book := workbook(t, oneColumn(export.Number(2)), 1, time.Date(2026, 3, 31, 12, 0, 0, 0, time.UTC))
	testdb.Equal(t, styleAt(t, book, "A2").Alignment.ShrinkToFit && styleAt(t, book, "A3").Alignment.ShrinkToFit, true)
}

func TestOnlyTextWithLineBreaksWraps(t *testing.T) {
	book := workbook(t, oneColumn(export.Format{}), "one line", "two\nlines", strings.Repeat("many lines\n", 30))
	for cell, want := range map[string]bool{"A2": false, "A3": true, "A4": true} {
		testdb.Equal(t, styleAt(t, book, cell).Alignment.WrapText, want)
	}
}

func TestARowIsAsHighAsItsLines(t *testing.T) {
	book := workbook(t, oneColumn(export.Format{}), "one", "two\nlines", "three\n"+strings.Repeat("x", 100), strings.Repeat("many\n", 100))
	for i, want := range []float64{15, 30, 45, 409} {
		height, err := book.GetRowHeight("Values", i+2)
		testdb.Must(t, err)
		testdb.Equal(t, height, want)
	}
}
