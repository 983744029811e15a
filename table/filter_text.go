package table

import (
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/themes"
)

// TextFilter searches one field.
type TextFilter struct{ Filter[*TextFilter] }

// TextFilter adds a filter with the parameter filter[NAME]. Each of its words must
// occur in the target, in any case and with any accents, as in the table's search.
func (t *Table[T]) TextFilter(target any) *TextFilter { return t.d.textFilter(target) }

func (t *declaration) textFilter(target any) *TextFilter {
	f := &TextFilter{}
	f.self, f.base = f, t.addFilter(&textFilter{}, t.queried(target, display.Text))
	return f
}

// InColumn puts the input under the heading of the target's column. It applies as the
// user types, and only for those who may see the column.
func (f *TextFilter) InColumn() *TextFilter {
	t, format, site := f.base.table, f.base.format, declare.Here()
	if f.base.place = inColumn; format.Field == nil || t.leavesOut(format.Field) {
		return f
	}
	t.checks = append(t.checks, func(t *declaration) {
		if t.extensions == nil && columnShowing(t.columns, format) == nil {
			t.mistakes.At(site, "InColumn needs a column for %s", format.Field)
		}
	})
	return f
}

// Default is the text that applies unless the address names the filter.
func (f *TextFilter) Default(text string) *TextFilter {
	f.base.defaults = always(url.Values{whole: {text}})
	return f
}

type textFilter struct{ filterBase }

func (*textFilter) takes(part string) bool { return part == whole }

func (f *textFilter) read(s *setting) error {
	if given := s.given[whole]; f.place == inColumn && len(given) == 2 {
		// The toolbar's form carries the value for a column that is not drawn. The column's own input comes later.
		s.given[whole] = given[1:]
	}
	text := s.phrase(whole)
	if strings.TrimSpace(text) != "" {
		s.values.Set(whole, text)
		s.where(model.Search(compared(f.format), text))
	}
	s.draw = func() (templ.Component, error) {
		c, field := s.q.c, s.field(whole)
		if f.place == inColumn {
			field.Label = s.q.columnOf(f.format).label(c)
		}
		if field.Value != "" {
			s.indicate(whole, text, s.labelled(field.Label, text))
		}
		field.Attributes["maxlength"] = c.Limits().SearchLength
		if f.place == inColumn {
			field.Bare, field.Placeholder = true, c.T("table.filter.search", "Label", inSentence(c, field.Label))
			field.Attributes["form"], field.Attributes["aria-label"] = s.q.state.place.formID(), field.Placeholder
		}
		return themes.Input(field, "search"), nil
	}
	return nil
}

// phrase returns the one text of a part, unless it is too long to look for.
func (s *setting) phrase(part string) string {
	text, limit := s.one(part), s.q.c.Limits().SearchLength
	if utf8.RuneCountInString(text) > limit {
		s.complain("table.problem.too_long", part, "Limit", limit)
		return ""
	}
	return text
}
