package table

import (
	"strings"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/themes"
)

// subject returns what the column's field is read from in a row.
func (col *column) subject(r *row) any {
	if col.format.Field.Derived != nil {
		return r.values
	}
	return r.about(col).record
}

// items returns the related records of a column that lies across a relation.
func (col *column) items(r *row) []any {
	x := col.format.Field.Across
	return x.Owner.Collection(x.Collection.Field.Name).Items(col.subject(r))
}

// showsItems reports whether the values of such a column are the related records themselves.
func (col *column) showsItems() bool {
	field := col.format.Field
	return field.Across != nil && field.Name() == field.Across.Item().Name()
}

// values returns what a row has in the column, which is nil for no value.
func (col *column) values(r *row) (values []display.Value) {
	c, format := r.c, col.format
	add := func(value display.Value) {
		if value.Label != "" {
			values = append(values, value)
		}
	}
	switch {
	case col.text != nil:
		add(display.Value{Choice: themes.Choice{Label: col.text(r.about(col))}})
	case col.showsItems():
		for _, item := range col.items(r) {
			add(display.Value{Choice: themes.Choice{Label: format.Choices.Label(c, item)}, Style: format.Style})
		}
	case format.Field.Across != nil:
		for _, item := range col.items(r) {
			add(format.Value(c, item))
		}
	default:
		if col.splits {
			if elements, listed := format.Elements(c, col.subject(r)); listed {
				return elements
			}
		}
		add(format.Value(c, col.subject(r)))
	}
	return values
}

func labels(values []display.Value) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = value.Label
	}
	return texts
}

// words returns a row's values as one text.
func (col *column) words(r *row) string { return strings.Join(labels(col.values(r)), ", ") }

// several reports whether a row can have more than one value.
func (col *column) several() bool {
	field := col.format.Field
	return field.Across != nil || col.splits && (field.Kind == model.JSON || field.Keys != nil)
}

// exact returns what a copy button copies.
func (col *column) exact(r *row) string {
	if col.numeric() && !col.several() {
		return col.format.Exact(col.format.Field.Get(col.subject(r)))
	}
	return strings.Join(labels(col.values(r)), "\n")
}

func (col *column) numeric() bool {
	return col.format.Style == display.Number || col.format.Style == display.Money
}

// json returns a row's value for a program.
func (col *column) json(r *row) any {
	if col.format.Field.Across == nil {
		return col.format.JSON(r.c, col.subject(r))
	}
	values := []any{}
	for _, item := range col.items(r) {
		if col.showsItems() {
			values = append(values, col.format.Choices.Label(r.c, item))
		} else {
			values = append(values, col.format.JSON(r.c, item))
		}
	}
	return values
}
