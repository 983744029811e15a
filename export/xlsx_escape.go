package export

import (
	"fmt"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

// XML cannot hold most control characters, so Excel writes them as _x001B_, and
// an underscore that would start such an escape as _x005F_. It has no way at all
// to hold a byte that is not UTF-8, so that is spelled out, as \xE9.
const (
	escapeLength  = len("_x001B_")
	badByteLength = len(`\xE9`)
)

// entities are the characters that XML itself escapes. A parser would turn a
// bare carriage return into a line feed.
var entities = [utf8.RuneSelf]string{'<': "&lt;", '>': "&gt;", '&': "&amp;", '\r': "&#xD;"}

// appendTextElement writes text as a cell's <t> element. It must not be empty.
func appendTextElement(out []byte, text string) []byte {
	if isSpace(text[0]) || isSpace(text[len(text)-1]) {
		out = append(out, `<t xml:space="preserve">`...)
	} else {
		out = append(out, `<t>`...)
	}
	copied := 0
	for i, r := range text {
		var escaped string
		switch {
		case r < utf8.RuneSelf && entities[r] != "":
			escaped = entities[r]
		case needsEscape(r) || r == '_' && looksEscaped(text[i:]):
			escaped = fmt.Sprintf("_x%04X_", r)
		case r == utf8.RuneError && startsWithBadByte(text[i:]):
			escaped = fmt.Sprintf(`\x%02X`, text[i])
		default:
			continue
		}
		_, size := utf8.DecodeRuneInString(text[i:])
		out = append(append(out, text[copied:i]...), escaped...)
		copied = i + size
	}
	return append(append(out, text[copied:]...), `</t>`...)
}

// fitsCell counts escapes at their full length, as some readers do.
func fitsCell(text string) bool {
	if len(text) <= excelize.TotalCellChars/escapeLength {
		return true
	}
	length := 0
	for i, r := range text {
		switch {
		case needsEscape(r) || r == '_' && looksEscaped(text[i:]):
			length += escapeLength
		case r == utf8.RuneError && startsWithBadByte(text[i:]):
			length += badByteLength
		default:
			length += utf16.RuneLen(r)
		}
	}
	return length <= excelize.TotalCellChars
}

func needsEscape(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == 0x7F || r == 0xFFFE || r == 0xFFFF
}

func startsWithBadByte(text string) bool { return !strings.HasPrefix(text, "\uFFFD") }

// looksEscaped allows for the closing underscore being the start of a real escape.
func looksEscaped(text string) bool {
	if len(text) < escapeLength || text[1] != 'x' || strings.Trim(text[2:6], "0123456789ABCDEFabcdef") != "" {
		return false
	}
	next, _ := utf8.DecodeRuneInString(text[6:])
	return next == '_' || needsEscape(next)
}

func isSpace(c byte) bool { return c == ' ' || c == '\t' || c == '\n' || c == '\r' }
