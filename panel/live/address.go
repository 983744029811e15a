package live

import (
	"net/url"
	"slices"
	"strconv"

	"github.com/tungsten-panel/tungsten/panel"
)

// param is a parameter of the address that holds a property or a query's page.
type param struct {
	name    string
	push    bool
	cell    cell
	pager   pager
	initial []string
}

func (p param) texts(c *panel.Context) []string {
	if p.pager != nil {
		return []string{strconv.Itoa(p.pager.Page())}
	}
	return p.cell.texts(c.Locale().Zone())
}

// values is what the address should hold, which is nothing for the default.
func (p param) values(c *panel.Context) []string {
	switch texts := p.texts(c); {
	case slices.Equal(texts, p.initial):
		return []string{}
	case len(texts) == 0:
		return []string{""}
	default:
		return texts
	}
}

// readURL ignores what a property cannot hold, as an old bookmark may have.
func (in *instance) readURL() {
	if len(in.params) == 0 {
		return
	}
	query, _ := url.ParseQuery(in.c.RawQuery())
	for _, p := range in.params {
		texts := query[p.name]
		if len(texts) == 0 {
			continue
		}
		if p.pager != nil {
			page, _ := strconv.Atoi(texts[0])
			p.pager.SetPage(page)
		} else if value, err := p.cell.parse(texts, in.c.Locale().Zone()); err == nil {
			p.cell.set(value)
		}
	}
}

// addressWith returns the query of the address that has a query on a page.
func (in *instance) addressWith(paged pager, page int) string {
	query := url.Values{}
	for _, p := range in.params {
		if query[p.name] = p.values(in.c); p.pager == paged {
			query.Set(p.name, strconv.Itoa(page))
		}
	}
	return "?" + query.Encode()
}
