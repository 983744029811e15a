package form

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Affixes is what a field of one line can show in its box, beside its value.
type Affixes[Self any] struct {
	owner Self
	box   *box
}

// Placeholder is shown while the input is empty.
func (a *Affixes[Self]) Placeholder(text string) Self {
	a.box.placeholder = text
	return a.owner
}

// Prefix stands before the value, here and on the view page. It is not stored.
func (a *Affixes[Self]) Prefix(text string) Self {
	a.box.prefix = spoken(text)
	return a.owner
}

// PrefixFunc makes the prefix depend on the request and the record.
func (a *Affixes[Self]) PrefixFunc(text func(c *panel.Context) string) Self {
	a.box.prefix = asked(text)
	return a.owner
}

// Suffix stands after the value, here and on the view page. It is not stored.
func (a *Affixes[Self]) Suffix(text string) Self {
	a.box.suffix = spoken(text)
	return a.owner
}

// SuffixFunc makes the suffix depend on the request and the record.
func (a *Affixes[Self]) SuffixFunc(text func(c *panel.Context) string) Self {
	a.box.suffix = asked(text)
	return a.owner
}

// PrefixIcon puts an icon at the start of the box.
func (a *Affixes[Self]) PrefixIcon(name string) Self {
	a.box.prefixIcon = a.box.icon(name)
	return a.owner
}

// SuffixIcon puts an icon at the end of the box.
func (a *Affixes[Self]) SuffixIcon(name string) Self {
	a.box.suffixIcon = a.box.icon(name)
	return a.owner
}

// box holds the settings of [Affixes].
type box struct {
	scope                  *scope
	placeholder            string
	prefix, suffix         func(*part) string
	prefixIcon, suffixIcon string
}

func newBox(s *scope) box { return box{scope: s, prefix: constant(""), suffix: constant("")} }

func (b *box) icon(name string) string {
	if !themes.HasIcon(name) {
		b.scope.mistakes.Add("there is no icon %q", name)
	}
	return name
}

// view is [input.view] with the affixes.
func (b *box) view(in *input) themes.Field {
	f := in.view()
	f.Placeholder, f.Prefix, f.Suffix = in.c().T(b.placeholder), b.prefix(in.part), b.suffix(in.part)
	f.Before, f.After = themes.AffixIcon(b.prefixIcon), themes.AffixIcon(b.suffixIcon)
	in.variant += f.Prefix + "\x00" + f.Suffix + "\x00"
	return f
}

// affixed draws text between the affixes for a view page. It is nil if either is missing.
func (b *box) affixed(in *input, text string) templ.Component {
	prefix, suffix := b.prefix(in.part), b.suffix(in.part)
	if text == "" || prefix+suffix == "" {
		return nil
	}
	return themes.AffixedValue(prefix, text, suffix)
}
