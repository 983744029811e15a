package access

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"
)

// These fit the columns of a rule, with their prefixes.
const (
	longestName    = 190
	longestAbility = 100
)

// checkText refuses what some database would reject, cut, or take for other text.
func checkText(what, text string, longest int) error {
	switch {
	case text == "" || utf8.RuneCountInString(text) > longest:
		return fmt.Errorf("access: the %s must have from 1 to %d characters", what, longest)
	case !utf8.ValidString(text) || strings.ContainsFunc(text, unicode.IsControl) || strings.TrimSpace(text) != text:
		return fmt.Errorf("access: the %s %q must be printable text without spaces at its ends", what, text)
	}
	return nil
}

// checkName also refuses commas, because Casbin tells rules apart by their names
// joined with commas.
func checkName(what, name string, longest int) error {
	if strings.Contains(name, ",") {
		return fmt.Errorf("access: the %s %q cannot hold a comma", what, name)
	}
	return checkText(what, name, longest)
}
