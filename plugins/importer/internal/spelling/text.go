package spelling

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// trim removes spaces, and the invisible marks that come with copied text.
func trim(text string) string { return strings.TrimFunc(text, isSpace) }

// tidy is trim for numbers and dates, which East Asian keyboards type in wide forms.
func tidy(text string) string {
	const wideFormsLead = 0xEF
	if strings.IndexByte(text, wideFormsLead) >= 0 {
		text = width.Fold.String(text)
	}
	return trim(text)
}

func isSpace(letter rune) bool {
	return unicode.IsSpace(letter) || letter >= utf8.RuneSelf && unicode.Is(unicode.Cf, letter)
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// cutDigits splits off the digits that start text.
func cutDigits(text string) (digits, rest string) {
	end := 0
	for end < len(text) && isDigit(text[end]) {
		end++
	}
	return text[:end], text[end:]
}

// cutAny removes the first of the prefixes that starts text, in any case.
func cutAny(text string, prefixes ...string) (rest string, found bool) {
	for _, prefix := range prefixes {
		if len(text) >= len(prefix) && strings.EqualFold(text[:len(prefix)], prefix) {
			return text[len(prefix):], true
		}
	}
	return text, false
}

// value is the number that a few digits make. That of none is 0.
func value(digits string) (number int) {
	for i := range len(digits) {
		number = number*10 + int(digits[i]-'0')
	}
	return number
}
