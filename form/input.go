package form

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// input is a field of one part.
type input struct {
	*field
	part *part
	// name is the field's, after the prefix of its item.
	name string

	// initial is the stored value, or the default. opening is the texts that a fresh form shows.
	initial any
	opening []string
	// current is what the user would see on opening the form now, and before their state.
	current  seen
	before   entry
	wasShown bool
	// posted counts if received, and assigned if the server has replaced the texts.
	posted   []string
	received bool
	assigned *[]string
	// cell is a row's name for an option, and misfit why it means none.
	cell   string
	misfit error

	// The rest is worked out in each pass.
	hidden, disabled, required bool
	texts                      []string
	seen                       seen
	led                        string
	// unfit holds those of the texts that a preparer has found not to be on offer.
	unfit []string
	// writes is whether a save would store value. If the texts are refused, value is nil.
	writes  bool
	value   any
	refusal error
	outcome outcome

	// checked is whether the input shows its errors before the next save.
	checked bool
	problem string
	// variant tells the browser when to replace the control, which it otherwise leaves
	// alone while the form follows the user's input.
	variant string
	// memo is the control's own.
	memo any

	repetition
}

func (in *input) c() *panel.Context { return in.part.sheet.c }

// stored is the record as it is stored, or a new one.
func (in *input) stored() any { return in.part.base }

// text is the one text of a control that takes no more.
func (in *input) text() string { return last(in.texts) }

func (in *input) locked() bool { return in.disabled || in.readOnly }

func (in *input) id() string { return in.part.sheet.id("field-" + url.QueryEscape(in.name)) }

// view is the input as the theme's components take it.
func (in *input) view() themes.Field {
	f := themes.Field{
		ID: in.id(), Name: in.name, Label: in.label(in.part), Value: in.text(), Values: in.texts, Error: in.problem,
		Required: in.required, Disabled: in.disabled, ReadOnly: in.readOnly && !in.disabled, Bare: true,
		Attributes: templ.Attributes{},
	}
	if in.help != nil {
		f.Help = in.help(in.part)
	}
	if in.hint != nil {
		f.Hint = in.hint(in.part)
	}
	if in.part.sheet.focus == f.ID {
		f.Attributes["autofocus"] = true
	}
	return f
}

func (in *input) normal(texts []string) []string {
	if normalizer, ok := in.control.(normalizer); ok {
		texts = normalizer.normal(texts)
	} else {
		texts = []string{lineEndings.Replace(last(texts))}
	}
	if len(texts) == 1 && texts[0] == "" {
		return nil
	}
	return texts
}

func (in *input) textsOf(value any) []string {
	texts := in.control.texts(in.c(), value)
	for i, text := range texts {
		// HTML can carry neither a NUL nor bytes that are not UTF-8.
		if !model.Storable(text) {
			texts = slices.Clone(texts)
			texts[i] = strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", "\uFFFD")
		}
	}
	return in.normal(texts)
}

// print returns the fingerprint of texts.
func (in *input) print(texts []string) string {
	if in.traits.unordered {
		texts = slices.Sorted(slices.Values(texts))
	}
	if in.part.sheet.row != nil {
		return cmp.Or(strings.Join(texts, "\x00"), "\x00") // No browser will see it.
	}
	return in.c().Fingerprint(strings.Join(texts, "\x00"))
}

// touched reports whether the input has changed since it was shown.
func (in *input) touched() bool {
	if in.inner != nil {
		return in.rearranged() || slices.ContainsFunc(in.items, (*part).touched)
	}
	return in.accessor() != nil && in.print(in.texts) != in.seen.Text
}

func (p *part) touched() bool {
	return slices.ContainsFunc(p.inputs, func(in *input) bool { return in != nil && !in.hidden && !in.disabled && in.touched() })
}

// changed reports whether the input has changed since the last exchange.
func (in *input) changed() bool { return in.print(in.texts) != cmp.Or(in.before.Last, in.seen.Text) }

// typed is touched for the post alone, before any pass and whether or not the input is visible.
func (in *input) typed() bool {
	if in.inner != nil {
		return in.rearranged() || slices.ContainsFunc(in.items, (*part).typed)
	}
	shown := in.current.Text
	if in.wasShown {
		shown = in.before.Text
	}
	return in.received && in.print(in.posted) != shown
}

func (p *part) typed() bool {
	return slices.ContainsFunc(p.inputs, func(in *input) bool { return in != nil && in.typed() })
}

// carried reports whether a hidden input holds what the user typed while they saw it.
func (in *input) carried() bool { return in.wasShown && in.typed() }
