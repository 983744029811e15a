package table

import (
	"net/mail"
	"net/url"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// LinkColumn shows a value that leads somewhere.
type LinkColumn struct{ Column[*LinkColumn] }

// Link adds a column for a web or email address, or for a belongs-to relation, which leads to
// its record for those who may view that. Any other text is shown as it is.
func (t *Table[T]) Link(target any) *LinkColumn { return t.d.link(target) }

func (t *declaration) link(target any) *LinkColumn {
	c, col := &LinkColumn{}, t.add(target, display.Text)
	if field := col.format.Field; field != nil && field.Across != nil {
		t.mistakes.Add("%s has a value for each related record, and a link leads to one place", field)
	}
	col.url = func(r *row) string {
		if field := col.format.Field; field.Kind != model.Link {
			return addressIn(strings.TrimSpace(col.words(r)))
		} else if related := field.Related(col.subject(r)); related != nil {
			return r.c.RecordURL(related)
		}
		return ""
	}
	return c.bind(c, col)
}

func addressIn(text string) string {
	if address, err := url.Parse(text); err == nil && address.Host != "" && (address.Scheme == "http" || address.Scheme == "https") {
		return text
	}
	if address, err := mail.ParseAddress(text); err == nil && address.Address == text {
		return "mailto:" + url.PathEscape(text)
	}
	return ""
}
