package table

import (
	"maps"
	"net/url"
	"strconv"
	"strings"
)

// state is what the address says of a list, after it has been checked. Zero
// values are what it does not say, and are left out of addresses.
type state struct {
	search, tab, group string
	arrangement
	perPage int
	page    int
	// after or before is a cursor, which the page lies beside.
	after, before string
	// view is the saved view that the state started from.
	view int64
	// filters holds the filters' values by the names of their parameters.
	filters url.Values
	place   Place
	// pinned is whether an address that says nothing would open a saved view.
	pinned bool
}

// none is the value of sort and of group that asks for the table's own order, and for no groups.
const none = "none"

// readable undoes escapes that an address does not need.
var readable = strings.NewReplacer("%5B", "[", "%5D", "]", "%2C", ",")

// at returns the address of the state under path.
func (s state) at(path string) string {
	if query := s.query(); query != "" {
		return path + "?" + query
	}
	return path
}

func number[N int | int64](n, least N) string {
	if n < least {
		return ""
	}
	return strconv.FormatInt(int64(n), 10)
}

// values are the table's own parameters.
func (s state) values() url.Values {
	values := url.Values{
		"search": {s.search}, "tab": {s.tab}, "group": {s.group}, "sort": {s.Sort}, "columns": {s.Columns},
		"page": {number(s.page, 2)}, "per_page": {number(s.perPage, 1)}, "after": {s.after}, "before": {s.before},
	}
	maps.DeleteFunc(values, func(_ string, value []string) bool { return value[0] == "" })
	maps.Copy(values, s.filters)
	if values.Encode() == "" && (s.pinned || s.view > 0) {
		values.Set("page", "1")
	}
	if s.view > 0 {
		values.Set("view", number(s.view, 1))
	}
	return values
}

func (s state) query() string {
	all := url.Values{}
	for name, value := range s.values() {
		all[s.place.input(name)] = value
	}
	maps.Copy(all, s.place.Kept)
	return readable.Replace(all.Encode())
}

// with returns a changed copy. Any change leads to the first page, unless it
// sets another.
func (s state) with(change func(*state)) state {
	s.page, s.after, s.before, s.filters = 0, "", "", maps.Clone(s.filters)
	change(&s)
	return s
}

// alone returns the state as the table's own routes take it, away from any page.
func (s state) alone() state {
	s.place, s.view, s.pinned = Place{}, 0, false
	return s
}
