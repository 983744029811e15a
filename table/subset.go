package table

import (
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
)

// Subset finds rows that a link from elsewhere stands for, such as those behind a chart's bar. It
// returns the words for them, and a nil scope if the argument is malformed or not for this user.
type Subset func(c *panel.Context, argument string) (label string, scope panel.Scope, err error)

// subsetFilter has no control. Each of its values is a subset's name, a comma and the argument.
type subsetFilter struct {
	filterBase
	subsets map[string]Subset
}

const subsetName = "_rows"

// listKey finds the list of a source.
type listKey struct{ source *panel.AnySource }

// ListOf returns the list of a source, or nil. Call it in [panel.Registry.Finally].
func ListOf(r *panel.Registry, source *panel.AnySource) *List {
	l, _ := r.Provided(listKey{source}).(*List)
	return l
}

// Source is the list's records.
func (l *List) Source() *panel.AnySource { return l.config.Source }

// AddSubset lets the list's address name a subset, whose name holds no comma. Call it while the panel is registering.
func (l *List) AddSubset(name string, subset Subset) {
	t := l.table
	if t.subsets == nil {
		t.subsets = &subsetFilter{filterBase{table: t, name: subsetName, label: spoken(""), place: onlyAsChip}, map[string]Subset{}}
		t.filters = append(t.filters, t.subsets)
	}
	t.subsets.subsets[name] = subset
}

// SubsetURL returns a function that gives the address of the list with the rows of a subset. If the request
// is for the list's own page, here keeps its tab, search and filters. Otherwise no default narrows the rows further.
func (l *List) SubsetURL(c *panel.Context, name string, here bool) (func(argument string) string, error) {
	q, err := l.newQuery(c), error(nil)
	if here {
		q, err = l.openPage(c, Place{Path: l.config.Source.URL(c)}, true)
	} else if err = q.gather(""); err == nil && q.table.hasUsualTab {
		if err = q.findTabs(true); err == nil {
			q.state.tab = q.tabParam(q.tabs[0])
		}
	}
	if err != nil {
		return nil, err
	}
	if !here {
		q.state.filters = q.noFilters()
	}
	param := l.table.subsets.param()
	return func(argument string) string {
		return q.state.with(func(s *state) {
			if value := name + "," + argument; !slices.Contains(s.filters[param], value) {
				s.filters[param] = append(slices.Clip(s.filters[param]), value)
			}
		}).at(l.config.Source.URL(c))
	}, nil
}

// Matching selects the rows that the list's page has for the request's address, on all of its pages.
// kept are the parameters that belong to something else on that page.
func (l *List) Matching(c *panel.Context, kept url.Values) (*gorm.DB, error) {
	q, err := l.openPage(c, Place{Path: l.config.Source.URL(c), Kept: kept}, true)
	if err != nil {
		return nil, err
	}
	return q.matching(), nil
}

func (*subsetFilter) takes(part string) bool { return part == whole }

func (f *subsetFilter) read(s *setting) error {
	const most = 10
	var labels []string
	var scopes []panel.Scope
	for i, value := range s.texts(whole) {
		var label string
		var scope panel.Scope
		if name, argument, _ := strings.Cut(value, ","); f.subsets[name] != nil && i < most {
			var err error
			if label, scope, err = f.subsets[name](s.q.c, argument); err != nil {
				return err
			}
		}
		if scope == nil {
			s.complain("table.problem.malformed", whole, "Value", brief(value))
			continue
		}
		s.values.Add(whole, value)
		labels, scopes = append(labels, label), append(scopes, scope)
	}
	if scopes != nil {
		s.scoped(panel.Scopes(scopes...))
	}
	s.draw = func() (templ.Component, error) {
		for i, label := range labels {
			s.indicate(whole, s.values[whole][i], cut(label, 120))
		}
		return nil, nil
	}
	return nil
}
