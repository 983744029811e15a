package table

import (
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// InputColumn lets the user change a field in its cell. A change is saved at once, as if the
// record's form had been posted with that field alone, so the form's rules, conditions and
// hooks hold, and so does the policy. Those who may not update the record see only the value.
type InputColumn struct{ Column[*InputColumn] }

// TextInput adds a column in which text or a number is typed.
func (t *Table[T]) TextInput(target any) *InputColumn { return t.d.input(target, textInput) }

// Select adds a column in which one of an enum's options, or a related record, is chosen.
func (t *Table[T]) Select(target any) *InputColumn { return t.d.input(target, selectInput) }

// Toggle adds a column of switches for a boolean.
func (t *Table[T]) Toggle(target any) *InputColumn { return t.d.input(target, toggleInput) }

// Checkbox is Toggle with boxes to tick.
func (t *Table[T]) Checkbox(target any) *InputColumn { return t.d.input(target, checkboxInput) }

// Values offers a Select values that are their own labels.
func (c *InputColumn) Values(values ...any) *InputColumn { return c.Options(choice.Values(values)...) }

// Options offers a Select values with labels.
func (c *InputColumn) Options(options ...panel.Option) *InputColumn {
	if c.column.input.control != selectInput {
		c.column.table.mistakes.Add("only a Select column has options")
	}
	c.column.declareOptions(options)
	return c
}

// DisabledFunc shows only the value in the rows for which disabled returns true, and refuses a change to them.
func (c *InputColumn) DisabledFunc(disabled func(c *panel.Context) bool) *InputColumn {
	c.column.input.disabled = forRow(disabled)
	return c
}

type control int

const (
	textInput control = iota
	selectInput
	toggleInput
	checkboxInput
)

// input is the part of a column that edits.
type input struct {
	control  control
	disabled func(*row) bool
	// cell is nil in a table that cannot be edited.
	cell *form.Cell
}

func (t *declaration) input(target any, kind control) *InputColumn {
	style := map[control]display.Style{toggleInput: display.Boolean, checkboxInput: display.Boolean}[kind]
	c, col, site := &InputColumn{}, t.add(target, style), declare.Here()
	col.input, col.pressable, col.kind = &input{control: kind}, true, "tg-editable"
	if field := col.format.Field; field != nil {
		if kind == textInput && field.Kind.Numeric() {
			col.format.Style = display.Number
		}
		t.checks = append(t.checks, func(t *declaration) { t.checkInput(col, site) })
	}
	return c.bind(c, col)
}

func (t *declaration) checkInput(col *column, site declare.Site) {
	field, choices := col.format.Field, col.format.Choices
	var err error
	switch kind := col.input.control; {
	case field.Via != nil || field.Derived != nil || field.Across != nil || field.Columns()[0].PrimaryKey:
		t.mistakes.At(site, "%s cannot be edited in a cell, which takes a field of the record itself, other than its key", field)
	case kind == textInput && field.Kind != model.Text && !field.Kind.Numeric():
		t.mistakes.At(site, "%s is not text or a number", field)
	case kind == selectInput && !choices.Listed() && !choices.Related():
		t.mistakes.At(site, "the select for %s has nothing to offer; give it Values or Options, or make its type a panel.Enum", field)
	case t.editor != nil:
		if col.input.cell, err = t.editor.Cell(field); err != nil {
			t.mistakes.At(site, "%w", err)
		}
	}
}
