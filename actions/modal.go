package actions

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// modal is what an action shows before it runs.
type modal struct {
	// opens is whether anything has asked for a modal.
	opens                        bool
	heading, description, submit setting[string]
	width                        themes.Width
	slideOver                    bool
	content                      func(c *panel.Context, record any) templ.Component
	form                         form.Declaration
	input                        func(r *panel.Registry) (asker, error)
}

// Modal makes [Create], [Edit] or [View] open a modal instead of their page. So does any
// setting of the modal, and any hook.
func (a *Action[T]) Modal() *Action[T] {
	a.spec.opens = true
	return a
}

// Confirm asks before the action runs. description stands below the question, and may be "".
func (a *Action[T]) Confirm(description string) *Action[T] { return a.Description(description) }

// Heading replaces the modal's title.
func (a *Action[T]) Heading(heading string) *Action[T] {
	a.spec.heading.set(heading)
	return a.Modal()
}

// HeadingFunc makes the title depend on the request and the record.
func (a *Action[T]) HeadingFunc(heading func(c *panel.Context, record *T) string) *Action[T] {
	a.spec.heading.ask = erase.Func(heading)
	return a.Modal()
}

// Description stands below the modal's title.
func (a *Action[T]) Description(text string) *Action[T] {
	a.spec.description.set(text)
	return a.Modal()
}

// DescriptionFunc makes the description depend on the request and the record.
func (a *Action[T]) DescriptionFunc(text func(c *panel.Context, record *T) string) *Action[T] {
	a.spec.description.ask = erase.Func(text)
	return a.Modal()
}

// SubmitLabel replaces the label of the modal's button.
func (a *Action[T]) SubmitLabel(label string) *Action[T] {
	a.spec.submit.set(label)
	return a.Modal()
}

// Width replaces the modal's width, which is wide for a record's form or entries, and medium
// for other forms and for content.
func (a *Action[T]) Width(width themes.Width) *Action[T] {
	a.spec.width = width
	return a.Modal()
}

// SlideOver opens the modal as a panel at the side of the screen.
func (a *Action[T]) SlideOver() *Action[T] {
	a.spec.slideOver = true
	return a.Modal()
}

// Content shows a view in the modal, above any form. If the action does not run, the modal has no buttons.
func (a *Action[T]) Content(content func(c *panel.Context, record *T) templ.Component) *Action[T] {
	a.spec.content = erase.Func(content)
	return a.Modal()
}

// Form edits the record in the modal, with these fields in place of the resource's. Over a
// selection, the user picks which of them to change.
func (a *Action[T]) Form(declaration func(f *form.Form[T], record *T)) *Action[T] {
	if a.spec.form = form.Fields(declaration); a.spec.kind == own {
		a.spec.kind = editing
	}
	return a.Modal()
}

// Ask is [New] for an action whose modal is a form over the plain struct In, which may be a
// wizard. run is as in [Action.Run], and gets the valid input too. The form's BeforeFill and
// its other functions find the record with [Record].
func Ask[T, In any](name string, declaration func(f *form.Form[In], input *In), run func(c *panel.Context, record *T, input *In) error) *Action[T] {
	a := New[T](name).Modal()
	a.spec.input = asking(declaration, func(c *panel.Context, record any, input *In) error { return run(c, erase.As[T](record), input) })
	return a
}

func asking[In any](declaration func(*form.Form[In], *In), run func(*panel.Context, any, *In) error) func(*panel.Registry) (asker, error) {
	return func(r *panel.Registry) (asker, error) {
		prompt, err := form.NewPrompt(r, declaration)
		return func(c *panel.Context, at form.Place, long bool, perform func(*panel.Context, hook) error) (form.Outcome, error) {
			submit := func(c *panel.Context, input *In) error {
				return perform(c, func(c *panel.Context, record any) error { return run(c, record, input) })
			}
			if long {
				return prompt.ServeThen(c, at, submit)
			}
			return prompt.Serve(c, at, submit)
		}, err
	}
}

// asker serves the form of [Ask], and has perform do the work with a valid input.
type asker func(c *panel.Context, at form.Place, long bool, perform func(c *panel.Context, work hook) error) (form.Outcome, error)
