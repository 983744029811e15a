package form

import (
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// page is a form ready to be drawn.
type page struct {
	action, cancel string
	submit         string
	state          string
	notices        []themes.Notice
	inputs         []templ.Component
}

func (s *sheet[T]) render() (_ templ.Component, err error) {
	c, slug := s.c, s.source.Slug()
	p := page{action: c.URL(slug, s.key, "edit"), cancel: c.URL(slug), submit: c.T("form.save")}
	if s.creating {
		p.action, p.submit = c.URL(slug, "create"), c.T("form.create")
	}
	if !c.Can(access.View, slug) {
		p.cancel = c.URL()
	}
	// A conflict is settled once the input shows the stored value.
	s.state.Conflicts = slices.DeleteFunc(s.state.Conflicts, func(name string) bool {
		return !slices.ContainsFunc(s.fields, func(f *field[T]) bool { return f.name == name && s.touched(f) })
	})
	if p.state, err = c.Sign(s.purpose(), s.state); err != nil {
		return nil, err
	}
	marked := 0
	for _, f := range s.fields {
		in := s.input(f)
		if in.Error != "" {
			marked++
			in.Attributes["autofocus"] = marked == 1
		}
		drawn, err := f.control.render(c, in)
		if err != nil {
			return nil, err
		}
		p.inputs = append(p.inputs, drawn)
	}
	p.notices = s.notices(marked)
	return formPage(c, p), nil
}

func (s *sheet[T]) input(f *field[T]) input {
	c := s.c
	in := input{record: s.record, Field: themes.Field{
		ID: "field-" + url.QueryEscape(f.name), Name: f.name, Label: f.label(c, s.record), Value: s.texts[f.name], Help: f.help,
		Required: f.required, Disabled: f.locked(c, s.record, s.creating), Wide: f.wide, Attributes: templ.Attributes{},
	}}
	query := url.Values{"name": {f.name}}
	if !s.creating {
		query.Set("key", s.key)
	}
	in.optionsURL = c.URL(s.source.Slug(), "-", "field-options") + "?" + query.Encode()

	if i := slices.IndexFunc(s.problems, func(p panel.Problem) bool { return p.Field == f.name }); i >= 0 {
		in.Error = s.problems[i].Text(c.Locale(), in.Label)
	} else if slices.Contains(s.state.Conflicts, f.name) {
		in.Error, in.Footer = c.T("form.conflict.cleared"), useTheirs(c, f.name)
		if theirs := f.format.Value(c, s.record).Label; theirs != "" {
			in.Error = c.T("form.conflict.theirs", "Value", theirs)
		}
	}
	return in
}

// notices returns what is said above the form. marked counts the fields with errors.
func (s *sheet[T]) notices(marked int) []themes.Notice {
	c := s.c
	var notices []themes.Notice
	if s.notice != nil {
		notices = append(notices, *s.notice)
	}
	for _, problem := range s.problems {
		if !slices.ContainsFunc(s.fields, func(f *field[T]) bool { return f.name == problem.Field }) {
			text := problem.Text(c.Locale(), model.Capital(model.Noun(problem.Field)))
			notices = append(notices, themes.Notice{Title: c.T("form.invalid"), Text: text, Color: themes.Danger})
		}
	}
	switch {
	case len(s.state.Conflicts) > 0:
		notices = append(notices, themes.Notice{Title: c.T("form.conflict.title"), Text: c.T("form.conflict.text"), Color: themes.Warning})
	case marked > 0 && notices == nil:
		notices = append(notices, themes.Notice{Title: c.T("form.invalid"), Text: c.T("form.invalid_fields", "Count", marked), Color: themes.Danger})
	}
	return notices
}
