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

func mysqlJSONTexts(sql string, paths [][]string) string {
	document := MySQL.AsText(sql)
	values := MySQL.joined(paths, func(path []string) string {
		return fmt.Sprintf("CASE WHEN JSON_TYPE(%s) <> 'NULL' THEN JSON_UNQUOTE(%[1]s) END", mysqlExtract(document, path))
	})
	return fmt.Sprintf("CASE WHEN JSON_VALID(%s) AND (LENGTH(%[1]s) > %d OR %[1]s REGEXP %[3]s) THEN %s END",
		document, longestChecked, MySQL.constant(mysqlTokens), values)
}

func mysqlExtract(document string, path []string) string {
	dashed := slices.ContainsFunc(path, func(key string) bool { return strings.HasPrefix(key, "-") })
	if dashed {
		// MariaDB cannot read a path in which a key starts with a minus sign.
		document = fmt.Sprintf(`REPLACE(%s, '"-', %s)`, document, MySQL.constant(`"\u002d`))
	}
	var tries []string
	for _, spelling := range spellings(jsonPath(path)) {
		if dashed {
			spelling = strings.ReplaceAll(spelling, `"-`, `"\u002d`)
		}
		tries = append(tries, fmt.Sprintf("JSON_EXTRACT(%s, %s)", document, MySQL.constant(spelling)))
	}
	return "COALESCE(" + strings.Join(tries, ", ") + ")"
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
