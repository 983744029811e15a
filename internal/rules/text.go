package rules

import (
	"net/url"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// IsURL wants a whole address with one of the schemes, which are in lower case.
func IsURL(text string, schemes ...string) bool {
	address, err := url.Parse(text)
	return err == nil && slices.Contains(schemes, address.Scheme) && address.Hostname() != "" && !strings.ContainsFunc(text, unicode.IsSpace)
}

var phone = regexp.MustCompile(`(?i)^(\(?\+?[\d ()./-]+?)(?:,? ?(?:x|ext\.?|#) ?\d{1,6})?$`)

// IsPhone wants from 3 to 15 digits, as people write them in any country, and
// perhaps an extension. It cannot tell whether a number is in use.
func IsPhone(text string) bool {
	match := phone.FindStringSubmatch(text)
	if match == nil || strings.Count(text, "(") != strings.Count(text, ")") {
		return false
	}
	digits := len(Digits(match[1]))
	return digits >= 3 && digits <= 15
}

// Digits returns the digits of text, without all else.
func Digits(text string) string {
	return strings.Map(func(r rune) rune {
		if r < '0' || r > '9' {
			return -1
		}
		return r
	}, text)
}
