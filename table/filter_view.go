package table

import (
	"net/url"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
)

// filterView is a list's filters, ready to be drawn.
type filterView struct {
	controls   []templ.Component
	indicators []indicator
	// cleared are the parameters under which none is active.
	cleared url.Values
}

// offered reports whether there are filters for the toolbar.
func (f filterView) offered() bool { return len(f.controls) > 0 }

// active reports whether any narrows the rows.
func (f filterView) active() bool { return len(f.indicators) > 0 }

func (q *query) addFilters(v *view) error {
	v.filters.cleared = q.noFilters()
	for _, f := range q.filters {
		optionsURL := q.config.Source.URL(q.c, "-/filter-options") + "?name=" + url.QueryEscape(f.common().name)
		controls, indicators, err := f.render(q.c, q.state.filters, q.visible(), optionsURL)
		if err != nil {
			return err
		}
		v.filters.controls, v.filters.indicators = append(v.filters.controls, controls), append(v.filters.indicators, indicators...)
	}
	return nil
}

// filterOptions answers a select filter's search.
func (l *List) filterOptions(c *panel.Context) error {
	q, err := l.forRequest(c)
	if err != nil {
		return err
	}
	for _, f := range q.filters {
		if f, ok := f.(*selectFilter); ok && f.name == c.QueryValue("name") {
			offer, err := f.format.Choices.Offer(c, nil, q.visible(), c.QueryValue("search"))
			if err != nil {
				return err
			}
			return c.JSON(offer)
		}
	}
	return panel.ErrNotFound
}
