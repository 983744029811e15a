package form

import (
	"cmp"
	"errors"
	"fmt"
	"unicode/utf8"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// PasswordField is a secret that users can set but not read.
type PasswordField struct {
	Field[*PasswordField]
	Affixes[*PasswordField]
	TextRules[*PasswordField]
	control *passwordControl
}

// Password adds an input that hides what is typed, with a button to reveal it. The
// stored value never reaches the browser, and an input that is left empty keeps it.
// Without [PasswordField.Hash], the text is stored as it is typed.
func (f *Form[T]) Password(target any) *PasswordField {
	control := &passwordControl{box: newBox(f.scope), checks: textChecks{scope: f.scope}, purpose: "new-password"}
	control.field = f.scope.add(f.scope.resolve(target, display.Text), control)
	field := &PasswordField{control: control}
	field.owner, field.box, field.checked, field.checks = field, &control.box, field, &control.checks
	return field.bind(field, control.field)
}

// Hash stores what hash returns for the password. It runs once for a save, after all
// rules have passed and before the form's and the model's hooks. It may return [Refuse].
func (f *PasswordField) Hash(hash func(password string) (string, error)) *PasswordField {
	f.control.hash = hash
	return f
}

// Unrevealable leaves out the button that shows what is typed.
func (f *PasswordField) Unrevealable() *PasswordField {
	f.control.unrevealable = true
	return f
}

// Autocomplete tells password managers what the field is for. The default is
// "new-password", which keeps them from filling in the user's own.
func (f *PasswordField) Autocomplete(purpose string) *PasswordField {
	f.control.purpose = purpose
	return f
}

type passwordControl struct {
	field        *field
	box          box
	checks       textChecks
	hash         func(string) (string, error)
	unrevealable bool
	purpose      string
}

func (*passwordControl) traits() traits { return traits{secret: true} }

// size is the longest password that the column holds, or 0.
func (p *passwordControl) size() int {
	if p.hash != nil {
		return 0
	}
	return p.field.accessor().Length()
}

func (p *passwordControl) check() error {
	switch accessor := p.field.accessor(); {
	case accessor.Kind != model.Text && accessor.Kind != model.Bytes:
		return fmt.Errorf("%s is neither text nor bytes, so it cannot hold a password", accessor)
	case p.field.initial != nil || p.field.lead != nil:
		return fmt.Errorf("%s is a password, which only the user can fill in; set any other in a hook", accessor)
	default:
		return p.checks.checkLengths(accessor, p.size())
	}
}

func (*passwordControl) texts(*panel.Context, any) []string { return nil }

// isSet reports whether a password is stored.
func (*passwordControl) isSet(in *input) bool {
	return !in.part.isNew() && model.Text.Format(in.initial) != ""
}

func (p *passwordControl) blank(in *input) bool { return len(in.texts) == 0 && !p.isSet(in) }

func (p *passwordControl) parse(in *input) (any, error) {
	if err := p.checks.apply(in.text(), p.size()); err != nil {
		return nil, err
	}
	return p.value(in.text())
}

func (p *passwordControl) value(text string) (any, error) {
	if p.field.accessor().Kind == model.Bytes {
		return []byte(text), nil
	}
	return parseValue(p.field.accessor(), text)
}

func (p *passwordControl) finish(in *input, value any) (any, error) {
	if p.hash == nil {
		return value, nil
	}
	hash, err := p.hash(in.text())
	if invalid, ok := errors.AsType[panel.Invalid](err); ok && len(invalid) > 0 {
		return nil, panel.Invalid{{Field: in.name, Message: invalid[0].Message, Params: invalid[0].Params}}
	} else if err != nil {
		return nil, err
	}
	if size, length := in.accessor().Length(), utf8.RuneCountInString(hash); size > 0 && length > size {
		return nil, fmt.Errorf("%s holds %d characters, but its hash has %d", in.accessor(), size, length)
	}
	return p.value(hash)
}

func (p *passwordControl) render(in *input) (templ.Component, error) {
	f := p.box.view(in)
	if p.isSet(in) && f.Locked() {
		f.Placeholder = in.c().T("input.password_set")
	} else if p.isSet(in) {
		f.Required, f.Placeholder = false, cmp.Or(f.Placeholder, in.c().T("input.password_kept"))
	}
	if !p.unrevealable && !f.Locked() {
		f.After = templ.Join(themes.Reveal(f), f.After)
	}
	// A spelling checker may send revealed text to a service.
	f.Attributes["autocomplete"], f.Attributes["spellcheck"], f.Attributes["autocapitalize"] = p.purpose, "false", "none"
	return themes.Input(f, "password"), nil
}

// passwords calls visit for each password that a record or one of its items holds.
func (s *scope) passwords(record any, visit func(field *model.Accessor, holder any)) {
	for _, f := range s.fields {
		if f.inner != nil {
			for _, item := range f.accessor().Items(record) {
				f.inner.passwords(item, visit)
			}
		} else if f.traits.secret && model.Text.Format(f.accessor().Get(record)) != "" {
			visit(f.accessor(), record)
		}
	}
}

// withoutPasswords returns a copy of record that may travel through the browser.
func (s *scope) withoutPasswords(record any) any {
	clone := s.model.Clone(record)
	s.detach(clone)
	s.passwords(clone, func(field *model.Accessor, holder any) { _ = field.Set(holder, nil) })
	return clone
}

// refusePasswords is an error if a record that is to travel through the browser holds one.
func (s *scope) refusePasswords(record any) (err error) {
	s.passwords(record, func(field *model.Accessor, _ any) {
		err = fmt.Errorf("form: %s is a password, and Show would send it to the browser; leave it empty, or use Page", field)
	})
	return err
}
