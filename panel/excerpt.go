package panel

import (
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// passage is a run of text that a search has found, or the text between two such.
type passage struct {
	text  string
	found bool
}

// excerpt returns at most most letters of text on one line, from shortly before the
// first match of search.
func excerpt(text, search string, most int) (passages []passage) {
	m := dialect.Match(strings.Join(strings.Fields(text), " "), search)
	start := 0
	if first := m.First(); first > most/2 && len(m.Letters) > most {
		start = min(first-most/4, len(m.Letters)-most)
		if space := slices.Index(m.Letters[start-1:first], ' '); space >= 0 {
			start += space
		}
		passages = append(passages, passage{text: "…"})
	}
	end := min(start+most, len(m.Letters))
	for at := start; at < end; at++ {
		if at+1 == end || m.Found[at+1] != m.Found[at] {
			passages, start = append(passages, passage{string(m.Letters[start : at+1]), m.Found[at]}), at+1
		}
	}
	if end < len(m.Letters) {
		passages = append(passages, passage{text: "…"})
	}
	return passages
}
