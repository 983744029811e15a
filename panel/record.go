package panel

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel/access"
)

// RecordTitle names record, a pointer to any model, as its home source does.
func (c *Context) RecordTitle(record any) string {
	t := reflect.TypeOf(record).Elem()
	s := c.panel.sources[t]
	if s == nil {
		m, err := model.Parse(c.panel.db, t)
		if err != nil {
			return t.Name()
		}
		s = new(describe(m))
	}
	return s.Title(c, record)
}

// Title names a record for people.
func (s AnySource) Title(c *Context, record any) (title string) {
	if named, ok := record.(fmt.Stringer); s.title != nil {
		title = s.title(record)
	} else if ok {
		title = named.String()
	} else {
		title = model.Join(record, s.model.Titles)
	}
	switch {
	case strings.TrimSpace(title) != "":
		return title
	case !s.Keyed():
		return c.T(model.Capital(s.noun))
	default:
		return c.T("resource.untitled", "Noun", model.Capital(s.noun), "Key", s.model.Key.Readable(record))
	}
}

// RecordURL returns the address of the view page of record, a pointer to a
// model. It is "" if the model has no source that this user may view.
func (c *Context) RecordURL(record any) string {
	s := c.panel.sources[reflect.TypeOf(record).Elem()]
	if s == nil || !s.Keyed() || s.model.Trashed(record) || !s.Allows(c, access.View, record) {
		return ""
	}
	return c.URL(s.slug, s.model.Key.Of(record))
}

// PageURL returns the address at which a record of the source is viewed, or "" if there is none.
func (s AnySource) PageURL(c *Context, record any) string {
	switch {
	case !s.Keyed(), s.aside && s.home == nil:
		return ""
	case s.aside:
		return s.home.URL(c, s.Key(record))
	default:
		return s.URL(c, s.Key(record))
	}
}

// Identity returns the members that name a record in JSON: _key and _url, if it has them.
func (s AnySource) Identity(c *Context, record any) map[string]any {
	members := map[string]any{}
	if s.Keyed() {
		members["_key"] = s.Key(record)
	}
	if address := s.PageURL(c, record); address != "" {
		members["_url"] = address
	}
	return members
}
