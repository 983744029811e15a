package export

import (
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"
)

const (
	// exactDigits is how many significant digits a spreadsheet keeps.
	exactDigits = 15
	// generalDigits is how many characters its general format shows of a number.
	generalDigits = 11
	// Its numbers reach from 1e-307 to just under 1e308.
	leastMagnitude, greatestMagnitude = -306, 308
	// plainMagnitude is the most digits that people write without an exponent.
	plainMagnitude = 21
	// shortText is the most bytes in the text format. Excel shows more as # signs.
	shortText = 255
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
	return fmt.Sprintf("export: %.80q in row %d is longer than the %d characters that a cell holds; export as CSV instead", e.Heading, e.Row, e.Limit)
}

// appendCell writes a value with its own type if a cell holds it, or else as text.
func (b *workbook) appendCell(c *column, value any) error {
	var (
		n    number
		held bool
	)
	switch v := value.(type) {
	case nil:
		return nil
	case string:
		return b.appendString(c, v)
	case bool:
		b.appendBool(c, v)
		return nil
	case time.Time:
		if serial, ok := serialDate(v, c.Format.dateOnly); ok {
			b.appendDate(c, serial)
			return nil
		}
	case int:
		n = number{coefficient: int64(v)}
		held = n.exact()
	case int64:
		n = number{coefficient: v}
		held = n.exact()
	case decimal.Decimal:
		n, held = decimalNumber(v)
		held = held && n.exact()
	case float64:
		if !math.IsNaN(v) && !math.IsInf(v, 0) {
			n = floatNumber(v)
			held = n.nearEnough(c.Format)
			c.sum.approximate = c.sum.approximate || held && n.digits() > exactDigits
		}
	}
	if held {
		b.appendNumber(c, n)
		return nil
	}
	if c.Total {
		c.sum.addUnheld(value)
	}
	text, err := c.Format.appendText(nil, value)
	if err != nil {
		return err
	}
	if n.magnitude() < leastMagnitude || n.magnitude() > plainMagnitude {
		if v, ok := value.(float64); ok {
			text = strconv.AppendFloat(nil, v, 'g', -1, 64)
		}
	}
	return b.appendString(c, string(text))
}

// exact reports whether a spreadsheet keeps every digit of an integer or decimal.
func (n number) exact() bool {
	digits := n.digits()
	return digits+max(n.exponent, 0) <= exactDigits && digits+n.exponent >= leastMagnitude
}

// nearEnough reports whether a float can be a number cell. The file holds all of
// its 17 digits, but a spreadsheet shows zeros after the 15th. That is harmless
// for 1/3 or 6e23/7, and wrong where it reaches the units or the cents.
func (n number) nearEnough(format Format) bool {
	const currencyDecimals = 4
	magnitude := n.magnitude()
	if magnitude < leastMagnitude || magnitude > greatestMagnitude {
		return false
	}
	return n.digits() <= exactDigits || magnitude > plainMagnitude || magnitude+min(format.decimals, currencyDecimals) <= exactDigits
}

// needsWholeCode reports whether the general format would hide an integer's digits.
func (n number) needsWholeCode(format Format) bool {
	return format.forNumbers().code == "" && n.exponent >= 0 && n.magnitude() > generalDigits && n.magnitude() <= exactDigits
}

func (b *workbook) beginCell(c *column, s style) {
	b.out = append(b.out, `<c r="`...)
	b.out = append(b.out, c.letters...)
	b.out = append(b.out, b.rowName...)
	b.out = append(b.out, '"')
	b.out = append(b.out, s...)
}

func (b *workbook) appendNumber(c *column, n number) {
	if c.Total {
		c.sum.add(n)
	}
	if !b.sampled {
		c.width.fitNumber(n, c.Format)
	}
	if n.needsWholeCode(c.Format) {
		b.beginCell(c, b.styles.whole)
	} else {
		b.beginCell(c, c.styles.number)
	}
	b.out = append(b.out, '>')
	b.appendValue(n)
}

// appendValue ends a number's cell.
func (b *workbook) appendValue(n number) {
	b.out = append(b.out, `<v>`...)
	if -plainMagnitude < n.exponent && n.exponent < plainMagnitude {
		b.out = n.appendPlain(b.out)
	} else {
		b.out = fmt.Appendf(b.out, "%dE%d", n.coefficient, n.exponent)
	}
	b.out = append(b.out, `</v></c>`...)
}

func (b *workbook) appendDate(c *column, serial float64) {
	c.sum.unlikeFormula = true
	if !b.sampled {
		c.width.fitDigits(len(c.Format.forTimes().code))
	}
	b.beginCell(c, c.styles.time)
	b.out = append(b.out, `><v>`...)
	b.out = strconv.AppendFloat(b.out, serial, 'f', -1, 64)
	b.out = append(b.out, `</v></c>`...)
}

func (b *workbook) appendBool(c *column, yes bool) {
	c.sum.unlikeFormula = true
	if !b.sampled {
		c.width.fitText("FALSE")
	}
	b.beginCell(c, b.styles.boolean)
	if yes {
		b.out = append(b.out, ` t="b"><v>1</v></c>`...)
	} else {
		b.out = append(b.out, ` t="b"><v>0</v></c>`...)
	}
}

func (b *workbook) appendString(c *column, text string) error {
	if !b.sampled {
		c.width.fitText(text)
	}
	// Excel shows line breaks only in a cell that wraps.
	lines := strings.IndexByte(text, '\n') >= 0
	if lines {
		b.rowLines = max(b.rowLines, c.width.lines(text))
	}
	switch {
	case len(text) > shortText && lines:
		return b.appendText(c, b.styles.longLines, text)
	case len(text) > shortText:
		return b.appendText(c, b.styles.longText, text)
	case lines:
		return b.appendText(c, b.styles.lines, text)
	default:
		return b.appendText(c, b.styles.text, text)
	}
}

func (b *workbook) appendText(c *column, s style, text string) error {
	if text == "" {
		return nil
	}
	if !fitsCell(text) {
		return &TextTooLongError{Heading: c.Heading, Row: b.row, Limit: excelize.TotalCellChars}
	}
	b.beginCell(c, s)
	b.out = append(b.out, ` t="inlineStr"><is>`...)
	b.out = appendTextElement(b.out, text)
	b.out = append(b.out, `</is></c>`...)
	return nil
}

// serialDate counts days as Excel does, to the microsecond. It reports false
// outside the years that Excel knows, before March 1900, where its calendar is a
// day off, and where the count would round into the next day.
func serialDate(t time.Time, dateOnly bool) (float64, bool) {
	const (
		secondsPerDay = 24 * 60 * 60
		unixEpoch     = 25569
		firstOfMarch  = 61
		lastDay       = 2958465
		// Excel rounds what it shows to the second, and has no day after its last.
		latest = lastDay + 1 - 0.5/secondsPerDay
	)
	_, offset := t.Zone()
	seconds := t.Unix() + int64(offset) + unixEpoch*secondsPerDay
	days := float64(seconds / secondsPerDay)
	serial := days
	if !dateOnly {
		serial += (float64(seconds%secondsPerDay) + float64(t.Nanosecond()/1e3)/1e6) / secondsPerDay
	}
	return serial, days >= firstOfMarch && serial < days+1 && serial < latest
}
