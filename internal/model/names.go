package model

import (
	"slices"
	"strings"
	"sync"
	"unicode"

	"github.com/jinzhu/inflection"
)

// words splits a Go name: "HTTPServerIDs" is "HTTP", "Server", "IDs".
func words(name string) []string {
	var found []string
	for _, part := range strings.FieldsFunc(name, func(r rune) bool { return r == '_' || r == '-' || r == ' ' }) {
		letters, start := []rune(part), 0
		lower := func(i int) bool { return i < len(letters) && unicode.IsLower(letters[i]) }
		for i := 1; i < len(letters); i++ {
			pluralAcronym := lower(i+1) && letters[i+1] == 's' && !lower(i+2)
			if unicode.IsUpper(letters[i]) && (!unicode.IsUpper(letters[i-1]) || lower(i+1) && !pluralAcronym) {
				found, start = append(found, string(letters[start:i])), i
			}
		}
		found = append(found, string(letters[start:]))
	}
	return found
}

// Snake writes a label as a name, such as "net_total".
func Snake(label string) string { return snake(label) }

func snake(name string) string { return strings.ToLower(strings.Join(words(name), "_")) }

// fieldNames holds what fieldName has returned. A program has only so many fields.
var fieldNames sync.Map

func fieldName(goName string) string {
	known, _ := fieldNames.Load(goName)
	name, ok := known.(string)
	if !ok {
		name = snake(goName)
		fieldNames.Store(goName, name)
	}
	return name
}

// Noun writes a Go name as it stands inside a sentence: "invoice line", "API key".
func Noun(name string) string {
	parts := words(name)
	for i, word := range parts {
		if letters := []rune(word); len(letters) < 2 || !unicode.IsUpper(letters[1]) {
			parts[i] = strings.ToLower(word)
		}
	}
	return strings.Join(parts, " ")
}

// Capital starts text with a capital letter.
func Capital(text string) string {
	letters := []rune(text)
	if len(letters) > 0 {
		letters[0] = unicode.ToUpper(letters[0])
	}
	return string(letters)
}

// Plural returns the plural of an English noun.
func Plural(noun string) string {
	start := strings.LastIndex(noun, " ") + 1
	if last := noun[start:]; len(last) > 1 && last == strings.ToUpper(last) && last != strings.ToLower(last) {
		return noun + "s"
	}
	return noun[:start] + inflection.Plural(noun[start:])
}

// Singular undoes Plural.
func Singular(noun string) string {
	start := strings.LastIndex(noun, " ") + 1
	return noun[:start] + inflection.Singular(noun[start:])
}

// Slug is the model's name in kebab-case plural.
func (m *Model) Slug() string {
	return strings.ReplaceAll(Plural(strings.ToLower(Noun(m.Name()))), " ", "-")
}

var (
	secretFragments = []string{
		"password", "passwd", "passphrase", "passcode", "secret", "recoverycode", "backupcode",
		"apikey", "privatekey", "accesskey", "authkey", "encryptionkey", "masterkey", "sessionkey", "signingkey",
	}
	secretWords = []string{
		"hash", "hashed", "token", "tokens", "salt", "pass", "pwd", "pin", "otp", "totp", "jwt", "cvc", "cvv", "digest", "credential", "credentials",
	}
)

// Secret reports whether the column's name suggests that nobody should see it.
func (c *Column) Secret() bool {
	parts := strings.Split(snake(strings.Join(c.path, "_")+"_"+c.DBName), "_")
	joined := strings.Join(parts, "")
	return slices.ContainsFunc(secretFragments, func(fragment string) bool { return strings.Contains(joined, fragment) }) ||
		slices.ContainsFunc(parts, func(part string) bool {
			return slices.Contains(secretWords, part) || strings.HasSuffix(part, "token") || strings.HasSuffix(part, "hash")
		})
}
