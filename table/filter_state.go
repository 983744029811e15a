package table

import (
	"hash/crc32"
	"iter"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/panel"
)

// mostValues bounds a repeated parameter, well below what a statement can bind.
const mostValues = 200

// underPart is the parameter in which a form without scripts says what the filter's parents
// were when it was drawn. If they have changed, the filter's own values are stale.
const underPart = "[-under]"

// setting is a filter as one request has it. It takes the filter's place among the query's.
type setting struct {
	*filterBase
	kind filter
	q    *query
	// given holds what the address says, by part, and values what of that is in force.
	given, values url.Values
	// narrow is nil if the filter keeps all rows.
	narrow func(rows *gorm.DB) *gorm.DB
	// draw returns the controls, and adds the indicators.
	draw       func() (templ.Component, error)
	indicators []indicator
	// sendOptions answers the search of one of the filter's selects. It is nil if there is none.
	sendOptions func(field, search string) error
	hidden      bool
}

// indicator shows one value of an active filter. rest are the filter's values without it.
type indicator struct {
	text string
	rest url.Values
}

func (s *setting) takes(part string) bool { return s.kind.takes(part) }

func (s *setting) read(*setting) error { return s.kind.read(s) }

// settingsOf yields those of filters that have been settled and that the user sees.
func settingsOf(filters []filter) iter.Seq[*setting] {
	return func(yield func(*setting) bool) {
		for _, f := range filters {
			if s, ok := f.(*setting); ok && s.values != nil && !s.hidden && !yield(s) {
				return
			}
		}
	}
}

func (q *query) setting(at int) *setting {
	s, ok := q.filters[at].(*setting)
	if !ok {
		s = &setting{filterBase: q.filters[at].common(), kind: q.filters[at], q: q, given: url.Values{}}
		q.filters[at] = s
	}
	return s
}

// readFilter notes a value of a parameter, if it is a filter's. They are checked once all are known.
func (q *query) readFilter(name, value string) (known bool) {
	for i, f := range q.filters {
		part, own := strings.CutPrefix(name, f.common().param())
		if own && (f.takes(part) || part == whole && value == "" || part == underPart && f.common().ancestors != nil) {
			q.setting(i).given.Add(part, value)
			return true
		}
	}
	return false
}

// settleFilters runs once the whole address has been read. It puts the values that are in
// force in the state, defaults included, and adds each active filter to the narrowings.
func (q *query) settleFilters() error {
	for i := range q.filters {
		s := q.setting(i)
		if err := s.settle(); err != nil {
			return err
		}
		if !s.hidden {
			s.write(q.state.filters, s.values)
		}
		if s.narrow != nil {
			q.narrowings = append(q.narrowings, s.narrow)
		}
	}
	return nil
}

func (s *setting) settle() error {
	under := s.given.Get(underPart)
	if s.given.Del(underPart); under != "" && under != s.under() {
		s.given = url.Values{whole: {""}}
	}
	s.hidden = s.shown != nil && !s.shown(s.c()) || s.place == inColumn && s.q.columnOf(s.format) == nil
	if !s.hidden && len(s.given) == 0 && s.defaults != nil {
		s.given = s.defaults(s.c())
	}
	if s.values = (url.Values{}); !s.hidden {
		return s.read(s)
	}
	for _, part := range slices.Sorted(maps.Keys(s.given)) {
		if len(s.texts(part)) > 0 {
			s.complain("table.problem.unknown", part)
		}
	}
	return nil
}

// c is what the programmer's functions get.
func (s *setting) c() *panel.Context { return (&filterStandpoint{settings: s.q.filters}).in(s.q.c) }

// parents yields the settings of the filters that this one depends on.
func (s *setting) parents(yield func(*setting) bool) {
	for other := range settingsOf(s.q.filters) {
		if slices.Contains(s.ancestors, other.filterBase) && !yield(other) {
			return
		}
	}
}

// inherited returns the parameters of the parents.
func (s *setting) inherited() url.Values {
	params := url.Values{}
	for parent := range s.parents {
		parent.write(params, parent.values)
	}
	return params
}

func (s *setting) under() string {
	params := s.inherited()
	for name, values := range params {
		params[name] = slices.Sorted(slices.Values(values))
	}
	return checksum(params.Encode())
}

func checksum(text string) string {
	return strconv.FormatUint(uint64(crc32.ChecksumIEEE([]byte(text))), 36)
}

// write adds the parameters under which the filter has values. With none, an empty one keeps a default away.
func (f *filterBase) write(params, values url.Values) {
	for part, texts := range values {
		params[f.param()+part] = texts
	}
	if len(values) == 0 && f.defaults != nil {
		params.Set(f.param(), "")
	}
}

// noFilters returns the parameters under which no filter is active.
func (q *query) noFilters() url.Values {
	params := url.Values{}
	for _, f := range q.filters {
		f.common().write(params, nil)
	}
	return params
}

func (s *setting) complain(message, part string, params ...any) {
	s.q.complain(message, s.param()+part, params...)
}

// texts returns what was given for a part. A form without scripts sends its empty inputs too.
func (s *setting) texts(part string) []string {
	return slices.DeleteFunc(slices.Clone(s.given[part]), func(text string) bool { return text == "" })
}

// one returns the text of a part that takes no more, or "".
func (s *setting) one(part string) string {
	texts := s.texts(part)
	if len(texts) > 1 {
		s.complain("table.problem.repeated", part)
	}
	return append(texts, "")[0]
}

// accept puts the one text of a part in force and returns it, if it is well formed.
func (s *setting) accept(part string, wellFormed func(text string) bool) string {
	text := s.one(part)
	if text != "" && !wellFormed(text) {
		s.complain("table.problem.malformed", part, "Value", brief(text))
		return ""
	}
	if text != "" {
		s.values.Set(part, text)
	}
	return text
}

func (s *setting) where(condition clause.Expression) {
	s.narrow = func(rows *gorm.DB) *gorm.DB { return rows.Where(dialect.All(condition)) }
}

func (s *setting) scoped(scope panel.Scope) {
	s.narrow = func(rows *gorm.DB) *gorm.DB {
		return s.q.within(rows, func(rows *gorm.DB) *gorm.DB { return scope(s.c(), rows) })
	}
}

// indicate adds the indicator of one value of a part.
func (s *setting) indicate(part, value, text string) {
	rest := maps.Clone(s.values)
	if rest[part] = slices.DeleteFunc(slices.Clone(rest[part]), func(other string) bool { return other == value }); len(rest[part]) == 0 {
		delete(rest, part)
	}
	s.indicators = append(s.indicators, indicator{text, rest})
}

func (s *setting) labelled(label, value string) string {
	return s.q.c.T("table.indicator", "Label", label, "Value", cut(value, 60))
}

// columnOf returns the column in which the user sees a format's field, or nil.
func (q *query) columnOf(format *display.Format) *column { return columnShowing(q.columns, format) }

func columnShowing(columns []*column, format *display.Format) *column {
	name := format.Field.Name()
	for _, col := range columns {
		if col.name == name && !col.linked {
			return col
		}
	}
	return nil
}
