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
func (q *query) parse(rawQuery string) {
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
			q.parseParam(name, value, given[name])
		}
	}
}

// parseParam reads the nth value of a parameter.
func (q *query) parseParam(name, value string, nth int) {
	if q.readFilter(name, value) {
		return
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
}

// reader returns the function that takes a parameter's value into the state, and
// reports whether it could. It is nil for a parameter that the list does not have.
func (q *query) reader(name string) func(value string) bool {
	into := func(text *string) func(string) bool {
		return func(value string) bool {
			*text = value
			return true
		}
	}
	switch cursors := q.table.paging == Cursor; {
	case name == "search" && len(q.searched()) > 0:
		return into(&q.state.search)
	case name == "columns":
		return into(&q.state.Columns)
	case name == "after" && cursors:
		return into(&q.state.after)
	case name == "before" && cursors:
		return into(&q.state.before)
	case name == "group" && q.table.groups != nil:
		return q.readGroup
	default:
		return map[string]func(string) bool{"tab": q.readTab, "sort": q.readSort, "page": q.readPage, "per_page": q.readPerPage}[name]
	}
}

func (q *query) readSort(value string) bool {
	keys, whole := q.sortKeys(value)
	if q.state.Sort = sortText(keys); !whole {
		q.state.Sort = ""
	} else if keys == nil {
		q.state.Sort = none
	}
	return whole
}

func (q *query) readPage(value string) (ok bool) {
	q.state.page, ok = positive(value)
	return ok
}

func (q *query) readPerPage(value string) bool {
	size, ok := positive(value)
	q.state.perPage = min(size, slices.Max(q.table.pageSizes))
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
