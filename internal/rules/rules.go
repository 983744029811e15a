// Package rules holds the checks of input that forms and components share.
package rules

import (
	"net/mail"
	"strings"
)

// IsEmail wants a bare address, at a domain that could be on the internet.
func IsEmail(text string) bool {
	address, err := mail.ParseAddress(text)
	return err == nil && address.Address == text && strings.Contains(text[strings.LastIndex(text, "@"):], ".")
}
