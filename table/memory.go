package table

import (
	"cmp"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel"
)

// memory is what a table remembers for one user. Only its page goes by that. JSON and
// exports go by their address alone, so the page's links to them spell it out.
type memory struct {
	PerPage int `json:"per_page,omitempty"`
	// Arrangements holds the table's under "", and that of a tab with its own columns or sort under its name.
	Arrangements map[string]arrangement `json:"arrangements,omitempty"`
	// View is the saved view that the list opens with.
	View int64 `json:"view,omitempty"`
}

func (l *List) memoryName() string { return "table " + l.config.Source.Path() }

func (l *List) recall(c *panel.Context) (m memory, err error) {
	err = c.Preference(l.memoryName(), &m)
	return m, err
}

// memorize stores what change does to the user's memory.
func (l *List) memorize(c *panel.Context, change func(*memory)) error {
	m, err := l.recall(c)
	if err != nil {
		return err
	}
	if m.Arrangements == nil {
		m.Arrangements = map[string]arrangement{}
	}
	change(&m)
	return c.SetPreference(l.memoryName(), m)
}

// The route that remembers, and the inputs of its post besides tab, sort and per_page. A GET
// cannot do this, or opening a colleague's link would change one's own table.
const (
	rememberPath = "-/remember"
	// columnOrder lists all columns, and columnShown those that are ticked.
	columnOrder = "order"
	columnShown = "shown"
	// columnUp and columnDown name one to move, and columnReset forgets the layout.
	columnUp    = "up"
	columnDown  = "down"
	columnReset = "reset"
	backField   = "back"
)

func (l *List) remember(c *panel.Context) error {
	q, err := l.forRequest(c)
	if err != nil {
		return err
	}
	form := c.Form()
	if err := q.findTabs(true); err != nil {
		return err
	}
	for _, name := range []string{"tab", "sort", "per_page"} {
		if value := form.Get(name); value != "" && !q.reader(name)(value) {
			return &panel.Error{Status: http.StatusBadRequest, Message: "table.problem.malformed", Params: []any{"Name", name, "Value", brief(value)}}
		}
	}
	// A change to a saved view is that view's, and so goes to the address.
	back, _ := url.Parse(c.Local(form.Get(backField), c.URL())) // Local has parsed it.
	if params := back.Query(); params.Has("view") {
		params.Set("columns", cmp.Or(q.postedLayout(), layoutText(q.usualLayout())))
		back.RawQuery = readable.Replace(params.Encode())
	} else if err := q.memorizePost(); err != nil {
		return err
	}
	if c.Header(region.RefreshHeader) != "" {
		return c.JSON(map[string]string{"next": back.String()})
	}
	return c.Redirect(back.String())
}

func (q *query) memorizePost() error {
	form := q.c.Form()
	// A sort that stayed would keep the buttons that move rows away for good.
	sorts := form.Has("sort") && q.table.position == nil && !q.ordersLinks()
	return q.memorize(q.c, func(m *memory) {
		own := m.Arrangements[q.tab().arrangedAs()]
		if keys, _ := q.sortKeys(q.state.Sort); sorts {
			own.Sort = sortText(keys)
		}
		if form.Has(columnOrder) {
			own.Columns = q.postedLayout()
		}
		if m.Arrangements[q.tab().arrangedAs()] = own; q.state.perPage > 0 {
			m.PerPage = q.state.perPage
		}
	})
}

// postedLayout returns the text of the layout that the column manager has posted, or "" for the usual one.
func (q *query) postedLayout() string {
	form := q.c.Form()
	names := slices.Clone(form[columnOrder])
	if at := slices.Index(names, form.Get(columnUp)); at > 0 {
		names[at-1], names[at] = names[at], names[at-1]
	}
	if at := slices.Index(names, form.Get(columnDown)); at >= 0 && at < len(names)-1 {
		names[at+1], names[at] = names[at], names[at+1]
	}
	for i, name := range names {
		names[i] = signed(name, !slices.Contains(form[columnShown], name))
	}
	if text := layoutText(q.layOut(strings.Join(names, ","))); !form.Has(columnReset) && text != layoutText(q.usualLayout()) {
		return text
	}
	return ""
}
