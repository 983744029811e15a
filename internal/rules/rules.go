// Package rules holds the checks of input that forms and components share.
package rules

import (
	"net/mail"
	"strings"
)

// IsEmail wants a bare address, at a domain that could be on the internet.
func IsEmail(text string) bool {
	if name, domain, _ := strings.Cut(text, "@"); isPlain(name) && isPlain(domain) {
		return strings.Contains(domain, ".")
	}
	address, err := mail.ParseAddress(text)
	return err == nil && address.Address == text && strings.Contains(text[strings.LastIndex(text, "@"):], ".")
}

// isPlain knows the parts of most addresses without a parser: letters, digits, dashes and underscores, with single dots between them.
func isPlain(part string) bool {
	for i := range len(part) {
		switch b := part[i]; {
		case 'a' <= b && b <= 'z', 'A' <= b && b <= 'Z', '0' <= b && b <= '9', b == '-', b == '_':
		case b != '.' || i == 0 || i == len(part)-1 || part[i-1] == '.':
			return false
		}
	}
	return part != ""
}
