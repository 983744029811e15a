package export

import (
	"bytes"
	"slices"
	"strconv"

	"github.com/shopspring/decimal"
)

// number is coefficient × 10^exponent. Unlike a Decimal, it can be written and
// added up without allocating.
type number struct {
	coefficient int64
	exponent    int
}

// decimalNumber reports false if the digits do not fit a coefficient.
func decimalNumber(d decimal.Decimal) (number, bool) {
	const longest = 17
	if d.NumDigits() <= longest {
		return number{d.CoefficientInt64(), int(d.Exponent())}.trimmed(), true
	}
	// A database pads a value with zeros to its column's scale.
	all := d.Coefficient().Append(nil, 10)
	digits := bytes.TrimRight(all, "0")
	coefficient, err := strconv.ParseInt(string(digits), 10, 64)
	return number{coefficient, int(d.Exponent()) + len(all) - len(digits)}, err == nil
}

// floatNumber returns the shortest decimal that reads back as the finite f.
func floatNumber(f float64) (n number) {
	var space [32]byte
	digits, power, _ := bytes.Cut(strconv.AppendFloat(space[:0], f, 'e', -1, 64), []byte("e"))
	n.exponent, _ = strconv.Atoi(string(power))
	n.exponent++
	for _, digit := range digits {
		if digit >= '0' {
			n.coefficient = n.coefficient*10 + int64(digit-'0')
			n.exponent--
		}
	}
	if f < 0 {
		n.coefficient = -n.coefficient
	}
	return n
}

// trimmed drops the zeros that end a fraction.
func (n number) trimmed() number {
	if n.coefficient == 0 {
		return number{}
	}
	for n.exponent < 0 && n.coefficient%10 == 0 {
		n = number{n.coefficient / 10, n.exponent + 1}
	}
	return n
}

// digits counts those of the coefficient.
func (n number) digits() int {
	count := 1
	for rest := n.coefficient / 10; rest != 0; rest /= 10 {
		count++
	}
	return count
}

// magnitude is how many digits stand before the point. Below 0.1 it is negative.
func (n number) magnitude() int { return n.digits() + n.exponent }

// appendPlain writes the number without an exponent.
func (n number) appendPlain(out []byte) []byte {
	if n.exponent >= 0 {
		return appendZeros(strconv.AppendInt(out, n.coefficient, 10), n.exponent)
	}
	size := uint64(n.coefficient)
	if n.coefficient < 0 {
		out, size = append(out, '-'), -size
	}
	out = strconv.AppendUint(appendZeros(out, 1-n.magnitude()), size, 10)
	return slices.Insert(out, len(out)+n.exponent, '.')
}

func appendZeros(out []byte, count int) []byte {
	for range count {
		out = append(out, '0')
	}
	return out
}
