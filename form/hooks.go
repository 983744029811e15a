package form

import "github.com/tungsten-panel/tungsten/panel"

type hook func(c *panel.Context, record any) error

// BeforeFill changes what the form opens with. It gets a copy of the record, and what
// it sets in the form's fields counts as typed by the user. It runs whenever the
// form is drawn or saved, so it must change nothing else. An error, such as that of
// [panel.Halt], is shown in place of the form.
func (f *Form[T]) BeforeFill(fn func(c *panel.Context, record *T) error) {
	f.addHook(&f.scope.beforeFill, fn)
}

// BeforeSave runs in the save's transaction, with the record as it is about to be
// written. What it sets is written too. [panel.Halt] and [panel.Invalid] stop the
// save, and the form is shown again with their message and the user's input.
func (f *Form[T]) BeforeSave(fn func(c *panel.Context, record *T) error) {
	f.addHook(&f.scope.beforeSave, fn)
}

// AfterSave is BeforeSave for the record as it was written, with its key. An error
// still undoes the whole save.
func (f *Form[T]) AfterSave(fn func(c *panel.Context, record *T) error) {
	f.addHook(&f.scope.afterSave, fn)
}

func (f *Form[T]) addHook(hooks *[]hook, fn func(c *panel.Context, record *T) error) {
	if f.scope.owner != nil {
		f.scope.mistakes.Add("a hook belongs to the whole form, not to a repeater's item")
		return
	}
	*hooks = append(*hooks, func(c *panel.Context, record any) error {
		typed, _ := record.(*T)
		return fn(c, typed)
	})
}

func runHooks(hooks []hook, c *panel.Context, record any) error {
	for _, hook := range hooks {
		if err := hook(c, record); err != nil {
			return err
		}
	}
	return nil
}
