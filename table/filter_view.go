package table

import (
	"maps"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// filterView is a list's filters, ready to be drawn.
type filterView struct {
	layout   FilterLayout
	deferred bool
	// controls are those of the panel, and columns those under the headings.
	controls []filterControl
	columns  map[string]templ.Component
	// opener is the query builder's button, and editor is nil while that is closed.
	opener, editor templ.Component
	chips          []filterChip
	// set counts those of the chips that are the panel's.
	set int
	// params holds the parameters that are in force, by where their controls stand.
	params map[filterPlace]url.Values
	// keeps are the parameters that keep a default away, once a script has dropped the empty inputs.
	keeps []string
	// cleared are the parameters under which none is active.
	cleared url.Values
	// source draws the panel's controls again, for a deferred filter that others depend on.
	source string
}

type filterControl struct {
	content templ.Component
	// attributes are for scripts/filters.ts.
	attributes templ.OrderedAttributes
	// under and cleared are hidden inputs, which have no name unless the filter needs them. An
	// empty switch or list sends nothing, so cleared is what keeps its default away.
	under   themes.Field
	cleared string
}

type filterChip struct{ text, url string }

// offered reports whether there are filters for the toolbar.
func (f filterView) offered() bool {
	return f.params[inPanel] != nil || f.params[inColumn] != nil || f.params[inEditor] != nil
}

// active reports whether any narrows the rows.
func (f filterView) active() bool { return len(f.chips) > 0 }

// inColumns reports whether any column has a search of its own.
func (f filterView) inColumns() bool { return len(f.columns) > 0 }

// columnSearch returns the input that stands under a column's heading, or nil.
func (v *view) columnSearch(columnName string) templ.Component { return v.filters.columns[columnName] }

// ownForm reports whether the panel has a form of its own. Otherwise it is part of the toolbar's.
func (f filterView) ownForm() bool { return f.deferred || f.layout == FiltersAbove }

// outside returns the filters' parameters that have no control in a place.
func (f filterView) outside(places ...filterPlace) url.Values {
	params := url.Values{}
	for place, own := range f.params {
		if !slices.Contains(places, place) {
			maps.Copy(params, own)
		}
	}
	return params
}

// carried returns the inputs that a form for the filters in one place needs, to keep the rest of the state.
func (v *view) carried(place filterPlace) url.Values {
	inputs, _ := url.ParseQuery(v.state.with(func(s *state) { s.filters = v.filters.outside(place) }).query()) // The state wrote it.
	return inputs
}

// besideToolbar returns the parameters that the toolbar's form has no other inputs for.
func (v *view) besideToolbar() url.Values {
	if v.filters.ownForm() {
		return v.filters.outside(inColumn)
	}
	return v.filters.outside(inColumn, inPanel)
}

func (v *view) resetURL() string { return v.link(func(s *state) { s.filters = v.filters.cleared }) }

// field returns the control of one of the filter's parts.
func (s *setting) field(part string) themes.Field {
	place := s.q.state.place
	return themes.Field{
		ID: place.id("filter-" + url.QueryEscape(s.name) + strings.NewReplacer("[", "-", "]", "").Replace(part)), Name: place.input(s.param() + part),
		Label: s.label(s.c()), Value: s.values.Get(part), Values: s.values[part], Attributes: templ.Attributes{},
	}
}

// end is field for one end of a range, whose label only a screen reader gets.
func (s *setting) end(part, label string) themes.Field {
	field := s.field(part)
	field.Label, field.Bare = s.q.c.T(label, "Label", field.Label), true
	field.Attributes["aria-label"] = field.Label
	return field
}

func (q *query) addFilters(v *view) error {
	f := &v.filters
	*f = filterView{
		layout: q.table.filterLayout, deferred: q.table.defersFilters, cleared: q.noFilters(),
		columns: map[string]templ.Component{}, params: map[filterPlace]url.Values{},
	}
	for s := range settingsOf(q.filters) {
		content, err := s.draw()
		if err != nil {
			return err
		}
		if f.params[s.place] == nil {
			f.params[s.place] = url.Values{}
		}
		s.write(f.params[s.place], s.values)
		for _, shown := range s.indicators {
			f.chips = append(f.chips, filterChip{shown.text, v.link(func(next *state) { next.filters = s.changedTo(shown.rest) })})
		}
		switch s.place {
		case inPanel:
			f.controls, f.set = append(f.controls, s.control(content)), f.set+len(s.indicators)
		case inColumn:
			if f.columns[s.format.Field.Name()] = content; s.defaults != nil {
				f.keeps = append(f.keeps, s.param())
			}
		case inEditor:
			s.addEditor(v, content)
		}
	}
	if f.deferred {
		f.source = q.filterRoute(url.Values{"place": {q.state.place.Name}})
	}
	return nil
}

// changedTo returns the filters' parameters after this one has got other values, which clears those that depend on it.
func (s *setting) changedTo(values url.Values) url.Values {
	params := url.Values{}
	for other := range settingsOf(s.q.filters) {
		switch {
		case other == s:
			other.write(params, values)
		case slices.Contains(other.ancestors, s.filterBase):
			other.write(params, nil)
		default:
			other.write(params, other.values)
		}
	}
	return params
}

func (s *setting) control(content templ.Component) filterControl {
	own := s.field(whole)
	control := filterControl{content: content, attributes: templ.OrderedAttributes{
		{Key: "data-filter", Value: own.Name}, {Key: "data-has-default", Value: s.defaults != nil},
	}}
	if s.defaults != nil {
		control.cleared = own.Name
	}
	var parents []string
	for parent := range s.parents {
		parents = append(parents, parent.field(whole).Name)
	}
	if parents != nil {
		control.attributes = append(control.attributes, templ.KeyValue[string, any]{Key: "data-parents", Value: strings.Join(parents, "")})
	}
	if parents != nil && len(s.values) > 0 {
		control.under = themes.Field{Name: own.Name + underPart, Value: s.under()}
	}
	return control
}

func (q *query) filterRoute(params url.Values) string {
	return q.config.Source.URL(q.c, "-/filter-options") + "?" + readable.Replace(params.Encode())
}

// optionsURL answers the searches of a select. which tells it from the filter's other selects.
func (s *setting) optionsURL(which string) string {
	params := s.inherited()
	if params.Set("name", s.name); which != "" {
		params.Set("field", which)
	}
	// The options of a form's select may depend on its other fields.
	if _, isForm := s.kind.(*formFilter); isForm && len(s.given) > 0 {
		s.write(params, s.given)
	}
	return s.q.filterRoute(params)
}

func (s *setting) sendOffer(offer choice.Offer, err error) error {
	if err != nil {
		return err
	}
	return s.q.c.JSON(offer)
}

// filterOptions answers a select's search. Without a name, it draws the panel's controls for
// values that have not been applied yet.
func (l *List) filterOptions(c *panel.Context) error {
	q, err := l.forRequest(c)
	if err != nil {
		return err
	}
	params, _ := url.ParseQuery(c.RawQuery()) // What cannot be read narrows no options.
	q.state.place.Name = params.Get("place")
	for name, values := range params {
		name, own := strings.CutPrefix(name, q.state.place.input(""))
		for _, value := range slices.DeleteFunc(values, func(text string) bool { return !own || !model.Storable(text) }) {
			q.readFilter(name, value)
		}
	}
	if err := q.settleFilters(); err != nil {
		return err
	}
	if !params.Has("name") {
		v := &view{Place: q.state.place, state: q.state}
		if err := q.addFilters(v); err != nil {
			return err
		}
		return c.Fragment(filterControls(v))
	}
	for s := range settingsOf(q.filters) {
		if s.sendOptions != nil && s.name == params.Get("name") {
			return s.sendOptions(params.Get("field"), c.QueryValue("search"))
		}
	}
	return panel.ErrNotFound
}
