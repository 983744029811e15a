package dialect

import (
	"bytes"
	"encoding/json"
	"fmt"
	"strings"
)

// JSONText is the value at path in a JSON column, as text. It is NULL where
// the value is missing or null. Booleans read as "true" and "false".
func (d Dialect) JSONText(sql string, path []string) string {
	if d == Postgres {
		keys := make([]string, len(path))
		for i, key := range path {
			keys[i] = d.literal(key)
		}
		// The cast fails on other text, and before version 16 nothing tests for JSON.
		const object = "'^[[:space:]]*[{].*[}][[:space:]]*$'"
		return fmt.Sprintf("CASE WHEN %s ~ %s THEN jsonb_extract_path_text(CAST(%[1]s AS JSONB), %[3]s) END", d.AsText(sql), object, strings.Join(keys, ", "))
	}
	document, at := d.AsText(sql), d.literal(jsonPath(path))
	if d == MySQL {
		return fmt.Sprintf("CASE WHEN NOT JSON_VALID(%s) THEN NULL WHEN JSON_TYPE(JSON_EXTRACT(%[1]s, %s)) <> 'NULL' "+
			"THEN JSON_UNQUOTE(JSON_EXTRACT(%[1]s, %[2]s)) END", document, at)
	}
	return fmt.Sprintf("CASE WHEN NOT json_valid(%s) THEN NULL WHEN json_type(%[1]s, %s) IN ('true', 'false') "+
		"THEN json_type(%[1]s, %[2]s) ELSE CAST(json_extract(%[1]s, %[2]s) AS TEXT) END", document, at)
}

// JSONNumber is the value at path as a number, or NULL where it is not one.
func (d Dialect) JSONNumber(sql string, path []string) string {
	const number = "'^-{0,1}[0-9]+([.][0-9]+){0,1}([eE][-+]{0,1}[0-9]+){0,1}$'"
	text := d.JSONText(sql, path)
	test := map[Dialect]string{
		SQLite:   "(%s) GLOB '[-0-9]*' AND (%[1]s) NOT GLOB '*[^-+0-9.eE]*'",
		Postgres: "(%s) ~ " + number,
		MySQL:    "(%s) REGEXP " + number,
	}[d]
	return fmt.Sprintf("CASE WHEN %s THEN %s END", fmt.Sprintf(test, text), d.AsNumber(text))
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
