package table

import (
	"errors"
	"fmt"
	"net/url"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/signal"
)

const (
	// derivedDetails is how many columns describe a result that declares no details.
	derivedDetails = 3
	// mostJudged bounds the matches that one search puts to the policy.
	mostJudged = 1000
)

// finder is a list's part in the global search.
type finder struct {
	list *List
	// declared is whether details stand in place of derived ones.
	declared bool
	details  []searchDetail
	// relations are those of the details that no column shows.
	relations []string
}

// searchDetail is a column by its name, or else a field that the table does not show.
type searchDetail struct {
	column string
	field  *display.Format
}

// SearchGroup returns the group through which the global search finds the list's
// records. details returns the addresses of the fields that describe one, and if it
// is nil the columns do. A resource calls SearchGroup for you.
func (l *List) SearchGroup(details func(record any) []any) (panel.SearchGroup, error) {
	f := &finder{list: l, declared: details != nil}
	var wrong []error
	if f.declared {
		for _, target := range details(l.table.specimen.Record) {
			wrong = append(wrong, f.addDetail(target))
		}
	}
	group := panel.SearchGroup{Label: model.Capital(l.config.Source.Plural()), Icon: l.config.Icon, Allow: f.allowed, Search: f.search}
	return group, errors.Join(wrong...)
}

func (f *finder) addDetail(target any) error {
	t := f.list.table
	field, err := t.specimen.Resolve(target, model.Text)
	switch {
	case err != nil:
		return err
	case slices.ContainsFunc(t.columns, func(col *column) bool { return col.name == field.Name() }):
		f.details = append(f.details, searchDetail{column: field.Name()})
		return nil
	case field.Kind == model.Links || field.Kind == model.Children:
		return fmt.Errorf("%s is not one value", field)
	}
	var mistakes declare.Mistakes
	f.details = append(f.details, searchDetail{field: display.Declare(t.specimen, &mistakes, target, display.Text)})
	if needs := field.Needs(); needs != "" {
		f.relations = append(f.relations, needs)
	}
	return mistakes.Err()
}

func (f *finder) allowed(c *panel.Context) bool {
	t := f.list.table
	searched := func(col *column) bool { return col.searchable && (col.visible == nil || col.visible(c)) }
	return f.list.config.Source.Can(c, access.View) && (slices.ContainsFunc(t.columns, searched) || t.extensions != nil)
}

func (f *finder) search(c *panel.Context, text string, limit int) (found panel.SearchResults, err error) {
	q, err := f.list.forRequest(c)
	if err != nil || q.searched() == nil {
		return found, err
	}
	source := f.list.config.Source
	needs := q.table.needs(f.described(q), f.relations...)
	matching, all := f.matching(q, text), source.URL(c)+"?search="+url.QueryEscape(text)
	// One match past the limit shows that there are more. Further ones are read only
	// in place of those that the policy refuses.
	for read, size := 0, limit+1; read < mostJudged; read, size = read+size, min(size*10, mostJudged-read-size) {
		window := signal.NewQuery[any](matching.Offset(read).Limit(size),
			signal.Label(source.Slug()+": global search"), signal.With(needs.joined...), signal.PageSize(0), signal.MaxRows(signal.Unlimited))
		result, err := window.Get(c)
		if err != nil {
			return found, err
		}
		rows, err := q.complete(c, result.Data(), needs)
		if err != nil {
			return found, err
		}
		for _, r := range rows {
			record := r.record
			if !source.Allows(c, access.View, record) {
				continue
			}
			if len(found.Items) == limit {
				found.More = all
				return found, nil
			}
			title := source.Title(c, record)
			found.Items = append(found.Items, panel.SearchResult{
				Title: title, URL: source.URL(c, source.Key(record)), Details: f.describe(q, r, title, text),
			})
		}
		if len(rows) < size {
			return found, nil
		}
	}
	found.More = all
	return found, nil
}

// matching selects what the list shows for the same search, in the same order.
func (f *finder) matching(q *query, text string) *gorm.DB {
	return q.visible().Where(model.Search(q.searched(), text)).Order(q.ordering().Clause()).Session(&gorm.Session{})
}

// described returns the columns that can describe a result.
func (f *finder) described(q *query) []*column {
	return slices.DeleteFunc(slices.Clone(q.columns), func(col *column) bool {
		if f.declared {
			return !slices.Contains(f.details, searchDetail{column: col.name})
		}
		return col.drawnOnly || col.kind == "tg-images" || !col.searchable && (col.hidden || col.format.Field.Derived != nil || col.format.Field.Across != nil)
	})
}

func (f *finder) describe(q *query, r *row, title, text string) (details []panel.SearchDetail) {
	if !f.declared {
		return deriveDetails(f.described(q), r, title, text)
	}
	for _, detail := range f.details {
		var shown panel.SearchDetail
		if detail.field != nil {
			shown = panel.SearchDetail{Label: q.c.T(detail.field.Field.Label()), Value: detail.field.Value(q.c, r.record).Label}
		} else if col := named(q.columns, detail.column); col != nil {
			shown = panel.SearchDetail{Label: col.label(q.c), Value: col.words(r)}
		}
		if shown.Value != "" {
			details = append(details, shown)
		}
	}
	return details
}

// deriveDetails puts the columns that the search matched before the others, so that
// the user sees why a record was found. It leaves out what the title says already.
func deriveDetails(columns []*column, r *row, title, text string) []panel.SearchDetail {
	var matched, others []panel.SearchDetail
	for _, col := range columns {
		detail := panel.SearchDetail{Label: col.label(r.c), Value: col.words(r)}
		switch {
		case detail.Value == "", detail.Value == title, col.searchable && strings.Contains(" "+title+" ", " "+detail.Value+" "):
		case col.searchable && dialect.Match(detail.Value, text).First() >= 0:
			matched = append(matched, detail)
		default:
			others = append(others, detail)
		}
	}
	details := slices.Concat(matched, others)
	return details[:min(len(details), derivedDetails)]
}
