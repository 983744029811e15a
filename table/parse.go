package table

import (
	"errors"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// parse reads the address into the state. Names are looked up among the declared
// ones, and never reach SQL. What cannot be used is left out and becomes a problem.
func (q *query) parse(rawQuery string) error {
	given := map[string]int{}
	for pair := range strings.SplitSeq(rawQuery, "&") {
		rawName, rawValue, _ := strings.Cut(pair, "=")
		name, nameErr := url.QueryUnescape(rawName)
		value, valueErr := url.QueryUnescape(rawValue)
		switch {
		case pair == "":
		case nameErr != nil || !model.Storable(name):
			q.complain("table.problem.unknown", rawName)
		case valueErr != nil || !model.Storable(value):
			q.complain("table.problem.malformed", name, "Value", brief(rawValue))
		default:
			if value != "" {
				given[name]++
			}
			if err := q.parseParam(name, value, given[name]); err != nil {
				return err
			}
		}
	}
	return nil
}

// parseParam reads the nth value of a parameter.
func (q *query) parseParam(name, value string, nth int) error {
	if known, err := q.readFilter(name, value, nth); known {
		return err
	}
	switch read := q.reader(name); {
	case read == nil:
		q.complain("table.problem.unknown", name)
	case value == "": // A form without scripts sends its empty inputs too.
	case nth > 1:
		q.complain("table.problem.repeated", name)
	case name == "search" && utf8.RuneCountInString(value) > q.c.Limits().SearchLength:
		q.complain("table.problem.too_long", name, "Limit", q.c.Limits().SearchLength)
	case !read(value):
		q.complain("table.problem.malformed", name, "Value", brief(value))
	}
	return nil
}

// reader returns the function that takes a parameter's value into the state, and
// reports whether it could. It is nil for a parameter that the list does not have.
func (q *query) reader(name string) func(value string) bool {
	own := map[string]func(string) bool{"tab": q.readTab, "sort": q.readSort, "page": q.readPage, "per_page": q.readPerPage}
	if len(q.searched()) > 0 {
		own["search"] = q.readSearch
	}
	return own[name]
}

func (q *query) readSearch(value string) bool {
	q.state.search = value
	return true
}

func (q *query) readTab(value string) bool {
	at := q.tabAt(value)
	if at > 0 {
		q.state.tab = value
	}
	return at >= 0
}

func (q *query) readSort(value string) bool {
	var keys []sortKey
	for term := range strings.SplitSeq(value, ",") {
		name, descending := strings.CutPrefix(strings.TrimSpace(term), "-")
		at := slices.IndexFunc(q.columns, func(col *column) bool { return col.sortable && col.name == name })
		if at < 0 || slices.ContainsFunc(keys, func(key sortKey) bool { return key.name == name }) {
			return false
		}
		keys = append(keys, sortKey{name, compared(q.columns[at].format), descending, q.columns[at].linked})
	}
	q.state.sort = keys
	return true
}

func (q *query) readPage(value string) (ok bool) {
	q.state.page, ok = positive(value)
	return ok
}

func (q *query) readPerPage(value string) bool {
	size, ok := positive(value)
	if size = min(size, slices.Max(q.table.pageSizes)); size != q.table.pageSizes[0] {
		q.state.perPage = size
	}
	return ok
}

// positive reads a number that is clamped later, so one too large for an int is fine.
func positive(text string) (int, bool) {
	n, err := strconv.Atoi(text)
	if n < 1 || err != nil && !errors.Is(err, strconv.ErrRange) {
		return 0, false
	}
	return n, true
}

func (q *query) complain(message, name string, params ...any) {
	const mostProblems = 10
	problem := q.c.T(message, append(params, "Name", brief(name))...)
	if len(q.problems) < mostProblems && !slices.Contains(q.problems, problem) {
		q.problems = append(q.problems, problem)
	}
}

// brief cuts text that is quoted in a message.
func brief(text string) string { return cut(strings.ToValidUTF8(text, "\uFFFD"), 60) }

func cut(text string, most int) string {
	letters := 0
	for at := range text {
		if letters++; letters > most {
			return text[:at] + "…"
		}
	}
	return text
}
