package form

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/url"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel"
)

// Show puts the form in a view. key tells it from other copies in the same page, and
// may be "". start is the value to edit, or nil for a new one with the defaults. It
// travels through the browser as JSON, signed but readable, so it cannot hold a password.
//
// The form keeps the user's input when the view around it is drawn again, unless start
// has changed. A user whom it does not allow gets nothing.
func (s *Standalone[T]) Show(key string, start *T) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) (err error) {
		c := panel.From(ctx)
		switch {
		case c == nil || s.scope(c) == nil:
			return fmt.Errorf("form: %q is shown, but was not given to panel.New", s.name)
		case c.OnSite() && !s.public:
			return fmt.Errorf("form: %q is shown on the public site, so it must be Public", s.name)
		case !s.allows(c):
			return nil
		}
		from := origin{Key: key}
		if start != nil {
			if err := s.scope(c).refusePasswords(start); err != nil {
				return err
			}
			if from.Start, err = json.Marshal(start); err != nil {
				return err
			}
		}
		at := s.venue(c, true, from)
		form, err := s.fresh(c, at, start)
		if err != nil {
			return err
		}
		// The form is a region of its own, so that its tokens do not make the view around it stale.
		html, _, err := (&region.Frame{ID: at.name}).Render(ctx, form)
		if err != nil {
			return err
		}
		return region.Apart(ctx, w, "<!--"+at.name+" "+c.Fingerprint(string(from.Start))+"-->", templ.Raw(string(html)))
	})
}

func (s *Standalone[T]) scope(c *panel.Context) *scope {
	root, _ := c.Provided(s).(*scope)
	return root
}

func (s *Standalone[T]) fresh(c *panel.Context, at venue, start *T) (templ.Component, error) {
	sheet, err := openSheet(c, s.scope(c), at, erase.Record(start), &submission{})
	if err != nil {
		return nil, err
	}
	return sheet.render()
}

func (s *Standalone[T]) pageStart(c *panel.Context) (*T, error) {
	if s.start == nil {
		return nil, nil
	}
	return s.start(c)
}

func (s *Standalone[T]) render(c *panel.Context, form templ.Component) error {
	return c.Render(panel.Page{Title: c.T(cmp.Or(s.title, model.Capital(model.Noun(s.name)))), Body: form})
}

func (s *Standalone[T]) showPage(c *panel.Context) error {
	start, err := s.pageStart(c)
	if err != nil {
		return err
	}
	form, err := s.fresh(c, s.venue(c, false, origin{}), start)
	if err != nil {
		return err
	}
	return s.render(c, form)
}

func (s *Standalone[T]) postPage(c *panel.Context) error {
	start, err := s.pageStart(c)
	if err != nil {
		return err
	}
	at := s.venue(c, false, origin{})
	if saved, _, err := s.post(c, at, readSubmission(c, at.purpose), start); !saved || c.Redirected() {
		return err
	}
	return c.Redirect(at.address)
}

func (s *Standalone[T]) postEmbedded(c *panel.Context) error {
	post := readSubmission(c, s.venue(c, true, origin{}).purpose)
	from := post.state.origin
	if page, err := url.Parse(c.Header("Referer")); from.Back == "" && err == nil && strings.HasSuffix(c.Origin(), "//"+page.Host) {
		from.Back = "/" + strings.TrimLeft(page.RequestURI(), `/\`)
	}
	var start *T
	if from.Start != nil {
		if err := json.Unmarshal(from.Start, &start); err != nil {
			post.broken, from.Start = true, nil // The struct has changed since the page was drawn.
		}
	}
	saved, value, err := s.post(c, s.venue(c, true, from), post, start)
	switch {
	case !saved || c.Redirected():
		return err
	case !scripted(c) && c.OnSite():
		return c.Redirect(cmp.Or(from.Back, "/"))
	case !scripted(c):
		return c.Redirect(c.Local(from.Back, c.URL()))
	}
	return s.answerSaved(c, from, start, value)
}

// answerSaved empties the form, unless it edits a value, and tells the page's components.
func (s *Standalone[T]) answerSaved(c *panel.Context, from origin, start, value *T) (err error) {
	var event templ.Component = templ.NopComponent
	if value != nil {
		value, _ = s.scope(c).withoutPasswords(value).(*T)
		if event, err = s.Submitted().Carry(c, *value); err != nil {
			return err
		}
		if start != nil {
			start = value
			if from.Start, err = json.Marshal(value); err != nil {
				return err
			}
		}
	}
	form, err := s.fresh(c, s.venue(c, true, from), start)
	if err != nil {
		return err
	}
	c.SetHeader("Tungsten-Saved", "true")
	return c.Fragment(templ.Join(form, event))
}

// post answers anything but a save that has succeeded. value is nil for a repeated one.
func (s *Standalone[T]) post(c *panel.Context, at venue, post *submission, start *T) (saved bool, value *T, err error) {
	x := &exchange{c: c, scope: s.scope(c), venue: at, post: post, record: erase.Record(start)}
	x.save = func() error {
		return x.submitValue("form "+s.name+"?"+c.Form().Encode(), func(c *panel.Context, valid any) error {
			value, _ = valid.(*T)
			return chain(erase.Func(s.submit))(c, valid)
		})
	}
	outcome, err := x.run()
	if outcome.Form != nil && err == nil {
		err = s.render(c, outcome.Form)
	}
	return outcome.Saved, value, err
}
