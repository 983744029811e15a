package form

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/themes"
)

// The fields of this file show all their options at once. One over a relation with
// more than 100 records becomes a searchable select.

// RadioField is radio buttons for one option.
type RadioField struct{ Choice[*RadioField] }

// Radio adds a radio button for each option.
func (f *Form[T]) Radio(target any) *RadioField {
	field := &RadioField{}
	return field.declare(field, f.scope, target, false, listed(themes.Radios, 1))
}

// Columns lays the options out in columns on a wide screen.
func (f *RadioField) Columns(columns int) *RadioField {
	f.node.setColumns(columns)
	f.control.look = listed(themes.Radios, columns)
	return f
}

// CheckboxListField is checkboxes for several options.
type CheckboxListField struct {
	Choices[*CheckboxListField]
}

// CheckboxList adds a checkbox for each option. With more than five, the user can tick all at once.
func (f *Form[T]) CheckboxList(target any) *CheckboxListField {
	field := &CheckboxListField{}
	return field.declare(field, f.scope, target, true, listed(themes.Checkboxes, 1))
}

// Columns lays the options out in columns on a wide screen.
func (f *CheckboxListField) Columns(columns int) *CheckboxListField {
	f.node.setColumns(columns)
	f.control.look = listed(themes.Checkboxes, columns)
	return f
}

func listed(draw func(themes.Field, []themes.Choice, int) templ.Component, columns int) look {
	return func(field themes.Field, choices []themes.Choice) templ.Component {
		return draw(field, choices, columns)
	}
}

// ToggleButtonsField is a row of buttons for one option.
type ToggleButtonsField struct {
	Choice[*ToggleButtonsField]
}

// ToggleButtons adds a button for each option, with its colour and icon.
func (f *Form[T]) ToggleButtons(target any) *ToggleButtonsField {
	field := &ToggleButtonsField{}
	return field.declare(field, f.scope, target, false, toggleButtons("radio"))
}

// MultiToggleButtonsField is a row of buttons for several options.
type MultiToggleButtonsField struct {
	Choices[*MultiToggleButtonsField]
}

// MultiToggleButtons is ToggleButtons of which several can be pressed.
func (f *Form[T]) MultiToggleButtons(target any) *MultiToggleButtonsField {
	field := &MultiToggleButtonsField{}
	return field.declare(field, f.scope, target, true, toggleButtons("checkbox"))
}

func toggleButtons(inputType string) look {
	return func(field themes.Field, choices []themes.Choice) templ.Component {
		return themes.ToggleButtons(field, choices, inputType)
	}
}
