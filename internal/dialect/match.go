package dialect

import (
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// Matches is what a search finds in a text, by the rule of [Dialect.Contains].
type Matches struct {
	Letters []rune
	// Found says for each letter whether it is part of a word of the search.
	Found []bool
	// All is whether each word of the search occurs.
	All bool
}

// Match looks for the words of search in text, whatever their case and accents.
func Match(text, search string) Matches {
	letters := []rune(norm.NFC.String(text))
	m := Matches{Letters: letters, Found: make([]bool, len(letters)), All: true}
	plain := folded(letters)
	for word := range strings.FieldsSeq(search) {
		sought, occurs := folded([]rune(norm.NFC.String(word))), false
		for at := 0; at+len(sought) <= len(plain); at++ {
			if slices.Equal(plain[at:at+len(sought)], sought) {
				occurs = true
				for i := range sought {
					m.Found[at+i] = true
				}
			}
		}
		m.All = m.All && occurs
	}
	return m
}

// First is the place of the first letter that was found, or -1.
func (m Matches) First() int { return slices.Index(m.Found, true) }

func folded(letters []rune) []rune {
	plain := make([]rune, len(letters))
	for i, r := range letters {
		if r <= unicode.MaxASCII {
			plain[i] = unicode.ToLower(r)
		} else if plain[i] = fold(r); !strings.ContainsRune(accented()[plain[i]], r) {
			// In other scripts only the case is ignored.
			plain[i] = slices.Min([]rune(variants(r)))
		}
	}
	return plain
}
