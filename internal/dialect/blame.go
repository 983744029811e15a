package dialect

import (
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"gorm.io/gorm"
)

// Blame finds the columns behind a violation that named none, by asking the
// database's catalogue. It returns nothing when the catalogue does not tell.
// Other words of a constraint's SQL may be among the names.
func (d Dialect) Blame(db *gorm.DB, table string, v Violation) []string {
	switch {
	case len(v.Columns) > 0 || v.Constraint == "":
		return v.Columns
	case d == Postgres:
		return texts(db.Raw(`SELECT attname FROM pg_constraint JOIN pg_attribute ON attrelid = conrelid AND attnum = ANY (conkey)
			WHERE conrelid = to_regclass(?) AND conname = ?`, d.Table(table), v.Constraint))
	case v.Rule == Check:
		return d.checked(db, table, v.Constraint)
	case v.Rule != Unique:
		return nil
	case d == MySQL:
		return texts(db.Raw(`SELECT column_name FROM information_schema.statistics
			WHERE table_schema = DATABASE() AND table_name = ? AND index_name = ?`, table, v.Constraint))
	default:
		index := strings.Trim(strings.TrimPrefix(v.Constraint, "index "), "'")
		return namesIn(bracketed(tokens(sqliteDefinition(db, index))))
	}
}

// checked returns the names in the expression of a check constraint.
func (d Dialect) checked(db *gorm.DB, table, constraint string) []string {
	var definition string
	if d == SQLite {
		definition = sqliteDefinition(db, table)
	} else if db.Raw("SHOW CREATE TABLE ?", Raw(d.Table(table))).Row().Scan(new(string), &definition) != nil {
		return nil
	}
	words := tokens(definition)
	for i := 1; i < len(words); i++ {
		if strings.EqualFold(words[i-1], "CONSTRAINT") && unquote(words[i]) == constraint {
			return namesIn(bracketed(words[i:]))
		}
	}
	// SQLite calls a check without a name by its expression, and MariaDB by its column.
	return namesIn(tokens(strings.TrimPrefix(constraint, table+".")))
}

// Probe finds the columns behind a violation of which the database says nothing
// more, by trying the values that were written, each under its column's name.
func (d Dialect) Probe(db *gorm.DB, table string, v Violation, values map[string]string) (columns []string) {
	if d == SQLite && v.Rule == ForeignKey {
		return d.dangling(db, table, values)
	}
	for _, column := range slices.Sorted(maps.Keys(values)) {
		if d.refuses(db, table, v.Rule, column, values[column]) {
			columns = append(columns, column)
		}
	}
	return columns
}

// refuses reports whether a value by itself breaks a rule of its column's type.
func (d Dialect) refuses(db *gorm.DB, table string, rule Rule, column, value string) bool {
	switch {
	case d == SQLite && rule == OutOfRange:
		n, err := strconv.ParseUint(value, 10, 64)
		return err == nil && int64(n) < 0
	case d == Postgres && (rule == TooLong || rule == OutOfRange || rule == BadValue):
		// Unlike a cast, filling a row converts the value as an INSERT does.
		row := db.Raw("SELECT json_populate_record(CAST(NULL AS ?), json_build_object(CAST(? AS TEXT), CAST(? AS TEXT)))",
			Raw(d.Table(table)), column, value).Row()
		v, _ := d.Violated(row.Scan(new(any)))
		return v.Rule == rule
	default:
		return false
	}
}

// dangling returns the columns of SQLite's foreign keys whose values point at no row.
func (d Dialect) dangling(db *gorm.DB, table string, values map[string]string) (columns []string) {
	var parts []struct {
		ID                    int
		Parent, Child, Target string
	}
	// A foreign key that names no target points at the primary key.
	db.Raw(`SELECT id, "table" AS parent, "from" AS child,
			COALESCE("to", (SELECT name FROM pragma_table_info(k."table") WHERE pk = k.seq + 1)) AS target
		FROM pragma_foreign_key_list(?) k`, table).Scan(&parts)
	for _, part := range parts {
		query, written := db.Table("?", Raw(d.Quote(part.Parent))), true
		for _, other := range parts {
			if value, ok := values[other.Child]; other.ID == part.ID {
				query, written = query.Where("? = ?", Raw(d.Quote(other.Target)), value), written && ok
			}
		}
		var rows int64
		if written && query.Count(&rows).Error == nil && rows == 0 {
			columns = append(columns, part.Child)
		}
	}
	return columns
}

func sqliteDefinition(db *gorm.DB, name string) string {
	return strings.Join(texts(db.Raw("SELECT sql FROM sqlite_master WHERE name = ? COLLATE NOCASE", name)), " ")
}

func texts(query *gorm.DB) (found []string) {
	if query.Scan(&found).Error != nil {
		return nil
	}
	return found
}

var token = regexp.MustCompile(`'[^']*'|"[^"]*"|` + "`[^`]*`" + `|\[[^\]]*\]|[\pL\pN_$]+|\S`)

func tokens(sql string) []string { return token.FindAllString(sql, -1) }

func unquote(token string) string { return strings.Trim(token, "`\"[]") }

// bracketed returns the tokens inside the first pair of brackets.
func bracketed(tokens []string) []string {
	start, depth := slices.Index(tokens, "("), 0
	for i := max(start, 0); start >= 0 && i < len(tokens); i++ {
		if depth += map[string]int{"(": 1, ")": -1}[tokens[i]]; depth == 0 {
			return tokens[start+1 : i]
		}
	}
	return nil
}

// namesIn returns what may be columns in an expression: no text, function or type.
func namesIn(tokens []string) (names []string) {
	for i, token := range tokens {
		function, cast := i+1 < len(tokens) && tokens[i+1] == "(", i > 0 && tokens[i-1] == ":"
		if !function && !cast && !strings.ContainsAny(token[:1], "'(),:") {
			names = append(names, unquote(token))
		}
	}
	return names
}
