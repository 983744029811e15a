package form

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Field is what all fields can do. Self is the field's own type, so that a chain
// of calls keeps that type's methods.
//
// A function given to a field receives the record as it is stored, or an empty
// one on the create page.
type Field[T, Self any] struct {
	self  Self
	field *field[T]
}

// Label replaces the label, which is derived from the field's Go name.
func (f *Field[T, Self]) Label(label string) Self { return f.LabelFunc(constant[T](label)) }

// LabelFunc makes the label depend on the request and the record.
func (f *Field[T, Self]) LabelFunc(label func(c *panel.Context, record *T) string) Self {
	f.field.label = label
	return f.self
}

// Help adds a line of text below the field.
func (f *Field[T, Self]) Help(text string) Self {
	f.field.help = text
	return f.self
}

// Required refuses an empty value, or a toggle that is off.
func (f *Field[T, Self]) Required() Self {
	f.field.required = true
	return f.self
}

// Unique refuses a value that another row of the table has, whether or not the
// user can see that row. A unique index has this effect by itself, and also
// holds when two users save at the same moment.
func (f *Field[T, Self]) Unique() Self {
	f.field.unique = true
	return f.self
}

// Default is the value on the create page. Without it, that is the column's default.
func (f *Field[T, Self]) Default(value any) Self {
	if format := f.field.format; format.Field != nil {
		text, err := format.Choices.Text(value)
		if err != nil {
			f.field.form.mistakes.Add("%s cannot hold the default %#v: %w", format.Field, value, err)
		}
		f.field.initial, _ = format.Field.Parse(text)
	}
	return f.self
}

// Disabled shows the field but never writes what is posted for it.
func (f *Field[T, Self]) Disabled() Self { return f.DisabledFunc(constant[T](true)) }

// DisabledFunc disables the field for some requests and records.
func (f *Field[T, Self]) DisabledFunc(disabled func(c *panel.Context, record *T) bool) Self {
	f.field.disabled = disabled
	return f.self
}

// VisibleFunc leaves the field out, and ignores what is posted for it, unless
// visible returns true.
func (f *Field[T, Self]) VisibleFunc(visible func(c *panel.Context, record *T) bool) Self {
	f.field.visible = visible
	return f.self
}

// FullWidth gives the field a row of its own.
func (f *Field[T, Self]) FullWidth() Self {
	f.field.wide = true
	return f.self
}

// field is a declared field of any type. It is read-only after the declaration.
type field[T any] struct {
	form    *Form[T]
	site    declare.Site
	name    string
	format  *display.Format
	control control

	label             func(*panel.Context, *T) string
	visible, disabled func(*panel.Context, *T) bool
	help              string
	initial           any
	required, unique  bool
	wide              bool
	// viewOnly and createOnly are for derived fields, such as timestamps and keys.
	viewOnly, createOnly bool
}

// control is what differs between the types of field.
type control interface {
	// check reports settings that contradict each other.
	check() error
	// text writes a stored value as the input shows it.
	text(c *panel.Context, stored any) string
	// normal undoes what a browser may change in text that nobody touched.
	normal(text string) string
	// parse reads normal text that is not empty. Input that it refuses gives a
	// panel.Invalid, with no field name.
	parse(c *panel.Context, record any, text string) (any, error)
	render(c *panel.Context, in input) (templ.Component, error)
}

// input is a field as one page shows it.
type input struct {
	themes.Field
	record any
	// optionsURL answers searches for the field's options.
	optionsURL string
}

func refuse(message string, params ...any) error {
	return panel.Invalid{{Message: message, Params: params}}
}

func (f *field[T]) shown(c *panel.Context, record *T) bool {
	return f.visible == nil || f.visible(c, record)
}

func (f *field[T]) locked(c *panel.Context, record *T, creating bool) bool {
	column := f.format.Field.Columns()[0]
	if creating && !column.Creatable || !creating && (!column.Updatable || f.createOnly) {
		return true
	}
	return f.disabled != nil && f.disabled(c, record)
}

// start is the value on the create page.
func (f *field[T]) start() any {
	accessor := f.format.Field
	if f.initial != nil || !accessor.Direct() || accessor.Column.DefaultValueInterface == nil {
		return f.initial
	}
	value, _ := accessor.Parse(accessor.Kind.Format(model.Plain(accessor.Column.DefaultValueInterface)))
	return value
}

// empty is what a cleared field stores: NULL, or "" where that is the only way.
func (f *field[T]) empty() any {
	if accessor := f.format.Field; accessor.Direct() && accessor.Column.FreeText() && (!accessor.Column.Nullable || accessor.Column.NotNull) {
		return ""
	}
	return nil
}
