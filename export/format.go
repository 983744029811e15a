package export

import (
	"bytes"
	"fmt"
	"math"
	"strconv"
	"strings"
	"time"

	"github.com/shopspring/decimal"
)

// mostDecimals is as many as Excel accepts in a number format.
const mostDecimals = 30

// Format is how a column's numbers or times are shown.
type Format struct {
	// code is Excel's number format.
	code   string
	symbol string
	// decimals is the fewest that a number has in CSV.
	decimals           int
	temporal, dateOnly bool
}

// Number shows thousands separators and a fixed number of decimals.
func Number(decimals int) Format {
	code := "#,##0"
	if decimals > 0 {
		code += "." + strings.Repeat("0", min(decimals, mostDecimals))
	}
	return Format{code: code, decimals: max(decimals, 0)}
}

// Money is [Number] after a currency's symbol. CSV holds the bare number.
func Money(symbol string, decimals int) Format {
	format := Number(decimals)
	format.symbol = strings.ReplaceAll(symbol, `"`, "")
	format.code = `"` + format.symbol + `"` + format.code
	return format
}

// Date shows a time's day, and drops its clock.
func Date() Format { return Format{code: "yyyy-mm-dd", temporal: true, dateOnly: true} }

// DateTime shows a time to the second.
func DateTime() Format { return Format{code: "yyyy-mm-dd hh:mm:ss", temporal: true} }

// appendText writes a cell exactly.
func (f Format) appendText(out []byte, cell any) ([]byte, error) {
	start := len(out)
	switch v := cell.(type) {
	case nil:
		return out, nil
	case string:
		return append(out, v...), nil
	case bool:
		if v {
			return append(out, "TRUE"...), nil
		}
		return append(out, "FALSE"...), nil
	case time.Time:
		if f.dateOnly {
			return v.AppendFormat(out, time.DateOnly), nil
		}
		return v.AppendFormat(out, time.DateTime+".999999999"), nil
	case int:
		out = strconv.AppendInt(out, int64(v), 10)
	case int64:
		out = strconv.AppendInt(out, v, 10)
	case float64:
		if out = strconv.AppendFloat(out, v, 'f', -1, 64); math.IsNaN(v) || math.IsInf(v, 0) {
			return out, nil
		}
	case decimal.Decimal:
		if n, ok := decimalNumber(v); ok {
			out = n.appendPlain(out)
		} else {
			out = append(out, v.String()...)
		}
	default:
		return out, fmt.Errorf("export: a cell cannot hold a %T", cell)
	}
	// A number is padded to the format's decimals, and never rounded.
	_, fraction, pointed := bytes.Cut(out[start:], []byte("."))
	if !pointed && f.decimals > 0 {
		out = append(out, '.')
	}
	return appendZeros(out, f.decimals-len(fraction)), nil
}
