package panel

import (
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/themes"
)

// Option is one value that a field can have, and how it is shown.
type Option struct {
	// Value is what is stored: a constant of the field's type, or its plain form.
	Value any
	// Label is the value itself if it is left empty.
	Label string
	Color themes.Color
	Icon  string
	// Group is the heading under which a select lists the option.
	Group string
	// Description stands below the label of a radio button or a checkbox.
	Description string
	// Children are the options under it in a tree select or a tree filter. Elsewhere they follow it.
	Children []Option
}

// Enum is a type that lists its own values. Selects, badges, tabs, filters and
// exports of a field of that type then need no options of their own.
//
//	type Status string
//
//	func (Status) Options() []panel.Option {
//		return []panel.Option{{Value: "new", Label: "New", Color: themes.Info}}
//	}
type Enum interface {
	Options() []Option
}

// JSONPath names a value inside a JSON column. It stands wherever a declaration
// takes a field's address:
//
//	t.Number(panel.JSONPath(&p.Specs, "size", "width"))
//
// That column is named "specs.size.width". The value is read as the kind that
// the column or field shows, and saving it leaves the rest of the document alone.
func JSONPath(field any, keys ...string) any { return model.Path{Field: field, Keys: keys} }
