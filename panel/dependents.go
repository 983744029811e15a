package panel

import (
	"net/http"
	"slices"
	"strings"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel/access"
)

// namedDependents is how many records of each kind a refusal names.
const namedDependents = 3

// inUse says which records keep one from being deleted. The database's own catalogue is
// asked, since it knows the tables that the program has no model for.
func (w *writer) inUse(c *Context, record any) error {
	kinds, err := w.dependents(c, record)
	if err != nil {
		c.report(err)
	}
	if len(kinds) == 0 {
		// What is in the way refers to a record that would have gone with this one.
		return &Error{Status: http.StatusConflict, Message: "error.in_use"}
	}
	return &Error{Status: http.StatusConflict, Message: "error.in_use_by", Params: []any{"Records", strings.Join(kinds, c.T("error.dependents.separator"))}}
}

func (w *writer) dependents(c *Context, record any) (kinds []string, err error) {
	referrers, err := w.model.Dialect.Referrers(c.DB(), w.model.Schema.Table)
	if err != nil {
		return nil, err
	}
	var tables []string
	referring := map[string][]clause.Expression{}
	for _, referrer := range referrers {
		where, err := w.model.Referring(referrer, record)
		if err != nil {
			return nil, err
		}
		tables, referring[referrer.Table] = append(tables, referrer.Table), append(referring[referrer.Table], where)
	}
	for _, table := range slices.Compact(tables) {
		kind, err := w.describeDependents(c, table, dialect.Any(referring[table]...))
		if err != nil {
			return nil, err
		}
		if kind != "" {
			kinds = append(kinds, kind)
		}
	}
	return kinds, nil
}

// describeDependents counts the matching rows of a table, and names those that the user may view.
func (w *writer) describeDependents(c *Context, table string, where clause.Expression) (string, error) {
	linksOnly := func(tie *model.Collection) bool {
		return tie.Joined() && strings.EqualFold(tie.Holder.Schema.Table, table)
	}
	var count int
	err := c.DB().Raw("SELECT COUNT(*) FROM ? WHERE ?", dialect.Raw(w.model.Dialect.Table(table)), where).Scan(&count).Error
	if err != nil || count == 0 || slices.ContainsFunc(w.model.Collections, linksOnly) {
		return "", err
	}
	plural := model.Noun(table[strings.LastIndex(table, ".")+1:])
	at := slices.IndexFunc(c.panel.allSources, func(s *AnySource) bool { return strings.EqualFold(s.model.Schema.Table, table) })
	if at < 0 {
		return w.countOf(c, count, model.Singular(plural), model.Plural(model.Singular(plural))), nil
	}
	home := c.panel.allSources[at].including(trashed)
	kind := w.countOf(c, count, home.noun, home.plural)
	if w.several || !home.Can(c, access.View) {
		return kind, nil
	}
	records, err := home.load(c, home.Query(c).Where(where).Limit(namedDependents), nil)
	var titles []string
	for _, record := range records {
		if title := shorten(home.Title(c, record), 60); home.model.Trashed(record) && home.Allows(c, access.View, record) {
			titles = append(titles, c.T("error.dependents.trashed", "Title", title))
		} else if home.Allows(c, access.View, record) {
			titles = append(titles, title)
		}
	}
	if titles == nil {
		return kind, err
	}
	return c.T("error.dependents.named", "Records", kind, "Titles", listSome(c, titles, count)), nil
}

func (w *writer) countOf(c *Context, count int, noun, plural string) string {
	if w.several {
		return c.T(plural)
	}
	return c.T("error.dependents.count", "Count", count, "Noun", noun, "Plural", plural)
}

// listSome lists titles, and says how many of count it leaves out.
func listSome(c *Context, titles []string, count int) string {
	if count > len(titles) {
		return c.T("panel.and_more", "Titles", c.Locale().List(titles), "Count", count-len(titles))
	}
	return c.Locale().List(titles)
}
