package form

import (
	"cmp"
	"encoding/json"
	"fmt"
	"net/netip"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// TextRules are the checks of a field that takes text. None applies to a field
// that is left empty, or that the user has not changed.
type TextRules[Self any] struct {
	checked Self
	checks  *textChecks
}

// MinLength refuses fewer than n characters.
func (r *TextRules[Self]) MinLength(n int) Self {
	r.checks.shortest = n
	return r.checked
}

// MaxLength refuses more than n characters. The default is the column's size.
func (r *TextRules[Self]) MaxLength(n int) Self {
	r.checks.longest = n
	return r.checked
}

// Length refuses any other number of characters than n.
func (r *TextRules[Self]) Length(n int) Self {
	if n < 1 {
		r.checks.scope.mistakes.Add("a length must be at least 1, not %d", n)
	}
	r.checks.shortest, r.checks.longest = n, n
	return r.checked
}

// Pattern refuses text that a regular expression does not match as a whole.
// [Field.Message], for the rule "pattern", can tell the user what is wanted.
func (r *TextRules[Self]) Pattern(expression string) Self {
	pattern, err := regexp.Compile(expression)
	if err != nil {
		r.checks.scope.mistakes.Add("the pattern is not a regular expression: %w", err)
		return r.checked
	}
	pattern.Longest()
	return r.add(func(text string) bool { return pattern.FindString(text) == text }, "invalid.pattern")
}

// StartsWith refuses text that starts with none of the prefixes.
func (r *TextRules[Self]) StartsWith(prefixes ...string) Self {
	return r.add(anyOf(prefixes, strings.HasPrefix), "invalid.starts_with", "Texts", r.list(prefixes))
}

// EndsWith refuses text that ends with none of the suffixes.
func (r *TextRules[Self]) EndsWith(suffixes ...string) Self {
	return r.add(anyOf(suffixes, strings.HasSuffix), "invalid.ends_with", "Texts", r.list(suffixes))
}

// NoneOf refuses each of the texts, in upper or lower case.
func (r *TextRules[Self]) NoneOf(texts ...string) Self {
	r.list(texts)
	reserved := anyOf(texts, strings.EqualFold)
	return r.add(func(text string) bool { return !reserved(text) }, "invalid.none_of")
}

// Alpha refuses all but letters, of any alphabet.
func (r *TextRules[Self]) Alpha() Self { return r.add(only("", unicode.L, unicode.M), "invalid.alpha") }

// AlphaNumeric refuses all but letters and digits.
func (r *TextRules[Self]) AlphaNumeric() Self {
	return r.add(only("", unicode.L, unicode.M, unicode.N), "invalid.alpha_numeric")
}

// AlphaDash refuses all but letters, digits, hyphens and underscores.
func (r *TextRules[Self]) AlphaDash() Self {
	return r.add(only("-_", unicode.L, unicode.M, unicode.N), "invalid.alpha_dash")
}

// ASCII refuses any character that is not in ASCII.
func (r *TextRules[Self]) ASCII() Self {
	return r.add(func(text string) bool { return len(text) == utf8.RuneCountInString(text) }, "invalid.ascii")
}

var uuidPattern = regexp.MustCompile(`^[[:xdigit:]]{8}(-[[:xdigit:]]{4}){3}-[[:xdigit:]]{12}$`)

// UUID refuses text that is not a UUID with its hyphens.
func (r *TextRules[Self]) UUID() Self { return r.add(uuidPattern.MatchString, "invalid.uuid") }

// IP refuses text that is not an IPv4 or IPv6 address.
func (r *TextRules[Self]) IP() Self {
	return r.add(func(text string) bool {
		address, err := netip.ParseAddr(text)
		return err == nil && address.Zone() == ""
	}, "invalid.ip")
}

// JSON refuses text that is not valid JSON.
func (r *TextRules[Self]) JSON() Self {
	return r.add(func(text string) bool { return json.Valid([]byte(text)) }, "invalid.json_text")
}

func (r *TextRules[Self]) add(passes func(string) bool, message string, params ...any) Self {
	r.checks.list = append(r.checks.list, textCheck{passes, Refuse(message, params...)})
	return r.checked
}

// list words the texts that a rule was given.
func (r *TextRules[Self]) list(texts []string) string {
	if len(texts) == 0 || slices.Contains(texts, "") {
		r.checks.scope.mistakes.Add("the rule needs at least one text, and none can be empty")
	}
	return strings.Join(texts, ", ")
}

func anyOf(others []string, match func(text, other string) bool) func(string) bool {
	return func(text string) bool {
		return slices.ContainsFunc(others, func(other string) bool { return match(text, other) })
	}
}

func only(characters string, classes ...*unicode.RangeTable) func(string) bool {
	return func(text string) bool {
		return !strings.ContainsFunc(text, func(r rune) bool { return !unicode.In(r, classes...) && !strings.ContainsRune(characters, r) })
	}
}

// textChecks holds the settings of [TextRules].
type textChecks struct {
	scope             *scope
	shortest, longest int
	list              []textCheck
}

type textCheck struct {
	passes  func(string) bool
	refusal error
}

// most is the greatest length, or 0. size is that of the column, if the text goes there as it is.
func (t *textChecks) most(size int) int {
	if size > 0 {
		return min(cmp.Or(t.longest, size), size)
	}
	return t.longest
}

func (t *textChecks) checkLengths(field *model.Accessor, size int) error {
	if longest := t.most(size); t.shortest < 0 || longest < 0 || longest > 0 && t.shortest > longest {
		return fmt.Errorf("no text for %s can have at least %d and at most %d characters", field, t.shortest, longest)
	}
	return nil
}

// apply returns the first refusal of text.
func (t *textChecks) apply(text string, size int) error {
	switch length, longest := utf8.RuneCountInString(text), t.most(size); {
	case longest > 0 && longest == t.shortest && length != longest:
		return Refuse("invalid.length", "Count", longest)
	case longest > 0 && length > longest:
		return Refuse("invalid.max_length", "Count", longest)
	case length < t.shortest:
		return Refuse("invalid.min_length", "Count", t.shortest)
	}
	for _, check := range t.list {
		if !check.passes(text) {
			return check.refusal
		}
	}
	return nil
}
