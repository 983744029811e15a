package rules

import (
	"errors"
	"slices"
	"strings"
)

// Mask is the shape of a text of fixed length.
type Mask []place

// place is one character of a mask: one that the user types, or a fixed one.
type place struct {
	symbol rune
	fixed  bool
}

// ParseMask reads a pattern in which 9 stands for a digit, a for a letter from A
// to Z and * for either. Any other character, or one after a !, stands for itself.
func ParseMask(pattern string) (Mask, error) {
	var mask Mask
	escaped := false
	for _, r := range pattern {
		if r != '!' || escaped {
			mask = append(mask, place{r, escaped || !strings.ContainsRune("9a*", r)})
		}
		escaped = r == '!' && !escaped
	}
	if escaped {
		return nil, errors.New("it ends in a ! with nothing to escape")
	}
	if !slices.ContainsFunc(mask, func(p place) bool { return !p.fixed }) {
		return nil, errors.New("it has no 9, a or * for the user to fill in")
	}
	return mask, nil
}

func (p place) takes(r rune) bool {
	digit, letter := r >= '0' && r <= '9', r >= 'a' && r <= 'z' || r >= 'A' && r <= 'Z'
	return digit && p.symbol != 'a' || letter && p.symbol != '9'
}

// Apply returns text in the mask's shape, and its typed characters alone. The
// text may leave out fixed characters, but must fill the mask exactly.
func (m Mask) Apply(text string) (shaped, bare string, ok bool) {
	// Bare text may start with what looks like a fixed character, as 1 does in "+1 999".
	if shaped, bare, ok = m.fill([]rune(text), false); ok {
		return shaped, bare, true
	}
	return m.fill([]rune(text), true)
}

func (m Mask) fill(rest []rune, withFixed bool) (shaped, bare string, ok bool) {
	var all, typed []rune
	for _, p := range m {
		switch {
		case p.fixed:
			if all = append(all, p.symbol); withFixed && len(rest) > 0 && rest[0] == p.symbol {
				rest = rest[1:]
			}
		case len(rest) > 0 && p.takes(rest[0]):
			all, typed, rest = append(all, rest[0]), append(typed, rest[0]), rest[1:]
		default:
			return "", "", false
		}
	}
	return string(all), string(typed), len(rest) == 0
}

// Example returns a text that fits the mask.
func (m Mask) Example() string {
	var example []rune
	digits, letters := 0, 0
	for _, p := range m {
		switch {
		case p.fixed:
			example = append(example, p.symbol)
		case p.symbol == '9':
			digits++
			example = append(example, '0'+rune(digits%10))
		default:
			example = append(example, 'A'+rune(letters%26))
			letters++
		}
	}
	return string(example)
}

// Numeric reports whether the user types only digits.
func (m Mask) Numeric() bool {
	return !slices.ContainsFunc(m, func(p place) bool { return !p.fixed && p.symbol != '9' })
}
