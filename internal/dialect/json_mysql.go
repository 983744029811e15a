package dialect

import (
	"fmt"
	"slices"
	"strings"
	"unicode/utf16"
)

const (
	// mysqlTokens matches text that is made only of JSON's tokens. MariaDB's own test lets "C:\dir" and 1. pass.
	mysqlTokens = `^(?:"(?:[^"\\]++|\\["\\/bfnrtu])*+"|[\[\]{},:\s]++|-?[0-9]++(?:[.][0-9]++)?+(?:[eE][-+]?[0-9]++)?+|true|false|null)*+$`
	// longestChecked keeps that match within the limits of the servers' regular expressions.
	longestChecked = 65_535
)

func mysqlJSONText(sql string, path []string) string {
	d := MySQL
	document := d.AsText(sql)
	searched, dashed := document, slices.ContainsFunc(path, func(key string) bool { return strings.HasPrefix(key, "-") })
	if dashed {
		// MariaDB cannot read a path in which a key starts with a minus sign.
		searched = fmt.Sprintf(`REPLACE(%s, '"-', %s)`, document, d.constant(`"\u002d`))
	}
	var tries []string
	for _, spelling := range spellings(jsonPath(path)) {
		if dashed {
			spelling = strings.ReplaceAll(spelling, `"-`, `"\u002d`)
		}
		tries = append(tries, fmt.Sprintf("JSON_EXTRACT(%s, %s)", searched, d.constant(spelling)))
	}
	value := "COALESCE(" + strings.Join(tries, ", ") + ")"
	strict := fmt.Sprintf("LENGTH(%s) > %d OR %[1]s REGEXP %[3]s", document, longestChecked, d.constant(mysqlTokens))
	return fmt.Sprintf("CASE WHEN NOT JSON_VALID(%s) THEN NULL WHEN JSON_TYPE(%s) <> 'NULL' AND (%s) THEN JSON_UNQUOTE(%[2]s) END", document, value, strict)
}

// spellings returns a path with the escapes that the common encoders write, since MariaDB
// compares keys without undoing them: as it is, and as Go, Python, PHP and .NET have it.
func spellings(path string) (all []string) {
	escape := func(format, also string, wide bool) string {
		var escaped strings.Builder
		for _, r := range path {
			if (r < 0x80 || !wide) && !strings.ContainsRune(also, r) {
				escaped.WriteRune(r)
				continue
			}
			for _, unit := range utf16.Encode([]rune{r}) {
				fmt.Fprintf(&escaped, format, unit)
			}
		}
		return escaped.String()
	}
	ascii := escape(`\u%04x`, "", true)
	unescaped := strings.NewReplacer(`\\`, `\\`, `\u2028`, "\u2028", `\u2029`, "\u2029").Replace(path)
	for _, spelling := range []string{unescaped, escape(`\u%04x`, "<>&", false), ascii, strings.ReplaceAll(ascii, "/", `\/`), escape(`\u%04X`, "<>&'+`", true)} {
		if !slices.Contains(all, spelling) {
			all = append(all, spelling)
		}
	}
	return all
}
