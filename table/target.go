package table

import (
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// resolve returns the format of a declaration's target: a field's address, a path in JSON, a
// relation to many records, a [Value] or a [RelatedValue]. After a mistake it has no Field.
func (t *declaration) resolve(target any, style display.Style) *display.Format {
	var err error
	if t.specimen.Tie(target) != nil {
		target = &RelatedValue{relation: target}
	}
	switch value := target.(type) {
	case *Value:
		target, err = t.once(value, func() (*model.Accessor, error) { return value.build(t, value.name) })
	case *RelatedValue:
		target, err = t.once(value, func() (*model.Accessor, error) { return value.build(t, style.Assumed()) })
	}
	if field, _ := target.(*model.Accessor); err == nil && field != nil && field.Derived != nil && field.Queryable() && !t.keyed("a value in SQL") {
		return t.unresolved(style)
	}
	if err != nil {
		t.mistakes.Check(err)
		return t.unresolved(style)
	}
	return display.Declare(t.specimen, &t.mistakes, target, style)
}

// once gives a value that a declaration uses twice the same accessor, so that it is read once.
func (t *declaration) once(value any, build func() (*model.Accessor, error)) (_ *model.Accessor, err error) {
	if t.values[value] == nil {
		t.values[value], err = build()
	}
	return t.values[value], err
}

func (t *declaration) unresolved(style display.Style) *display.Format {
	wrong := &display.Format{Style: style, Decimals: -1}
	wrong.Bind(&t.mistakes, nil)
	return wrong
}

// queried is resolve for a filter's target, which the database must know.
func (t *declaration) queried(target any, style display.Style) *display.Format {
	format := t.resolve(target, style)
	if !t.mayQuery(format.Field, "filtered by") {
		return t.unresolved(style)
	}
	return format
}

// ranked is resolve for a target that the database must know and that has one value in each row, for the use named.
func (t *declaration) ranked(target any, use string) *display.Format {
	format := t.resolve(target, display.Text)
	if !t.mayRank(format.Field, use) {
		return t.unresolved(display.Text)
	}
	return format
}

func (t *declaration) mayQuery(field *model.Accessor, use string) bool {
	if field != nil && !field.Queryable() {
		t.mistakes.Add("%s is computed in Go, so it cannot be %s; make it with table.SQL", field, use)
	}
	return field != nil && field.Queryable()
}

func (t *declaration) mayRank(field *model.Accessor, use string) bool {
	if field != nil && field.Across != nil {
		t.mistakes.Add("%s has a value for each related record, so it cannot be %s; use CountOf, MinOf or the like", field, use)
		return false
	}
	return t.mayQuery(field, use)
}

// compared returns the fields that a search or a sort goes by. For a relation
// those are the ones that name its record.
func compared(format *display.Format) []*model.Accessor {
	if format.Field.Kind != model.Link {
		return []*model.Accessor{format.Field}
	}
	var fields []*model.Accessor
	for _, label := range format.Choices.Labels() {
		fields = append(fields, format.Field.Follow(label))
	}
	return fields
}

// keyed reports whether rows can be found again by their keys, as the feature named needs.
func (t *declaration) keyed(feature string) bool {
	if len(t.model.Key) == 0 {
		t.mistakes.Add("%s needs a primary key; tag the fields that tell a %s from the others with gorm:\"primaryKey\"", feature, t.model.Name())
	}
	return len(t.model.Key) > 0
}
