package table

import (
	"maps"
	"net/url"
	"strconv"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// state is what the address says of a list, after it has been checked. Zero
// values are the defaults, and are left out of addresses.
type state struct {
	search  string
	tab     string
	sort    []sortKey
	page    int
	perPage int
	// filters holds the filters' values by the names of their parameters.
	filters url.Values
	place   Place
}

type sortKey struct {
	name       string
	fields     []*model.Accessor
	descending bool
	// linked is true of the fields of a pivot.
	linked bool
}

func (s state) sortText() string {
	names := make([]string, len(s.sort))
	for i, key := range s.sort {
		if names[i] = key.name; key.descending {
			names[i] = "-" + key.name
		}
	}
	return strings.Join(names, ",")
}

// readable undoes escapes that an address does not need.
var readable = strings.NewReplacer("%5B", "[", "%5D", "]", "%2C", ",")

// at returns the address of the state under path.
func (s state) at(path string) string {
	if query := s.query(); query != "" {
		return path + "?" + query
	}
	return path
}

func (s state) query() string {
	values := url.Values{"search": {s.search}, "tab": {s.tab}, "sort": {s.sortText()}}
	if s.page > 1 {
		values.Set("page", strconv.Itoa(s.page))
	}
	if s.perPage > 0 {
		values.Set("per_page", strconv.Itoa(s.perPage))
	}
	maps.DeleteFunc(values, func(_ string, value []string) bool { return value[0] == "" })
	maps.Copy(values, s.filters)
	all := url.Values{}
	for name, value := range values {
		all[s.place.input(name)] = value
	}
	maps.Copy(all, s.place.Kept)
	return readable.Replace(all.Encode())
}

// with returns a changed copy. Any change leads to the first page, unless it
// sets another.
func (s state) with(change func(*state)) state {
	s.page, s.filters = 0, maps.Clone(s.filters)
	change(&s)
	return s
}
