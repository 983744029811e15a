package export

import (
	"cmp"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"
)

const (
	// exactDigits is how many significant digits a spreadsheet keeps.
	exactDigits = 15
	// smallestNumber is the nearest to zero that it can come.
	smallestNumber = 1e-307
)

// TextTooLongError is the error for text that no workbook cell can hold.
type TextTooLongError struct {
	Heading string
	// Row is the worksheet's row, in which the header is row 1.
	Row int
	// Limit is the most characters in a cell.
	Limit int
}

func (e *TextTooLongError) Error() string {
	return fmt.Sprintf("export: %q in row %d is longer than the %d characters that a cell holds; export as CSV instead", e.Heading, e.Row, e.Limit)
}

func (b *workbook) cell(column int, value any) (any, error) {
	format, style := b.Columns[column].Format, b.columnStyles[column]
	switch v := value.(type) {
	case nil, bool:
		return v, nil
	case string:
		return b.text(column, v)
	case time.Time:
		if serial, ok := serialDate(v, format.dateOnly); ok {
			return excelize.Cell{StyleID: cmp.Or(style, b.timeStyle), Value: serial}, nil
		}
	case float64:
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			return excelize.Cell{StyleID: style, Value: v}, nil
		}
	case int:
		return b.cell(column, int64(v))
	case int64:
		if -1e15 < v && v < 1e15 {
			return excelize.Cell{StyleID: style, Value: v}, nil
		}
	case decimal.Decimal:
		text := v.String()
		digits := strings.TrimLeft(strings.Replace(text, ".", "", 1), "-0")
		number, err := strconv.ParseFloat(text, 64)
		if err == nil && len(digits) <= exactDigits && (math.Abs(number) >= smallestNumber || digits == "") {
			return excelize.Cell{StyleID: style, Value: number}, nil
		}
	}
	text, err := format.appendText(nil, value)
	if err != nil {
		return nil, err
	}
	return b.text(column, string(text))
}

func (b *workbook) text(column int, text string) (any, error) {
	if text == "" {
		return nil, nil
	}
	// Excelize cuts text by its escaped length, so that is the one to check.
	if text = escape(text); len(text) > excelize.TotalCellChars && len(utf16.Encode([]rune(text))) > excelize.TotalCellChars {
		return nil, &TextTooLongError{Heading: b.Columns[column].Heading, Row: b.row, Limit: excelize.TotalCellChars}
	}
	// Excel shows long text in the text format as a row of # signs.
	if len(text) > 255 {
		return text, nil
	}
	return excelize.Cell{StyleID: b.textStyle, Value: text}, nil
}

// serialDate counts days as Excel does. It reports false outside the years
// that Excel knows, and before March 1900, where its calendar is a day off.
func serialDate(t time.Time, dateOnly bool) (float64, bool) {
	const (
		secondsPerDay = 24 * 60 * 60
		unixEpoch     = 25569
		firstOfMarch  = 61
	)
	year, month, day := t.Date()
	days := time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/secondsPerDay + unixEpoch
	serial := float64(days)
	if !dateOnly {
		hour, minute, second := t.Clock()
		serial += (float64(hour*3600+minute*60+second) + float64(t.Nanosecond())/1e9) / secondsPerDay
	}
	return serial, days >= firstOfMarch && year <= 9999
}
