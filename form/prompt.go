package form

import (
	"reflect"
	"slices"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Prompt is a form over a plain struct that asks for the input of something else, as of an action.
type Prompt[T any] struct{ scope *scope }

// NewPrompt runs a declaration, and returns the prompt or all of the declaration's mistakes.
func NewPrompt[T any](r *panel.Registry, declare func(f *Form[T], value *T)) (*Prompt[T], error) {
	m, err := model.Struct(reflect.TypeFor[T]())
	if err != nil {
		return nil, err
	}
	s := newScope(&declaration{registry: r}, m, nil)
	declareIn(s, declare)
	return &Prompt[T]{s}, s.check()
}

// Serve shows the form or takes its post. submit gets a valid value, inside the transaction
// and between the form's hooks. Its error is shown in the form, with the user's input.
func (p *Prompt[T]) Serve(c *panel.Context, at Place, submit func(c *panel.Context, value *T) error) (Outcome, error) {
	x := newExchange(c, p.scope, at.venue(""), nil, at.Opening)
	x.save = func() error { return x.submitValue(at.Once, erase.Func(submit)) }
	return x.run()
}

// ServeThen is [Prompt.Serve] for long work, which starts once the value's transaction has committed.
func (p *Prompt[T]) ServeThen(c *panel.Context, at Place, work func(c *panel.Context, value *T) error) (Outcome, error) {
	x := newExchange(c, p.scope, at.venue(""), nil, at.Opening)
	x.save = func() error {
		var valid any
		keep := func(_ *panel.Context, value any) error {
			valid = value
			return nil
		}
		if err := x.submitValue("", keep); err != nil {
			return err
		}
		return erase.Func(work)(c, valid)
	}
	return x.run()
}

// submitValue is the save of a form over a plain struct.
func (e *exchange) submitValue(once string, submit hook) error {
	_, err := e.c.Transact(once, func(c *panel.Context) (string, error) {
		s, err := e.approved(c, e.record)
		if err != nil {
			return "", err
		}
		if err := chain(append(slices.Clip(s.beforeSave), submit)...)(c, s.root.draft); err != nil {
			return "", err
		}
		return "", s.saved(c, s.root.draft)
	})
	return err
}
