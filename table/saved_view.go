package table

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table/internal/views"
)

// WithoutViews takes away the menu in which users save a list's tab, filters, sort and columns under a name.
func (t *Table[T]) WithoutViews() { t.d.withoutViews = true }

// ShareViewsFunc says who may share a saved view with all who see the list. The default is everybody.
func (t *Table[T]) ShareViewsFunc(allow func(c *panel.Context) bool) { t.d.mayShare = allow }

// migratedKey is that under which a panel notes that it has the table of saved views.
type migratedKey struct{}

func (l *List) migrateViews() {
	if r := l.config.Registry; r.Provided(migratedKey{}) == nil {
		r.Provide(migratedKey{}, true)
		r.Migrate(views.Migrations())
	}
}

func (l *List) hasViews(c *panel.Context) bool { return !l.table.withoutViews && c.User() != nil }

func (l *List) shelf(c *panel.Context) views.Shelf {
	return views.Of(c.SystemDB(), l.config.Source.Path(), c.User().ID)
}

func viewAt(saved []views.View, id int64) *views.View {
	if at := slices.IndexFunc(saved, func(v views.View) bool { return v.ID == id }); at >= 0 {
		return &saved[at]
	}
	return nil
}

// throughView takes the parameter view out of a query. If the query says nothing else, the
// view's own stands in, and so does that of the user's default view for an empty one. Beside
// other parameters, view only names the one that the user started from.
func (q *query) throughView(rawQuery string, onPage bool) (_ string, err error) {
	var rest []string
	asked := ""
	for pair := range strings.SplitSeq(rawQuery, "&") {
		if value, is := strings.CutPrefix(pair, "view="); is && q.hasViews(q.c) {
			asked = cmp.Or(value, asked)
		} else if pair != "" {
			rest = append(rest, pair)
		}
	}
	if !q.hasViews(q.c) || !onPage && asked == "" {
		return rawQuery, nil
	}
	if q.views, err = q.shelf(q.c).List(q.c); err != nil {
		return "", err
	}
	id, _ := strconv.ParseInt(asked, 10, 64) // No view has the id 0.
	if q.state.pinned = viewAt(q.views, q.memory.View) != nil; asked == "" && rest == nil {
		id = q.memory.View
	}
	view := viewAt(q.views, id)
	switch {
	case view != nil && rest == nil:
		q.state.view, q.asSaved = id, true
		return view.Query, nil
	case view != nil:
		q.state.view = id
	case asked != "" && rest == nil:
		name, _ := url.QueryUnescape(asked)
		q.complain("table.problem.view", name)
	}
	return strings.Join(rest, "&"), nil
}

// viewQuery spells out all that is in force, so that a view looks the same to everybody.
func (q *query) viewQuery() string {
	return q.lasting(q.state).with(func(s *state) {
		s.Sort, s.Columns = cmp.Or(sortText(q.chosenOrder()), none), layoutText(q.layOut(q.arranged().Columns))
		s.perPage = q.pageSize()
	}).alone().query()
}
