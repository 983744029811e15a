package form

import (
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// IntakeField is something that a [Row] can have a text for.
type IntakeField struct {
	Name, Label string
	Kind        TextKind
	// Required is true if a new record needs it, as far as an empty form can tell.
	Required bool
	// Key is true of a part of the primary key, and Unique of a field that can name a record in its place.
	Key, Unique bool
	// Settable is false of a key that only finds a record.
	Settable bool
	// Foreign is true of the key of a relation, which stands for the field before it.
	Foreign bool
	// Currency is the symbol of an amount's, and CurrencyCode its ISO code.
	Currency, CurrencyCode string
	// Example is the label of one of the field's options, or else its default.
	Example string

	// field is nil for a key that the form lacks.
	field *field
}

// TextKind is the way in which a [Row] writes a field's value.
type TextKind int

// The kinds of text.
const (
	// AsText is any text. An option or a related record goes by its label, and commas part those of a list.
	AsText TextKind = iota
	// AsNumber has a decimal point and no separators.
	AsNumber
	// AsBoolean is true or false.
	AsBoolean
	// AsDate and AsDateTime take 2006-01-02, or that with T15:04:05, a fraction and a zone. Without one, it is the panel's.
	AsDate
	AsDateTime
	// AsTime is 15:04:05.
	AsTime
)

// Fields lists the key, and the form's fields but for repeaters, files, secrets and what is read-only.
// A relation is there twice: by its label, and under the name of its foreign key.
func (t *Intake) Fields() []IntakeField { return t.fields }

func (t *Intake) describe(c *panel.Context, blank *sheet) error {
	m := t.editor.scope.model
	for _, in := range blank.root.inputs {
		if in == nil || !in.takesCells() {
			continue
		}
		accessor := in.accessor()
		own := IntakeField{Name: in.name, Label: in.label(in.part), Kind: in.textKind(), Settable: true, Example: last(in.opening), field: in.field}
		own.Required, own.Key = in.required && !in.hidden && len(in.opening) == 0, accessor.Direct() && accessor.Column.PrimaryKey
		if in.format.Style == display.Money {
			own.Currency, own.CurrencyCode = strings.TrimSpace(in.format.Symbol), in.format.Currency
		}
		if own.Unique = !own.Key && in.namesRecord(); own.Unique {
			t.unique = append(t.unique, in.field)
		}
		if t.refersToItself(in.field) {
			t.promised = map[string]bool{}
		}
		if shelf := shelfOf(in); shelf != nil {
			offer, err := shelf.set.Offer(c, nil, nil, "")
			if own.Example = ""; err != nil {
				return err
			} else if len(offer.Choices) > 0 {
				own.Example = offer.Choices[0].Label
			}
		}
		t.fields = append(t.fields, own)
		if foreign := in.foreignKey(); foreign != nil {
			t.fields = append(t.fields, IntakeField{Name: foreign.Name(), Label: c.T(foreign.Label()), Kind: kindOf(foreign), Key: foreign.Column.PrimaryKey, Settable: true, Foreign: true, field: in.field})
		}
	}
	for _, column := range slices.Backward(m.Key) {
		key := m.Access(column)
		if !slices.ContainsFunc(t.fields, func(f IntakeField) bool { return f.Name == key.Name() }) {
			t.fields = slices.Insert(t.fields, 0, IntakeField{Name: key.Name(), Label: c.T(key.Label()), Kind: kindOf(key), Key: true})
		}
	}
	return nil
}

func (f *field) takesCells() bool {
	_, pairs := f.control.(*keyValueControl)
	return f.accessor() != nil && f.inner == nil && !pairs && !f.viewOnly && !f.readOnly && !f.traits.secret && !f.traits.files && !f.traits.unseen
}

// namesRecord reports whether the field is a text or a whole number of which no two records have the same.
func (f *field) namesRecord() bool {
	a := f.accessor()
	_, chosen := f.control.(*choiceControl)
	return !chosen && a.Direct() && (a.Column.FreeText() || a.Kind == model.Integer && f.format.Shift() == 0) && (len(f.unique) == 1 || a.Model.IsUnique(a.Column))
}

// foreignKey returns the column behind a relation, if there is just one and it has a name of its own.
func (f *field) foreignKey() *model.Accessor {
	if a := f.accessor(); a.Kind == model.Link && len(a.Columns()) == 1 {
		if foreign := a.Model.Access(a.Columns()[0]); foreign.Name() != f.name {
			return foreign
		}
	}
	return nil
}

func (f *field) textKind() TextKind {
	switch control := f.control.(type) {
	case toggleControl:
		return AsBoolean
	case *numberControl:
		return AsNumber
	case *timeControl:
		return AsTime
	case *dateControl:
		if control.withTime() {
			return AsDateTime
		}
		return AsDate
	case *choiceControl:
		if control.many || control.format.Choices.Declared() {
			return AsText
		}
	case *textControl:
		if control.mask != nil {
			return AsText
		}
	}
	return kindOf(f.accessor())
}

func kindOf(a *model.Accessor) TextKind {
	switch {
	case a.Kind.Numeric():
		return AsNumber
	case a.Kind == model.Bool:
		return AsBoolean
	case a.Kind == model.Date:
		return AsDate
	default:
		return AsText
	}
}
