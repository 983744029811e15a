package dialect

import (
	"bytes"
	"encoding/hex"
	"encoding/json"
	"fmt"
	"strings"

	"gorm.io/gorm/clause"
)

// JSONText is the value at path in a JSON column, as text. It is NULL where the value is missing
// or null, and where the column holds something other than JSON. Booleans read as "true" and "false".
func (d Dialect) JSONText(sql string, path []string) string {
	return d.JSONTexts(sql, [][]string{path})
}

// JSONTexts is the values at several paths with spaces between them. It checks the document once.
func (d Dialect) JSONTexts(sql string, paths [][]string) string {
	switch d {
	case Postgres:
		return postgresJSONTexts(sql, paths)
	case MySQL:
		return mysqlJSONTexts(sql, paths)
	default:
		document := d.AsText(sql)
		return fmt.Sprintf("CASE WHEN json_valid(%s) THEN %s END", document, d.joined(paths, func(path []string) string {
			// The arrow keeps a number as it is written, where json_extract would round it.
			return fmt.Sprintf("CASE WHEN json_type(%s, %s) = 'text' THEN json_extract(%[1]s, %[2]s) ELSE NULLIF(%[1]s -> %[2]s, 'null') END",
				document, d.constant(jsonPath(path)))
		}))
	}
}

func (d Dialect) joined(paths [][]string, read func(path []string) string) string {
	values := make([]string, len(paths))
	for i, path := range paths {
		values[i] = read(path)
	}
	return d.Spaced(values)
}

// Spaced puts spaces between texts, of which any may be NULL.
func (d Dialect) Spaced(values []string) string {
	switch {
	case len(values) == 1:
		return values[0]
	case d == Postgres:
		return "array_to_string(ARRAY[" + strings.Join(values, ", ") + "], ' ')"
	case d == MySQL:
		return "CONCAT_WS(' ', " + strings.Join(values, ", ") + ")"
	default:
		return "COALESCE(" + strings.Join(values, ", '') || ' ' || COALESCE(") + ", '')"
	}
}

// MayHold matches at least the documents in which some value holds word, and is far quicker than reading
// their values. An escape can hide any letter.
func (d Dialect) MayHold(sql, word string) clause.Expression {
	escapes := fmt.Sprintf("INSTR(%s, %s) > 0", d.AsText(sql), d.constant(`\`))
	if d == Postgres {
		escapes = "strpos" + strings.TrimPrefix(escapes, "INSTR")
	}
	return Any(d.Contains(sql, word), Expr("?", Raw(escapes)))
}

// Sharing returns a condition that uses a long expression many times. PostgreSQL gets it once,
// under a name, since it could spend minutes on compiling all the copies.
func (d Dialect) Sharing(sql string, condition func(sql string) clause.Expression) clause.Expression {
	if d != Postgres {
		return condition(sql)
	}
	return Expr("(SELECT ? FROM (SELECT ? AS tungsten_text OFFSET 0) tungsten_shared)", condition("tungsten_text"), Raw(sql))
}

// JSONNumberPattern matches the numbers of JSON that every database can cast. It suits Go's regexp too.
const JSONNumberPattern = `^-?(?:0|[1-9][0-9]*)(?:[.][0-9]+)?(?:[eE][-+]?[0-2]?[0-9]{1,2})?$`

// JSONNumber is the value at path as a number, or NULL where it is not one. A string that holds one counts.
func (d Dialect) JSONNumber(sql string, path []string) string {
	text := d.JSONText(sql, path)
	switch d {
	case Postgres:
		// The cast would fail on some thousands of digits.
		return d.AsNumber(fmt.Sprintf("substring(left(%s, 1000) FROM %s)", text, d.constant(JSONNumberPattern)))
	case MySQL:
		// A dollar sign would match before a line break too.
		number := strings.TrimSuffix(JSONNumberPattern, "$") + `\z`
		return d.AsNumber(fmt.Sprintf("NULLIF(REGEXP_SUBSTR(%s, %s), '')", text, d.constant(number)))
	default:
		// The LIMIT has the text worked out once.
		return "(SELECT CAST(v AS NUMERIC) FROM (SELECT " + text + " AS v LIMIT 1) WHERE json_valid(v) AND v NOT GLOB '*[^-+0-9.eE]*' " +
			"AND v NOT GLOB '*[eE]*[3-9][0-9][0-9]' AND v NOT GLOB '*[eE]*[0-9][0-9][0-9][0-9]')"
	}
}

// JSONBool is the value at path as "true" or "false", in any spelling that strconv.ParseBool reads, or else NULL.
func (d Dialect) JSONBool(sql string, path []string) string {
	var cases strings.Builder
	for _, spellings := range [][]string{{"true", "1", "t", "T", "TRUE", "True"}, {"false", "0", "f", "F", "FALSE", "False"}} {
		for _, spelling := range spellings {
			fmt.Fprintf(&cases, " WHEN '%s' THEN '%s'", spelling, spellings[0])
		}
	}
	return "CASE " + d.Exactly(d.JSONText(sql, path)) + cases.String() + " END"
}

// FirstKeyWins reports whether the database reads the first of two equal keys in an object, and not the last.
func (d Dialect) FirstKeyWins() bool { return d == SQLite || d == MySQL }

// constant is a literal without a question mark, which GORM could take for a placeholder.
func (d Dialect) constant(text string) string {
	switch {
	case !strings.Contains(text, "?"):
		return d.literal(text)
	case d == MySQL:
		return "CONVERT(X'" + hex.EncodeToString([]byte(text)) + "' USING utf8mb4)"
	case d == Postgres:
		return "E'" + strings.NewReplacer("'", "''", `\`, `\\`, "?", `\077`).Replace(text) + "'"
	default:
		return "(" + strings.ReplaceAll(d.literal(text), "?", "' || char(63) || '") + ")"
	}
}

func jsonPath(keys []string) string {
	var path bytes.Buffer
	path.WriteByte('$')
	encoder := json.NewEncoder(&path)
	encoder.SetEscapeHTML(false)
	for _, key := range keys {
		path.WriteByte('.')
		_ = encoder.Encode(key) // A string always encodes.
		path.Truncate(path.Len() - len("\n"))
	}
	return path.String()
}
