package sheets

import (
	"bytes"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"
)

// appendDecoded adds XML text with its entities and line ends resolved. It
// reports false for an entity that XML does not have.
func appendDecoded(to, text []byte) ([]byte, bool) {
	for {
		at := 0
		for at < len(text) && text[at] != '&' && text[at] != '\r' {
			at++
		}
		if to = append(to, text[:at]...); at == len(text) {
			return to, true
		}
		if text[at] == '\r' {
			to, text = append(to, '\n'), bytes.TrimPrefix(text[at+1:], []byte{'\n'})
			continue
		}
		name, rest, closed := bytes.Cut(text[at+1:], []byte{';'})
		letter, known := entity(name)
		if !closed || !known {
			return to, false
		}
		to, text = utf8.AppendRune(to, letter), rest
	}
}

func entity(name []byte) (rune, bool) {
	switch string(name) {
	case "amp":
		return '&', true
	case "lt":
		return '<', true
	case "gt":
		return '>', true
	case "quot":
		return '"', true
	case "apos":
		return '\'', true
	}
	digits, numeric := bytes.CutPrefix(name, []byte{'#'})
	base := 10
	if hex, ok := bytes.CutPrefix(digits, []byte{'x'}); ok {
		digits, base = hex, 16
	}
	code, err := strconv.ParseUint(string(digits), base, 21)
	return rune(code), numeric && err == nil && utf8.ValidRune(rune(code))
}

const escapeLength = len("_x001B_")

// unescape resolves Excel's own escapes, such as _x001B_, which hold the
// characters that XML cannot.
func unescape(text string) string {
	if !strings.Contains(text, "_x") {
		return text
	}
	out := make([]byte, 0, len(text))
	for text != "" {
		letter, ok := leadingEscape(text)
		if !ok {
			out, text = append(out, text[0]), text[1:]
			continue
		}
		text = text[escapeLength:]
		if second, ok := leadingEscape(text); ok && utf16.IsSurrogate(letter) {
			if whole := utf16.DecodeRune(letter, second); whole != utf8.RuneError {
				letter, text = whole, text[escapeLength:]
			}
		}
		out = utf8.AppendRune(out, letter)
	}
	return string(out)
}

func leadingEscape(text string) (rune, bool) {
	if len(text) < escapeLength || text[:2] != "_x" || text[escapeLength-1] != '_' {
		return 0, false
	}
	code, err := strconv.ParseUint(text[2:escapeLength-1], 16, 16)
	return rune(code), err == nil
}
