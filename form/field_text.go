package form

import (
	"fmt"
	"maps"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/rules"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// TextField is one line of text.
type TextField struct {
	Field[*TextField]
	Affixes[*TextField]
	TextRules[*TextField]
	control *textControl
}

// Text adds a one-line input for a field of any scalar type.
func (f *Form[T]) Text(target any) *TextField {
	control := &textControl{format: f.scope.resolve(target, display.Text), box: newBox(f.scope), checks: textChecks{scope: f.scope}, attributes: templ.Attributes{}}
	field := &TextField{control: control}
	field.owner, field.box, field.checked, field.checks = field, &control.box, field, &control.checks
	return field.bind(field, f.scope.add(control.format, control))
}

// Email refuses text that is not an email address.
func (f *TextField) Email() *TextField {
	f.control.address("email", func(text string) string {
		if !rules.IsEmail(text) {
			return ""
		}
		return "mailto:" + url.PathEscape(text)
	})
	return f.add(rules.IsEmail, "invalid.email")
}

// URL refuses text that is not a whole address with one of the schemes. The
// default ones are http and https, and only those become links on the view page.
func (f *TextField) URL(schemes ...string) *TextField {
	for _, scheme := range schemes {
		if !rules.IsURL(scheme+"://example.com", scheme) {
			f.field.scope.mistakes.Add("%q is not a scheme in lower case, such as \"https\"", scheme)
		}
	}
	web := []string{"https", "http"}
	if len(schemes) == 0 {
		schemes = web
	}
	f.control.address("url", func(text string) string {
		if !rules.IsURL(text, web...) {
			return ""
		}
		return text
	})
	return f.add(func(text string) bool { return rules.IsURL(text, schemes...) }, "invalid.url", "Scheme", schemes[0])
}

// Phone refuses text that cannot be a phone number of any country. It stores the
// number as it is typed.
func (f *TextField) Phone() *TextField {
	f.control.address("tel", rules.PhoneLink)
	return f.add(rules.IsPhone, "invalid.phone")
}

// Mask shapes the text as it is typed, and refuses text that does not fill it. In
// pattern, 9 stands for a digit, a for a letter from A to Z and * for either. Any
// other character, or one after a !, stands for itself.
func (f *TextField) Mask(pattern string) *TextField {
	mask, err := rules.ParseMask(pattern)
	if err != nil {
		f.field.scope.mistakes.Add("the mask %q is wrong: %w", pattern, err)
	}
	f.control.mask, f.control.maskPattern = mask, pattern
	return f.Trim()
}

// Unmasked stores only the typed characters of a [TextField.Mask], without its fixed ones.
func (f *TextField) Unmasked() *TextField {
	f.control.unmasked = true
	return f
}

// Suggestions are offered as the user types. Any other text is accepted too.
func (f *TextField) Suggestions(texts ...string) *TextField {
	f.control.suggestions = constant(texts)
	return f
}

// SuggestionsFunc makes the suggestions depend on the request and the record.
func (f *TextField) SuggestionsFunc(texts func(c *panel.Context) []string) *TextField {
	f.control.suggestions = asked(texts)
	return f
}

// Trim drops the spaces around changed text. Email, URL, Phone and Mask imply it.
func (f *TextField) Trim() *TextField {
	f.control.trims = true
	return f
}

// Autocomplete lets the browser fill the field in. purpose is a value of HTML's
// attribute of that name, such as "postal-code".
func (f *TextField) Autocomplete(purpose string) *TextField {
	f.control.attributes["autocomplete"] = purpose
	return f
}

type textControl struct {
	format      *display.Format
	box         box
	checks      textChecks
	attributes  templ.Attributes
	trims       bool
	suggestions func(*part) []string
	// link returns where a stored text leads, or "".
	link func(text string) string

	mask        rules.Mask
	maskPattern string
	unmasked    bool
}

var _ viewer = (*textControl)(nil)

// address sets the field up for text that leads somewhere. It stays of the type
// "text", since the type "email" lets a browser rewrite an international domain.
func (t *textControl) address(keyboard string, link func(string) string) {
	t.trims, t.link = true, link
	maps.Copy(t.attributes, templ.Attributes{"inputmode": keyboard, "autocapitalize": "none", "spellcheck": "false"})
}

func (t *textControl) check() error {
	field := t.format.Field
	switch {
	case field.Kind == model.Link:
		return fmt.Errorf("%s is a relation; use Select for it", field)
	case t.unmasked && t.maskPattern == "":
		return fmt.Errorf("%s is Unmasked but has no Mask", field)
	case t.mask != nil:
		example, _ := t.unmask(t.mask.Example())
		if length, most := utf8.RuneCountInString(example), t.checks.most(field.Length()); most > 0 && length > most || length < t.checks.shortest {
			return fmt.Errorf("the mask %q makes texts of %d characters, which %s does not take", t.maskPattern, length, field)
		}
	}
	return t.checks.checkLengths(field, field.Length())
}

func (t *textControl) texts(_ *panel.Context, value any) []string {
	text := t.format.Field.Kind.Format(value)
	if shaped, _, ok := t.mask.Apply(text); ok && t.unmasked {
		text = shaped
	}
	return []string{text}
}

func (t *textControl) normal(texts []string) []string {
	text := lineBreaks.Replace(last(texts))
	if t.trims {
		text = strings.TrimSpace(text)
	}
	if len(texts) == 1 && texts[0] == text {
		return texts
	}
	return []string{text}
}

// unmask returns what is stored for text that was typed in the mask.
func (t *textControl) unmask(text string) (string, error) {
	shaped, bare, ok := t.mask.Apply(text)
	switch {
	case !ok:
		return "", Refuse("invalid.mask", "Example", t.mask.Example())
	case t.unmasked:
		return bare, nil
	default:
		return shaped, nil
	}
}

func (t *textControl) parse(in *input) (_ any, err error) {
	text := in.text()
	if t.mask != nil {
		if text, err = t.unmask(text); err != nil {
			return nil, err
		}
	}
	if err := t.checks.apply(text, t.format.Field.Length()); err != nil {
		return nil, err
	}
	return parseValue(t.format.Field, text)
}

func (t *textControl) render(in *input) (templ.Component, error) {
	f := t.box.view(in)
	if t.mask != nil {
		if f.After = templ.Join(f.After, themes.Mask(t.maskPattern)); t.mask.Numeric() {
			f.Attributes["inputmode"] = "numeric"
		}
	}
	if t.suggestions != nil && !in.locked() {
		texts := t.suggestions(in.part)
		in.variant += strings.Join(texts, "\x00")
		f.After = templ.Join(f.After, themes.Suggestions(f, texts))
		f.Attributes["list"] = f.ID + "-suggestions"
	}
	maps.Copy(f.Attributes, t.attributes)
	return themes.Input(f, "text"), nil
}

func (t *textControl) describe(in *input) string {
	if t.unmasked {
		return last(t.texts(in.c(), t.format.Field.Get(in.stored())))
	}
	return t.format.Value(in.c(), in.stored()).Label
}

func (t *textControl) show(in *input) (templ.Component, error) {
	text := t.describe(in)
	switch affixed := t.box.affixed(in, text); {
	case affixed != nil:
		return affixed, nil
	case t.link != nil && t.link(text) != "":
		return themes.LinkedValue(text, t.link(text)), nil
	case t.unmasked && text != "":
		return themes.AffixedValue("", text, ""), nil
	default:
		return nil, nil
	}
}
