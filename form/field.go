package form

import (
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Caption is an [Element] with a label.
type Caption[Self any] struct {
	Element[Self]
	field *field
}

// Field is what all fields that take a value can do.
type Field[Self any] struct{ Caption[Self] }

// bind ties a field's public type to its declaration, and returns the former.
func (c *Caption[Self]) bind(self Self, f *field) Self {
	c.self, c.node, c.field = self, f.node, f
	return self
}

// Label replaces the label, which is derived from the field's Go name.
func (c *Caption[Self]) Label(label string) Self {
	c.field.label = spoken(label)
	return c.self
}

// LabelFunc makes the label depend on the request and the record.
func (c *Caption[Self]) LabelFunc(label func(c *panel.Context) string) Self {
	c.field.label = asked(label)
	return c.self
}

// Help adds a line of text below the field.
func (c *Caption[Self]) Help(text string) Self {
	c.field.help = spoken(text)
	return c.self
}

// Hint adds a few words across from the label.
func (c *Caption[Self]) Hint(text string) Self {
	c.field.hint = spoken(text)
	return c.self
}

// HintFunc makes the hint depend on the request and the record.
func (c *Caption[Self]) HintFunc(hint func(c *panel.Context) string) Self {
	c.field.hint = asked(hint)
	return c.self
}

// Default is the value of a new record or item. Without it, that is the column's default.
func (f *Field[Self]) Default(value any) Self {
	if accessor := f.field.accessor(); accessor != nil {
		if _, err := accessor.Plain(value); err != nil {
			f.field.scope.mistakes.Add("%s cannot hold the default %#v: %w", accessor, value, err)
		}
	}
	return f.DefaultFunc(func(*panel.Context) any { return value })
}

// DefaultFunc makes the default depend on the request, as today's date does.
func (f *Field[Self]) DefaultFunc(value func(c *panel.Context) any) Self {
	f.field.initial = value
	return f.self
}

// ReadOnly keeps the user from changing the field, and ignores what is posted for it.
// Unlike a disabled one, it stores what [Field.Follow] or [Field.AfterChange] gives it.
func (f *Field[Self]) ReadOnly() Self {
	f.field.readOnly = true
	return f.self
}

// Follow gives the field a value that is worked out from the others, whenever that
// value changes. The user can type over it, and the field then keeps their text.
// With [Field.ReadOnly] they cannot.
func (f *Field[Self]) Follow(value func(c *panel.Context) any) Self {
	f.field.lead = value
	return f.self
}

// AfterChange runs when the user has changed the field to a valid value. What it sets
// in other fields of a [Form.Draft], its own or an outer one, appears in the form.
func (f *Field[Self]) AfterChange(fn func(c *panel.Context)) Self {
	f.field.afterChange = append(f.field.afterChange, fn)
	return f.self
}

// Live updates the form while the user types in the field, and not only as they leave it.
func (f *Field[Self]) Live() Self {
	f.field.live = true
	return f.self
}

// field is a declared field of any type.
type field struct {
	*node
	// index is the field's place in its scope.
	index   int
	name    string
	format  *display.Format
	control control
	traits  traits
	// inner is the scope of a repeater's items.
	inner   *scope
	actions []heldAction
	// presentation is nil unless the field is an entry of an infolist.
	presentation *presentation

	label, help, hint func(*part) string
	initial           func(*panel.Context) any
	lead              func(*panel.Context) any
	afterChange       []func(*panel.Context)
	readOnly, live    bool
	// viewOnly is for derived fields, such as timestamps, and createOnly for keys.
	viewOnly, createOnly bool

	required     []condition
	rules        []rule
	messages     map[string]string
	checksOnBlur bool
	// unique is the field and those within which it is Unique, and queries is true if a rule of the programmer's may.
	unique  []*model.Accessor
	queries bool
}

// accessor is nil for a field that only shows something, or was declared wrongly.
func (f *field) accessor() *model.Accessor {
	if f.format == nil {
		return nil
	}
	return f.format.Field
}

// start is the value of a new record.
func (f *field) start(c *panel.Context) (any, error) {
	accessor := f.accessor()
	switch {
	case f.initial != nil:
		return accessor.Plain(f.initial(c))
	case accessor.Direct() && accessor.Column.DefaultValueInterface != nil:
		value, _ := accessor.Plain(accessor.Column.DefaultValueInterface) // The database knows better.
		return value, nil
	default:
		return nil, nil
	}
}

// empty is what a cleared field stores: NULL, or "" where that is the only way.
func (f *field) empty() any {
	if accessor := f.accessor(); accessor.Direct() && accessor.Column.FreeText() && (!accessor.Column.Nullable || accessor.Column.NotNull) {
		return ""
	}
	return nil
}

// unwritable reports whether the model keeps the field from being written.
func (f *field) unwritable(creating bool) bool {
	if columns := f.accessor().Columns(); len(columns) > 0 {
		return creating && !columns[0].Creatable || !creating && (!columns[0].Updatable || f.createOnly)
	}
	return false
}
