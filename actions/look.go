package actions

import (
	"regexp"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// setting is a constant, a function of the record, both, or neither.
type setting[V any] struct {
	value V
	given bool
	ask   func(c *panel.Context, record any) V
}

func (s *setting[V]) set(value V) { s.value, s.given = value, true }

// about is what a setting is asked about. For several records only constants count.
type about struct {
	c       *panel.Context
	record  any
	several bool
}

func (s setting[V]) get(of about, fallback V) V {
	switch {
	case s.ask != nil && !of.several:
		return s.ask(of.c, of.record)
	case s.given:
		return s.value
	default:
		return fallback
	}
}

// spoken is get for a text, which is translated unless a function has made it.
func spoken(s setting[string], of about, fallback string) string {
	if s.ask == nil || of.several {
		return of.c.T(s.get(of, fallback))
	}
	return s.get(of, fallback)
}

// look is an action's button.
type look struct {
	ownLabel, ownIcon, tooltip, shortcut setting[string]
	ownColor                             setting[themes.Color]
	style                                themes.Style
	url                                  func(c *panel.Context, record any) string
	newTab                               bool
}

// Label replaces the label, which is derived from the name.
func (a *Action[T]) Label(label string) *Action[T] {
	a.spec.ownLabel.set(label)
	return a
}

// LabelFunc makes the label depend on the request and the record.
func (a *Action[T]) LabelFunc(label func(c *panel.Context, record *T) string) *Action[T] {
	a.spec.ownLabel.ask = erase.Func(label)
	return a
}

// Icon is a name in the Heroicons outline set, or "" for none.
func (a *Action[T]) Icon(name string) *Action[T] {
	if a.spec.ownIcon.set(name); name != "" && !themes.HasIcon(name) {
		a.spec.mistakes.Add("the icon %q is not a name in the Heroicons outline set, such as \"truck\"", name)
	}
	return a
}

// IconFunc makes the icon depend on the request and the record.
func (a *Action[T]) IconFunc(name func(c *panel.Context, record *T) string) *Action[T] {
	a.spec.ownIcon.ask = erase.Func(name)
	return a
}

// Color colours the button, and the modal's icon and button.
func (a *Action[T]) Color(color themes.Color) *Action[T] {
	a.spec.ownColor.set(color)
	return a
}

// ColorFunc makes the colour depend on the request and the record.
func (a *Action[T]) ColorFunc(color func(c *panel.Context, record *T) themes.Color) *Action[T] {
	a.spec.ownColor.ask = erase.Func(color)
	return a
}

// Tooltip appears while the pointer rests on the button. It is also the reason that is given
// for a record of a selection for which the action is disabled.
func (a *Action[T]) Tooltip(text string) *Action[T] {
	a.spec.tooltip.set(text)
	return a
}

// TooltipFunc makes the tooltip depend on the request and the record.
func (a *Action[T]) TooltipFunc(text func(c *panel.Context, record *T) string) *Action[T] {
	a.spec.tooltip.ask = erase.Func(text)
	return a
}

var validShortcut = regexp.MustCompile(`^(mod\+)?(alt\+)?(shift\+)?([a-z0-9]|f[1-9]|f1[0-2]|enter|delete|backspace)$`)

// Shortcut presses the action by keys, such as "mod+shift+p", in which mod is Ctrl, or Cmd on a
// Mac. In a table it goes to the row that has the focus. Without mod or alt it waits until
// the user is not typing.
func (a *Action[T]) Shortcut(keys string) *Action[T] {
	if a.spec.shortcut.set(keys); !validShortcut.MatchString(keys) {
		a.spec.mistakes.Add("the shortcut %q must be any of mod+, alt+ and shift+, in that order, and then a small letter, a digit, f1 to f12, enter, delete or backspace", keys)
	}
	return a
}

// ShortcutFunc makes the shortcut depend on the request and the record.
func (a *Action[T]) ShortcutFunc(keys func(c *panel.Context, record *T) string) *Action[T] {
	a.spec.shortcut.ask = erase.Func(keys)
	return a
}

// Style draws the action as a button, a link or an icon, whatever is usual where it stands.
func (a *Action[T]) Style(style themes.Style) *Action[T] {
	a.spec.style = style
	return a
}

// URL makes the action a link.
func (a *Action[T]) URL(url string) *Action[T] {
	return a.URLFunc(func(*panel.Context, *T) string { return url })
}

// URLFunc makes the link's address depend on the request and the record.
func (a *Action[T]) URLFunc(url func(c *panel.Context, record *T) string) *Action[T] {
	a.spec.url = erase.Func(url)
	return a
}

// NewTab opens the link in a tab of its own.
func (a *Action[T]) NewTab() *Action[T] {
	a.spec.newTab = true
	return a
}
