package export

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"
)

// sum adds up a column's numbers exactly.
type sum struct {
	// recent holds a subtotal for each number of decimals. They are moved to
	// settled before they can overflow.
	recent  [exactDigits + 1]int64
	settled decimal.Decimal
	// unbounded adds up infinities and NaNs.
	unbounded float64
	// approximate is whether a float had more digits than a spreadsheet shows.
	approximate bool
	// unlikeFormula is whether a spreadsheet would come to another sum, because it
	// skips numbers written as text, and counts dates and, in some, booleans.
	unlikeFormula bool
}

// add takes the number of a number cell.
func (s *sum) add(n number) {
	const nearOverflow = 1 << 62
	if decimals := -n.exponent; decimals >= 0 && decimals < len(s.recent) {
		s.recent[decimals] += n.coefficient
		if n.coefficient = s.recent[decimals]; -nearOverflow < n.coefficient && n.coefficient < nearOverflow {
			return
		}
		s.recent[decimals] = 0
	}
	s.settled = s.settled.Add(decimal.New(n.coefficient, int32(n.exponent)))
}

// addUnheld takes a value that had to be written as text.
func (s *sum) addUnheld(value any) {
	var amount decimal.Decimal
	switch v := value.(type) {
	case int:
		amount = decimal.NewFromInt(int64(v))
	case int64:
		amount = decimal.NewFromInt(v)
	case decimal.Decimal:
		amount = v
	case float64:
		if math.IsNaN(v) || math.IsInf(v, 0) {
			s.unbounded += v
		} else {
			amount = decimal.NewFromFloat(v)
		}
	}
	s.settled, s.unlikeFormula = s.settled.Add(amount), true
}

// result returns the sum, and its number if a cell can hold that.
func (s *sum) result(format Format) (value any, n number, held bool) {
	if s.unbounded != 0 {
		return s.unbounded, number{}, false
	}
	total := s.settled
	for decimals, subtotal := range s.recent {
		total = total.Add(decimal.New(subtotal, -int32(decimals)))
	}
	if n, ok := decimalNumber(total); ok && n.exact() {
		return total, n, true
	}
	// A sum of thirds is no more exact than they were, so it stays a number too.
	if nearest := total.InexactFloat64(); s.approximate && !math.IsInf(nearest, 0) {
		n = floatNumber(nearest)
		return total, n, n.nearEnough(format)
	}
	return total, number{}, false
}

// writeTotals ends the last worksheet with the sums of all of them.
func (b *workbook) writeTotals() error {
	if !slices.ContainsFunc(b.columns, func(c column) bool { return c.Total }) {
		return nil
	}
	if err := b.makeRoom(2); err != nil {
		return err
	}
	label := slices.IndexFunc(b.columns, func(c column) bool { return !c.Total })
	if label < 0 && len(b.columns) < excelize.MaxColumns {
		label = len(b.columns)
		b.columns = append(b.columns, b.newColumn(label, Column{}))
	}
	// Excel's filter and sort take in every row that touches the data.
	b.row++
	b.beginRow()
	for i := range b.columns {
		c := &b.columns[i]
		var err error
		if c.Total {
			err = b.appendTotal(c)
		} else if plain := b.styles.of(look{total: true}); i == label {
			text := cmp.Or(b.sheet.TotalLabel, "Total")
			c.width.fit(textWidth(text) * bold)
			err = b.appendText(c, plain, text)
		} else {
			b.beginCell(c, plain) // An empty cell carries the rule across the row.
			b.out = append(b.out, "/>"...)
		}
		if err != nil {
			return err
		}
	}
	b.endRow()
	return b.styles.err
}

func (b *workbook) appendTotal(c *column) error {
	format := c.Format.forNumbers()
	value, n, held := c.sum.result(format)
	if !held {
		text, err := format.appendText(nil, value)
		if err != nil {
			return err
		}
		c.width.fit(textWidth(string(text)) * bold)
		return b.appendText(c, b.styles.of(look{total: true, shrink: true, align: "right"}), string(text))
	}
	c.width.fit(numberWidth(n, format) * bold)
	if n.needsWholeCode(format) {
		format.code = wholeCode
	}
	b.beginCell(c, b.styles.of(look{code: format.code, total: true, shrink: true}))
	b.out = append(b.out, '>')
	if b.frame.worksheets == 1 && b.filtered > 1 && !c.sum.unlikeFormula {
		// Unlike SUM, this follows the filter.
		b.out = fmt.Appendf(b.out, "<f>SUBTOTAL(9,%s2:%[1]s%d)</f>", c.letters, b.filtered)
	}
	b.appendValue(n)
	return nil
}
