// Package sqlscan finds the tables that SQL reads and writes, without parsing it.
//
// It errs towards naming too much, which costs a needless refresh at worst.
// Names are in small letters and without their schema.
package sqlscan

import (
	"slices"
	"strings"
)

// Scanner holds what differs between the databases' ways of quoting.
type Scanner struct {
	// MySQL has backslash escapes in text and comments that start with #.
	MySQL bool
	// Brackets quote names, as in SQLite.
	Brackets bool
}

// Name writes a table's name as this package does.
func Name(table string) string { return strings.ToLower(table[strings.LastIndex(table, ".")+1:]) }

// modifiers can stand between a keyword and the table that it introduces.
var modifiers = []string{
	"only", "lateral", "into", "from", "or", "ignore", "replace", "rollback", "abort", "fail",
	"low_priority", "high_priority", "delayed", "quick",
}

// listEnds are the keywords after which a comma no longer separates tables.
var listEnds = []string{
	"select", "where", "group", "having", "order", "limit", "window", "union", "except", "intersect",
	"set", "values", "returning", "for", ";",
}

// lists follows the lists of tables in a statement, one for each open bracket.
type lists struct {
	tables []string
	// open says for each depth whether a list goes on there.
	open []bool
	// expected is whether the next name is a table's. last is a name that was
	// one, unless a dot follows and shows it to be a schema.
	expected bool
	last     string
}

func (l *lists) begin() { l.expected, l.open[len(l.open)-1] = true, true }

func (l *lists) flush() {
	if l.last != "" && !slices.Contains(l.tables, l.last) {
		l.tables = append(l.tables, l.last)
	}
	l.last = ""
}

func (l *lists) take(t token) {
	if t.is(".") && l.last != "" {
		l.last, l.expected = "", true
		return
	}
	l.flush()
	switch depth := len(l.open) - 1; {
	case t.is("("):
		l.open = append(l.open, l.expected)
	case t.is(")"):
		l.open, l.expected = l.open[:max(depth, 1)], false
	case t.is(","):
		l.expected = l.open[depth]
	case t.is(listEnds...), t.is("with") && l.expected:
		l.open[depth], l.expected = false, false
	case !l.expected, t.is(modifiers...):
	case t.name:
		l.last, l.expected = t.text, false
	default:
		l.expected = false
	}
}

// Reads returns the tables that sql reads.
func (s Scanner) Reads(sql string) []string {
	l := lists{open: []bool{false}}
	var previous token
	for t := range s.tokens(sql) {
		if t.is("join", "straight_join", "table") || t.is("from") && !previous.is("distinct") {
			l.flush()
			l.begin()
		} else {
			l.take(t)
		}
		previous = t
	}
	l.flush()
	return l.tables
}

// harmless are the statements that change no rows but through the keywords
// that Writes looks for.
var harmless = []string{
	"select", "with", "values", "table", "(", ";", "insert", "replace", "update", "delete", "merge",
	"explain", "show", "describe", "pragma", "set", "reset", "analyze", "vacuum", "lock", "unlock", "listen", "notify",
	"begin", "start", "commit", "end", "savepoint", "release", "rollback",
}

// Writes returns the tables that sql writes. It reports all for a statement
// whose effect cannot be told, such as a call or a change to the schema.
func (s Scanner) Writes(sql string) (tables []string, all bool) {
	single := !strings.Contains(sql, ";")
	if single && strings.HasPrefix(sql, "SELECT ") {
		return nil, false
	}
	l := lists{open: []bool{false}}
	previous, verb := token{text: ";"}, token{}
	for t := range s.tokens(sql) {
		if previous.is(";") {
			verb, all = t, all || !t.is(harmless...)
		}
		switch listing := l.open[len(l.open)-1]; {
		case t.is("insert", "update", "delete", "merge") && !previous.is("for", "do", "key", "on", "before", "after", "of", "or"),
			t.is("into") && previous.is("replace"), t.is("join", "from", "using") && listing:
			l.flush()
			l.begin()
		case t.is("(") && !l.expected && single && verb.is("insert"):
			// The rest of a long list of values has nothing to add.
			l.flush()
			return l.tables, all
		default:
			l.take(t)
		}
		previous = t
	}
	l.flush()
	return l.tables, all
}

// Savepoint reads a statement that sets a savepoint or rolls back to one.
func (s Scanner) Savepoint(sql string) (name string, rollback bool) {
	var words []string
	for t := range s.tokens(sql) {
		if len(words) == 0 && !t.is("savepoint", "rollback") {
			return "", false
		}
		if t.name {
			words = append(words, t.text)
		}
	}
	if len(words) < 2 || words[0] == "rollback" && !slices.Contains(words, "to") {
		return "", false
	}
	return words[len(words)-1], words[0] == "rollback"
}
