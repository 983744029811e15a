package form

import (
	"errors"
	"net/http"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// exchange is one post of a form.
type exchange struct {
	c     *panel.Context
	scope *scope
	venue venue
	post  *submission
	// record is nil for a new one. reload, which may be nil, reads it again.
	record any
	reload func() (any, error)
	// save writes the form. It gets the sheet from [exchange.approved], inside its transaction.
	save func() error
	// stored is true if the save is given a stored record, though record is nil.
	stored bool
	// opened, which may be nil, is given that sheet before it is validated.
	opened func(*sheet) error
}

// scripted reports whether the form's script wants the form alone, or an answer.
func scripted(c *panel.Context) bool { return c.Header(region.RefreshHeader) != "" }

// newExchange reads the request's post, unless the form is only being opened.
func newExchange(c *panel.Context, root *scope, at venue, record any, opening bool) *exchange {
	x := &exchange{c: c, scope: root, venue: at, record: record, post: &submission{}}
	if !opening {
		x.post = readSubmission(c, at.purpose)
	}
	return x
}

// run saves, or else returns the form to show. If it does neither, it has answered by itself.
func (e *exchange) run() (Outcome, error) {
	s, err := e.handle()
	if s == nil || err != nil {
		return Outcome{Saved: err == nil && e.post.saves()}, err
	}
	form, err := s.render()
	if err != nil || !scripted(e.c) || e.post.values == nil {
		return Outcome{Form: form}, err
	}
	return Outcome{}, e.c.Fragment(form)
}

func (e *exchange) open(c *panel.Context, record any) (*sheet, error) {
	return openSheet(c, e.scope, e.venue, record, e.post)
}

// handle returns the sheet to draw, or nil if the post was saved or answered.
func (e *exchange) handle() (*sheet, error) {
	c := e.c
	if e.post.values == nil {
		return e.open(c, e.record)
	}
	if c.Resuming() || e.post.broken {
		return e.resume()
	}
	if e.post.saves() {
		if err := e.save(); err != nil {
			return e.explain(err)
		}
		return nil, nil
	}
	s, err := e.open(c, e.record)
	if err != nil {
		return nil, err
	}
	if e.post.verb == verbAsk {
		return nil, s.answer()
	}
	if e.post.verb == verbRun {
		if s, err = e.runAction(s); s == nil || err != nil {
			return nil, err
		}
	}
	if err := s.act(); err != nil {
		return nil, err
	}
	problems, err := s.validate(func(in *input) bool { return in.checked || in.excess })
	s.report(problems)
	return s, err
}

// resume shows the input again, and does nothing with it.
func (e *exchange) resume() (*sheet, error) {
	if !e.c.Resuming() {
		e.c.Status(http.StatusUnprocessableEntity)
	}
	s, err := e.open(e.c, e.record)
	if err == nil {
		s.notices = append(s.notices, themes.Notice{Title: e.c.T("form.resumed.title"), Text: e.c.T("form.resumed.text"), Color: themes.Info})
	}
	return s, err
}

func (s *sheet) answer() error {
	if in := s.find(s.post.argument); in != nil && !in.locked() {
		if answerer, ok := in.control.(answerer); ok {
			return answerer.answer(in, s.post.values.Get(askField))
		}
	}
	return panel.ErrNotFound
}

// approved works the form out against a record, as a save has locked it, and validates it.
func (e *exchange) approved(c *panel.Context, record any) (*sheet, error) {
	s, err := e.open(c, record)
	if err != nil {
		return nil, err
	}
	if e.opened != nil {
		if err := e.opened(s); err != nil {
			return nil, err
		}
	}
	if s.patch {
		if err := s.checkPicks(); err != nil {
			return nil, err
		}
	}
	return s, s.approve()
}

// explain puts the reason for a failed save in the form, so that the input is kept
// whatever went wrong. It returns an error only if there is no form to show.
func (e *exchange) explain(failure error) (_ *sheet, err error) {
	c := e.c
	if errors.Is(failure, panel.ErrNotFound) || errors.Is(failure, panel.ErrForbidden) || errors.Is(failure, panel.ErrRepeated) {
		return nil, failure
	}
	conflict, conflicts := errors.AsType[panel.Conflict](failure)
	if conflicts && e.reload != nil {
		if e.record, err = e.reload(); err != nil {
			return nil, err
		}
	}
	s, err := e.open(c, e.record)
	if err != nil {
		return nil, err
	}
	if conflicts {
		c.Status(http.StatusConflict)
		s.rebase(conflict)
		s.markConflicts()
	} else if invalid, ok := errors.AsType[panel.Invalid](failure); ok {
		c.Status(http.StatusUnprocessableEntity)
		s.report(invalid)
	} else {
		status, message := c.Explain(failure)
		c.Status(status)
		s.refuse(message)
	}
	s.reveal()
	return s, nil
}

// reveal goes to the first error, and says how many there are.
func (s *sheet) reveal() {
	marked := 0
	for in := range s.root.each {
		if in.problem == "" {
			continue
		}
		if marked++; marked == 1 {
			s.focus = in.id()
			s.openStepOf(in)
		}
	}
	if marked > 0 && s.notices == nil && s.conflicts == nil && s.post.saves() {
		s.refuse(s.c.T("form.invalid_fields", "Count", marked))
	}
}
