package table

import (
	"net/url"
	"strings"
	"time"
)

// Place is where a table stands on a page that is not its own list.
type Place struct {
	// Path is the page's.
	Path string
	// Name tells the table apart from others on the page. With a dot it starts the names of the
	// table's parameters, as in late.page=2, and all other parameters are kept in its links.
	Name string
	// Kept are the page's own parameters, beside which a table without a Name keeps its state.
	Kept url.Values
	// First and Last, unless both are zero, are the days of the table's first date filter while the address gives it none.
	First, Last time.Time
}

// split returns the table's own part of a query, without its prefix, and the rest.
func (p Place) split(rawQuery string) (own string, kept url.Values) {
	var pairs []string
	if kept = p.Kept; p.Name != "" {
		kept, _ = url.ParseQuery(rawQuery) // What is malformed there is not this table's to report.
	}
	for pair := range strings.SplitSeq(rawQuery, "&") {
		rawName, _, _ := strings.Cut(pair, "=")
		name, _ := url.QueryUnescape(rawName)
		if rest, mine := strings.CutPrefix(pair, p.input("")); mine && !p.Kept.Has(name) {
			pairs = append(pairs, rest)
			kept.Del(name)
		}
	}
	return strings.Join(pairs, "&"), kept
}

// input is the name of one of the table's parameters in the page's address and forms.
func (p Place) input(name string) string {
	if p.Name == "" {
		return name
	}
	return p.Name + "." + name
}

// id makes an element's id unique among the page's tables.
func (p Place) id(id string) string {
	if p.Name == "" {
		return id
	}
	return p.Name + "-" + id
}

// formID is that of the form which holds the search and the filters.
func (p Place) formID() string { return p.id("list-form") }
