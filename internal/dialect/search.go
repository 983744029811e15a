package dialect

import (
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
	"gorm.io/gorm/clause"
)

// longestPattern keeps a pattern's letters within the size that SQLite and
// MariaDB compile. A longer word is matched piece by piece.
const longestPattern = 100

// Contains matches text that holds word, whatever its case and accents.
//
// LIKE cannot do that alike on the three databases without extensions or a
// particular collation, so each letter becomes a class of its variants.
func (d Dialect) Contains(sql, word string) clause.Expression {
	var pieces []clause.Expression
	for letters := range slices.Chunk([]rune(norm.NFC.String(word)), longestPattern) {
		pattern := d.pattern(letters)
		switch d {
		case SQLite:
			pieces = append(pieces, Expr("? GLOB ?", Raw(d.AsText(sql)), "*"+pattern+"*"))
		case Postgres:
			pieces = append(pieces, Expr("? ~ ?", Raw(d.AsText(sql)), pattern))
		case MySQL:
			pieces = append(pieces, Expr("? REGEXP ?", Raw(d.AsText(sql)), pattern))
		}
	}
	return All(pieces...)
}

func (d Dialect) pattern(letters []rune) string {
	var pattern strings.Builder
	for _, r := range letters {
		switch class := variants(r); {
		case utf8.RuneCountInString(class) > 1, d == SQLite && strings.ContainsRune("*?[", r):
			pattern.WriteString("[" + class + "]")
		case d != SQLite && strings.ContainsRune(`\.+*?()|[]{}^$`, r):
			pattern.WriteString(`\` + class)
		default:
			pattern.WriteString(class)
		}
	}
	return pattern.String()
}

// variants returns every letter that a search treats as r, r included.
func variants(r rune) string {
	if class, ok := accented()[fold(r)]; ok && strings.ContainsRune(class, r) {
		return class
	}
	class := string(r)
	for other := unicode.SimpleFold(r); other != r; other = unicode.SimpleFold(other) {
		class += string(other)
	}
	return class
}

// accented lists the Latin, Greek and Cyrillic letters by their plain form.
var accented = sync.OnceValue(func() map[rune]string {
	classes := map[rune]string{}
	for _, span := range [][2]rune{{'A', 0x24F}, {0x370, 0x52F}, {0x1E00, 0x1FFF}} {
		for r := span[0]; r <= span[1]; r++ {
			if unicode.IsLetter(r) {
				classes[fold(r)] += string(r)
			}
		}
	}
	return classes
})

// undecomposed are letters that people type as the plain one, though Unicode
// does not define them as a letter with a mark.
var undecomposed = map[rune]rune{'ø': 'o', 'ł': 'l', 'đ': 'd', 'ħ': 'h', 'ı': 'i', 'ŧ': 't', 'ς': 'σ'}

func fold(r rune) rune {
	base, _ := utf8.DecodeRuneInString(norm.NFD.String(string(r)))
	base = unicode.ToLower(base)
	if plain, ok := undecomposed[base]; ok {
		return plain
	}
	return base
}
