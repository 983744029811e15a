package sqlscan

import (
	"iter"
	"strings"
)

// token is a word, a quoted name or one mark, in small letters. Text in single
// quotes and comments give none.
type token struct {
	text string
	// name is whether the token can name a table, and quoted whether it must.
	name, quoted bool
}

// is reports whether the token is one of the keywords or marks.
func (t token) is(keywords ...string) bool {
	for _, keyword := range keywords {
		if t.text == keyword {
			return !t.quoted
		}
	}
	return false
}

func (s Scanner) tokens(sql string) iter.Seq[token] {
	return func(yield func(token) bool) {
		escapes := false
		for sql != "" {
			t, rest := s.next(sql, escapes)
			sql, escapes = rest, t.is("e") // PostgreSQL's E'…' has backslash escapes.
			if t.text != "" && !yield(t) {
				return
			}
		}
	}
}

func (s Scanner) next(sql string, escapes bool) (t token, rest string) {
	switch first := sql[0]; {
	case first <= ' ':
		return t, sql[1:]
	case strings.HasPrefix(sql, "--"), first == '#' && s.MySQL:
		_, rest, _ = strings.Cut(sql, "\n")
		return t, rest
	case strings.HasPrefix(sql, "/*"):
		_, rest, _ = strings.Cut(sql[2:], "*/")
		return t, rest
	case first == '\'':
		_, rest = unquote(sql, '\'', s.MySQL || escapes)
		return t, rest
	case first == '"', first == '`', first == '[' && s.Brackets:
		if first == '[' {
			first = ']'
		}
		name, rest := unquote(sql, first, s.MySQL && first == '"')
		return token{strings.ToLower(name), true, true}, rest
	case !inWord(first) || first == '$':
		return token{text: sql[:1]}, sql[1:]
	}
	end := 1
	for end < len(sql) && inWord(sql[end]) {
		end++
	}
	return token{text: strings.ToLower(sql[:end]), name: true}, sql[end:]
}

func inWord(b byte) bool {
	return 'a' <= b && b <= 'z' || 'A' <= b && b <= 'Z' || '0' <= b && b <= '9' || b == '_' || b == '$' || b >= 0x80
}

// unquote reads up to the closing mark, which stands for itself when doubled.
func unquote(sql string, mark byte, backslashes bool) (text, rest string) {
	for i := 1; i < len(sql); i++ {
		switch {
		case sql[i] == '\\' && backslashes, sql[i] == mark && i+1 < len(sql) && sql[i+1] == mark:
			i++
		case sql[i] == mark:
			return strings.ReplaceAll(sql[1:i], string([]byte{mark, mark}), string(mark)), sql[i+1:]
		}
	}
	return sql[1:], ""
}
