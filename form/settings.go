package form

import (
	"encoding/json"
	"errors"
	"maps"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// Settings is a page that edits one value of the struct T for the whole panel. It is a [panel.Plugin].
//
// The value is stored as JSON in Tungsten's own tables, so a field that is renamed needs a json tag with its old name.
type Settings[T any] struct {
	form     *Standalone[T]
	defaults T
}

// NewSettings declares the page at the path /name. It needs the ability to update name, unless
// [Settings.Allow] says otherwise. defaults hold until the page is saved, and for fields that are added later.
func NewSettings[T any](name, title string, defaults T, declaration func(f *Form[T], value *T)) *Settings[T] {
	s := &Settings[T]{defaults: defaults}
	s.form = NewStandalone(name, declaration).Page("/"+name, title, s.Get).Submit("form.save", s.save).
		Allow(func(c *panel.Context) bool { return c.Can(access.Update, name) })
	s.form.pageOnly = true
	return s
}

// Allow says which signed-in users get the page. It is asked on each request.
func (s *Settings[T]) Allow(allow func(c *panel.Context) bool) *Settings[T] {
	s.form.Allow(allow)
	return s
}

// Navigation links the page from the sidebar.
func (s *Settings[T]) Navigation(icon, group string) *Settings[T] {
	s.form.Navigation(icon, group)
	return s
}

// Register implements [panel.Plugin].
func (s *Settings[T]) Register(r *panel.Registry) error {
	if _, err := json.Marshal(s.defaults); err != nil {
		return s.form.site.Errorf("the settings %q cannot be stored as JSON: %w", s.form.name, err)
	}
	return s.form.Register(r)
}

// Get returns a copy of the present value, for any user. The read is cached, and a live page follows it.
// Outside a request, [panel.Panel.As] gives a Context.
func (s *Settings[T]) Get(c *panel.Context) (*T, error) {
	var stored map[string]json.RawMessage
	if err := c.Setting(s.form.name, &stored); err != nil {
		return nil, err
	}
	// Each stored field replaces its default whole. Decoding over the defaults would merge their maps, and change them.
	var fields map[string]json.RawMessage
	if err := recode(s.defaults, &fields); err != nil {
		return nil, err
	}
	maps.Copy(fields, stored)
	value := new(T)
	return value, recode(fields, value)
}

func recode(from, into any) error {
	document, err := json.Marshal(from)
	if err != nil {
		return err
	}
	return json.Unmarshal(document, into)
}

func (s *Settings[T]) save(c *panel.Context, value *T) error {
	// A field that JSON omits when it is empty must not fall back to its default.
	var usual, fields map[string]json.RawMessage
	if err := errors.Join(recode(s.defaults, &usual), recode(value, &fields)); err != nil {
		return err
	}
	for name := range usual {
		if fields[name] == nil {
			fields[name] = json.RawMessage("null")
		}
	}
	c.Toast(themes.Notice{Title: c.T("settings.saved"), Color: themes.Success})
	return c.SetSetting(s.form.name, fields)
}
