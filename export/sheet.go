package export

import (
	"fmt"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"
)

// Sheet describes the rows to write.
type Sheet struct {
	// Name names the worksheet. What Excel forbids in a name is left out.
	Name    string
	Columns []Column
}

// Column describes one cell of each row.
type Column struct {
	Heading string
	// Format is how the cells look. The zero Format suits text and plain numbers.
	Format Format
}

// Rows produces the rows by calling write for each. It must stop and return
// the error when write fails. It may reuse the slice that it passes.
type Rows func(write func(row []any) error) error

// Format is how a column's numbers or times are shown.
type Format struct {
	// code is Excel's number format.
	code string
	// decimals is the fewest that a number has in CSV.
	decimals int
	dateOnly bool
}

// Number shows thousands separators and a fixed number of decimals.
func Number(decimals int) Format {
	code := "#,##0"
	if decimals > 0 {
		code += "." + strings.Repeat("0", decimals)
	}
	return Format{code: code, decimals: decimals}
}

// Money is [Number] after a currency's symbol. CSV holds the bare number.
func Money(symbol string, decimals int) Format {
	format := Number(decimals)
	format.code = `"` + strings.ReplaceAll(symbol, `"`, "") + `"` + format.code
	return format
}

// Date shows a time's day, and drops its clock.
func Date() Format { return Format{code: "yyyy-mm-dd", dateOnly: true} }

// DateTime shows a time to the second.
func DateTime() Format { return Format{code: "yyyy-mm-dd hh:mm:ss"} }

func (s Sheet) check(row []any) error {
	if len(row) != len(s.Columns) {
		return fmt.Errorf("export: a row has %d cells for %d columns", len(row), len(s.Columns))
	}
	return nil
}

// text writes a cell exactly.
func (f Format) text(cell any) (string, error) {
	switch v := cell.(type) {
	case nil:
		return "", nil
	case string:
		return v, nil
	case bool:
		return strings.ToUpper(strconv.FormatBool(v)), nil
	case int:
		return f.pad(strconv.Itoa(v)), nil
	case int64:
		return f.pad(strconv.FormatInt(v, 10)), nil
	case float64:
		return f.pad(strconv.FormatFloat(v, 'f', -1, 64)), nil
	case decimal.Decimal:
		return f.pad(v.String()), nil
	case time.Time:
		if f.dateOnly {
			return v.Format(time.DateOnly), nil
		}
		return v.Format(time.DateTime + ".999999999"), nil
	default:
		return "", fmt.Errorf("export: a cell cannot hold a %T", cell)
	}
}

// pad adds zeros up to the format's decimals. It never rounds.
func (f Format) pad(number string) string {
	whole, fraction, _ := strings.Cut(number, ".")
	if len(fraction) >= f.decimals || strings.ContainsAny(number, "IN") {
		return number
	}
	return whole + "." + fraction + strings.Repeat("0", f.decimals-len(fraction))
}
