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

var phone = regexp.MustCompile(`(?i)^(\(?\+?[\d ()./-]+?)(?:,? ?(?:x|ext\.?|#) ?(\d{1,6}))?$`)

// IsPhone wants from 3 to 15 digits, as people write them in any country, and
// perhaps an extension. It cannot tell whether a number is in use.
func IsPhone(text string) bool { return PhoneLink(text) != "" }

// PhoneLink returns the address that dials a phone number, or "" if text is none.
func PhoneLink(text string) string {
	match := phone.FindStringSubmatch(text)
	if match == nil || strings.Count(text, "(") != strings.Count(text, ")") {
		return ""
	}
	link, number := "tel:", match[1]
	if strings.Contains(number, "+") {
		// The zero in +44 (0)20 is dialled only without the country's code.
		link, number = "tel:+", strings.Replace(number, "(0)", "", 1)
	}
	digits := strings.Join(strings.FieldsFunc(number, func(r rune) bool { return !unicode.IsDigit(r) }), "")
	switch {
	case len(digits) < 3 || len(digits) > 15:
		return ""
	case match[2] != "":
		return link + digits + ";ext=" + match[2]
	default:
		return link + digits
	}
}
