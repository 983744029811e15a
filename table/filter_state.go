package table

import (
	"net/url"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// mostValues bounds a repeated parameter, well below what a statement can bind.
const mostValues = 200

// readFilter takes the nth value of a parameter into the state, if it is a filter's.
func (q *query) readFilter(name, value string, nth int) (known bool, _ error) {
	for _, f := range q.filters {
		i := slices.IndexFunc(f.params(), func(p param) bool { return p.name == name })
		switch {
		case i < 0:
			continue
		case value == "": // A form without scripts sends its empty inputs too.
		case nth > 1 && !f.params()[i].repeatable:
			q.complain("table.problem.repeated", name)
		case nth > mostValues:
			q.complain("table.problem.too_many", name, "Limit", mostValues)
		default:
			accepted, ok, err := f.accept(q.c, name, value)
			if !ok {
				q.complain("table.problem.malformed", name, "Value", brief(value))
			} else if !slices.Contains(q.state.filters[name], accepted) {
				q.state.filters.Add(name, accepted)
			}
			return true, err
		}
		return true, nil
	}
	return false, nil
}

// settleFilters runs once the whole address has been read, and adds each active filter to the narrowings.
func (q *query) settleFilters() error {
	for _, f := range q.filters {
		if !slices.ContainsFunc(f.params(), func(p param) bool { return q.state.filters.Has(p.name) }) {
			continue
		}
		condition, err := f.condition(q.c, q.state.filters)
		if err != nil {
			return err
		}
		q.narrowings = append(q.narrowings, func(rows *gorm.DB) *gorm.DB { return rows.Where(dialect.All(condition)) })
	}
	return nil
}

// noFilters returns the parameters under which no filter is active.
func (q *query) noFilters() url.Values { return nil }

func (s *state) dropFilter(param, value string) {
	s.filters[param] = slices.DeleteFunc(slices.Clone(s.filters[param]), func(v string) bool { return v == value })
}
