package resource

import (
	"errors"
	"maps"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

// relationParam names the open tab. The other parameters of a record's address are that table's.
const relationParam = "relation"

type relationTab struct {
	themes.Link
	slug    string
	count   int
	pending bool
}

func (p *pages) tab(c *panel.Context) (tab relationTab, err error) {
	tab.slug, tab.Icon, tab.Label = p.source.Slug(), p.icon, model.Capital(model.Noun(p.source.Tie().Field.Name))
	if own := p.declaration.source; own.Plural != "" {
		if tab.Label = model.Capital(own.Plural); p.source.Tie().Single {
			tab.Label = model.Capital(own.Noun)
		}
	}
	tab.Label = c.T(tab.Label)
	if tab.count, err = p.count(c.Impatient(), nil); errors.Is(err, signal.ErrPending) {
		tab.pending, err = true, nil
	}
	return tab, err
}

// showRelations draws the tabs that the user may view, and the table of one, for the page at path.
// others are the parameters that belong to something else on that page.
func (p *pages) showRelations(c *panel.Context, path string, others url.Values) (templ.Component, error) {
	managers := slices.DeleteFunc(slices.Clone(p.managers), func(m *pages) bool { return !m.canView(c) })
	if len(managers) == 0 {
		return templ.NopComponent, nil
	}
	tabs := make([]relationTab, len(managers))
	for i, m := range managers {
		var err error
		if tabs[i], err = m.tab(c); err != nil {
			return nil, err
		}
		tabs[i].URL = path + "?" + url.Values{relationParam: {tabs[i].slug}}.Encode()
	}
	open := max(slices.IndexFunc(tabs, func(tab relationTab) bool { return tab.slug == c.QueryValue(relationParam) }), 0)
	tabs[open].Current = true
	kept := url.Values{relationParam: {tabs[open].slug}}
	maps.Copy(kept, others)
	list, err := managers[open].list.Embed(c, table.Place{Path: path, Kept: kept})
	return relationsView(c, tabs, list), err
}
