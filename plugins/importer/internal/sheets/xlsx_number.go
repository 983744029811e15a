package sheets

import (
	"math"
	"strconv"
)

// shownDigits is how many significant digits a spreadsheet shows. The rest is
// the noise of binary fractions.
const shownDigits = 15

func numberCell(value []byte, format *numberFormat, from1904 bool) (Cell, bool) {
	if !format.temporal() && canonical(value) {
		text := string(value)
		return Cell{Kind: Number, Text: text, padded: format.pad(text)}, true
	}
	number, err := strconv.ParseFloat(string(value), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return Cell{}, false
	}
	if format.temporal() {
		return serialCell(number, format, from1904)
	}
	text := "0"
	if number != 0 {
		var buffer [32]byte
		// Rounding the largest numbers up overflows, and those stay as they are.
		if rounded, err := strconv.ParseFloat(string(strconv.AppendFloat(buffer[:0], number, 'e', shownDigits-1, 64)), 64); err == nil {
			number = rounded
		}
		text = strconv.FormatFloat(number, 'f', -1, 64)
	}
	return Cell{Kind: Number, Text: text, padded: format.pad(text)}, true
}

// canonical reports whether a number is already written as a cell's Text is. A
// whole number may have any length: a program that wrote more digits than Excel
// shows meant a key or a barcode, which rounding would turn into another.
func canonical(value []byte) bool {
	digits := value
	if digits[0] == '-' {
		digits = digits[1:]
	}
	point := -1
	for i, b := range digits {
		if b == '.' && point < 0 {
			point = i
		} else if !isDigit(b) {
			return false
		}
	}
	if point < 0 {
		return len(digits) > 0 && (digits[0] != '0' || len(value) == 1)
	}
	last := digits[len(digits)-1]
	return point > 0 && (digits[0] != '0' || point == 1) && last != '0' && last != '.' && len(digits) <= shownDigits+1
}
