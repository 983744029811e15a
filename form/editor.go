package form

import (
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Editor serves a declared form. Its methods take the record that is being
// edited, loaded with [Editor.Find], or nil for one that is being created.
type Editor[T any] struct {
	source    *panel.Source[T]
	fields    []*field[T]
	relations []string
}

// Find reads a record with the relations that the form shows.
func (e *Editor[T]) Find(c *panel.Context, key string) (*T, error) {
	return e.source.Find(c, key, e.relations...)
}

// Show returns the form, filled from the record.
func (e *Editor[T]) Show(c *panel.Context, record *T) (templ.Component, error) {
	return e.open(c, record).render()
}

// Outcome is what became of a post.
type Outcome struct {
	// Key is the saved record's. It is empty if nothing was saved.
	Key string
	// Form is what to show instead, with the user's input. The status of the
	// response has been set to match: 422 if invalid, 409 on a conflict.
	Form templ.Component
}

// The buttons that do not save name themselves in actionField.
const (
	actionField     = "_action"
	actionFind      = "find"
	actionUseTheirs = "theirs:"
)

// Submit saves the posted form through the write path.
func (e *Editor[T]) Submit(c *panel.Context, record *T) (Outcome, error) {
	s := e.open(c, record)
	intact := s.receive()
	switch action := c.Form().Get(actionField); {
	case c.Resuming() || !intact:
		if !c.Resuming() {
			c.Status(http.StatusUnprocessableEntity)
		}
		s.notice = &themes.Notice{Title: c.T("form.resumed.title"), Text: c.T("form.resumed.text"), Color: themes.Info}
	case strings.HasPrefix(action, actionUseTheirs):
		s.revert(strings.TrimPrefix(action, actionUseTheirs))
	case action == actionFind:
	default:
		key, err := s.save()
		if err == nil {
			return Outcome{Key: key}, nil
		}
		if err := s.explain(err); err != nil {
			return Outcome{}, err
		}
	}
	form, err := s.render()
	return Outcome{Form: form}, err
}

func (s *sheet[T]) save() (string, error) {
	change := panel.Change[T]{Edits: s.edits, Relations: s.relations}
	if !s.creating {
		return s.source.Update(s.c, s.key, change)
	}
	// The CSRF token differs from page to page, so only a repeated post is equal.
	change.Once = s.source.Slug() + "?" + s.c.Form().Encode()
	return s.source.Create(s.c, change)
}

// explain puts the reason for a failed save in the form, so that the input is
// kept whatever went wrong. It returns an error only if there is no form to show.
func (s *sheet[T]) explain(failure error) (err error) {
	c := s.c
	if errors.Is(failure, panel.ErrNotFound) || errors.Is(failure, panel.ErrForbidden) {
		return failure
	}
	if conflict, ok := errors.AsType[panel.Conflict](failure); ok {
		c.Status(http.StatusConflict)
		if s.record, err = s.Find(c, s.key); err == nil {
			s.rebase(conflict)
		}
		return err
	}
	if invalid, ok := errors.AsType[panel.Invalid](failure); ok {
		c.Status(http.StatusUnprocessableEntity)
		s.problems = invalid
		return nil
	}
	status, message := c.Explain(failure)
	c.Status(status)
	s.notice = &themes.Notice{Title: c.T("form.invalid"), Text: message, Color: themes.Danger}
	return nil
}

// Options answers a select's search, whose parameters are "name" and "search".
func (e *Editor[T]) Options(c *panel.Context, record *T) error {
	s := e.open(c, record)
	i := slices.IndexFunc(s.fields, func(f *field[T]) bool { return f.name == c.QueryValue("name") })
	if i < 0 || !s.fields[i].format.Choices.Related() || s.fields[i].locked(c, s.record, s.creating) {
		return panel.ErrNotFound
	}
	offer, err := s.fields[i].format.Choices.Offer(c, s.record, nil, c.QueryValue("search"))
	if err != nil {
		return err
	}
	return c.JSON(offer)
}
