package spelling

import (
	"strconv"
	"strings"
	"unicode/utf8"
)

// Mark is a decimal mark. The zero Mark is unknown.
type Mark string

// The decimal marks.
const (
	Point Mark = "."
	Comma Mark = ","
)

// Number rewrites a number as digits, with a minus and a point where it needs
// them: "1.234,50 €" is "1234.50". It never rounds.
//
// Text that reads only one way is read that way, whatever mark is. Text that
// reads both ways, as 1,234 does, is not ok without a mark.
func Number(text string, mark Mark) (plain string, ok bool) {
	if isPlain(text) && (mark == Point || !couldBeGrouped(text)) {
		return text, true
	}
	number, ok := parseNumber(text)
	switch {
	case !ok, number.twoWays() && mark != Point && mark != Comma:
		return "", false
	case number.withPoint && (!number.withComma || mark != Comma):
		return number.plain('.'), true
	default:
		return number.plain(','), true
	}
}

// isPlain reports whether text is already what Number would make of it.
func isPlain(text string) bool {
	whole, rest := cutDigits(text)
	if whole == "" || whole[0] == '0' && len(whole) > 1 {
		return false
	}
	if rest == "" {
		return true
	}
	fraction, after := cutDigits(rest[1:])
	return rest[0] == '.' && fraction != "" && after == ""
}

func couldBeGrouped(plain string) bool { return len(plain) > 4 && plain[len(plain)-4] == '.' }

// number is a number's text, taken apart.
type number struct {
	// digits has its separators still.
	digits   string
	exponent int
	currency string

	negative, signed bool
	// withPoint and withComma say under which decimal marks digits makes sense.
	withPoint, withComma bool
}

func (n *number) twoWays() bool {
	return n.withPoint && n.withComma && strings.ContainsAny(n.digits, ".,")
}

// largestExponent is beyond any float, and keeps 1e999999999 from being written out.
const largestExponent = 400

func parseNumber(text string) (n number, ok bool) {
	text = tidy(text)
	start := strings.IndexAny(text, "0123456789")
	if start < 0 {
		return n, false
	}
	end := len(text)
	for !isDigit(text[end-1]) {
		end--
	}
	// The point of ".5" is the number's, but that of "Fr.5" is the currency's.
	if start > 0 && (text[start-1] == '.' || text[start-1] == ',') && (start == 1 || !isLetter(text[start-2])) {
		start--
	}
	before, digits, after := text[:start], text[start:end], text[end:]
	if len(after) > 0 && (after[0] == '.' || after[0] == ',') {
		// In the price 12,- the dash stands for no cents, and is no minus.
		digits, after = text[start:end+1], strings.TrimLeft(after[1:], "-–—")
	}
	if !n.readAffixes(before, after) {
		return n, false
	}
	scientific := false
	if at := strings.IndexAny(digits, "eE"); at >= 0 {
		exponent, err := strconv.Atoi(strings.Replace(digits[at+1:], "−", "-", 1))
		if err != nil || exponent > largestExponent || exponent < -largestExponent {
			return n, false
		}
		digits, n.exponent, scientific = digits[:at], exponent, true
	}
	n.digits = digits
	n.withPoint, n.withComma = wellFormed(digits, '.', !scientific), wellFormed(digits, ',', !scientific)
	return n, n.withPoint || n.withComma
}

func isLetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }

// readAffixes reads what surrounds the digits: at most one sign or pair of
// brackets, and one currency.
func (n *number) readAffixes(before, after string) bool {
	if outer, inner, bracketed := strings.Cut(before, "("); bracketed {
		innerAfter, outerAfter, closed := strings.Cut(after, ")")
		n.negative, n.signed = true, true
		return closed && n.readAffix(outer) && n.readAffix(inner) && n.readAffix(innerAfter) && n.readAffix(outerAfter)
	}
	// 50+ means fifty or more.
	return !strings.Contains(after, "+") && n.readAffix(before) && n.readAffix(after)
}

func (n *number) readAffix(text string) bool {
	isSign := func(letter rune) bool { return letter == '+' || letter == '-' || letter == '−' || letter == '–' }
	for text = trim(text); text != ""; text = trim(text) {
		if letter, size := utf8.DecodeRuneInString(text); isSign(letter) {
			if n.signed {
				return false
			}
			n.signed, n.negative, text = true, letter != '+', text[size:]
			continue
		}
		end := strings.IndexFunc(text, func(letter rune) bool { return isSign(letter) || isSpace(letter) })
		if end < 0 {
			end = len(text)
		}
		if n.currency != "" || !isCurrency(text[:end]) {
			return false
		}
		n.currency, text = text[:end], text[end:]
	}
	return true
}

// wellFormed reports whether digits is a number under the given decimal mark.
func wellFormed(digits string, mark byte, mayGroup bool) bool {
	whole := digits
	if at := strings.IndexByte(digits, mark); at >= 0 {
		if _, rest := cutDigits(digits[at+1:]); rest != "" {
			return false
		}
		whole = digits[:at]
	}
	first, rest := cutDigits(whole)
	if rest == "" {
		return true
	}
	if !mayGroup || first == "" || len(first) > 3 || first[0] == '0' {
		return false
	}
	separator, _ := utf8.DecodeRuneInString(rest)
	if !strings.ContainsRune(".,'’ \u00A0\u202F\u2009", separator) {
		return false
	}
	// Groups are of three, or in India of two until the last: 12,34,567.
	western, indian := true, separator == ',' && len(first) < 3
	for {
		letter, size := utf8.DecodeRuneInString(rest)
		if letter != separator {
			return false
		}
		var group string
		if group, rest = cutDigits(rest[size:]); rest == "" {
			return len(group) == 3 && (western || indian)
		}
		western, indian = western && len(group) == 3, indian && len(group) == 2
	}
}

func (n *number) plain(mark byte) string {
	digits, point := make([]byte, 0, 32), -1
	for i := range len(n.digits) {
		if b := n.digits[i]; isDigit(b) {
			digits = append(digits, b)
		} else if b == mark {
			point = len(digits)
		}
	}
	if point < 0 {
		point = len(digits)
	}
	point += n.exponent
	all := strings.Repeat("0", max(1-point, 0)) + string(digits) + strings.Repeat("0", max(point-len(digits), 0))
	point = max(point, 1)
	for point > 1 && all[0] == '0' {
		all, point = all[1:], point-1
	}
	sign := ""
	if n.negative && strings.Trim(all, "0") != "" {
		sign = "-"
	}
	if point == len(all) {
		return sign + all
	}
	return sign + all[:point] + "." + all[point:]
}
