package dialect

import "fmt"

// PostgreSQL fails a whole query on one text that it cannot cast to JSON, and before version 16
// nothing tests for that. So text is checked by regular expressions first.

const (
	jsonSpace  = `[ \t\n\r]*`
	jsonString = `"([^"\\\x01-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*"`
	jsonScalar = `-?(0|[1-9][0-9]*)([.][0-9]+)?([eE][-+]?[0-9]+)?|true|false|null`
	jsonMember = jsonSpace + jsonString + jsonSpace + ":" + jsonSpace + "(" + jsonString + "|" + jsonScalar + ")" + jsonSpace
	// flatObject is most documents, and takes one pass.
	flatObject = "^" + jsonSpace + "[{]" + jsonMember + "(," + jsonMember + ")*[}]" + jsonSpace + "$"
	// innermost is an array or an object without others in it, where 1 stands for a string and 0 for any other value.
	innermost = `[[]([01](,[01])*)?[]]|[{](1:[01](,1:[01])*)?[}]`
	// textDepth is how deep a document in a text column can be nested.
	textDepth = 12

	// unreadable are the escapes that JSON allows and PostgreSQL's text does not: NUL, and half of a pair.
	unreadable = `\\u0000|\\ud[89ab]..(?!\\ud[c-f])|(?<!\\ud[89ab]..)\\ud[c-f]..`
	// utf8Hex is valid UTF-8 without NUL, as a bytea is written.
	utf8Hex = `^(0[^0]|[1-7].|(c[2-9a-f]|d.)[89ab].|(e0[ab].|ed[89].|e[^0d][89ab].)[89ab].|(f0[9ab].|f[1-3][89ab].|f48.)([89ab].){2})*$`
)

// The SQL below names a column's text d and its document j, and asks for the column's type when it runs, since a
// model's tag need not tell it.
var (
	// wellFormed reduces the document, from the inside out, to one value.
	wellFormed = func() string {
		q := Postgres.constant
		tokens := fmt.Sprintf(`regexp_replace(regexp_replace(d, %s, '""', 'g'), %s, '0', 'g')`, q(jsonString), q(jsonScalar))
		reduced := fmt.Sprintf(`translate(replace(%s, '""', '1'), E' \t\n\r', '')`, tokens)
		for range textDepth {
			reduced = fmt.Sprintf("regexp_replace(%s, %s, '0', 'g')", reduced, q(innermost))
		}
		return fmt.Sprintf("d ~ %s OR %s = '0'", q(flatObject), reduced)
	}()
	// readable first spells out escaped backslashes, so that each one left starts an escape.
	readable = fmt.Sprintf("CASE WHEN strpos(d, %s) = 0 THEN d ELSE regexp_replace(replace(d, %s, %s), %s, %s, 'gi') END",
		Postgres.constant(`\u`), Postgres.constant(`\\`), Postgres.constant(`\u005c`), Postgres.constant(unreadable), Postgres.constant(`\\ufffd`))
)

func postgresJSONTexts(sql string, paths [][]string) string {
	values := Postgres.joined(paths, func(path []string) string {
		// The operators take "0" for a key, where the functions for paths would take it for an index too.
		steps := "j"
		for _, key := range path[:len(path)-1] {
			steps += " -> " + Postgres.constant(key)
		}
		return steps + " ->> " + Postgres.constant(path[len(path)-1])
	})
	is := func(name string) string { return fmt.Sprintf("pg_typeof(%s) = CAST('%s' AS REGTYPE)", sql, name) }
	// OFFSET has a named value worked out once.
	with := func(name, value, sql string) string {
		return fmt.Sprintf("(SELECT %s FROM (SELECT %s AS %s OFFSET 0) tungsten_%[3]s)", sql, value, name)
	}
	text := fmt.Sprintf("CASE WHEN NOT %s THEN %s WHEN substr(%[2]s, 3) ~ %s THEN convert_from(decode(substr(%[2]s, 3), 'hex'), 'UTF8') END",
		is("bytea"), Postgres.AsText(sql), Postgres.constant(utf8Hex))
	// JSON, unlike JSONB, leaves numbers as text, so that none is too large.
	checked := with("d", text, fmt.Sprintf("CASE WHEN %s OR %s THEN CAST(%s AS JSON) END", is("json"), wellFormed, readable))
	return fmt.Sprintf("CASE WHEN %s THEN %s ELSE %s END", is("jsonb"), with("j", "to_jsonb("+sql+")", values), with("j", checked, values))
}
