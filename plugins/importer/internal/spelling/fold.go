package spelling

import (
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// plainLetters are those whose accent or ligature Unicode does not take apart.
var plainLetters = map[rune]string{
	'ß': "ss", 'æ': "ae", 'œ': "oe", 'ø': "o", 'ł': "l", 'đ': "d", 'ð': "d", 'þ': "th", 'ħ': "h", 'ı': "i", 'ς': "σ",
}

// accents are the marks that a writer may leave out: those of European scripts,
// and the vowel points of Hebrew and Arabic. In other scripts a mark makes a
// different word.
var accents = &unicode.RangeTable{R16: []unicode.Range16{
	{Lo: 0x0300, Hi: 0x036F, Stride: 1},
	{Lo: 0x0591, Hi: 0x05C7, Stride: 1},
	{Lo: 0x064B, Hi: 0x065F, Stride: 1},
	{Lo: 0xFE00, Hi: 0xFE0F, Stride: 1},
}}

// Fold reduces a heading or a label to a key that ignores case, accents, spacing
// and punctuation. It keeps what tells 1.5 from 15 and A+ from A, and text that
// is all punctuation, such as #, is its own key.
func Fold(heading string) string {
	text := norm.NFKD.String(heading)
	key := make([]byte, 0, len(text))
	for i, letter := range text {
		switch letter = unicode.ToLower(letter); {
		case 'a' <= letter && letter <= 'z':
			key = append(key, byte(letter))
		case letter == '.' || letter == ',':
			if i > 0 && i+1 < len(text) && isDigit(text[i-1]) && isDigit(text[i+1]) {
				key = append(key, '.')
			}
		case letter == ' ' || unicode.Is(accents, letter):
		case plainLetters[letter] != "":
			key = append(key, plainLetters[letter]...)
		case unicode.In(letter, unicode.L, unicode.N, unicode.M, unicode.Sm, unicode.So):
			key = utf8.AppendRune(key, letter)
		}
	}
	if len(key) == 0 {
		return trim(text)
	}
	return string(key)
}
