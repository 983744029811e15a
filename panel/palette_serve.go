package panel

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/a-h/templ"
)

const (
	searchPageRoute    = "/search"
	searchResultsRoute = "/search/results"
	// together is how long the first results wait for the rest, which spares the
	// reader a list that builds up piece by piece when all groups are quick.
	together = 80 * time.Millisecond
)

func paletteRoutes() []Route {
	return []Route{
		{Method: http.MethodGet, Path: "/-" + searchPageRoute, Allow: SignedIn, Handle: showSearchPage},
		{Method: http.MethodGet, Path: "/-" + searchResultsRoute, Allow: SignedIn, Handle: streamResults},
	}
}

// showSearchPage is the search for a browser without scripts.
func showSearchPage(c *Context) error {
	text := c.QueryValue("search")
	s, err := c.startSearch(text)
	if err != nil {
		return err
	}
	defer s.cancel()
	s.gather(nil)
	// A group may have used up the time, and the page around the results needs some.
	c.restartClock()
	return c.Render(Page{Title: c.T("palette.title"), Body: searchPage(c, s.text, s.take())})
}

// streamResults answers the palette with lines of JSON: one for the groups that are
// ready at once, and one for each that follows. So a search takes one of the
// browser's connections, however many groups there are.
func streamResults(c *Context) error {
	s, err := c.startSearch(c.QueryValue("search"))
	if err != nil {
		return err
	}
	s.gather(time.After(together))
	stream := &resultStream{c: c, search: s}
	if err := stream.writeLine(); err != nil || len(s.waiting) == 0 {
		s.cancel()
		c.Send(linesType, stream.unread.Bytes())
		return err
	}
	c.request.watch(s.cancel)
	c.SetHeader("Content-Type", linesType)
	c.SetHeader("X-Accel-Buffering", "no")
	c.response.stream = stream
	return nil
}

const linesType = "application/x-ndjson"

// resultLine is one line of the answer. scripts/palette/results.ts reads it.
type resultLine struct {
	// Groups is HTML to add to the list, and Empty is HTML that says that it stays empty.
	Groups string `json:"groups"`
	Empty  string `json:"empty"`
	Status string `json:"status"`
	Last   bool   `json:"last"`
}

// resultStream is the body of the answer. The server reads it until it ends.
type resultStream struct {
	c      *Context
	search *globalSearch
	unread bytes.Buffer
	// groups and results count what has been sent.
	groups, results int
}

func (r *resultStream) Read(into []byte) (int, error) {
	if r.unread.Len() == 0 {
		if !r.search.await(nil) {
			return 0, io.EOF
		}
		if err := guard(r.writeLine); err != nil {
			return 0, err
		}
	}
	return r.unread.Read(into)
}

func (r *resultStream) Close() error {
	r.search.cancel()
	return nil
}

func (r *resultStream) writeLine() (err error) {
	c, s, groups := r.c, r.search, r.search.take()
	for _, group := range groups {
		r.groups, r.results = r.groups+1, r.results+len(group.results)
	}
	line := resultLine{Status: c.T("palette.count", "Count", r.results), Last: len(s.waiting) == 0}
	if !line.Last {
		var labels []string
		for _, place := range slices.Sorted(maps.Keys(s.waiting)) {
			labels = append(labels, s.waiting[place])
		}
		line.Status = c.T("palette.waiting", "Groups", strings.Join(labels, c.T("palette.separator")))
	}
	if r.groups > 0 {
		line.Groups, err = r.html(paletteGroups(c, s.text, groups))
	} else if line.Last {
		line.Empty, err = r.html(nothingFound(c, s.text))
	}
	if err != nil {
		return err
	}
	encoder := json.NewEncoder(&r.unread)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(line)
}

func (r *resultStream) html(content templ.Component) (string, error) {
	html, err := templ.ToGoHTML(r.c.rendering(), content)
	return string(html), err
}
