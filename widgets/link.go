package widgets

import (
	"net/url"
	"slices"
	"strconv"
	"strings"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// link leads from a metric's figures to their rows in a list. The list asks it for the metric's own
// conditions, so it needs no filter for them, and shows exactly the rows that were counted.
type link struct {
	name   string
	metric metric
	at     *placed
	list   *table.List
	// here is whether the widget stands on that list.
	here bool
}

// subset is the rows behind one figure: on some days or in one hour, and with values of the metric's fields.
type subset struct {
	days       Days
	start, end time.Time
	by, split  *string
}

// text has four parts with commas between them: two days or two Unix times, and two values that each follow an equals sign.
func (s subset) text() string {
	parts := []string{dayText(s.days.First), dayText(s.days.Last), "", ""}
	if !s.start.IsZero() {
		parts[0], parts[1] = strconv.FormatInt(s.start.Unix(), 10), strconv.FormatInt(s.end.Unix(), 10)
	}
	for i, value := range []*string{s.by, s.split} {
		if value != nil {
			parts[2+i] = "=" + url.QueryEscape(*value)
		}
	}
	return strings.TrimRight(strings.Join(parts, ","), ",")
}

func parseSubset(text string) (s subset, ok bool) {
	parts := strings.Split(text+",,,", ",")
	if s.days, ok = parseDays(parts[0], parts[1]); !ok {
		start, startErr := strconv.ParseInt(parts[0], 10, 36)
		end, endErr := strconv.ParseInt(parts[1], 10, 36)
		s, ok = subset{start: time.Unix(start, 0), end: time.Unix(end, 0)}, startErr == nil && endErr == nil
	}
	for i, into := range []**string{&s.by, &s.split} {
		if escaped, given := strings.CutPrefix(parts[2+i], "="); given {
			value, err := url.QueryUnescape(escaped)
			*into, ok = &value, ok && err == nil && model.Storable(value)
		}
	}
	return s, ok && s.text() == text
}

// addresses returns the function that gives a figure's address, which for a nil link is "".
func (l *link) addresses(c *panel.Context) (func(subset) string, error) {
	if l == nil {
		return func(subset) string { return "" }, nil
	}
	address, err := l.list.SubsetURL(c, l.name, l.here)
	return func(s subset) string { return address(s.text()) }, err
}

// subset implements [table.Subset].
func (l *link) subset(c *panel.Context, argument string) (string, panel.Scope, error) {
	s, ok := parseSubset(argument)
	f, err := l.metric.resolve(l.list.Source().Shape())
	if page := l.at.board.config.Allow; !ok || err != nil || page == nil || !page(c) || !l.at.allows(c) {
		return "", nil, err
	}
	var conditions []clause.Expression
	var words []string
	switch timed := s.days != (Days{}) || !s.start.IsZero(); {
	case !timed:
	case f.time == nil:
		return "", nil, nil
	case s.start.IsZero():
		conditions, words = append(conditions, f.time.Field.Between(s.days.Bounds(f.time.Zone(c)))), append(words, s.days.words(c))
	default:
		conditions, words = append(conditions, f.time.Field.Between(s.start, s.end)), append(words, c.Locale().DateTime(f.time.Local(c, s.start)))
	}
	for i, value := range []*string{s.by, s.split} {
		if value == nil {
			continue
		}
		condition, label, err := named(c, []*display.Format{f.by, f.split}[i], *value)
		if condition == nil {
			return "", nil, err
		}
		conditions, words = append(conditions, condition), append(words, label)
	}
	label := c.T(l.at.title)
	if words != nil {
		label = c.T("table.indicator", "Label", label, "Value", strings.Join(words, " · "))
	}
	within := func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where(dialect.All(conditions...)) }
	return label, panel.Scopes(append(slices.Clip(l.metric.scopes), within)...), nil
}

// named returns the condition and the label of a group. The condition is nil if there can be no such group.
func named(c *panel.Context, f *display.Format, value string) (condition clause.Expression, label string, err error) {
	if f == nil {
		return nil, "", nil
	}
	if value == "" {
		condition, err = having(f, value)
	} else if _, wrong := stored(f).Parse(value); wrong == nil {
		condition, err = stored(f).OneOf(c.DB(), value)
	}
	if condition == nil || err != nil {
		return nil, "", err
	}
	choices, err := choicesOf(c, f, []string{value})
	if err != nil {
		return nil, "", err
	}
	return condition, choices[0].Label, nil
}
